package sim

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// The constants of the paper's truncated sampler.
const (
	cutoffInShots = 0.005 // a state is kept if it expects this many shots
	fewestKept    = 10_000
)

// Truncated returns the approximate sampler of the paper's Supplementary Note
// 10. It keeps the states of probability at least 0.005/shots, and never fewer
// than the 10,000 likeliest. The share of shots that belongs to all the others,
// rounded up, is drawn uniformly from every state. It needs the memory of
// [Simulator.Probabilities].
func Truncated(s *Simulator) Sampler { return truncated{s} }

type truncated struct{ simulator *Simulator }

func (t truncated) Sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error) {
	if err := validateShots(shots, rng); err != nil {
		return nil, err
	}
	p, err := t.simulator.Probabilities(ctx, c)
	if err != nil || shots == 0 {
		return nil, err
	}
	kept := likeliest(p, shots)
	cumulative, mass := make([]float64, len(kept.states)), 0.0
	for i, s := range kept.states {
		mass += float64(p[s])
		cumulative[i] = mass
	}
	// A tail lighter than this is float32 rounding, and must not cost a whole shot.
	const noise = 1e-12
	uniform := 0
	if tail := kept.rest / (kept.rest + mass); tail > noise {
		uniform = int(math.Ceil(float64(shots) * tail))
	}
	hits := map[uint64]int{}
	for shot := range shots {
		if shot%(1<<16) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if shot < uniform {
			hits[rng.Uint64N(uint64(len(p)))]++
			continue
		}
		i, _ := slices.BinarySearch(cumulative, (1-rng.Float64())*mass)
		hits[uint64(kept.states[i])]++
	}
	var counts []Count
	for s, k := range hits {
		counts = append(counts, Count{ising.FromIndex(c.Cost.N(), s), k})
	}
	sortCounts(counts)
	return counts, nil
}

// A selection is the states that are kept, and the probability of the rest.
type selection struct {
	states []int
	rest   float64
}

// likeliest keeps what [Truncated] describes. The paper's upper limit of 1000
// states a shot binds only below 10 shots, as at most 200 a shot pass the cutoff.
func likeliest(p []float32, shots int) selection {
	floor := min(fewestKept, 1000*min(shots, fewestKept), len(p))
	threshold, ties := kthLargest(p, floor)
	if cutoff := float32(cutoffInShots / float64(shots)); cutoff <= threshold {
		threshold, ties = cutoff, len(p)
	}
	kept := selection{states: make([]int, 0, floor)}
	for s, q := range p {
		if q < threshold || q == threshold && ties == 0 {
			kept.rest += float64(q)
			continue
		}
		if q == threshold {
			ties--
		}
		kept.states = append(kept.states, s)
	}
	return kept
}

// kthLargest returns that value of p, and how many of the k largest equal it.
// Non-negative floats order as their bits do, so it settles 11 bits a pass.
func kthLargest(p []float32, k int) (value float32, ties int) {
	const digit = 11
	var prefix uint32
	for shift := 2 * digit; shift >= 0; shift -= digit {
		var histogram [1 << digit]int
		for _, q := range p {
			if b := math.Float32bits(q) >> (shift & 31); b>>digit == prefix {
				histogram[b%(1<<digit)]++
			}
		}
		d := len(histogram) - 1
		for ; histogram[d] < k; d-- {
			k -= histogram[d]
		}
		prefix = prefix<<digit | uint32(d)
	}
	return math.Float32frombits(prefix), k
}
