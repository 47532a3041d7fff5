package search

import (
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/ising"
)

// A flipper inverts bits of the states of some shots. Changing a state copies
// it, so flips wait until their list is about as large as the state itself.
type flipper struct {
	states  []ising.Bits
	pending [][]int
}

func newFlipper(states []ising.Bits) flipper { return flipper{states, make([][]int, len(states))} }

// flip inverts variables in one shot. Two flips cancel.
func (f flipper) flip(shot int, variables ...int) {
	f.pending[shot] = append(f.pending[shot], variables...)
	if len(f.pending[shot]) > 16+f.states[shot].Len()/64 {
		f.settle(shot)
	}
}

// add flips the variables together, in each shot with probability p.
func (f flipper) add(rng *rand.Rand, p float64, variables ...int) {
	sometimes(rng, p, len(f.states), func(shot int) { f.flip(shot, variables...) })
}

func (f flipper) settle(shot int) {
	if waiting := f.pending[shot]; len(waiting) > 0 {
		f.states[shot], f.pending[shot] = f.states[shot].Flip(waiting...), waiting[:0]
	}
}

// finish makes the last flips, in the slice that the flipper was given, and returns it.
func (f flipper) finish() []ising.Bits {
	for shot := range f.states {
		f.settle(shot)
	}
	return f.states
}
