package analysis_test

import (
	"cmp"
	"context"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
)

// must unwraps a result that no test expects to fail.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func family(name string, n, instance int) *ising.Problem {
	return must(must(ising.NamedFamily(name, n, instance)).Generate())
}

// qubo returns the problem of minimising Σ linear·b + Σ quadratic·b·b.
func qubo(linear []float64, quadratic ...ising.Pair) *ising.Problem {
	return must(ising.NewProblem(ising.Definition{Objective: ising.Objective{
		Sense: ising.Minimize, Vartype: ising.Binary, Linear: linear, Quadratic: quadratic,
	}}))
}

func state(text string) ising.Bits { return must(ising.ParseBits(text)) }

func truthOf(t testing.TB, problem *ising.Problem, k int) *analysis.Truth {
	return must(analysis.FindTruth(t.Context(), problem, analysis.TruthOptions{K: k}))
}

func cancelled() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}

type scored struct {
	bits   ising.Bits
	energy float64
}

// bruteForce sorts every state of a model by energy, then by bitstring.
func bruteForce(model ising.Model) []scored {
	all := make([]scored, 1<<model.N())
	for i := range all {
		b := ising.FromIndex(model.N(), uint64(i))
		all[i] = scored{b, model.Energy(b)}
	}
	slices.SortFunc(all, func(a, b scored) int { return cmp.Or(cmp.Compare(a.energy, b.energy), a.bits.Compare(b.bits)) })
	return all
}
