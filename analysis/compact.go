package analysis

import (
	"fmt"
	"math"

	"github.com/qips-explorer/qips/sim/ising"
)

// maxCompactPeaks is where a record stops being compact: some 40 MB.
const maxCompactPeaks = 1 << 20

// A Compact is the paper's compressed form of one circuit's distribution: the
// states above a threshold one by one, and a probit for all the others.
type Compact struct {
	Circuit   int  `json:"circuit"`
	Qualified bool `json:"qualified"`
	Exact     bool `json:"exact"` // as in [Pattern]

	// The seed comes first, and then every other state above Threshold.
	Threshold     float64      `json:"threshold"`
	States        []ising.Bits `json:"states"`
	Ranks         []uint64     `json:"ranks"`
	Probabilities []float32    `json:"probabilities"`

	Extended float64 `json:"q_extended"`
	Probit   Probit  `json:"probit"`

	// Error is the most by which [Compact.CDF] differs from the true CDF at any
	// rank. It is measured at the ends of the bands of a [Profile], and includes
	// all that can happen inside one.
	Error float64 `json:"error"`
}

// CDF reconstructs the chance of a proposal of the given rank or less, the seed included.
func (c *Compact) CDF(rank uint64) float64 {
	sum := c.Extended * c.Probit.CDF(math.Ldexp(float64(rank), -c.States[0].Len()))
	for i, r := range c.Ranks {
		if r <= rank {
			sum += float64(c.Probabilities[i])
		}
	}
	return sum
}

// compress lowers the threshold from p_loc until the record is accurate enough.
func compress(trial Trial, accuracy float64, splitAt func(threshold float64) (*Pattern, error)) (*Compact, error) {
	p := trial.Pattern
	fit, bound := probitBound(p)
	for bound > accuracy {
		if len(p.Peaks) > maxCompactPeaks {
			return nil, fmt.Errorf("circuit %d is still off by %.2g with %d states stored, which is no longer compact; choose a coarser accuracy than %g",
				trial.Record.Circuit, bound, len(p.Peaks), accuracy)
		}
		var err error
		if p, err = splitAt(p.Threshold / 2); err != nil {
			return nil, err
		}
		fit, bound = probitBound(p)
	}
	c := &Compact{
		Circuit: trial.Record.Circuit, Qualified: trial.Qualified, Exact: p.Exact,
		Threshold: p.Threshold, Extended: p.Extended, Probit: fit, Error: bound,
	}
	for _, peak := range append([]Peak{p.Seed}, p.Peaks...) {
		c.States = append(c.States, peak.Bits)
		c.Ranks = append(c.Ranks, peak.Rank.Value)
		c.Probabilities = append(c.Probabilities, float32(peak.Probability))
	}
	return c, nil
}

// probitBound fits the extended component and bounds the error of the whole CDF.
// Both curves only rise, so inside a band they differ by no more than its corners do.
func probitBound(p *Pattern) (fit Probit, bound float64) {
	u, cdf := p.Profile.extendedCDF()
	fit = fitProbit(u, cdf)
	var lastTrue, lastFitted float64
	for i, band := range p.Profile[:len(u)] {
		fitted := fit.CDF(u[i])
		if band.First == band.Last {
			lastTrue, lastFitted = cdf[i], fitted
		}
		bound = max(bound, cdf[i]-lastFitted, fitted-lastTrue)
		lastTrue, lastFitted = cdf[i], fitted
	}
	return fit, bound * p.Extended
}
