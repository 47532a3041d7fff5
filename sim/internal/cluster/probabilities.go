package cluster

import (
	"context"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/sim/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

// ProbabilitiesOf returns the loaded circuit's probabilities of the given
// outcomes. They share a factor that is estimated, to about half a percent.
func (e *Engine) ProbabilitiesOf(ctx context.Context, states []ising.Bits) ([]float64, error) {
	total, err := e.totalOdds(ctx)
	if err != nil {
		return nil, err
	}
	p := make([]float64, len(states))
	return p, parallel.For(ctx, len(e.workers), len(states), func(worker, i int) {
		switch w, flips := e.workers[worker], slices.Collect(states[i].Diff(e.reference)); {
		case !e.expanded:
			p[i] = min(e.hubs.probability(flips, &w.hubScratch), 1)
		case len(flips) <= mostFlips: // no shot has more, and the work would grow with their square
			p[i] = min(w.odds(flips)/total, 1)
		}
	}, e.progress)
}

// totalOdds sums the odds of all sets: of single flips exactly, and of the others
// by importance sampling, with the same random numbers every time. The weights are cut
// off, or one draw of a set that is hardly ever proposed could double the sum.
func (e *Engine) totalOdds(ctx context.Context) (float64, error) {
	const tasks, drawsPerTask, mostExcess = 64, 512, 200
	if !e.expanded {
		return 1, nil
	}
	singles, sums := make([]float64, e.qubits()), make([]float64, tasks)
	silent := func(float64) {}
	err := parallel.For(ctx, len(e.workers), len(singles), func(worker, j int) {
		singles[j] = e.workers[worker].odds([]int{j})
	}, silent)
	if err != nil {
		return 0, err
	}
	err = parallel.For(ctx, len(e.workers), tasks, func(worker, task int) {
		rng, buffer := stream(0, task), make([]int, mostFlips)
		for range drawsPerTask {
			if flips, ok := e.draw(buffer, rng); ok && len(flips) > 1 {
				sums[task] += min(e.workers[worker].excess(flips), mostExcess)
			}
		}
	}, silent)
	return 1 + floats.Sum(singles) + e.total*floats.Sum(sums)/(tasks*drawsPerTask), err
}

// negligible is the proposal's weight, over the reference's, below which a list
// of all probabilities gives that weight in place of the set's odds.
const negligible = 1e-8

// Probabilities returns all 2^n of the loaded circuit's, indexed by [ising.Bits.Index].
func (e *Engine) Probabilities(ctx context.Context) ([]float32, error) {
	p := make([]float32, 1<<e.qubits()) // indexed by the set of flips, until the end
	if err := e.listOdds(ctx, p); err != nil {
		return nil, err
	}
	var total float64
	for _, odds := range p {
		total += float64(odds)
	}
	reference, scale := int(e.reference.Index()), float32(1/total)
	for set := range p {
		if state := set ^ reference; set <= state {
			p[set], p[state] = p[state]*scale, p[set]*scale
		}
	}
	return p, ctx.Err()
}

func (e *Engine) listOdds(ctx context.Context, p []float32) error {
	const setsPerTask = 256
	if !e.expanded {
		return e.hubs.eachAbove(ctx, 0, func(flips []int, probability float64) {
			set := 0
			for _, j := range flips {
				set |= 1 << j
			}
			p[set] = float32(probability)
		})
	}
	if err := e.listWeights(ctx, p); err != nil {
		return err
	}
	tasks := (len(p) + setsPerTask - 1) / setsPerTask
	return parallel.For(ctx, len(e.workers), tasks, func(worker, task int) {
		flips := make([]int, 0, e.qubits())
		for set := task * setsPerTask; set < min((task+1)*setsPerTask, len(p)); set++ {
			if p[set] < negligible && len(e.burst.sizes) == 0 {
				continue
			}
			flips = flips[:0]
			for rest := uint(set); rest != 0; rest &= rest - 1 {
				flips = append(flips, bits.TrailingZeros(rest))
			}
			p[set] += float32(e.burst.weight(flips))
			if p[set] < negligible {
				continue
			}
			p[set] = float32(min(e.workers[worker].odds(flips), math.MaxFloat32))
		}
	}, e.progress)
}

// listWeights fills p with every set's weight as singles and pairs.
func (e *Engine) listWeights(ctx context.Context, p []float32) error {
	p[0] = 1
	for j, single := range e.weights {
		without, with := p[:1<<j], p[1<<j:][:1<<j]
		for set, weight := range without {
			with[set] = weight * float32(single)
		}
		for k := range j {
			if err := ctx.Err(); err != nil {
				return err
			}
			pair, stride := float32(e.response.pairWeight(j, k)), 1<<k
			for block := 0; block < len(without); block += 2 * stride {
				for set := block; set < block+stride; set++ {
					with[set+stride] += pair * without[set]
				}
			}
		}
	}
	return nil
}
