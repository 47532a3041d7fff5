package ising

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Kind says what a solution means to its user.
type Kind string

// The kinds of problem. The zero value is a plain objective.
const (
	MaxCut         Kind = "maxcut"
	IndependentSet Kind = "mis"
	Clique         Kind = "clique"
)

// A Term is a weight on one variable.
type Term struct {
	Variable int     `json:"variable"`
	Weight   float64 `json:"weight"`
}

// A Constraint asks that a weighted sum of bits equal a value.
type Constraint struct {
	Name   string  `json:"name"`
	Terms  []Term  `json:"terms"`
	Equals float64 `json:"equals"`
}

// A Definition is a problem in its user's own terms.
type Definition struct {
	Name   string   `json:"name"`            // for headers: a file's base name, or "SK n=20"
	Format string   `json:"format,omitzero"` // the file format that it was read from, if any
	Family *Family  `json:"family,omitzero"` // the built-in family that it was drawn from, if any
	Labels []string `json:"labels,omitzero"` // a name for each variable; nil numbers them from 0

	// Objective includes the penalties for Constraints, and those that keep a
	// set independent or a clique. They are zero in a feasible state.
	Objective   Objective    `json:"objective"`
	Constraints []Constraint `json:"constraints,omitzero"`

	Kind  Kind   `json:"kind,omitzero"`
	Edges []Pair `json:"edges,omitzero"` // the graph, where Kind is set

	Notes []string `json:"notes,omitzero"` // how a file was read, and anything in it that was ignored
}

// A Problem is a checked definition with the Ising model that a search
// minimises. Treat it as read-only; it is then safe for concurrent use.
type Problem struct {
	Definition

	model        Model
	scale, shift float64 // objective = shift + scale·E
	tolerance    float64
}

// familyTolerance is the paper's ΔE_tol.
const familyTolerance = 1e-5

// NewProblem checks a definition and derives its model. Unless the definition
// comes from a built-in family, the model is divided by its largest
// coefficient, because the paper's constants assume couplings near 1.
func NewProblem(def Definition) (*Problem, error) {
	if err := def.validate(); err != nil {
		return nil, err
	}
	def.Objective.Quadratic = merged(def.Objective.Quadratic)
	p := &Problem{Definition: def, scale: 1, tolerance: familyTolerance}
	p.model, p.shift = def.Objective.toIsing()
	if def.Family == nil {
		p.normalise()
	}
	if def.Objective.Sense == Maximize {
		p.scale = -p.scale
	}
	return p, nil
}

func (def Definition) validate() error {
	if err := def.Objective.validate(); err != nil {
		return err
	}
	n := len(def.Objective.Linear)
	if def.Labels != nil && len(def.Labels) != n {
		return fmt.Errorf("each variable needs one label, but the labels number %d and the variables %d", len(def.Labels), n)
	}
	texts := slices.Concat([]string{def.Name, def.Format, string(def.Kind)}, def.Labels, def.Notes)
	if def.Family != nil {
		texts = append(texts, def.Family.Graph, def.Family.Model)
	}
	for _, c := range def.Constraints {
		texts = append(texts, c.Name)
		for _, t := range c.Terms {
			if t.Variable < 0 || t.Variable >= n {
				return fmt.Errorf("constraint %q names variable %d, but they run from 0 to %d", c.Name, t.Variable, n-1)
			}
		}
	}
	for _, text := range texts {
		if strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("the name or label %q holds a control character, which a terminal would obey", text)
		}
	}
	return checkPairs("edge", def.Edges, n)
}

func (p *Problem) normalise() {
	var largest, total float64
	weights := func(visit func(w *float64)) {
		for i := range p.model.H {
			visit(&p.model.H[i])
		}
		for k := range p.model.J {
			visit(&p.model.J[k].Weight)
		}
	}
	weights(func(w *float64) { largest = max(largest, math.Abs(*w)) })
	if largest > 0 {
		p.scale = largest
	}
	weights(func(w *float64) {
		*w /= p.scale
		total += math.Abs(*w)
	})
	p.tolerance = rounding * max(total, 1)
}

// N returns the number of variables.
func (p *Problem) N() int { return p.model.N() }

// Model returns the energy that a search minimises.
func (p *Problem) Model() Model { return p.model }

// Tolerance returns the gap under which two energies of the model are one level.
func (p *Problem) Tolerance() float64 { return p.tolerance }

// Value returns the objective of the state b in the user's units and sense.
func (p *Problem) Value(b Bits) float64 { return p.Objective.Value(b) }

// ValueAt converts an energy of the model to the user's units and sense. For a
// known state [Problem.Value] rounds less.
func (p *Problem) ValueAt(energy float64) float64 { return p.shift + p.scale*energy }

// Label returns the user's name for variable i.
func (p *Problem) Label(i int) string {
	if p.Labels == nil {
		return strconv.Itoa(i)
	}
	return p.Labels[i]
}

// Constrained reports whether some states may be infeasible.
func (p *Problem) Constrained() bool {
	return len(p.Constraints) > 0 || p.Kind == IndependentSet || p.Kind == Clique
}

// Feasible reports whether b meets every constraint and, for those kinds, is an
// independent set or a clique.
func (p *Problem) Feasible(b Bits) bool {
	for _, c := range p.Constraints {
		sum, size := -c.Equals, math.Abs(c.Equals)
		for _, t := range c.Terms {
			if b.At(t.Variable) {
				sum += t.Weight
				size += math.Abs(t.Weight)
			}
		}
		if math.Abs(sum) > 1e-12*size {
			return false
		}
	}
	inside := map[[2]int]bool{}
	for _, e := range p.Edges {
		if b.At(e.I) && b.At(e.J) {
			inside[[2]int{min(e.I, e.J), max(e.I, e.J)}] = true
		}
	}
	switch p.Kind {
	case IndependentSet:
		return len(inside) == 0
	case Clique:
		chosen := 0
		for i := range b.Len() {
			if b.At(i) {
				chosen++
			}
		}
		return len(inside) == chosen*(chosen-1)/2
	}
	return true
}
