package lp

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// An activity is what a row's sum can still come to. Kept up as bounds narrow, it
// tells at once whether a long row is worth reading again.
type activity struct {
	free             int     // variables
	least, most      float64 // of the terms that are bounded on that side
	noLeast, noMost  int     // terms that are not
	size, finestStep float64
}

// include adds a term, or with −1 takes it back.
func (a *activity) include(weight float64, v variable, direction int) {
	lower, upper := v.span()
	side := func(sum *float64, unbounded *int, end float64) {
		if math.IsInf(end, 0) {
			*unbounded += direction
		} else {
			*sum += float64(direction) * end
			a.size = max(a.size, math.Abs(*sum), math.Abs(end))
		}
	}
	side(&a.least, &a.noLeast, min(weight*lower, weight*upper))
	side(&a.most, &a.noMost, max(weight*lower, weight*upper))
	a.free += direction * count(lower != upper)
}

func (p *parser) activityOf(r row) activity {
	a := activity{finestStep: math.Inf(1)}
	for _, t := range r.terms {
		a.include(t.Weight, p.variables[t.Variable], 1)
		a.finestStep = min(a.finestStep, math.Abs(t.Weight))
	}
	return a
}

// forces reports whether only the least sum, or only the greatest, meets a row.
func (a activity) forces(r row) (allLow, allHigh bool) {
	return a.noLeast == 0 && a.least == r.upper, a.noMost == 0 && a.most == r.lower
}

