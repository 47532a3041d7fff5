package analysis_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, want one that says %q", err, text)
	}
}

func TestMalformedModelsAreRefused(t *testing.T) {
	fields := []float64{1, 2}
	for want, model := range map[string]ising.Model{
		"no variables": {},
		"0 and 2":      {H: fields, J: []ising.Pair{{I: 0, J: 2, Weight: 1}}},
		"1 and 1":      {H: fields, J: []ising.Pair{{I: 1, J: 1, Weight: 1}}},
		"NaN":          {H: []float64{math.NaN()}},
		"scale them":   {H: []float64{math.MaxFloat64, -math.MaxFloat64}},
	} {
		_, err := analysis.FindRanks(t.Context(), model, analysis.RankOptions{})
		wantError(t, err, want)
		_, err = analysis.FindStateDensity(t.Context(), model, 0)
		wantError(t, err, want)
	}
}

func TestPartsOfAnotherProblemAreRefused(t *testing.T) {
	problem, params := family("sk", 6, 1), search.Defaults()
	params.Shuffle = true
	s, r, _ := firstCircuit(t, problem, params, 0)
	others := must(analysis.FindRanks(t.Context(), operational(family("sk", 8, 1)), analysis.RankOptions{}))
	probe := probeOf(t, s, others, 1)

	_, err := probe.Pattern(t.Context(), r)
	wantError(t, err, "ranks are of 8")
	_, err = analysis.RunEnsemble(t.Context(), problem, params, 1, analysis.EnsembleOptions{SeedRank: 1, Circuits: 1, Ranks: others})
	wantError(t, err, "ranks are of 8")
	_, err = probe.Probabilities(t.Context(), r, []ising.Bits{state("11111111")})
	wantError(t, err, "has 8 bits")
	if rank, ok := truthOf(t, problem, 0).Rank(state("01")); ok {
		t.Errorf("a state of two bits has rank %d", rank)
	}
}

func TestATallyNeedsNeitherFrontierNorTruth(t *testing.T) {
	problem, params := qubo([]float64{1, 1}), search.Defaults()
	tally := analysis.NewTally(problem, &search.State{Params: &params})
	tally.SetTruth(truthOf(t, problem, 0))
	tally.SetTruth(nil)
	if got := tally.Totals(0); got != (analysis.Totals{}) || tally.Truth() != nil {
		t.Errorf("got %+v, and the truth %v", got, tally.Truth())
	}
}

func TestALongListOfLargeStatesIsRefused(t *testing.T) {
	t.Setenv("QIPS_MEMORY", "100M")
	_, err := analysis.FindTruth(t.Context(), qubo(make([]float64, 50_000)), analysis.TruthOptions{K: 100_000})
	if _, refused := errors.AsType[*sim.MemoryError](err); !refused {
		t.Errorf("got %v", err)
	}
}
