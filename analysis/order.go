package analysis

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/sim/ising"
)

// An order ranks the settled states of a problem by its own objective. Their
// energies in fixed point decide wherever they can, since that is quick.
type order struct {
	problem *ising.Problem
	model   *fixed.Model
	width   int64 // energies further apart are in the right order
	sharp   bool  // nearer ones are equally good; otherwise the problem has to compare them
}

func newOrder(problem *ising.Problem) *order {
	o := &order{problem: problem, model: fixed.New(problem.Model())}
	width, sharp := problem.Resolution()
	o.width, o.sharp = o.model.Units(width), sharp
	return o
}

// state returns the solution that b stands for.
func (o *order) state(b ising.Bits) fixed.State {
	b = o.problem.Settle(b)
	return fixed.State{Bits: b, Energy: o.model.Energy(b)}
}

// redundant reports whether several states can stand for one solution.
func (o *order) redundant() bool { return o.problem.SlackBits() > 0 || o.ambiguousIntegers() }

func (o *order) ambiguousIntegers() bool {
	return slices.ContainsFunc(o.problem.Integers, func(v ising.Integer) bool {
		last := len(v.Bits) - 1
		return v.Bits[last].Weight != float64(int64(1)<<last)
	})
}

// compareLevels is 0 for states that are equally good. A state whose bits are no longer known goes by its energy.
func (o *order) compareLevels(a, b fixed.State) int {
	switch difference := a.Energy - b.Energy; {
	case max(difference, -difference) > o.width:
		return cmp.Compare(difference, 0)
	case o.sharp || a.Bits.Len() != b.Bits.Len():
		return 0
	}
	return o.problem.Compare(a.Bits, b.Bits)
}

// compare is a total order, which sorts a level by energy and then by bitstring.
func (o *order) compare(a, b fixed.State) int {
	return cmp.Or(o.compareLevels(a, b), fixed.Compare(a, b))
}

// improves reports whether a is to replace b as the best so far.
func (o *order) improves(a, b fixed.State) bool {
	return cmp.Or(o.compareLevels(a, b), cmp.Compare(a.Energy, b.Energy)) < 0
}

// sorted returns the distinct states in order. It reuses the slice.
func (o *order) sorted(states []fixed.State) []fixed.State {
	states = fixed.Lowest(states, len(states))
	if o.sharp {
		return states
	}
	// Exact comparisons are dear, so each stretch of near energies is first sorted by a sum for each state.
	for start, end := 0, 1; start < len(states); start, end = end, end+1 {
		for end < len(states) && states[end].Energy-states[end-1].Energy <= o.width {
			end++
		}
		if stretch := states[start:end]; len(stretch) > 1 {
			o.sortExactly(stretch)
		}
	}
	return states
}

func (o *order) sortExactly(states []fixed.State) {
	energies, bits := map[ising.Bits]int64{}, make([]ising.Bits, len(states))
	for i, s := range states {
		energies[s.Bits], bits[i] = s.Energy, s.Bits
	}
	for i, b := range o.problem.Solutions(bits...) {
		states[i] = fixed.State{Bits: b, Energy: energies[b]}
	}
	for start, end := 0, 1; start < len(states); start, end = end, end+1 {
		for end < len(states) && o.compareLevels(states[end], states[start]) == 0 {
			end++
		}
		slices.SortFunc(states[start:end], fixed.Compare)
	}
}
