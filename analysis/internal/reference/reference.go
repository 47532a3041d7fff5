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

// How a cycle's work is divided.
const annealShare, forestShare, tabuShare = 0.5, 0.2, 0.3

// workFor returns the number of runs, and the operations that each may spend.
func workFor(variables int, effort float64) (runs int, budget float64) {
	n := float64(variables)
	runs = 16
	if n > hugeModel {
		runs = 4
	}
	return runs, effort * min(maxRunWork, 4000*n*n)
}

// Bytes estimates the most memory that the states of a [Search] take.
func Bytes(variables, k int, effort float64) uint64 {
	const stateOverhead = 32
	runs, budget := workFor(variables, effort)
	n := float64(variables)
	// Each state that tabu search keeps is charged as work, but it always takes two steps.
	offered := 2*n + tabuShare*budget/max(n/16, 2)
	return uint64(float64(runs) * min(2*float64(k), offered) * (n/8 + stateOverhead))
}

// Search returns the k lowest distinct states that it finds, in order. Its work
// is proportional to effort.
func Search(ctx context.Context, m *fixed.Model, k int, effort float64, pool parallel.Pool) ([]fixed.State, error) {
	runs, budget := workFor(m.N(), effort)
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
		w.anneal(field*startingHeat[(run+cycle)%len(startingHeat)], int64(annealShare*budget/cycles))
		w.relaxForests(int64(forestShare * budget / cycles))
		w.tabu(int64(tabuShare * budget / cycles))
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