// boundByRows replaces each row that bounds alone can express: one with a single
// free variable, or one that forces them all. Other rows may then follow.
func (p *parser) boundByRows() {
	freeBits := 0
	for _, v := range p.variables {
		if v.isImpossible() {
			v.check()
		}
		freeBits += count(v.isFreeInteger())
	}
	rowsOf, activities := make([][]ising.Neighbour, len(p.variables)), make([]activity, len(p.rows))
	var waiting []int
	for k, r := range p.rows {
		waiting, activities[k] = append(waiting, k), p.activityOf(r)
		for _, t := range r.terms {
			rowsOf[t.Variable] = append(rowsOf[t.Variable], ising.Neighbour{Variable: k, Weight: t.Weight})
		}
	}
	queued := slices.Repeat([]bool{true}, len(p.rows))
	for ; len(waiting) > 0; waiting = waiting[1:] {
		queued[waiting[0]] = false
		r := &p.rows[waiting[0]]
		narrowed, lost := p.narrowedBy(*r, activities[waiting[0]]), 0
		for _, n := range narrowed {
			lost += count(p.variables[n.place].isFreeInteger()) - count(n.isFreeInteger())
		}
		// A problem needs a variable, so the last ones are left to a penalty.
		if narrowed == nil || lost > 0 && lost == freeBits {
			continue
		}
		freeBits -= lost
		r.terms, r.lower, r.upper = nil, math.Inf(-1), math.Inf(1)
		for _, n := range narrowed {
			before := p.variables[n.place]
			if n.variable == before {
				continue
			}
			p.variables[n.place] = n.variable
			for _, member := range rowsOf[n.place] {
				k := member.Variable
				activities[k].include(member.Weight, before, -1)
				activities[k].include(member.Weight, n.variable, 1)
				if !queued[k] {
					waiting, queued[k] = append(waiting, k), true
				}
			}
		}
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}

// A narrowing is a variable with tighter bounds.
type narrowing struct {
	variable
	place int
}

// narrowedBy returns the bounds that say all that a row does, or nil if there are none.
func (p *parser) narrowedBy(r row, a activity) (narrowed []narrowing) {
	allLow, allHigh := a.forces(r)
	drowned := a.finestStep < 1024*rounding*a.size // a term may be lost in the rounding of the others
	if a.free != 1 && !allLow && !allHigh || drowned && !areWhole(a.finestStep, a.size) {
		return nil
	}
	var free []ising.Term
	var known float64
	for _, t := range r.terms {
		if lower, upper := p.variables[t.Variable].span(); lower == upper {
			known += t.Weight * lower
		} else {
			free = append(free, t)
		}
	}
	if len(free) == 1 {
		v, t := p.variables[free[0].Variable], free[0]
		a, b := quotient(r.lower-known, t.Weight), quotient(r.upper-known, t.Weight)
		v.lower, v.upper = max(v.lower, min(a, b)), min(v.upper, max(a, b))
		if v.isImpossible() {
			r.fail("constraint %s leaves its variable no value; correct it or the bounds")
		}
		return []narrowing{{v, t.Variable}}
	}
	for _, t := range free {
		v := p.variables[t.Variable]
		lower, upper := v.span()
		v.lower, v.upper = upper, upper
		if allLow == (t.Weight > 0) {
			v.lower, v.upper = lower, lower
		}
		narrowed = append(narrowed, narrowing{v, t.Variable})
	}
	return narrowed
}

// boundIntegers gives an integer that lacks a bound the tightest that a row implies, as a capacity does.
func (p *parser) boundIntegers() {
	implied := slices.Clone(p.variables)
	for _, r := range p.rows {
		a := p.activityOf(r)
		for _, t := range r.terms {
			v, to := p.variables[t.Variable], &implied[t.Variable]
			if v.declared != generals || !math.IsInf(v.upper-v.lower, 0) {
				continue
			}
			others := a
			others.include(t.Weight, v, -1)
			low, high := math.Inf(-1), math.Inf(1) // for the term
			if others.noMost == 0 {
				low = r.lower - others.most
			}
			if others.noLeast == 0 {
				high = r.upper - others.least
			}
			low, high = quotient(low, t.Weight), quotient(high, t.Weight)
			if t.Weight < 0 {
				low, high = high, low
			}
			to.lower, to.upper = max(to.lower, low), min(to.upper, high)
		}
	}
	for place, v := range implied {
		if v.isImpossible() { // the rows stay, and will name the fault
			v.lower = p.variables[place].lower
			v.upper = math.Ceil(v.lower) + 1
		}
		p.variables[place] = v
	}
}

// keepOneBit frees the last variable of a model that has fixed them all, and holds it by a row instead.
func (p *parser) keepOneBit() {
	if len(p.declared) == 0 || slices.ContainsFunc(p.variables, func(v variable) bool { return !v.isFixed() }) {
		return
	}
	place := p.declared[len(p.declared)-1]
	v := &p.variables[place]
	value, _ := v.span()
	if v.lower, v.upper = value, value+1; value == 1 {
		v.lower, v.upper = 0, 1
	}
	p.rows = append(p.rows, row{
		name: "bound of " + textfile.Printable(v.name), line: v.line,
		terms: []ising.Term{{Variable: place, Weight: 1}}, lower: value, upper: value,
	})
	p.note("Every variable is fixed, so there is one solution and nothing to search for.")
}

// absorbRangeVariables removes each continuous variable that is in one equality
// and nothing else, by widening that row. CPLEX and Gurobi write ranges so.
func (p *parser) absorbRangeVariables() {
	uses := make([]int, len(p.variables))
	for _, t := range p.goal.linear {
		uses[t.Variable] += count(t.Weight != 0)
	}
	for _, q := range p.goal.quadratic {
		uses[q.I]++
		uses[q.J]++
	}
	for _, r := range p.rows {
		for _, t := range r.terms {
			uses[t.Variable]++
		}
	}
	isRange := func(t ising.Term) bool {
		v := p.variables[t.Variable]
		return uses[t.Variable] == 1 && v.declared == none && v.lower < v.upper
	}
	var absorbed []string
	for k := range p.rows {
		r := &p.rows[k]
		at := slices.IndexFunc(r.terms, isRange)
		// Two in a row are more likely bits that the file forgot to declare.
		if at < 0 || r.lower != r.upper || slices.ContainsFunc(r.terms[at+1:], isRange) {
			continue
		}
		t := r.terms[at]
		v := &p.variables[t.Variable]
		a, b := t.Weight*v.lower, t.Weight*v.upper
		r.lower, r.upper = r.lower-max(a, b), r.upper-min(a, b)
		v.lower, v.upper, v.absorbed = 0, 0, true
		absorbed = append(absorbed, textfile.Quote(v.name))
	}
	if absorbed != nil {
		p.note("Continuous variables taken as the slack of their one constraint: %d, such as %s.",
			len(absorbed), absorbed[0])
	}
}
