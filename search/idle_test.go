package search_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// proposalsOf runs a short search, and returns the states that it proposed.
func proposalsOf(t *testing.T, problem *ising.Problem, p search.Params) (states [][]ising.Bits) {
	t.Helper()
	s, err := search.New(problem, p, 1, search.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	for record, err := range s.Records(t.Context(), s.Start(), p) {
		if err != nil {
			t.Fatal(err)
		}
		var step []ising.Bits
		for _, shot := range record.Shots {
			step = append(step, slices.Repeat([]ising.Bits{shot.Bits}, shot.Count)...)
		}
		states = append(states, step)
	}
	return states
}

// extremes lists the valid settings that differ from p by one parameter at an end of its range.
func extremes(p search.Params, d search.Parameter) (changed []search.Params) {
	values := d.Choices
	if d.Formula {
		values = []string{"0", "1", "true", "false", `"blind"`, `"kicks"`, "-place", "n_seed"}
	}
	if values == nil {
		values = []string{fmt.Sprint(d.Min), fmt.Sprint(min(d.Max, 1000))}
	}
	for _, value := range values {
		other := p
		if other.Set(d.Key, value) == nil && other.Validate() == nil && other != p {
			changed = append(changed, other)
		}
	}
	return changed
}

func TestAParameterIsIdleExactlyIfItChangesNoProposal(t *testing.T) {
	family, _ := ising.NamedFamily("sk", 10, 1)
	problem, err := family.Generate()
	if err != nil {
		t.Fatal(err)
	}
	unchecked := []string{
		// These set the budget, the frontier or the order of states, which every mode has.
		"mode", "rounds", "seeds_per_round", "stop_stale_rounds", "stop_at_ground", "frontier_depth", "target_size",
		"static_epsilon", "disorder", "energy_tolerance", "shuffle", "policy",
		// These seldom decide anything in so short a run.
		"s_min", "s_max", "seed_penalty", "unique_penalty", "narrow_boost",
	}
	acted := map[string]bool{} // by mode and key
	for _, mode := range search.Modes() {
		for variant := range 3 {
			p := search.Defaults()
			p.Mode, p.Rounds, p.Shots = mode, 2, 40
			switch variant {
			case 1:
				p.AnnealKT, p.AnnealGamma, p.Jitter, p.FixedSeed = true, true, false, true
				p.StartT, p.StartRate, p.StartW, p.StepT = 0.02, 0, 0.1, 2 // too narrow, so corrections are due
			case 2:
				p.StartT, p.StartRate = 0.9, 0 // and too broad
			}
			usual := proposalsOf(t, problem, p)
			differs := func(p search.Params) bool { return !reflect.DeepEqual(proposalsOf(t, problem, p), usual) }
			nudged := p
			for _, d := range search.Parameters() {
				name := fmt.Sprint(mode, " ", d.Key)
				if _, idle := p.Idle(d.Key); idle {
					_ = nudged.Nudge(d.Key, map[bool]int{false: 3, true: 1}[d.Formula])
				} else if !acted[name] && !slices.Contains(unchecked, d.Key) {
					acted[name] = slices.ContainsFunc(extremes(p, d), differs)
				}
			}
			nudged.Engine = p.Engine // some cannot go with truncated
			if differs(nudged) {
				t.Errorf("the %s mode does not ignore all of %v", mode, nudged.ChangesFrom(p))
			}
		}
	}
	for name, changed := range acted {
		if !changed {
			t.Errorf("%s is said to act, but changed no proposal", name)
		}
	}
}

func TestARuleLeavesIdleWhatItReplacesAndWakesWhatItNames(t *testing.T) {
	family, _ := ising.NamedFamily("sk", 10, 1)
	problem, _ := family.Generate()
	for _, c := range []struct{ rules, idle, acting string }{
		{"rule_seed=place", "tail", "frontier_depth"},
		{"rule_seed=place*tail", "", "tail"},
		{"rule_jitter=0.5", "jitter_floor", "jitter_base success_memory"},
		{"rule_jitter=jitter_locked ? 0 : 1", "", "jitter_floor"},
		{"rule_gamma=1.5", "anneal_gamma", "phase_turns"},
		{"rule_energy=n_seed", "well_quartic seed_penalty narrow_boost", "kt seed_min"},
		{"rule_energy=e_seed", "", "well_quartic"},
		{"rule_accept=1", "kt anneal_kt well_quartic rule_energy", "seed_max target"},
		{"rule_accept=delta_e < 0 ? 1 : 0", "kt", "well_quartic rule_energy"},
		{"rule_accept=paper/2", "", "kt well_quartic"},
		{"rule_step=1", "s_gain s_noise", "target s_max"},
		{"rule_t=t", "t_contract t_expand alarm_margin", "target w_pull"},
		{"rule_accept=1;rule_step=1;rule_t=t", "target rate_memory seed_min repeats_low rule_qualify kt", "step_t"},
		{"rule_accept=1;rule_step=1;rule_t=t*target", "rate_memory", "target"},
		{"rule_accept=1;rule_energy=kick_max", "kick_max rule_energy", ""},
		{`rule_proposer="kicks"`, "kt rule_t repair_steps", "kick_max tail"},
		{`mode=blind;rule_proposer=circuit > 3 ? "steered" : paper`, "start_u kick_max",
			"steer_phase kt readout_error"},
		{"mode=blind;rule_t=kt/100", "kt rule_t", ""},
	} {
		p := search.Defaults()
		p.Rounds, p.Shots, p.StartT, p.StartRate = 2, 40, 0.9, 0 // so that corrections are due
		for setting := range strings.SplitSeq(c.rules, ";") {
			key, value, _ := strings.Cut(setting, "=")
			if err := p.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
		for _, key := range strings.Fields(c.idle + " " + c.acting) {
			if _, idle := p.Idle(key); idle != slices.Contains(strings.Fields(c.idle), key) {
				t.Errorf("under %s, %s is idle: %v", c.rules, key, idle)
			}
		}
		nudged := p
		for _, d := range search.Parameters() {
			if _, idle := p.Idle(d.Key); idle && d.Key != "engine" {
				_ = nudged.Nudge(d.Key, 1)
			}
			woken := p
			for range 6 {
				if wake, idle := woken.Idle(d.Key); idle {
					_ = woken.Set(wake.Key, wake.To)
				}
			}
			if wake, idle := woken.Idle(d.Key); idle {
				t.Errorf("under %s, %s still waits for %v", c.rules, d.Key, wake)
			}
		}
		if !reflect.DeepEqual(proposalsOf(t, problem, p), proposalsOf(t, problem, nudged)) {
			t.Errorf("%s does not ignore all of %v", c.rules, nudged.ChangesFrom(p))
		}
	}
}

func TestTheChangesThatIdleNamesWakeAParameter(t *testing.T) {
	for _, mode := range search.Modes() {
		for _, d := range search.Parameters() {
			p := search.Defaults()
			p.Mode, p.Jitter, p.FixedSeed = mode, false, true
			for range 3 {
				wake, idle := p.Idle(d.Key)
				if idle && (wake.From != p.Get(wake.Key) || p.Set(wake.Key, wake.To) != nil) {
					t.Fatalf("%s in the %s mode: %v cannot be applied", d.Key, mode, wake)
				}
			}
			if wake, idle := p.Idle(d.Key); idle {
				t.Errorf("%s in the %s mode still waits for %v", d.Key, mode, wake)
			}
		}
	}
}

func TestShotsAreApproximateOnTheClusterEngineAndWhenTruncated(t *testing.T) {
	for _, c := range []struct {
		engine          sim.Engine // "" is a classical mode, or an outside sampler
		truncated, want bool
	}{{sim.StateVector, false, false}, {sim.StateVector, true, true}, {sim.Cluster, false, true}, {"", true, false}} {
		if got := (search.Params{Truncated: c.truncated}).Approximate(c.engine); got != c.want {
			t.Errorf("on %q with truncated = %v, Approximate is %v", c.engine, c.truncated, got)
		}
	}
}
