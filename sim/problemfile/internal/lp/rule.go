package lp

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/qips-explorer/qips/sim/ising"
)

// A rule is an equality or an upper limit, in small whole numbers.
type rule struct {
	ising.Constraint
	row      row  // that it comes from
	pairwise bool // an inequality that only a literal or a pair of them can break, so that it needs no slack
}

// rules rewrites the rows. A range makes two rules, and a row that always holds makes none.
func (m *Model) rules() (rules []rule) {
	idle := 0
	for _, r := range m.rows {
		if len(r.terms) > 0 {
			made := r.rules()
			rules, idle = append(rules, made...), idle+count(made == nil)
		}
	}
	if idle > 0 {
		m.note("Constraints that hold whatever the free variables are need no penalty: %d.", idle)
	}
	return rules
}

func (r row) rules() (rules []rule) {
	if r.lower == r.upper {
		terms, unit := r.inWholeNumbers(r.terms, r.upper)
		c := ising.Constraint{Name: r.name, Terms: terms, Equals: math.Round(r.upper / unit)}
		return []rule{{Constraint: c, row: r}}
	}
	sides := []ising.Constraint{{Terms: r.terms, Equals: r.upper}, {Terms: negated(r.terms), Equals: -r.lower}}
	for _, side := range sides {
		if literals, room := literalsOf(side.Terms, side.Equals); totalWeight(literals) < room*(1-rounding) {
			continue
		}
		terms, unit := r.inWholeNumbers(side.Terms, 0)
		literals, room := literalsOf(terms, math.Floor(quotient(side.Equals, unit)))
		if totalWeight(literals) > room {
			rules = append(rules, r.atMost(tightened(literals, room)))
		}
	}
	return rules
}

func negated(terms []ising.Term) []ising.Term {
	terms = slices.Clone(terms)
	for k := range terms {
		terms[k].Weight *= -1
	}
	return terms
}

func (r row) atMost(literals []literal, room float64) rule {
	c := ising.Constraint{Name: r.name, Equals: room, AtMost: true}
	for _, l := range literals {
		base, slope := l.line()
		c.Terms = append(c.Terms, ising.Term{Variable: l.variable, Weight: slope * l.weight})
		c.Equals -= base * l.weight
	}
	return rule{Constraint: c, row: r, pairwise: isPairwise(literals, room)}
}

// A literal is a bit or its inverse, with a positive weight.
type literal struct {
	variable int
	inverted bool
	weight   float64
}

// line gives the literal as base + slope·bit.
func (l literal) line() (base, slope float64) {
	if l.inverted {
		return 1, -1
	}
	return 0, 1
}

// literalsOf rewrites Σ terms ≤ limit as Σ literals ≤ room, the heaviest first.
func literalsOf(terms []ising.Term, limit float64) (literals []literal, room float64) {
	room = limit
	for _, t := range terms {
		literals = append(literals, literal{t.Variable, t.Weight < 0, math.Abs(t.Weight)})
		room -= min(t.Weight, 0)
	}
	slices.SortStableFunc(literals, func(a, b literal) int { return cmp.Compare(b.weight, a.weight) })
	return literals, room
}

func totalWeight(literals []literal) (total float64) {
	for _, l := range literals {
		total += l.weight
	}
	return total
}

// tightened returns smaller numbers that allow the same states, as a "big M" needs.
func tightened(literals []literal, room float64) ([]literal, float64) {
	room = max(room, -1)
	for k := range literals {
		literals[k].weight = min(literals[k].weight, max(room+1, 1))
	}
	// Leaving out a literal of at least this weight is enough by itself.
	excess := totalWeight(literals) - room
	var divisor int64
	for k := range literals {
		l := &literals[k]
		room -= max(l.weight-excess, 0)
		l.weight = min(l.weight, excess)
		divisor = gcd(divisor, int64(l.weight))
	}
	for k := range literals {
		literals[k].weight /= float64(divisor)
	}
	return literals, math.Floor(room / float64(divisor))
}

// firstToFit returns the place of the first literal after k that fits beside it.
func firstToFit(literals []literal, k int, room float64) int {
	lighter := literals[k+1:]
	return k + 1 + sort.Search(len(lighter), func(j int) bool { return literals[k].weight+lighter[j].weight <= room })
}

// isPairwise reports whether literals that fit in pairs always fit together.
func isPairwise(literals []literal, room float64) bool {
	rest := make([]float64, len(literals)+1)
	for k, l := range slices.Backward(literals) {
		rest[k] = rest[k+1] + l.weight
	}
	for k, l := range literals {
		if l.weight <= room && l.weight+rest[firstToFit(literals, k, room)] > room {
			return false
		}
	}
	return room >= 0
}
