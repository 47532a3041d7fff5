package search

import (
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/ising"
)

// gatesPerCoupling counts CX gates: two for a ZZ rotation, in each of two layers.
const gatesPerCoupling = 4

// addNoise corrupts measured states in place. A failed CX leaves the bits of its
// two qubits uniformly random, and the readout then inverts each bit on its own.
// Errors do not spread to other qubits, and one-qubit gates are perfect.
func addNoise(states []ising.Bits, cost ising.Model, p *Params, rng *rand.Rand) {
	flips := newFlipper(states)
	if p.GateError > 0 {
		anyFails := 1 - math.Pow(1-p.GateError, gatesPerCoupling)
		for _, coupling := range cost.J {
			if coupling.Weight == 0 {
				continue // needs no gate
			}
			sometimes(rng, anyFails, len(states), func(shot int) {
				for _, qubit := range [2]int{coupling.I, coupling.J} {
					if rng.IntN(2) == 1 {
						flips.flip(shot, qubit)
					}
				}
			})
		}
	}
	for qubit := range cost.N() {
		flips.add(rng, p.ReadoutError, qubit)
	}
	flips.finish()
}
