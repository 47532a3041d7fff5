// Package found puts the best states of a search or a truth in their user's terms, for the commands and the explorer.
package found

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// States are those of a frontier, with the best that the search has seen. It ranks by a
// perturbed energy with slack bits as they come, so its frontier may have dropped those.
func States(state *search.State, totals analysis.Totals) (states []ising.Bits) {
	for _, member := range state.Members() {
		states = append(states, member.Bits)
	}
	for _, best := range []ising.Bits{totals.BestFeasible.Bits, totals.Best.Bits} {
		if best.Len() > 0 && !slices.Contains(states, best) {
			states = append(states, best)
		}
	}
	return states
}

// Solutions are [States] in order, with the search's best first among its equals.
func Solutions(p *ising.Problem, states []ising.Bits, best ising.Bits) []ising.Bits {
	solutions := p.Solutions(states...)
	if at := slices.Index(solutions, best); at > 0 && p.Family == nil {
		copy(solutions[1:at+1], solutions[:at])
		solutions[0] = best
	}
	return solutions
}

// Listed are the solutions of a truth.
func Listed(truth *analysis.Truth) []ising.Bits {
	states := make([]ising.Bits, truth.Len())
	for i := range states {
		states[i] = truth.At(i + 1).Bits
	}
	return states
}

// Optimum is what the first state of a truth may be called: "optimum" only if it is exact and feasible.
func Optimum(p *ising.Problem, basis analysis.Basis, first ising.Bits) string {
	switch {
	case basis == analysis.BestKnown:
		return "best known"
	case !p.Feasible(first):
		return "best penalised value"
	}
	return "optimum"
}

// A Selection says which solutions to export.
type Selection struct {
	Most     int
	Feasible bool // leave out the others
}

// Best are the solutions that a search holds after a circuit. They are proven as far as the tally's truth, if it
// has one, shows that the search missed none.
func (s Selection) Best(p *ising.Problem, state *search.State, tally *analysis.Tally) problemfile.Solutions {
	selected := func(states []ising.Bits) []ising.Bits {
		states = slices.DeleteFunc(states, func(b ising.Bits) bool { return s.Feasible && !p.Feasible(b) })
		return states[:min(s.Most, len(states))]
	}
	totals, truth := tally.Totals(state.Circuit), tally.Truth()
	best := problemfile.Solutions{Problem: p, States: selected(Solutions(p, States(state, totals), totals.Best.Bits))}
	if truth == nil || truth.Basis() != analysis.Exact {
		return best
	}
	for i, lowest := range selected(Listed(truth)) {
		if i == len(best.States) || p.Compare(best.States[i], lowest) > 0 {
			break
		}
		best.Proven++
	}
	best.Exact = best.Proven == len(best.States) && best.Proven > 0
	return best
}

// Unreliable says why a run for which [analysis.Totals.Unreliable] holds is so.
func Unreliable(t analysis.Totals) string {
	return fmt.Sprintf("%.0f%% of the circuits are unchecked, so an exact search may differ",
		100*float64(t.Unchecked)/float64(t.Judged))
}
