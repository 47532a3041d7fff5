// Package reference looks for the lowest states of a model too large to
// enumerate. Independent runs cycle through simulated annealing, which finds a
// deep valley; exact moves on forests, which reach its bottom in sparse graphs;
// and tabu search, which lists the states around there.
//
// Work is counted in operations, never in time, so a model has one answer.
package reference

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	maxRunWork = 6e7    // operations in one run at effort 1
	hugeModel  = 20_000 // past this many variables, operations miss the cache and runs differ little
)

// Search returns the k lowest distinct states that it finds, in order. Its work
// is proportional to effort.
func Search(ctx context.Context, m *fixed.Model, k int, effort float64, pool parallel.Pool) ([]fixed.State, error) {
	n := float64(m.N())
	budget := effort * min(maxRunWork, 4000*n*n)
	runs := 16
	if n > hugeModel {
		runs = 4
	}
	found := make([][]fixed.State, runs)
	err := pool.Run(ctx, runs, func(_, run int) {
		w := newWalker(ctx, m, k, rand.New(rand.NewPCG(uint64(run), uint64(m.N()))))
		w.explore(run, budget)
		found[run] = w.best.states
	})
	if err != nil {
		return nil, err
	}
	states := fixed.Lowest(slices.Concat(found...), k)
	if m.Symmetric() {
		for _, s := range states {
			inverse := ising.NewBits(m.N(), func(i int) bool { return !s.Bits.At(i) })
			states = append(states, fixed.State{Bits: inverse, Energy: s.Energy})
		}
	}
	return fixed.Lowest(states, k), nil
}

// startingHeat is in units of the typical field. The cooler starts suit models
// whose penalties dwarf the objective.
var startingHeat = [...]float64{0.8, 0.8, 0.25, 0.8, 0.8, 0.05, 0.8, 0.005}

// explore spends the budget in cycles, which are longer for larger models.
func (w *walker) explore(run int, budget float64) {
	n := float64(w.model.N())
	cycles := math.Ceil(budget / (30 * n * n))
	field := typicalField(w.model)
	for cycle := 0; float64(cycle) < cycles && w.ctx.Err() == nil; cycle++ {
		w.scatter()
		w.anneal(field*startingHeat[(run+cycle)%len(startingHeat)], int64(0.5*budget/cycles))
		w.relaxForests(int64(0.2 * budget / cycles))
		w.tabu(int64(0.3 * budget / cycles))
	}
}

// typicalField is the root mean square of the local field in a random state.
func typicalField(m *fixed.Model) float64 {
	var sum float64
	for i, links := range m.Links {
		sum += float64(m.H[i]) * float64(m.H[i])
		for _, l := range links {
			sum += float64(l.Weight) * float64(l.Weight)
		}
	}
	return math.Sqrt(sum / float64(m.N()))
}
