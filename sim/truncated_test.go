package sim_test

import (
	"math"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
)

// truncate is the paper's description, with a full sort.
func truncate(p []float64, shots int) []float64 {
	sorted := slices.Sorted(slices.Values(p))
	cutoff := min(0.005/float64(shots), sorted[max(len(p)-10_000, 0)])
	var tail float64
	for _, q := range p {
		if q < cutoff {
			tail += q
		}
	}
	uniform := math.Ceil(float64(shots)*tail) / float64(shots)
	mixed := make([]float64, len(p))
	for s, q := range p {
		if mixed[s] = uniform / float64(len(p)); q >= cutoff {
			mixed[s] += (1 - uniform) * q / (1 - tail)
		}
	}
	return mixed
}

func TestTruncated(t *testing.T) {
	rng := newRand()
	for _, test := range []struct {
		name           string
		circuit        *sim.Circuit
		shots, repeats int
		exact          bool
	}{
		{"every state kept", typical(8), 100, 100, true},
		{"the floor sets the cutoff", oracle.Wide(oracle.Dense(15, rng), rng), 100, 200, false},
		{"a light tail takes a whole shot", typical(14), 10, 400, false},
		{"the shots set the cutoff", oracle.Wide(oracle.Dense(15, rng), rng), 100_000, 1, true},
	} {
		sampler, p := sim.Truncated(stateVector(t, test.circuit, 1)), oracle.Probabilities(test.circuit)
		var counts []sim.Count
		for range test.repeats {
			counts = append(counts, must(sampler.Sample(t.Context(), test.circuit, test.shots, rng))...)
		}
		if total(counts) != test.shots*test.repeats {
			t.Errorf("%s: there are %d shots", test.name, total(counts))
		}
		if got := oracle.PValue(counts, truncate(p, test.shots)); !(got > 1e-3) {
			t.Errorf("%s: the p-value is %g", test.name, got)
		}
		if got := oracle.PValue(counts, p); got > 1e-3 != test.exact {
			t.Errorf("%s: against the exact probabilities the p-value is %g", test.name, got)
		}
	}
}
