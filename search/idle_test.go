package search_test

import (
	"fmt"
	"reflect"
	"slices"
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
		"static_epsilon", "disorder", "energy_tolerance", "shuffle",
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
					_ = nudged.Nudge(d.Key, 3)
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
