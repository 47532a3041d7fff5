package search

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

func proposeKicks(t turn) []Shot { return kickAndRepair(t.seed, t.score, t.params, t.rng) }

func proposeBareKicks(t turn) []Shot {
	bare := *t.params
	bare.RepairSteps = 0
	return kickAndRepair(t.seed, t.score, &bare, t.rng)
}

// kickAndRepair is the paper's matched classical proposer. It spends exactly
// p.Shots proposals: each kicked state and each neighbour examined is one.
func kickAndRepair(seed Member, score scorer, p *Params, rng *rand.Rand) []Shot {
	n := seed.Bits.Len()
	shots := make([]Shot, 0, p.Shots)
	propose := func(from Member, flips ...int) Member {
		state := from.Bits.Flip(flips...)
		energy := score(from, state)
		shots = append(shots, Shot{state, 1, energy})
		return Member{state, energy}
	}
	// sweep returns the best neighbour seen before the budget ran out, if any is better.
	sweep := func(from Member) Member {
		best, first := from, rng.IntN(n)
		for k := range min(n, p.Shots-len(shots)) {
			if next := propose(from, (first+k)%n); next.Energy < best.Energy {
				best = next
			}
		}
		return best
	}

	kickSize := kickSizes(n, p, rng)
	for anchor := seed; len(shots) < p.Shots; {
		state := propose(anchor, distinctBelow(n, kickSize(), rng)...)
		for range p.RepairSteps {
			repaired := sweep(state)
			if repaired == state {
				break
			}
			state = repaired
		}
		if state.Energy < anchor.Energy {
			anchor = state
		}
	}
	return shots
}

// kickSizes returns a source of Hamming distances: mostly short, sometimes long.
func kickSizes(n int, p *Params, rng *rand.Rand) func() int {
	weights := make([]float64, min(p.KickMax, n))
	for k := range weights {
		weights[k] = math.Exp(-p.KickDecay * float64(k))
	}
	short := distuv.NewCategorical(weights, rng)
	least := max(ceiling(p.KickLongMin*float64(n)), 1)
	most := max(ceiling(p.KickLongMax*float64(n)), 1)
	return func() int {
		if rng.Float64() < p.KickShort {
			return 1 + int(short.Rand())
		}
		return least + rng.IntN(most-least+1)
	}
}

// distinctBelow draws count different numbers below n, by Floyd's algorithm.
func distinctBelow(n, count int, rng *rand.Rand) []int {
	taken := make([]bool, n)
	numbers := make([]int, 0, count)
	for last := n - count; last < n; last++ {
		pick := rng.IntN(last + 1)
		if taken[pick] {
			pick = last
		}
		taken[pick] = true
		numbers = append(numbers, pick)
	}
	return numbers
}
