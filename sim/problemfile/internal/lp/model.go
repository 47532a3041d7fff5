package lp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A role says what became of a variable: a bit of the model, or a fixed value.
type role struct {
	fixed bool
	value float64
	bit   int
}

// model numbers the bits as they were declared, and substitutes the rest.
func (p *parser) model() (Model, error) {
	m := Model{Notes: p.notes}
	roles := make([]role, len(p.variables))
	var fixed []string
	for place, v := range p.variables {
		r := &roles[place]
		var err error
		if r.value, r.fixed, err = v.resolve(); err != nil {
			return Model{}, err
		}
		if r.fixed {
			fixed = append(fixed, fmt.Sprintf("%s = %g", textfile.Printable(v.name), r.value))
		}
	}
	if most := 20; len(fixed) > most {
		fixed = append(fixed[:most], fmt.Sprintf("and %d more", len(fixed)-most))
	}
	if fixed != nil {
		m.Notes = append(m.Notes, "Substituted the variables that their bounds fix, so solutions leave them out: "+strings.Join(fixed, ", ")+".")
	}
	for _, place := range p.declared {
		if !roles[place].fixed {
			roles[place].bit = len(m.Labels)
			m.Labels = append(m.Labels, p.variables[place].name)
		}
	}
	m.Objective = p.objective.substituted(roles, len(m.Labels))
	m.Objective.Sense = p.sense
	for _, c := range p.constraints {
		switch c = c.substituted(roles); {
		case len(c.Terms) > 0:
			m.Constraints = append(m.Constraints, c)
		case c.Equals != 0:
			return Model{}, textfile.Errorf(c.Line, "constraint %s has no free variable and does not hold; correct it or the bounds", textfile.Quote(c.Name))
		}
	}
	if idle := len(p.constraints) - len(m.Constraints); idle > 0 {
		m.Notes = append(m.Notes, fmt.Sprintf("Constraints that hold whatever the free variables are need no penalty: %d.", idle))
	}
	return m, nil
}

func (e expression) substituted(roles []role, n int) ising.Objective {
	o := ising.Objective{Vartype: ising.Binary, Constant: e.constant, Linear: make([]float64, n)}
	addLinear := func(r role, weight float64) {
		if r.fixed {
			o.Constant += weight * r.value
		} else {
			o.Linear[r.bit] += weight
		}
	}
	for _, t := range e.linear {
		addLinear(roles[t.Variable], t.Weight)
	}
	for _, q := range e.quadratic {
		switch a, b := roles[q.I], roles[q.J]; {
		case a.fixed:
			addLinear(b, q.Weight*a.value)
		case b.fixed:
			addLinear(a, q.Weight*b.value)
		case q.I == q.J: // a bit is its own square
			addLinear(a, q.Weight)
		default:
			o.Quadratic = append(o.Quadratic, ising.Pair{I: a.bit, J: b.bit, Weight: q.Weight})
		}
	}
	return o
}

func (c Constraint) substituted(roles []role) Constraint {
	var terms []ising.Term
	places := map[int]int{}
	size := math.Abs(c.Equals)
	for _, t := range c.Terms {
		r := roles[t.Variable]
		if r.fixed {
			c.Equals -= t.Weight * r.value
			size += math.Abs(t.Weight * r.value)
		} else if place, ok := places[r.bit]; ok {
			terms[place].Weight += t.Weight
		} else {
			places[r.bit] = len(terms)
			terms = append(terms, ising.Term{Variable: r.bit, Weight: t.Weight})
		}
	}
	if math.Abs(c.Equals) < rounding*size {
		c.Equals = 0
	}
	c.Terms = slices.DeleteFunc(terms, func(t ising.Term) bool { return t.Weight == 0 })
	return c
}
