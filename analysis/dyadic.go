package analysis

import (
	"math/bits"
)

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
