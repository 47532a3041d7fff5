package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

// The arguments for large problems are checked on small ones, where the search gives the least weight exactly.
func TestBoundsAreEnough(t *testing.T) {
	const side, n = 3, 9
	rng := rand.New(rand.NewPCG(3, 4))
	sum := func(lower, upper float64, weight func() float64, variables ...int) row {
		r := row{lower: lower, upper: upper}
		for _, i := range variables {
			r.terms = append(r.terms, ising.Term{Variable: i, Weight: weight()})
		}
		return r
	}
	unit, some := func() float64 { return 1 }, func() float64 { return float64(1 + rng.IntN(5)) }
	inf := math.Inf(1)
	for trial := range 1200 {
		m := Model{}
		m.Objective = ising.Objective{Sense: ising.Minimize, Linear: make([]float64, n)}
		offset := 10 * rng.IntN(3)
		for i := range n {
			m.Objective.Linear[i] = float64(rng.IntN(20) - offset)
			for j := range i * (trial / 5 % 2) {
				pair := ising.Pair{I: j, J: i, Weight: float64(rng.IntN(20) - offset)}
				m.Objective.Quadratic = append(m.Objective.Quadratic, pair)
			}
		}
		bound := func(c cost, rules []rule) float64 { return c.weightByRepair(c.withoutOwnSlack(rules)) }
		switch trial % 5 {
		case 0:
			m.rows = []row{sum(-inf, 8, some, 0, 1, 2, 3, 4, 5, 6), sum(-inf, 1, unit, 5, 6, 7, 8)}
		case 1:
			m.rows = []row{sum(4, inf, some, 0, 1, 2, 3, 4, 5), sum(1, inf, unit, 5, 6, 7)}
		case 2:
			m.rows = []row{sum(1, 1, unit, 0, 1, 2, 3), sum(3, 3, unit, 4, 5, 6, 7, 8)}
		case 4:
			m.rows = []row{sum(7, 7, some, 0, 1, 2, 3, 4, 5)}
			for k, weight := range []float64{1, 2, 4} {
				m.rows[0].terms = append(m.rows[0].terms, ising.Term{Variable: 6 + k, Weight: weight})
				m.Objective.Linear[6+k] = 0
			}
			m.Objective.Quadratic = slices.DeleteFunc(m.Objective.Quadratic, func(q ising.Pair) bool { return q.J >= 6 })
		case 3:
			bound = cost.weightOfAssignment
			for i := range side {
				m.rows = append(m.rows, sum(1, 1, unit, 3*i, 3*i+1, 3*i+2), sum(1, 1, unit, i, i+3, i+6))
			}
		}
		rules := m.rules()
		if rules[0].pairwise {
			continue // with unequal weights, the search counts too few conflicts to be exact
		}
		c := costOf(m.Objective)
		if least, got := c.weightBySearch(rules), bound(c, rules); got < least || math.IsInf(got, 0) {
			t.Fatalf("trial %d: the bound is %g, but the least weight is %g", trial, got, least)
		}
	}
}

// Maximising 8a + 6b + 2c with at most one of them set, a and b together gain 6 over a alone.
func TestTheWeightIsHalfAgainTheLeastThatIsSafe(t *testing.T) {
	terms := []ising.Term{{Variable: 0, Weight: 1}, {Variable: 1, Weight: 1}, {Variable: 2, Weight: 1}}
	m := Model{}
	m.Objective = ising.Objective{Sense: ising.Maximize, Linear: []float64{8, 6, 2}}
	m.rows = []row{{terms: terms, lower: math.Inf(-1), upper: 1}}
	rules := m.rules()
	if got := costOf(m.Objective).weightByRepair(rules); got != 6 {
		t.Errorf("dropping the cheaper of two costs at most %v, want 6", got)
	}
	if got := safeWeight(m.Objective, rules); got != 9 {
		t.Errorf("the weight is %v, want 9", got)
	}
}
