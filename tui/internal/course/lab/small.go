package lab

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"
	"sync"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/examples"
)

// Pens is the problem that the lesson begins with.
var Pens = sync.OnceValue(func() *ising.Problem {
	problem, err := examples.Load(examples.All[0].Name, problemfile.Options{})
	if err != nil {
		panic(err) // it is part of the program
	}
	return problem
})

// A Puzzle is a state of a problem that is small enough to work out by hand.
type Puzzle struct {
	Problem *ising.Problem // for the names
	Model   ising.Model
	State   ising.Bits
	Flipped int       // the bit that has just changed, or −1
	Cuts    []float64 // of the states so far, on the page that goes through them
}

// Own reports whether the problem is the user's.
func (p Puzzle) Own() bool { return p.Problem.Name != Pens().Name }

// Energy is the state's.
func (p Puzzle) Energy() float64 { return p.Model.Energy(p.State) }

// Cut is the weight of the edges between its two sides.
func (p Puzzle) Cut() float64 { return p.Problem.Cut(p.State) }

// BestCut is the greatest so far.
func (p Puzzle) BestCut() float64 { return slices.Max(p.Cuts) }

// Side names the variables whose bit has a value.
func (p Puzzle) Side(value int) string {
	var names []string
	for i := range p.State.Len() {
		if p.State.At(i) == (value == 1) {
			names = append(names, p.Problem.Label(i))
		}
	}
	return cmp.Or(strings.Join(names, " "), "none")
}

// CutProblem is the small problem if that is a MaxCut, and otherwise the usual one.
func (l *Lab) CutProblem() *ising.Problem {
	if l.Small.Kind == ising.MaxCut {
		return l.Small
	}
	return Pens()
}

// Split is the state at a place, from 0, in an order in which each differs from the last by one bit.
func (l *Lab) Split(place int) Puzzle {
	problem := l.CutProblem()
	p := Puzzle{Problem: problem, Model: problem.Model(), State: ising.FromIndex(problem.N(), 0), Flipped: -1}
	p.Cuts = []float64{p.Cut()}
	for i := 1; i <= place; i++ {
		p.Flipped = bits.TrailingZeros(uint(i))
		p.State = p.State.Flip(p.Flipped)
		p.Cuts = append(p.Cuts, p.Cut())
	}
	return p
}

// Flip is the small problem's state 0101…, with one bit flipped or for −1 none.
func (l *Lab) Flip(variable int) Puzzle {
	state := ising.NewBits(l.Small.N(), func(i int) bool { return (i%2 == 1) != (i == variable) })
	return Puzzle{Problem: l.Small, Model: l.Small.Model(), State: state, Flipped: variable}
}
