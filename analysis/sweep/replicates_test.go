package sweep_test

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func shortContenders(names ...string) (list []sweep.Contender) {
	base := search.Defaults()
	base.Rounds, base.SeedsPerRound = 2, 3
	for _, name := range names {
		list = append(list, must(sweep.ParseContender(name, base)))
	}
	return list
}

func collect(t *testing.T, r sweep.Replicates, contenders []sweep.Contender, first, count int) (all []*sweep.Run) {
	t.Helper()
	err := r.Run(t.Context(), contenders, first, count, func(runs []*sweep.Run) bool {
		all = append(all, runs...)
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func TestReplicatesAreTheRunsOfAStoredSweep(t *testing.T) {
	cases, contenders := []sweep.Case{{Family: "sk", N: 8}}, shortContenders("quantum", "truncated")
	plan, dir := sweep.Plan{Cases: cases, Instances: 5, Seed: 7, Contenders: contenders}, t.TempDir()
	if err := must(sweep.Prepare(t.Context(), dir, plan, sweep.Options{})).Run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	stored := must(sweep.Load(t.Context(), []string{dir}, "")).Runs
	slices.SortStableFunc(stored, func(a, b *sweep.Run) int { return a.Instance - b.Instance })
	for _, threads := range []int{1, 3} {
		replicates := sweep.Replicates{Cases: cases, Seed: 7, Threads: threads, Unranked: true}
		inTwoParts := append(collect(t, replicates, contenders, 0, 2), collect(t, replicates, contenders, 2, 3)...)
		if !reflect.DeepEqual(inTwoParts, stored) {
			t.Errorf("on %d threads the replicates differ from the sweep", threads)
		}
	}
	if stored[0].Approximate || !stored[1].Approximate {
		t.Errorf("exact and truncated shots are marked %v and %v", stored[0].Approximate, stored[1].Approximate)
	}
}

func TestReplicatesStopWhenTheyAreNoLongerWanted(t *testing.T) {
	replicates, used := sweep.Replicates{Cases: []sweep.Case{{Family: "sk", N: 6}}}, 0
	err := replicates.Run(t.Context(), shortContenders("blind"), 0, 1_000_000, func([]*sweep.Run) bool {
		used++
		return used < 3
	})
	if err != nil || used != 3 {
		t.Errorf("%d races were used, with the error %v", used, err)
	}
}

func TestReplicatesTakeTurnsWhereOnlyOneFits(t *testing.T) {
	const vector = 8 << 21
	contenders := shortContenders("one:engine=statevector,rounds=1,seeds_per_round=1")
	replicates := sweep.Replicates{Cases: []sweep.Case{{Family: "sk", N: 21}}, Threads: 2, Unranked: true}
	replicates.Memory = vector * 3 / 2
	if runs := collect(t, replicates, contenders, 0, 2); len(runs) != 2 {
		t.Errorf("there are %d runs", len(runs))
	}
	replicates.Memory = vector
	_, err := replicates.Seconds(contenders)
	if _, refused := errors.AsType[*sim.MemoryError](err); !refused {
		t.Errorf("with no room beside the state vector, the error is %v", err)
	}
}

func TestARaceRefusesTheTruthOfAnotherProblem(t *testing.T) {
	sk := func(n int) *ising.Problem { return must(must(ising.NamedFamily("sk", n, 1)).Generate()) }
	truth := must(analysis.FindTruth(t.Context(), sk(6), analysis.TruthOptions{}))
	_, err := sweep.Race{Problem: sk(8), Truth: truth, Contenders: shortContenders("blind")}.Run(t.Context())
	if err == nil || !strings.Contains(err.Error(), "not of the tally's problem") {
		t.Errorf("the error is %v", err)
	}
}

func TestRoundingIsNoDifference(t *testing.T) {
	excess := func(value float64) *sweep.Run { return &sweep.Run{Rounds: []sweep.Round{{Excess: value}}} }
	m := must(sweep.FindMeasure("excess_energy"))
	rounded, _ := m.Difference(excess(1+1e-15), excess(1))
	small, _ := m.Difference(excess(1+1e-9), excess(1))
	if rounded != 0 || small == 0 {
		t.Errorf("the differences are %v and %v", rounded, small)
	}
}
