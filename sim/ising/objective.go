package ising

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// Sense says which way an objective is to be pushed.
type Sense string

// The two senses.
const (
	Minimize Sense = "min"
	Maximize Sense = "max"
)

// sign turns an objective into one to minimise.
func (s Sense) sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}

// Vartype says which values the variables of an objective take.
type Vartype string

// The two variable types. Spin −1 is bit 0.
const (
	Binary Vartype = "binary"
	Spin   Vartype = "spin"
)

// An Objective is Constant + Σ Linear·v + Σ Quadratic·v·v, in its user's units.
type Objective struct {
	Sense     Sense     `json:"sense"`
	Vartype   Vartype   `json:"vartype"`
	Constant  float64   `json:"constant"`
	Linear    []float64 `json:"linear"` // a weight for each variable
	Quadratic []Pair    `json:"quadratic"`
}

// Value returns the objective of the state b, or NaN if b has the wrong length.
func (o Objective) Value(b Bits) float64 {
	if b.Len() != len(o.Linear) {
		return math.NaN()
	}
	value := b.Spin
	if o.Vartype == Binary {
		value = func(i int) float64 { return (b.Spin(i) + 1) / 2 }
	}
	sum := o.Constant
	for i, w := range o.Linear {
		sum += w * value(i)
	}
	for _, q := range o.Quadratic {
		sum += q.Weight * value(q.I) * value(q.J)
	}
	return sum + 0 // never −0
}

func (o Objective) validate() error {
	n := len(o.Linear)
	if err := checkSize(n, len(o.Quadratic)); err != nil {
		return err
	}
	if o.Sense != Minimize && o.Sense != Maximize {
		return fmt.Errorf("the sense is %q, but must be min or max", o.Sense)
	}
	if o.Vartype != Binary && o.Vartype != Spin {
		return fmt.Errorf("the variable type is %q, but must be binary or spin", o.Vartype)
	}
	if err := checkPairs("quadratic term", o.Quadratic, n); err != nil {
		return err
	}
	total := math.Abs(o.Constant)
	for _, w := range o.Linear {
		total += math.Abs(w)
	}
	for _, q := range o.Quadratic {
		total += math.Abs(q.Weight)
	}
	if math.IsNaN(total) || math.IsInf(total, 0) {
		return errors.New("the coefficients must be finite numbers with a finite sum; scale them down")
	}
	return nil
}

func checkSize(variables, couplings int) error {
	switch {
	case variables < 1:
		return errors.New("a problem needs at least one variable; give it one or more")
	case variables > MaxVariables:
		return fmt.Errorf("%d variables are past the limit of %d; use a smaller problem", variables, MaxVariables)
	case couplings > MaxCouplings:
		return fmt.Errorf("%d couplings are past the limit of %d; use a smaller or sparser problem", couplings, MaxCouplings)
	}
	return nil
}

func checkPairs(what string, pairs []Pair, n int) error {
	for _, p := range pairs {
		if p.I == p.J || min(p.I, p.J) < 0 || max(p.I, p.J) >= n {
			return fmt.Errorf("the %s (%d, %d) must join two different variables from 0 to %d", what, p.I, p.J, n-1)
		}
	}
	return nil
}

// merged returns the pairs sorted, with I < J, repeats added up and zeros dropped.
func merged(pairs []Pair) []Pair {
	sorted := make([]Pair, len(pairs))
	for k, p := range pairs {
		sorted[k] = Pair{min(p.I, p.J), max(p.I, p.J), p.Weight}
	}
	slices.SortStableFunc(sorted, func(a, b Pair) int { return cmp.Or(a.I-b.I, a.J-b.J) })
	out := sorted[:0]
	for _, p := range sorted {
		if last := len(out) - 1; last >= 0 && out[last].I == p.I && out[last].J == p.J {
			out[last].Weight += p.Weight
		} else {
			out = append(out, p)
		}
	}
	return slices.DeleteFunc(out, func(p Pair) bool { return p.Weight == 0 })
}

// rounding bounds the relative error of a short sum of float64s.
const rounding = 0x1p-48

// toIsing returns the model and shift for which the objective is shift + E when
// minimising, and shift − E when maximising.
func (o Objective) toIsing() (model Model, shift float64) {
	sign := -1.0
	if o.Sense == Maximize {
		sign = 1
	}
	linear, quadratic := 1.0, 1.0
	if o.Vartype == Binary {
		linear, quadratic = 0.5, 0.25
	}
	model = Model{H: make([]float64, len(o.Linear)), J: make([]Pair, len(o.Quadratic))}
	for i, w := range o.Linear {
		model.H[i] = sign * linear * w
	}
	for k, q := range o.Quadratic {
		model.J[k] = Pair{q.I, q.J, sign * quadratic * q.Weight}
	}
	if o.Vartype == Spin {
		return model, o.Constant
	}

	shift = o.Constant
	summed := make([]float64, model.N())
	for _, h := range model.H {
		shift += sign * h
	}
	for _, c := range model.J {
		shift += sign * c.Weight
		for _, i := range [2]int{c.I, c.J} {
			model.H[i] += c.Weight
			summed[i] += math.Abs(c.Weight)
		}
	}
	// A field left over from rounding would untie a cut from its inverse.
	for i, h := range model.H {
		if math.Abs(h) <= rounding*summed[i] {
			model.H[i] = 0
		}
	}
	return model, shift
}
