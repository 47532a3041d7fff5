package oracle

import (
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qips-explorer/qips/sim"
)

// PValue is that of Pearson's chi-square test of counts against the
// probabilities p. Rare outcomes are pooled with their neighbours in index.
func PValue(counts []sim.Count, p []float64) float64 {
	const smallestBin = 10
	observed, shots := make([]float64, len(p)), 0.0
	for _, c := range counts {
		observed[c.Bits.Index()] += float64(c.Shots)
		shots += float64(c.Shots)
	}
	var statistic, bins, got, want float64
	left := shots
	for s := range p {
		got += observed[s]
		want += shots * p[s]
		left -= shots * p[s]
		if want >= smallestBin && left >= smallestBin || s == len(p)-1 {
			statistic += (got - want) * (got - want) / want
			bins, got, want = bins+1, 0, 0
		}
	}
	return distuv.ChiSquared{K: max(bins-1, 1)}.Survival(statistic)
}
