package search

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func probabilities(t *testing.T, c *sim.Circuit) []float32 {
	t.Helper()
	simulator := must(sim.NewSimulator(c.Cost, sim.Options{}))
	defer simulator.Close()
	return must(simulator.Probabilities(t.Context(), c))
}

func TestCanonicalCircuitReturnsItsSeed(t *testing.T) {
	seed := must(ising.ParseBits("110100"))
	c := &sim.Circuit{Cost: family("sk", 6).Model(), Layers: Canonical(seed)}
	near(t, "the seed's probability", float64(probabilities(t, c)[seed.Index()]), 1, 1e-6)
}

func TestDeviationsHaveTheirScales(t *testing.T) {
	s, records := runAll(t, family("ring:sk", 200), with("mode=pairflip rounds=3"), Options{})
	var shares, widths, signs []float64
	for _, r := range records {
		canonical := Canonical(r.Seed.Bits)
		for l, layer := range s.Circuit(r).Layers {
			scales, base := r.Decision.Scales[l], canonical[l]
			near(t, "γ", layer.Gamma, scales.Gamma, 0)
			for _, pair := range [][2][]float64{{layer.Alpha, base.Alpha}, {layer.Theta, base.Theta}, {layer.Phi, base.Phi}, {layer.Delta, base.Delta}} {
				for j := range pair[0] {
					pair[0][j] -= pair[1][j]
				}
				shift, scatter := stat.MeanStdDev(pair[0], nil)
				shares = append(shares, (math.Abs(shift)-scales.A)/scales.B)
				widths = append(widths, scatter/scales.Sigma)
				signs = append(signs, math.Copysign(1, shift))
			}
		}
	}
	// The scatter has no mean, so the shift gives back the uniform R exactly.
	if slices.Min(shares) < 0 || slices.Max(shares) > 1 {
		t.Errorf("R runs from %v to %v", slices.Min(shares), slices.Max(shares))
	}
	near(t, "the mean of R", stat.Mean(shares, nil), 0.5, 0.05)
	near(t, "the mean sign", stat.Mean(signs, nil), 0, 0.15)
	near(t, "the scatter over σ", stat.Mean(widths, nil), 1, 0.01)
}

func TestReferenceEnergy(t *testing.T) {
	p := Defaults()
	// |E| is 1, 3, 5 or 7 with chances 3/8, 3/8, 1/8 and 1/8.
	near(t, "E_ref", referenceEnergy(ising.Model{H: []float64{1, 2, 2, 2}}, p, 1), 3, 0)
	near(t, "E_ref of a flat problem", referenceEnergy(ising.Model{H: []float64{0}}, p, 1), 0.1, 0)
}

func TestJitterSpectraHaveTheirWidths(t *testing.T) {
	// Half the couplings are 1/16 and half 16, so their geometric mean is 1.
	var model ising.Model
	for k := range 8000 {
		model.J = append(model.J, ising.Pair{Weight: []float64{-16, 1.0 / 16}[k%2]})
	}
	spectra := jitterSpectra(model, Defaults(), 1)
	for mu, want := range []float64{16, 4, 8, 1} {
		var strong []float64
		for k := 0; k < len(spectra); k += 2 {
			strong = append(strong, spectra[k][mu])
		}
		near(t, "a spectrum's width", stat.StdDev(strong, nil), 0.3*want, 0.015*want)
	}
}

func TestCostIsTheScaledAndJitteredEnergy(t *testing.T) {
	s, records := runSK(t, 8, "rounds=1")
	scale, jittered := 2*math.Pi/s.ReferenceEnergy(), 0
	for _, r := range records {
		cost, j, disorder := s.Circuit(r).Cost, r.Decision.Jitter, s.cost().spectra[5]
		want := s.Problem().Model().J[5].Weight
		if j.Used {
			jittered++
			w := j.Weights
			want += j.Amplitude * (w[0]*disorder[0] + w[1]*disorder[1] + w[2]*disorder[2] + w[3]*disorder[3])
		}
		near(t, "a coupling of K", cost.J[5].Weight, scale*want, 1e-8)
		near(t, "a field of K", cost.H[2], scale*s.Problem().Model().H[2], 1e-8)
	}
	if jittered == 0 || jittered == len(records) {
		t.Errorf("%d of %d circuits were jittered", jittered, len(records))
	}
}

func TestStaticPerturbationOrdersLevelsWithoutMixingThem(t *testing.T) {
	problem := family("maxcut3", 10)
	model, energies := OperationalModel(problem, Defaults()), map[float64]int{}
	for index := range uint64(1 << 10) {
		state := ising.FromIndex(10, index)
		near(t, "an operational energy", model.Energy(state), problem.Model().Energy(state), 5e-9)
		energies[model.Energy(state)]++
	}
	if len(energies) < 500 || len(energies) > 512 {
		t.Errorf("there are %d energies; each state should tie only with its inverse", len(energies))
	}
}
