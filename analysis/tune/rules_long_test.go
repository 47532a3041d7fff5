//go:build long

package tune_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// These tests print the tables of docs/which-rules.md.

// A sample is some instances of each of the six families.
type sample struct{ n, rounds, first, count int }

var (
	choosing = sample{n: 18, rounds: 6, first: 1, count: 16}
	// Nothing is chosen or tuned on these.
	fresh = []sample{{n: 18, rounds: 6, first: 17, count: 32}, {n: 24, rounds: 12, first: 17, count: 8}}
)

// coverages runs settings, whose budget is that of choosing, on a sample.
func (s sample) coverages(t *testing.T, p search.Params) (all []float64) {
	t.Helper()
	p.Rounds = p.Rounds * s.rounds / choosing.rounds
	cases := sweep.Cases(ising.FamilyNames(), []int{s.n})
	replicates := sweep.Replicates{Cases: cases, Seed: 1, Unranked: true}
	contenders := []sweep.Contender{{Name: "one", Params: p}}
	err := replicates.Run(t.Context(), contenders, (s.first-1)*len(cases), s.count*len(cases),
		func(runs []*sweep.Run) bool {
			all = append(all, runs[0].CoverageByK[99])
			return true
		})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func studied(t *testing.T, settings string) search.Params {
	t.Helper()
	c, err := sweep.ParseContender(fmt.Sprintf("one:rounds=%d,%s", choosing.rounds, settings), search.Defaults())
	if err != nil {
		t.Fatal(err)
	}
	return c.Params
}

// printTable gives each row's coverage, and its paired difference from the first row's.
func printTable(t *testing.T, samples []sample, rows ...search.Params) {
	t.Helper()
	baselines := make([][]float64, len(samples))
	for _, p := range rows {
		var line strings.Builder
		for _, c := range p.ChangesFrom(studied(t, "quantum")) {
			fmt.Fprintf(&line, "%s=%s,", c.Key, c.To)
		}
		for i, s := range samples {
			coverages := s.coverages(t, p)
			if baselines[i] == nil {
				baselines[i] = coverages
			}
			differences := make([]float64, len(coverages))
			for k := range coverages {
				differences[k] = coverages[k] - baselines[i][k]
			}
			d := sweep.MeanOf(differences)
			fmt.Fprintf(&line, " | %.3f | %+.3f ± %.3f", sweep.MeanOf(coverages).Mean, d.Mean, d.StdErr)
		}
		t.Log(line.String())
	}
}

func allStudied(t *testing.T, settings ...string) (rows []search.Params) {
	t.Helper()
	for _, text := range settings {
		rows = append(rows, studied(t, text))
	}
	return rows
}

func thermostat(goal float64) string {
	return fmt.Sprintf("thermostat,rule_t=min(1, t_before * exp(0.5*(%v - n_unique/shots)))", goal)
}

// bare leaves out the trial steps and the jitter.
const bare = ",s_min=0,s_max=0,jitter=off"

func TestRulesOneAtATime(t *testing.T) {
	printTable(t, fresh, allStudied(t, "quantum",
		"repair-when-stalled", "rule_seed=uniform", "least-used", "rule_jitter=0", "rule_gamma=0",
		"rule_energy=e_unique", "rule_qualify=true", "rule_accept=1", "keep-qualified", "rule_step=1",
		"rule_t=accepted ? t : t_before",
		"thermostat", thermostat(0.42)+bare, thermostat(0.6)+bare, "start_t=0.25,rule_t=t_before"+bare)...)
}

// best returns the settings with the best of some additions.
func best(t *testing.T, settings string, additions ...string) string {
	t.Helper()
	chosen, highest := settings, sweep.MeanOf(choosing.coverages(t, studied(t, settings))).Mean
	for _, addition := range additions {
		candidate := settings + "," + addition
		if mean := sweep.MeanOf(choosing.coverages(t, studied(t, candidate))).Mean; mean > highest {
			chosen, highest = candidate, mean
		}
	}
	return chosen
}

func TestRulesAndTuningForEveryProposer(t *testing.T) {
	for _, mode := range []search.Mode{
		search.Classical, search.Kicks, search.Annealing, search.Quantum, search.Steered,
		search.Pairwise, search.SteeredPairwise,
	} {
		t.Run(string(mode), func(t *testing.T) {
			settings := best(t, string(mode), "least-used", "rule_seed=place + 10*uses", "rule_seed=uniform",
				"rule_seed=place + 100*uses + 200*uniform")
			if mode.Controlled() {
				settings = best(t, settings,
					thermostat(0.6), thermostat(0.75), thermostat(0.6)+bare, thermostat(0.75)+bare)
			}
			tuning := tune.Tuning{Start: studied(t, settings), Runs: 3000}
			tuning.Trials = tune.Trials{Cases: sweep.Cases(ising.FamilyNames(), []int{choosing.n}), Seed: 2}
			tuned, err := tuning.Run(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			printTable(t, fresh, studied(t, "classical"), studied(t, string(mode)), tuning.Start, tuned.Best)
		})
	}
}

func TestRulesAndImitations(t *testing.T) {
	for i, circuit := range []string{
		"steered", "quantum",
		"steered,steer_gamma1=0", "steered,steer_gamma2=0", "steered,steer_gamma1=0,steer_gamma2=0",
	} {
		settings, imitation := circuit+",least-used,"+thermostat(0.75), ",steered-"
		if circuit == "quantum" {
			imitation = ","
		}
		samples := fresh
		if i > 1 {
			samples = fresh[:1]
		}
		printTable(t, samples, allStudied(t, settings, settings+imitation+"pairflip", settings+imitation+"pairwise")...)
	}
}
