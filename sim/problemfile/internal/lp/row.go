package lp

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A row is a constraint as the file has it: lower ≤ Σ terms ≤ upper.
type row struct {
	name         string
	line         int
	terms        []ising.Term
	lower, upper float64
}

// fail puts the row's name before the other arguments.
func (r row) fail(format string, args ...any) {
	textfile.Fail(r.line, format, append([]any{textfile.Quote(r.name)}, args...)...)
}

func (r *row) restrict(relation string, limit float64) {
	if relation == ">=" || relation == "=" {
		r.lower = max(r.lower, limit)
	}
	if relation == "<=" || relation == "=" {
		r.upper = min(r.upper, limit)
	}
}

// constraint reads "sum <= u", "l <= sum" or "l <= sum <= u", with any relation.
func (p *parser) constraint() {
	r := row{line: p.token.line, lower: math.Inf(-1), upper: math.Inf(1)}
	if r.name = textfile.Printable(p.label()); r.name == "" {
		r.name = fmt.Sprint("c", len(p.rows)+1)
	}
	const notLinear = "constraint %s is %s, and only linear ones are supported; add it to the objective as a penalty"
	var left float64
	var before string
	if p.atLeftLimit() {
		left, before = p.limit(), p.relation()
	}
	var sum expression
	if !p.atRelation() {
		sum = p.expression(false)
	}
	if len(sum.quadratic) > 0 {
		r.fail(notLinear, "quadratic")
	}
	lessConstants := func(limit float64) float64 {
		for _, constant := range sum.constants {
			limit = added(limit, -constant)
		}
		return limit
	}
	r.restrict(mirrored[before], lessConstants(left))
	if after := p.relation(); after != "" {
		r.restrict(after, lessConstants(p.limit()))
	} else if before == "" {
		p.expected("+, -, <=, >= or =")
	}
	if p.at("->") {
		r.fail(notLinear, "an indicator")
	}
	if !p.token.first && !p.atSectionEnd() && p.peek().text != ":" && (!p.runOn || p.atSign()) {
		p.expected("the constraint to end after one number on its right")
	}
	if r.lower > r.upper || math.IsInf(r.lower, 1) || math.IsInf(r.upper, -1) {
		r.fail("the limits of constraint %s leave it no value; correct them")
	}
	r.terms = collected(sum.linear)
	p.rows = append(p.rows, r)
	p.countTerm()
}

func (p *parser) atRelation() bool { return p.at("<=") || p.at(">=") || p.at("=") }

// atLeftLimit reports whether a number and a relation come next, and then more than a lone number.
func (p *parser) atLeftLimit() bool {
	ahead := *p
	ahead.sign()
	if !ahead.atNumber() {
		return false
	}
	ahead.advance()
	if ahead.relation() == "" {
		return false
	}
	ahead.sign()
	if !ahead.atNumber() {
		return true
	}
	ahead.advance()
	return !ahead.token.first && ahead.token.kind != endOfText
}

// collected adds up the terms of each variable, and drops those that come to zero.
func collected(terms []ising.Term) []ising.Term {
	var sums []ising.Term
	places := map[int]int{}
	for _, t := range terms {
		if place, ok := places[t.Variable]; ok {
			sums[place].Weight = added(sums[place].Weight, t.Weight)
		} else {
			places[t.Variable] = len(sums)
			sums = append(sums, t)
		}
	}
	return slices.DeleteFunc(sums, func(t ising.Term) bool { return t.Weight == 0 })
}
