package search

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// OperationalModel returns the energy by which a search ranks states: the
// problem's, with a tiny static perturbation that orders degenerate states. It
// does not depend on a run's seed. States that still tie are ordered as bitstrings.
//
// Its coefficients lie on a binary grid just coarse enough that no sum of them
// is rounded. An energy is therefore the same number however it is added up,
// from scratch or incrementally.
func OperationalModel(problem *ising.Problem, p Params) ising.Model {
	original := problem.Model()
	m := ising.Model{H: slices.Clone(original.H), J: slices.Clone(original.J)}
	rng := stream(0, forStatic, 0)
	total := 0.0
	for k, c := range m.J {
		m.J[k].Weight += p.StaticEpsilon * p.disorderWidth(c.Weight) * rng.NormFloat64()
		total += math.Abs(c.Weight)
	}
	for _, h := range m.H {
		total += math.Abs(h)
	}

	// Three spare bits leave room for differences of energies. The odd factor
	// keeps a round total from landing on either side of a power of two by rounding.
	_, exponent := math.Frexp(1.01 * total)
	grid := math.Ldexp(1, exponent-50)
	for k, c := range m.J {
		m.J[k].Weight = math.Round(c.Weight/grid) * grid
	}
	for i, h := range m.H {
		m.H[i] = math.Round(h/grid) * grid
	}
	return m
}

// disorderWidth is σ⁽⁰⁾ for one coupling.
func (p Params) disorderWidth(coupling float64) float64 {
	return p.Disorder * max(math.Abs(coupling), p.EnergyTolerance/4)
}

// A scorer returns the operational energy of a state, given one near it.
type scorer func(near Member, state ising.Bits) float64

// incrementalScorer visits only the couplings of the bits that differ.
func incrementalScorer(m ising.Model) scorer {
	neighbours := m.Neighbours()
	return func(near Member, state ising.Bits) float64 {
		energy := near.Energy
		for i := range state.Diff(near.Bits) {
			// The two spins of a neighbour cancel if it flipped too.
			field := 2 * m.H[i]
			for _, next := range neighbours[i] {
				field += next.Weight * (near.Bits.Spin(next.Variable) + state.Spin(next.Variable))
			}
			energy += near.Bits.Spin(i) * field
		}
		return energy
	}
}
