package analysis_test

import (
	"math"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
)

// With n equal fields and no couplings, the levels hold the binomial coefficients.
func TestStateDensityOfFreeSpins(t *testing.T) {
	free := func(n int) *analysis.StateDensity {
		return must(analysis.FindStateDensity(t.Context(), ising.Model{H: slices.Repeat([]float64{1}, n)}, 0))
	}
	d := free(13)
	levels := slices.DeleteFunc(slices.Clone(d.Counts), func(count uint64) bool { return count == 0 })
	if want := []uint64{1, 13, 78, 286, 715, 1287, 1716, 1716, 1287, 715, 286, 78, 13, 1}; !slices.Equal(levels, want) || d.Sampled || d.Low != -13 || d.High != 13 {
		t.Errorf("got %v from %v to %v", levels, d.Low, d.High)
	}

	d = free(30)
	var variance float64
	for bin, count := range d.Counts {
		variance += math.Pow(d.Energy(bin), 2) * float64(count) / float64(d.Total)
	}
	if within(t, "the variance", variance, 30, 0.5); !d.Sampled {
		t.Error("a sample is not marked as one")
	}
}
