package analysis

import (
	"math"
	"math/bits"

	"github.com/qips-explorer/qips/search"
)

// A RankedCircuit is a record's seed and proposals, by rank.
type RankedCircuit struct {
	N     int // variables
	Seed  Rank
	Shots []RankedShot // in the record's order
}

// A RankedShot is one distinct proposal, with how often it was made.
type RankedShot struct {
	Rank  Rank
	Count int
}

// Circuit ranks the seed and shots of a record.
func (r *Ranks) Circuit(record *search.Record) RankedCircuit {
	c := RankedCircuit{N: r.N(), Seed: r.Of(record.Seed.Bits), Shots: make([]RankedShot, len(record.Shots))}
	for i, s := range record.Shots {
		c.Shots[i] = RankedShot{r.Of(s.Bits), s.Count}
	}
	return c
}

// approximate returns how many of a shot's proposals rest on an inexact rank.
func (c RankedCircuit) approximate(s RankedShot) int64 {
	if c.Seed.Error > 0 || s.Rank.Error > 0 {
		return int64(s.Count)
	}
	return 0
}

// DensityBins is the number of equal bins on each axis of a [RankDensity].
const DensityBins = 40

// A RankDensity counts proposals by the coordinate log₂(rank)/n of their seed and
// of themselves: the paper's Figures 1c–e. Returns to the seed count. The zero
// value is empty, and runs of different sizes can be merged.
type RankDensity struct {
	Counts      [DensityBins][DensityBins]int64 `json:"counts"`      // by the seed's bin, then the proposal's
	Approximate int64                           `json:"approximate"` // proposals placed by an inexact rank
}

// Add counts the proposals of one circuit.
func (d *RankDensity) Add(c RankedCircuit) {
	bin := func(r Rank) int {
		return min(int(DensityBins*math.Log2(float64(r.Value))/float64(c.N)), DensityBins-1)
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
	density := make([]float64, DensityBins)
	for i, count := range d.Counts[seedBin] {
		density[i] = DensityBins * ratio(count, total)
	}
	return density
}

// Dyadic counts where proposals land from seeds within 20 % of each landmark
// rank 2^k: the paper's Figure 5. The zero value is empty.
type Dyadic struct {
	Landmarks []Landmark `json:"landmarks"` // indexed by k, up to the highest with a seed
}

// A Landmark has the proposals made from seeds near rank 2^k, returns to the
// seed included.
type Landmark struct {
	Proposals   int64 `json:"proposals"`
	StepsDown   int64 `json:"steps_down"`  // at rank 2^(k−1) or lower
	Below       int64 `json:"below"`       // under rank 2^k
	Above       int64 `json:"above"`       // over rank 2^k
	Approximate int64 `json:"approximate"` // placed by an inexact rank
}

// Add counts the proposals of one circuit, if its seed is near a landmark.
func (d *Dyadic) Add(c RankedCircuit) {
	// The only candidate is the highest power of two up to 1.25 times the rank.
	k := bits.Len64(5*c.Seed.Value/4) - 1
	landmark := uint64(1) << k
	if 5*c.Seed.Value > 6*landmark {
		return
	}
	l := d.landmark(k)
	for _, s := range c.Shots {
		count := int64(s.Count)
		l.Proposals += count
		l.Approximate += c.approximate(s)
		if s.Rank.Value <= landmark/2 {
			l.StepsDown += count
		}
		if s.Rank.Value < landmark {
			l.Below += count
		} else if s.Rank.Value > landmark {
			l.Above += count
		}
	}
}

func (d *Dyadic) landmark(k int) *Landmark {
	for len(d.Landmarks) <= k {
		d.Landmarks = append(d.Landmarks, Landmark{})
	}
	return &d.Landmarks[k]
}

// Merge adds the counts of other.
func (d *Dyadic) Merge(other *Dyadic) {
	for k, add := range other.Landmarks {
		l := d.landmark(k)
		l.Proposals += add.Proposals
		l.StepsDown += add.StepsDown
		l.Below += add.Below
		l.Above += add.Above
		l.Approximate += add.Approximate
	}
}

// StepDown returns the probability that a proposal gains at least one dyadic
// level. It reports false if there were no proposals.
func (l Landmark) StepDown() (p float64, ok bool) {
	return ratio(l.StepsDown, l.Proposals), l.Proposals > 0
}

// Bias returns B = (p_L − p_R)/(p_L + p_R), from −1 for all uphill to 1 for all
// downhill; the paper plots log₂(1 + B). It reports false if no proposal left
// the landmark.
func (l Landmark) Bias() (b float64, ok bool) {
	return ratio(l.Below-l.Above, l.Below+l.Above), l.Below+l.Above > 0
}
