package search

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func proposePairwise(t turn) []Shot {
	between := t.design.between(t.seed.Bits)
	return t.scored(pairwise(t.circuit, t.seed.Bits, between, t.params.Shots, t.rng))
}

// pairwise imitates a circuit from its one-qubit and two-qubit parts. Each coupling's own
// two-qubit circuit shifts the chances that its ends flip, and gives the covariance of their
// flips. A shot decides the bits in a random order, and after each moves its neighbours'
// chances by linear regression. That is exact for one coupling. It is a control, not a simulation.
func pairwise(c *sim.Circuit, seed, between ising.Bits, shots int, rng *rand.Rand) []ising.Bits {
	type link struct {
		to         int
		covariance float64
	}
	later := laterFields(c, between)
	alone := loneFlipChances(c, seed, later)
	mean, links := slices.Clone(alone), make([][]link, len(alone))
	for _, pair := range c.Cost.J {
		p := pairFlipChances(c, pair, seed, between, later)
		mean[pair.I] += p[1][0] + p[1][1] - alone[pair.I]
		mean[pair.J] += p[0][1] + p[1][1] - alone[pair.J]
		covariance := p[0][0]*p[1][1] - p[0][1]*p[1][0]
		links[pair.I] = append(links[pair.I], link{pair.J, covariance})
		links[pair.J] = append(links[pair.J], link{pair.I, covariance})
	}

	states, chances := make([]ising.Bits, shots), make([]float64, len(mean))
	for shot := range states {
		copy(chances, mean)
		var flips []int
		for _, i := range rng.Perm(len(chances)) {
			chance := min(max(chances[i], 0), 1)
			// The surprise of the outcome, over its variance chance·(1 − chance).
			slope := -1 / (1 - chance)
			if rng.Float64() < chance {
				flips, slope = append(flips, i), 1/chance
			}
			if chance == 0 || chance == 1 {
				continue // a sure outcome tells nothing
			}
			for _, l := range links[i] {
				chances[l.to] += slope * l.covariance
			}
		}
		states[shot] = seed.Flip(flips...)
	}
	return states
}

// pairFlipChances returns the chance of each outcome of a coupling's two ends, where index 1 is a flip from the seed.
func pairFlipChances(c *sim.Circuit, pair ising.Pair, seed, between ising.Bits, later []float64) (p [2][2]float64) {
	fields := [2][2]float64{
		{c.Cost.H[pair.I], c.Cost.H[pair.J]},
		{later[pair.I] - pair.Weight*between.Spin(pair.J), later[pair.J] - pair.Weight*between.Spin(pair.I)},
	}
	a := [2][2]complex128{{0.5, 0.5}, {0.5, 0.5}}
	for l, layer := range c.Layers {
		alike := cmplx.Rect(1, layer.Gamma*pair.Weight)
		unlike := cmplx.Conj(alike)
		a = [2][2]complex128{{a[0][0] * alike, a[0][1] * unlike}, {a[1][0] * unlike, a[1][1] * alike}}
		for y := range 2 {
			a[0][y], a[1][y] = applyLayer(layer, pair.I, fields[l][0], a[0][y], a[1][y])
		}
		for x := range 2 {
			a[x][0], a[x][1] = applyLayer(layer, pair.J, fields[l][1], a[x][0], a[x][1])
		}
	}
	seedX, seedY := int(indicator(seed.At(pair.I))), int(indicator(seed.At(pair.J)))
	for x := range 2 {
		for y := range 2 {
			p[x^seedX][y^seedY] = real(a[x][y] * cmplx.Conj(a[x][y]))
		}
	}
	return p
}
