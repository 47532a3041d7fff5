package lp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// one stands for the constant 1 among bits, as it does in [ising.Definition.Terms].
const one = -1

// An encoding gives a variable as a weighted sum of bits, and of [one].
type encoding []ising.Term

// substitute numbers the bits as their variables were declared, and puts them in the objective and the rows.
func (p *parser) substitute() {
	for k := range p.rows {
		p.rows[k].clearDecimals()
	}
	p.boundByRows()
	p.absorbRangeVariables()
	p.boundIntegers()
	p.keepOneBit()
	encodings := make([]encoding, len(p.variables))
	var fixed []string
	for place, v := range p.variables {
		v.check()
		lower, _ := v.span()
		if lower != 0 {
			encodings[place] = encoding{{Variable: one, Weight: lower}}
		}
		if v.isFixed() && !v.absorbed {
			fixed = append(fixed, fmt.Sprintf("%s = %g", textfile.Printable(v.name), lower))
		}
	}
	if most := 20; len(fixed) > most {
		fixed = append(fixed[:most], fmt.Sprintf("and %d more", len(fixed)-most))
	}
	if fixed != nil {
		p.note("Substituted the variables that a bound or a constraint fixes: %s.", strings.Join(fixed, ", "))
	}
	for _, place := range p.declared {
		encodings[place] = append(encodings[place], p.encode(p.variables[place])...)
	}
	if p.Integers != nil {
		p.note("Integer variables written in bits: %d. Solutions give their values.", len(p.Integers))
	}
	p.setObjective(p.goal, encodings)
	for k, r := range p.rows {
		if r = r.substituted(encodings); len(r.terms) == 0 && (r.lower > 0 || r.upper < 0) {
			r.fail("constraint %s has no free variable and does not hold; correct it or the bounds")
		}
		p.rows[k] = r
	}
}

func (m *Model) note(format string, args ...any) {
	m.Notes = append(m.Notes, fmt.Sprintf(format, args...))
}

// encode gives a variable the bits that take it from its lower bound to its upper.
func (m *Model) encode(v variable) (bits encoding) {
	lower, upper := v.span()
	switch {
	case v.isFixed():
		m.Fixed = append(m.Fixed, ising.Assignment{Label: textfile.Printable(v.name), Value: lower})
		return nil
	case lower == 0 && upper == 1:
		m.Labels = append(m.Labels, v.name)
		return encoding{{Variable: len(m.Labels) - 1, Weight: 1}}
	}
	for weight, left := 1.0, upper-lower; left > 0; weight, left = 2*weight, left-weight {
		m.Labels = append(m.Labels, fmt.Sprintf("%s@bit%d", v.name, len(bits)))
		bits = append(bits, ising.Term{Variable: len(m.Labels) - 1, Weight: min(weight, left)})
	}
	m.Integers = append(m.Integers, ising.Integer{Label: textfile.Printable(v.name), Least: lower, Bits: bits})
	return bits
}

// setObjective multiplies the objective out over the bits.
func (m *Model) setObjective(e expression, encodings []encoding) {
	o := &m.Objective
	o.Vartype, o.Linear, m.Terms = ising.Binary, make([]float64, len(m.Labels)), []ising.Pair{}
	add := func(weight float64, a, b ising.Term) {
		i, j := min(a.Variable, b.Variable), max(a.Variable, b.Variable)
		if i == one {
			i = j
		}
		for _, part := range product(weight, a.Weight, b.Weight) {
			m.Terms = append(m.Terms, ising.Pair{I: i, J: j, Weight: part})
			switch {
			case j == one:
				o.Constant += part
			case i == j: // a bit is its own square
				o.Linear[i] += part
			default:
				o.Quadratic = append(o.Quadratic, ising.Pair{I: a.Variable, J: b.Variable, Weight: part})
			}
		}
	}
	unit := ising.Term{Variable: one, Weight: 1}
	for _, constant := range e.constants {
		add(constant, unit, unit)
	}
	for _, t := range e.linear {
		for _, a := range encodings[t.Variable] {
			add(t.Weight, a, unit)
		}
	}
	for _, q := range e.quadratic {
		if len(m.Terms) > maxTerms {
			textfile.Fail(0, "in bits, the terms are past the limit of %d; narrow the integers' bounds", maxTerms)
		}
		for _, a := range encodings[q.I] {
			for _, b := range encodings[q.J] {
				add(q.Weight, a, b)
			}
		}
	}
}

func (r row) substituted(encodings []encoding) row {
	var terms []ising.Term
	var known, size float64
	for _, t := range r.terms {
		for _, part := range encodings[t.Variable] {
			if weight := t.Weight * part.Weight; part.Variable == one {
				known, size = known+weight, size+math.Abs(weight)
			} else {
				terms = append(terms, ising.Term{Variable: part.Variable, Weight: weight})
			}
		}
	}
	less := func(limit float64) float64 {
		if !areWhole(limit, known) && math.Abs(limit-known) < rounding*size {
			return 0
		}
		return limit - known
	}
	r.terms, r.lower, r.upper = slices.Clip(terms), less(r.lower), less(r.upper)
	return r
}
