package ising

import (
	"cmp"
	"errors"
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

// A Definition is a problem in its user's own terms.
type Definition struct {
	Name   string   `json:"name"`            // for headers: a file's base name, or "SK n=20"
	Format string   `json:"format,omitzero"` // the file format that it was read from, if any
	Family *Family  `json:"family,omitzero"` // the built-in family that it was drawn from, if any
	Labels []string `json:"labels,omitzero"` // a name for each variable; nil numbers them from 0

	// Objective includes the penalties for Constraints, and those that keep a
	// set independent or a clique. They are zero in a feasible state whose
	// slack bits are set as [Problem.Settle] sets them.
	Objective   Objective    `json:"objective"`
	Constraints []Constraint `json:"constraints,omitzero"`

	// Terms, if not nil, is the objective as its author stated it, with no penalty
	// for Constraints and nothing added up. States are valued by it, since Objective
	// may have lost digits. I = J marks a linear term, and I = J = −1 a constant.
	// [NewProblem] drops Terms that do not agree with Objective.
	Terms []Pair `json:"terms,omitzero"`

	// Penalty, beside Terms, weighs the Constraints, which are then in whole numbers.
	// Missing an equality by d costs d² times it, and an inequality d(d + 1)/2 times.
	// An inequality with no slack costs it once for each term or pair that breaks it.
	Penalty float64 `json:"penalty,omitzero"`

	// Rounded says that a number of the source had more digits than a float64 holds,
	// so that no optimum is exact.
	Rounded bool `json:"rounded,omitzero"`

	Integers []Integer `json:"integers,omitzero"` // in the order of their bits

	// Fixed lists the user's variables that can take one value only, and so are not searched.
	Fixed []Assignment `json:"fixed,omitzero"`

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
	exact        *exactObjective // nil for a built-in family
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
		p.exact = newExactObjective(def)
	}
	if def.Terms != nil && !p.termsAgree() {
		def.Terms, def.Penalty = nil, 0
		return NewProblem(def)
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
	}
	for _, a := range def.Fixed {
		texts = append(texts, a.Label)
	}
	for _, v := range def.Integers {
		texts = append(texts, v.Label)
	}
	if err := cmp.Or(def.checkConstraints(), def.checkIntegers(), def.checkTerms()); err != nil {
		return err
	}
	for _, text := range texts {
		if strings.ContainsFunc(text, unicode.IsControl) {
			return fmt.Errorf("the name or label %q holds a control character, which a terminal would obey", text)
		}
	}
	return checkPairs("edge", def.Edges, n)
}

func (def Definition) checkTerms() error {
	own := len(def.Objective.Linear) - def.SlackBits()
	for _, t := range def.Terms {
		constant := t.I == -1 && t.J == -1
		if !constant && (min(t.I, t.J) < 0 || max(t.I, t.J) >= own) || !(math.Abs(t.Weight) <= math.MaxFloat64) {
			return fmt.Errorf("the term (%d, %d) needs a finite weight, and variables from 0 to %d", t.I, t.J, own-1)
		}
	}
	if !(def.Penalty >= 0 && def.Penalty <= math.MaxFloat64) {
		return fmt.Errorf("the penalty is %v, but must be a finite number from 0 up", def.Penalty)
	}
	return nil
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

// Check returns an error unless p came from [NewProblem], or a function that
// calls it, and each state has a bit for each of its variables. It may be
// called on nil.
func (p *Problem) Check(states ...Bits) error {
	if p == nil {
		return errors.New("the problem is nil; make one with ising.NewProblem or problemfile.Load, and check the error")
	}
	if p.N() == 0 {
		return errors.New("the problem has no model, as a literal ising.Problem has none; " +
			"pass its Definition to ising.NewProblem")
	}
	for _, b := range states {
		if b.Len() != p.N() {
			return fmt.Errorf("a state has %d bits, but the problem has %d variables", b.Len(), p.N())
		}
	}
	return nil
}

// N returns the number of variables.
func (p *Problem) N() int { return p.model.N() }

// Model returns the energy that a search minimises.
func (p *Problem) Model() Model { return p.model }

// Tolerance returns the gap under which two energies of the model are one level.
func (p *Problem) Tolerance() float64 { return p.tolerance }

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

// Cut returns the weight of the edges whose ends b puts on different sides. It is
// NaN unless the problem is a [MaxCut] and b has a bit for each variable.
func (p *Problem) Cut(b Bits) (weight float64) {
	if p.Kind != MaxCut || b.Len() != p.N() {
		return math.NaN()
	}
	for _, e := range p.Edges {
		if b.At(e.I) != b.At(e.J) {
			weight += e.Weight
		}
	}
	return weight
}
