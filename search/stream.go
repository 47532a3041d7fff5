package search

import (
	"math"
	"math/rand/v2"
)

// A purpose keeps the random streams of a run apart. The values are part of
// what a seed guarantees: add new ones at the end.
type purpose uint64

const (
	forStatic purpose = iota + 1
	forSpectra
	forERef
	forFrontier
	forSeeds
	forLatents
	forDeviations
	forJitter
	forShots
	forVerdict
	forShuffle
	forNoise
	forFlipCosts
	forRules
	forPolicy
)

// stream returns the generator for one purpose in one circuit or round. It
// depends on nothing else, so pausing, rewinding and forking need no saved state.
func stream(seed uint64, use purpose, number int) *rand.Rand {
	first := scramble(scramble(seed) + uint64(use))
	return rand.New(rand.NewPCG(first, scramble(first+uint64(number))))
}

// scramble is the output function of SplitMix64 (Steele, Lea and Flood, 2014).
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// sometimes calls hit(i) with probability p for each i below count. It jumps
// from hit to hit, so rare events cost one draw.
func sometimes(rng *rand.Rand, p float64, count int, hit func(i int)) {
	if p <= 0 {
		return
	}
	logMiss := math.Log1p(-min(p, 1))
	for at := -1.0; ; {
		at += 1 + math.Floor(rng.ExpFloat64()/-logMiss)
		if !(at < float64(count)) {
			return
		}
		hit(int(at))
	}
}
