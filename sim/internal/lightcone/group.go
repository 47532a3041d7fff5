package lightcone

import (
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/binomial"
	"github.com/qips-explorer/qips/sim/ising"
)

// A group is the shots or states that agree on every outcome so far.
//
// At a measurement, the walk first computes the likelier outcome alone. Only if
// someone may take the other does it compute that too.
type group interface {
	size() float64

	// mayTake reports whether anyone may want the bit for this qubit, given that
	// its probability is at most bound.
	mayTake(qubit int, bit bool, bound float64) bool

	// split, after mayTake, removes and returns those who do, or nil. The bit's
	// probability has proved to be the given share of the bound.
	split(qubit int, bit bool, share float64) group

	// arrive records the outcome that the group has reached. Calls take turns.
	arrive(outcome ising.Bits, probability float64)
}

// An Outcome says how many shots gave one bitstring.
type Outcome struct {
	Bits  ising.Bits
	Shots int
}

// shots choose at random. Each group has a generator of its own, seeded by the
// one that it left, so the order in which groups are walked changes nothing.
type shots struct {
	count, candidates int
	source            rand.PCG
	outcomes          *[]Outcome
}

func (s *shots) size() float64 { return float64(s.count) }

func (s *shots) mayTake(_ int, _ bool, bound float64) bool {
	s.candidates = binomial.Draw(s.count, bound, &s.source)
	return s.candidates > 0
}

func (s *shots) split(_ int, _ bool, share float64) group {
	leaving := binomial.Draw(s.candidates, share, &s.source)
	if leaving == 0 {
		return nil
	}
	s.count -= leaving
	return &shots{count: leaving, source: *rand.NewPCG(s.source.Uint64(), s.source.Uint64()), outcomes: s.outcomes}
}

func (s *shots) arrive(outcome ising.Bits, _ float64) {
	*s.outcomes = append(*s.outcomes, Outcome{outcome, s.count})
}

// forced are given states, each of which follows its own bits.
type forced struct {
	members       []int // indices into the two lists
	states        []ising.Bits
	probabilities []float64
}

func (f *forced) size() float64 { return float64(len(f.members)) }

func (f *forced) mayTake(qubit int, bit bool, _ float64) bool {
	for _, m := range f.members {
		if f.states[m].At(qubit) == bit {
			return true
		}
	}
	return false
}

func (f *forced) split(qubit int, bit bool, _ float64) group {
	staying := 0
	for i, m := range f.members {
		if f.states[m].At(qubit) != bit {
			f.members[i], f.members[staying] = f.members[staying], m
			staying++
		}
	}
	leaving := &forced{f.members[staying:], f.states, f.probabilities}
	f.members = f.members[:staying]
	return leaving
}

func (f *forced) arrive(_ ising.Bits, probability float64) {
	for _, m := range f.members {
		f.probabilities[m] = probability
	}
}

// everyState is all the states that begin in one way.
type everyState struct {
	count         int
	probabilities []float32
}

func (e *everyState) size() float64 { return float64(e.count) }

func (e *everyState) mayTake(int, bool, float64) bool { return true }

func (e *everyState) split(int, bool, float64) group {
	e.count /= 2
	return &everyState{e.count, e.probabilities}
}

func (e *everyState) arrive(outcome ising.Bits, probability float64) {
	e.probabilities[outcome.Index()] = float32(probability)
}
