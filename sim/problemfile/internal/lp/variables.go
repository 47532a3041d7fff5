package lp

import (
	"math"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

type variable struct {
	name         string
	line         int     // where it first appears
	declared     section // binaries, generals or none
	lower, upper float64
	absorbed     bool // into the limits of the one row that it is in
}

// variable reads a name and returns its place.
func (p *parser) variable() int {
	t := p.token
	if t.kind != name || strings.HasPrefix(t.text, ",") {
		p.expected("a variable")
	}
	place, known := p.places[t.text]
	if !known {
		place = len(p.variables)
		p.places[t.text] = place
		p.variables = append(p.variables, variable{name: t.text, line: t.line, upper: math.Inf(1)})
	}
	textfile.Limit(t.line, "variables", place, ising.MaxVariables) // one more may be a constant
	p.advance()
	return place
}

func (p *parser) declare(kind section) {
	place := p.variable()
	v := &p.variables[place]
	if v.declared == none {
		p.declared = append(p.declared, place)
	}
	if v.declared != binaries {
		v.declared = kind
	}
}

func (p *parser) relation() string {
	for _, relation := range [...]string{"<=", ">=", "="} {
		if p.accept(relation) {
			return relation
		}
	}
	return ""
}

var mirrored = map[string]string{"<=": ">=", ">=": "<=", "=": "="}

// bound reads "l <= x <= u" with either side left out, "x = v" or "x free".
func (p *parser) bound() {
	var left float64
	var before string
	if p.atSign() || p.atNumber() {
		left = p.limit()
		if before = p.relation(); before == "" {
			p.expected("<=, >= or = in a bound")
		}
	}
	place := p.variable()
	v := &p.variables[place]
	v.restrict(mirrored[before], left)
	switch after := p.relation(); {
	case after != "":
		v.restrict(after, p.limit())
	case before != "":
	case strings.EqualFold(p.token.text, "free"):
		v.lower, v.upper = math.Inf(-1), math.Inf(1)
		p.advance()
	default:
		p.expected("<=, >=, = or free in a bound")
	}
}

func (v *variable) restrict(relation string, value float64) {
	if relation == ">=" || relation == "=" {
		v.lower = value
	}
	if relation == "<=" || relation == "=" {
		v.upper = value
	}
}

// span returns the least and the greatest value that v may take.
func (v variable) span() (lower, upper float64) {
	lower, upper = v.lower, v.upper
	if v.declared != none {
		lower, upper = math.Ceil(lower), math.Floor(upper)
	}
	if v.declared == binaries {
		lower, upper = max(lower, 0), min(upper, 1)
	}
	return lower + 0, upper // the sum turns −0 into 0
}

func (v variable) isFixed() bool {
	lower, upper := v.span()
	return lower == upper
}

func (v variable) isImpossible() bool {
	lower, upper := v.span()
	return lower > upper || lower == upper && math.IsInf(lower, 0)
}

func (v variable) isFreeInteger() bool { return v.declared != none && !v.isFixed() }

// maxRange keeps an integer to 30 bits.
const maxRange = 1<<30 - 1

// check refuses a variable that is neither fixed nor a bounded integer.
func (v variable) check() {
	lower, upper := v.span()
	quoted := textfile.Quote(v.name)
	switch {
	case v.isImpossible():
		textfile.Fail(v.line, "the bounds of variable %s leave it no value; correct them", quoted)
	case v.isFixed():
	case v.declared == none:
		textfile.Fail(v.line, "variable %s is continuous, and only binary and integer ones are supported; "+
			"list it under Binaries or Generals", quoted)
	case math.IsInf(upper-lower, 0):
		textfile.Fail(v.line, "variable %s is an integer without two bounds; give them under Bounds", quoted)
	case upper-lower > maxRange || !areWhole(lower, upper):
		textfile.Fail(v.line, "variable %s is an integer from %g to %g, which takes too many bits; "+
			"give it narrower limits under Bounds", quoted, lower, upper)
	}
}
