package statevec_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

var largest = flag.Int("qubits", 23, "the largest state vector to test")

// interleave puts a on the even qubits and b on the odd ones. Couplings then
// cross every boundary of the layout, yet the probabilities are products.
func interleave(a, b *sim.Circuit) *sim.Circuit {
	merge := func(even, odd []float64) []float64 {
		all := make([]float64, len(even)+len(odd))
		for i := range all {
			all[i] = [2][]float64{even, odd}[i%2][i/2]
		}
		return all
	}
	c := &sim.Circuit{Cost: ising.Model{H: merge(a.Cost.H, b.Cost.H)}}
	for parity, half := range []*sim.Circuit{a, b} {
		for _, p := range half.Cost.J {
			c.Cost.J = append(c.Cost.J, ising.Pair{I: 2*p.I + parity, J: 2*p.J + parity, Weight: p.Weight})
		}
	}
	for l, x := range a.Layers {
		y := b.Layers[l]
		c.Layers[l] = sim.Layer{Gamma: x.Gamma, Alpha: merge(x.Alpha, y.Alpha), Theta: merge(x.Theta, y.Theta), Phi: merge(x.Phi, y.Phi), Delta: merge(x.Delta, y.Delta)}
	}
	return c
}

func alternateBits(index uint64) (half uint64) {
	for i := range 32 {
		half |= index >> (2 * i) & 1 << i
	}
	return half
}

// everyRotation makes all rotations the same angle. At 45° the cosines that are
// left out grow the state most, and at 0° not at all.
func everyRotation(angle float64) func(ising.Model, *rand.Rand) *sim.Circuit {
	return func(cost ising.Model, rng *rand.Rand) *sim.Circuit {
		c := oracle.Wide(cost, rng)
		for _, layer := range c.Layers {
			for j := range layer.Alpha {
				layer.Alpha[j], layer.Theta[j] = angle, math.Pi/2
			}
		}
		return c
	}
}

func TestLargeLayouts(t *testing.T) {
	if testing.Short() {
		t.Skip("slow under emulation")
	}
	rng := rand.New(rand.NewPCG(7, 8))
	for _, n := range []int{20, 21, *largest} {
		e := newEngine(t, n, 2, kernel.Supported()[0])
		for kind, draw := range []func(ising.Model, *rand.Rand) *sim.Circuit{oracle.Typical, oracle.Wide, everyRotation(math.Pi / 4), everyRotation(0)} {
			a, b := draw(oracle.Dense(n-n/2, rng), rng), draw(oracle.Dense(n/2, rng), rng)
			b.Layers[0].Gamma, b.Layers[1].Gamma = a.Layers[0].Gamma, a.Layers[1].Gamma
			c, even, odd := interleave(a, b), oracle.Probabilities(a), oracle.Probabilities(b)

			var outcomes []uint64
			var halves [2][]sim.Count
			for _, count := range sample(t, e, c, 1000) {
				outcomes = append(outcomes, count.Index)
				for parity := range halves {
					halves[parity] = append(halves[parity], sim.Count{Bits: ising.FromIndex(n, alternateBits(count.Index>>parity)), Shots: count.Shots})
				}
			}
			if p := min(oracle.PValue(halves[0], even), oracle.PValue(halves[1], odd)); !(p > 1e-4) {
				t.Errorf("n = %d, kind %d: the shots' p-value is %g", n, kind, p)
			}
			for i, got := range must(e.ProbabilitiesOf(t.Context(), jobOf(c), outcomes)) {
				if want := even[alternateBits(outcomes[i])] * odd[alternateBits(outcomes[i]>>1)]; !(math.Abs(got/want-1) < 1e-4) {
					t.Fatalf("n = %d, kind %d: state %d has %g, want %g", n, kind, outcomes[i], got, want)
				}
			}
		}
	}
}
