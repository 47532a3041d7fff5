package search

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func proposePairFlips(t turn) []Shot {
	between := t.design.between(t.seed.Bits)
	return t.scored(pairFlip(t.circuit, t.seed.Bits, between, t.params.Shots, t.rng))
}

// pairFlip imitates a circuit with no interference between couplings. Each bit
// comes from its own one-qubit circuit, and then each coupling flips both its
// ends with probability sin²(γ₁J). It is a control, not a simulation.
func pairFlip(c *sim.Circuit, seed, between ising.Bits, shots int, rng *rand.Rand) []ising.Bits {
	flips := newFlipper(slices.Repeat([]ising.Bits{seed}, shots))
	for j, chance := range loneFlipChances(c, seed, laterFields(c, between)) {
		flips.add(rng, chance, j)
	}
	for _, coupling := range c.Cost.J {
		flips.add(rng, sinSquared(c.Layers[0].Gamma*coupling.Weight), coupling.I, coupling.J)
	}
	return flips.finish()
}

// laterFields are those of layer 2, which sees a qubit's neighbours as layer 1 leaves them without deviations.
func laterFields(c *sim.Circuit, between ising.Bits) []float64 {
	fields := slices.Clone(c.Cost.H)
	for _, coupling := range c.Cost.J {
		fields[coupling.I] += coupling.Weight * between.Spin(coupling.J)
		fields[coupling.J] += coupling.Weight * between.Spin(coupling.I)
	}
	return fields
}

// loneFlipChances returns the chance that each qubit leaves the seed in its own one-qubit circuit.
func loneFlipChances(c *sim.Circuit, seed ising.Bits, later []float64) []float64 {
	chances := make([]float64, len(later))
	for j, field := range c.Cost.H {
		zero, one := complex(math.Sqrt2/2, 0), complex(math.Sqrt2/2, 0)
		zero, one = applyLayer(c.Layers[0], j, field, zero, one)
		zero, one = applyLayer(c.Layers[1], j, later[j], zero, one)
		other := one
		if seed.At(j) {
			other = zero
		}
		chances[j] = real(other * cmplx.Conj(other))
	}
	return chances
}

// applyLayer takes the amplitudes of qubit j, alone in a field, through a layer.
func applyLayer(l sim.Layer, j int, field float64, zero, one complex128) (complex128, complex128) {
	// −h·s is +h·Z, so the field and δ add.
	phase := cmplx.Rect(1, -l.Gamma*(field+l.Delta[j]))
	zero, one = zero*phase, one*cmplx.Conj(phase)

	sinAlpha, cosAlpha := math.Sincos(l.Alpha[j])
	sinTheta, cosTheta := math.Sincos(l.Theta[j])
	stay := complex(cosAlpha, -sinAlpha*cosTheta)
	raise := -1i * cmplx.Rect(sinAlpha*sinTheta, l.Phi[j])
	return stay*zero - cmplx.Conj(raise)*one, raise*zero + cmplx.Conj(stay)*one
}
