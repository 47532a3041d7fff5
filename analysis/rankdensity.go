package analysis

import (
	"math"
)

// RankDensityBins is the number of equal bins on each axis of a [RankDensity].
const RankDensityBins = 40

// A RankDensity counts proposals by the coordinate log₂(rank)/n of their seed and
// of themselves: the paper's Figures 1c–e. Returns to the seed count. The zero
// value is empty, and runs of different sizes can be merged.
type RankDensity struct {
	Counts      [RankDensityBins][RankDensityBins]int64 `json:"counts"`      // by the seed's bin, then the proposal's
	Approximate int64                                   `json:"approximate"` // proposals placed by an inexact rank
}

// Add counts the proposals of one circuit.
func (d *RankDensity) Add(c RankedCircuit) {
	bin := func(r Rank) int {
		return min(int(RankDensityBins*math.Log2(float64(r.Value))/float64(c.N)), RankDensityBins-1)
	}
	row := &d.Counts[bin(c.Seed)]
	for _, s := range c.Shots {
		row[bin(s.Rank)] += int64(s.Count)
		d.Approximate += c.approximate(s)
	}
}

// Merge adds the counts of other.
func (d *RankDensity) Merge(other *RankDensity) {
	for seed := range d.Counts {
		for proposal, count := range other.Counts[seed] {
			d.Counts[seed][proposal] += count
		}
	}
	d.Approximate += other.Approximate
}

// Given returns the probability density of the proposal's coordinate, bin by
// bin, for seeds in one bin. It is nil if no seed fell there.
func (d *RankDensity) Given(seedBin int) []float64 {
	var total int64
	for _, count := range d.Counts[seedBin] {
		total += count
	}
	if total == 0 {
		return nil
	}
	density := make([]float64, RankDensityBins)
	for i, count := range d.Counts[seedBin] {
		density[i] = RankDensityBins * ratio(count, total)
	}
	return density
}
