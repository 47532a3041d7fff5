package cluster

import (
	"context"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	mostSteps    = 64
	shotsPerTask = 5
)

// A chain says how far a shot's Metropolis chain goes.
type chain struct {
	ceiling float64 // an excess that few sets pass; a shot takes about that many steps
	steps   int     // at most
}

// chainFor goes further where the proposal misses more. The terms that raise the doubt
// are those that it lacks, and it follows the bursts of a strong mode only roughly.
func chainFor(doubt, mode float64) chain {
	const least, forDoubt, forBursts, uncheckedSteps = 5, 15, 12, 16
	c := chain{least + forDoubt*min(doubt/checkedDoubt, 1) + forBursts*min(mode*mode*mode*mode, 1), mostSteps}
	if doubt > checkedDoubt {
		c.steps = uncheckedSteps // the expansion's own error takes over, and the sets are large and slow
	}
	return c
}

// Sample measures the loaded circuit, and returns how often each outcome came.
// Each shot has a chain of its own, so shots are independent.
func (e *Engine) Sample(ctx context.Context, shots int, rng *rand.Rand) (map[ising.Bits]int, error) {
	seed := rng.Uint64()
	counts := make([]map[ising.Bits]int, len(e.workers))
	for i := range counts {
		counts[i] = map[ising.Bits]int{}
	}
	tasks := (shots + shotsPerTask - 1) / shotsPerTask
	err := parallel.For(ctx, len(e.workers), tasks, func(worker, task int) {
		rng := stream(seed, task)
		for range min(shotsPerTask, shots-task*shotsPerTask) {
			counts[worker][e.reference.Flip(e.workers[worker].shot(rng)...)]++
		}
	}, e.progress)
	for _, others := range counts[1:] {
		for state, count := range others {
			counts[0][state] += count
		}
	}
	return counts[0], err
}

// golden spreads neighbouring numbers over all 64 bits.
const golden = 0x9e3779b97f4a7c15

// stream returns the random numbers of one task, whichever thread runs it.
func stream(seed uint64, task int) *rand.Rand {
	return rand.New(rand.NewPCG(seed, golden*uint64(task+1)))
}

// A trial is one step of a chain.
type trial struct {
	flips        []int
	excess, dice float64
}

// shot returns the qubits that one shot flips. It runs an independence Metropolis
// chain, which turns the proposal's distribution into the expansion's.
//
// The trials do not depend on the chain's state, so they are drawn from the last one
// back. One that even a state at the ceiling would accept makes all earlier ones needless.
func (w *worker) shot(rng *rand.Rand) []int {
	if !w.expanded {
		return w.hubs.shot(w.trials[0].flips[:0], &w.hubScratch, rng)
	}
	var held *trial
	steps := 0
	for steps < w.steps && (held == nil || held.dice*w.ceiling >= held.excess) {
		t := &w.trials[steps]
		var ok bool
		if t.flips, ok = w.draw(t.flips, rng); !ok {
			continue // the empty set never fails, and is not rare
		}
		t.excess, t.dice = w.excess(t.flips), rng.Float64()
		held = t
		steps++
	}
	for step := steps - 2; step >= 0; step-- {
		if t := &w.trials[step]; t.dice*held.excess < t.excess {
			held = t
		}
	}
	if held.excess == 0 { // no trial can occur
		return nil
	}
	return held.flips
}

// A memo holds the excesses of small sets, which recur. Each has one place that it may take.
type memo [1 << memoBits]struct {
	set    uint64
	excess float64
}

const (
	memoBits       = 10
	mostRemembered = 3
	qubitBits      = 64 / mostRemembered
)

// excess is a set's odds over the proposal's weight for it.
func (w *worker) excess(flips []int) float64 {
	if len(flips) == 0 {
		return 1
	}
	if len(flips) > mostRemembered {
		return w.odds(flips) / w.splits.weight(&w.proposal, flips)
	}
	var set uint64
	for _, j := range flips {
		set = set<<qubitBits | uint64(j+1)
	}
	known := &w.memo[set*golden>>(64-memoBits)]
	if known.set != set {
		known.set, known.excess = set, w.odds(flips)/w.splits.weight(&w.proposal, flips)
	}
	return known.excess
}
