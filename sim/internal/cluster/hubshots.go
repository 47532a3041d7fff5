package cluster

import (
	"context"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
)

// shot appends the qubits that one shot flips. It needs no chain: it follows the circuit
// gate by gate, and after each mixer draws that qubit again from the two amplitudes
// that differ in it (Bravyi, Gosset and Liu, 2022). The leaves first run as if no hub had y = 1.
func (h *hubs) shot(flips []int, s *hubScratch, rng *rand.Rand) []int {
	s.flipped = zeroed(s.flipped, len(h.leaves))
	z := rng.IntN(h.states)
	for i := range h.leaves {
		if rng.Float64() < norm(h.leaves[i].amplitude(1, 0, z)) {
			s.flipped[i] = 1
		}
	}
	if len(h.hub) > 0 {
		h.mixHubs(s, rng)
		flips = h.appendHubs(flips, s.drawAmong(h.outcomes(h.through(s, true)), rng))
	}
	for i, flipped := range s.flipped {
		if flipped == 1 {
			flips = append(flips, h.leaves[i].qubit)
		}
	}
	return flips
}

// hubScratch is one thread's.
type hubScratch struct {
	flipped      []int // for each leaf
	paths, later []complex128
	chances      lottery
}

func (s *hubScratch) drawAmong(amplitudes []complex128, rng *rand.Rand) int {
	s.chances = s.chances[:0]
	for _, amplitude := range amplitudes {
		s.chances.add(norm(amplitude))
	}
	return s.chances.draw(rng)
}

// mixHubs draws the hubs' y, and then each leaf again under that y.
func (h *hubs) mixHubs(s *hubScratch, rng *rand.Rand) {
	// later(i) is the product of the amplitudes of the leaves from the ith on, for each z.
	s.later = zeroed(s.later, (len(h.leaves)+1)*h.states)
	later := func(i int) []complex128 { return s.later[i*h.states:][:h.states] }
	cmplxs.AddConst(1, later(len(h.leaves)))
	for i := len(h.leaves) - 1; i >= 0; i-- {
		h.leaves[i].multiply(later(i), later(i+1), s.flipped[i], 0)
		normalise(later(i))
	}
	s.paths = zeroed(s.paths, 2*h.states)
	earlier, trial := s.paths[:h.states], s.paths[h.states:]
	for y := range trial {
		trial[y] = sumOfProducts(h.paths[y*h.states:], later(0))
	}
	y := s.drawAmong(trial, rng)
	copy(earlier, h.paths[y*h.states:])
	for i := 0; i < len(h.leaves) && y != 0; i++ {
		var either [2]complex128
		for flipped := range either {
			h.leaves[i].multiply(trial, earlier, flipped, y)
			either[flipped] = sumOfProducts(trial, later(i+1))
		}
		s.flipped[i] = s.drawAmong(either[:], rng)
		h.leaves[i].multiply(earlier, earlier, s.flipped[i], y)
		normalise(earlier)
	}
}

// through returns the paths times the amplitudes of the leaves, as they are flipped in
// the scratch. If only their ratios matter, it keeps them from underflowing.
func (h *hubs) through(s *hubScratch, ratios bool) []complex128 {
	const leavesToARescaling = 16
	s.paths = append(s.paths[:0], h.paths...)
	for i := range h.leaves {
		h.leaves[i].multiply(s.paths, s.paths, s.flipped[i], 0)
		if ratios && i%leavesToARescaling == 0 {
			normalise(s.paths)
		}
	}
	return s.paths
}

func (h *hubs) appendHubs(flips []int, set int) []int {
	for a, j := range h.hub {
		if set>>a&1 == 1 {
			flips = append(flips, j)
		}
	}
	return flips
}

// probability returns that of a sorted set of flips.
func (h *hubs) probability(flips []int, s *hubScratch) float64 {
	has := func(j int) int {
		if _, found := slices.BinarySearch(flips, j); found {
			return 1
		}
		return 0
	}
	s.flipped = s.flipped[:0]
	for i := range h.leaves {
		s.flipped = append(s.flipped, has(h.leaves[i].qubit))
	}
	set := 0
	for a, j := range h.hub {
		set |= has(j) << a
	}
	return norm(h.outcomes(h.through(s, false))[set])
}

// eachAbove calls do with every set of flips that has at least the given probability.
func (h *hubs) eachAbove(ctx context.Context, least float64, do func(flips []int, p float64)) error {
	size := len(h.paths)
	stack := append(slices.Clone(h.paths), make([]complex128, len(h.leaves)*size)...)
	var extend func(flips []int, i int)
	extend = func(flips []int, i int) {
		paths := stack[i*size:][:size]
		switch {
		case float64(h.states)*squaredLength(paths) < least: // even if every z adds in phase
		case i == len(h.leaves):
			for set, amplitude := range h.outcomes(paths) {
				if p := norm(amplitude); p >= least {
					do(h.appendHubs(flips, set), p)
				}
			}
		case ctx.Err() == nil:
			h.leaves[i].multiply(stack[(i+1)*size:], paths, 0, 0)
			extend(flips, i+1)
			h.leaves[i].multiply(stack[(i+1)*size:], paths, 1, 0)
			extend(append(flips, h.leaves[i].qubit), i+1)
		}
	}
	extend(make([]int, 0, h.qubits()), 0)
	return ctx.Err()
}
