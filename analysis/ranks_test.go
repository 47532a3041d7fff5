package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func operational(p *ising.Problem) ising.Model { return search.OperationalModel(p, search.Defaults()) }

func TestRanksMatchBruteForce(t *testing.T) {
	for name, model := range map[string]ising.Model{
		"one variable":     qubo([]float64{1}).Model(),
		"all zero":         qubo(make([]float64, 9)).Model(),
		"no ties":          family("sk", 11, 1).Model(),
		"exact ties":       family("maxcut3", 10, 1).Model(),
		"lifted ties":      operational(family("mis3", 15, 1)),
		"ties of inverses": operational(family("ising3", 12, 1)),
	} {
		all := bruteForce(model)
		for _, exact := range []int{0, 101} {
			ranks := must(analysis.FindRanks(t.Context(), model, analysis.RankOptions{Exact: exact, Threads: 3}))
			for i, s := range all {
				want, got := uint64(i+1), ranks.Of(s.bits)
				if max(want, got.Value)-min(want, got.Value) > got.Error || got.Error > 0 && (exact == 0 || i < exact) {
					t.Fatalf("%s, %d exact: rank %d came out as %v", name, exact, want, got)
				}
			}
			for _, i := range []int{0, min(101, len(all)-1), len(all) / 3, len(all) / 2, len(all) - 2, len(all) - 1} {
				if got := must(ranks.State(t.Context(), uint64(i+1))); got != all[i].bits {
					t.Errorf("%s, %d exact: the state at rank %d is %v, want %v", name, exact, i+1, got, all[i].bits)
				}
			}
		}
	}
}

// The middle levels of this problem each hold about a sixth of the states.
func TestApproximateRanksResolveALiftedLevel(t *testing.T) {
	ranks := must(analysis.FindRanks(t.Context(), operational(family("maxcut3", 18, 1)), analysis.RankOptions{Exact: 1024}))
	rng := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		if r := ranks.Of(ising.RandomBits(18, rng)); r.Error > ranks.States()/100 {
			t.Fatalf("rank %v of %d is too vague", r, ranks.States())
		}
	}
}

func TestRanksRefuse(t *testing.T) {
	if _, err := analysis.FindRanks(t.Context(), family("sk", 37, 1).Model(), analysis.RankOptions{}); !errors.Is(err, analysis.ErrNoRanks) {
		t.Errorf("at n=37 got %v", err)
	}
	if _, err := analysis.FindRanks(cancelled(), family("sk", 30, 1).Model(), analysis.RankOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
	flat := must(analysis.FindRanks(t.Context(), qubo(make([]float64, 30)).Model(), analysis.RankOptions{Exact: 10}))
	for _, rank := range []uint64{0, 1 << 29, 1<<30 + 1} {
		if b, err := flat.State(t.Context(), rank); err == nil {
			t.Errorf("rank %d gave %v", rank, b)
		}
	}
}

func BenchmarkRanks(b *testing.B) {
	for _, name := range []string{"sk", "maxcut3"} {
		for _, n := range []int{18, 20, 24, 29} {
			b.Run(fmt.Sprintf("%s/n=%d", name, n), func(b *testing.B) {
				model := operational(family(name, n, 1))
				for b.Loop() {
					must(analysis.FindRanks(b.Context(), model, analysis.RankOptions{}))
				}
			})
		}
	}
}
