package ising

import (
	"fmt"
	"iter"
	"math"
	"math/big"
	"slices"
	"sort"
)

// A Term is a weight on one variable.
type Term struct {
	Variable int     `json:"variable"`
	Weight   float64 `json:"weight"`
}

// A Constraint asks that a weighted sum of bits equal a value, or not exceed it.
type Constraint struct {
	Name   string  `json:"name"`
	Terms  []Term  `json:"terms"`
	Equals float64 `json:"equals"`
	AtMost bool    `json:"at_most,omitzero"` // the sum may also be less than Equals

	// Slack lists, lightest first, the bits with which the penalty makes up the
	// difference. Slack bits are a problem's last variables, in the constraints' order.
	Slack []Term `json:"slack,omitzero"`
}

// excess returns the sum less Equals, and the size of the numbers that went into it.
func (c Constraint) excess(b Bits) (excess, size float64) {
	excess, size = -c.Equals, math.Abs(c.Equals)
	for _, t := range c.Terms {
		if b.At(t.Variable) {
			excess += t.Weight
			size += math.Abs(t.Weight)
		}
	}
	return excess, size
}

// Holds reports whether b has the constraint's variables, and meets it.
func (c Constraint) Holds(b Bits) bool {
	if slices.ContainsFunc(c.Terms, func(t Term) bool { return t.Variable >= b.Len() }) {
		return false
	}
	excess, size := c.excess(b)
	rounded := excess != math.Trunc(excess) || size > 1<<53
	return c.AtMost && excess < 0 || excess == 0 || rounded && math.Abs(excess) <= 1e-12*size
}

// violation returns the penalty, at weight 1, of a constraint in whole numbers, or nil if b meets it.
func (c Constraint) violation(b Bits) *big.Int {
	excess, _ := c.excess(b)
	if excess == 0 || c.AtMost && excess < 0 {
		return nil
	}
	d := big.NewInt(int64(excess))
	if !c.AtMost {
		return d.Mul(d, d)
	}
	// Count each term from the value that makes it least, so that every weight is positive.
	room := c.Equals
	var weights []float64
	for _, t := range c.Terms {
		room -= min(t.Weight, 0)
		if b.At(t.Variable) == (t.Weight > 0) {
			weights = append(weights, math.Abs(t.Weight))
		}
	}
	if c.Slack != nil || room < 0 {
		return d.Rsh(d.Mul(d, big.NewInt(int64(excess)+1)), 1)
	}
	slices.Sort(weights)
	conflicts := 0
	for k, weight := range weights {
		fitting := sort.Search(k, func(lighter int) bool { return weights[lighter]+weight > room })
		conflicts += k - fitting
		if weight > room {
			conflicts++
		}
	}
	return d.SetInt64(int64(conflicts))
}

func (def Definition) checkConstraints() error {
	n := len(def.Objective.Linear)
	own := n - def.SlackBits()
	if own < 1 {
		return fmt.Errorf("%d slack bits leave none of the %d variables to the problem itself", n-own, n)
	}
	next := own
	for _, c := range def.Constraints {
		for _, t := range c.Terms {
			if t.Variable < 0 || t.Variable >= own {
				return fmt.Errorf("constraint %q names variable %d, but they run from 0 to %d",
					c.Name, t.Variable, own-1)
			}
		}
		for _, t := range c.Slack {
			if t.Variable != next {
				return fmt.Errorf("constraint %q has variable %d as a slack bit, where %d is due",
					c.Name, t.Variable, next)
			}
			next++
		}
	}
	return nil
}

// SlackBits returns how many of the variables, the last ones, serve only the
// penalties of inequalities.
func (def Definition) SlackBits() int {
	count := 0
	for _, c := range def.Constraints {
		count += len(c.Slack)
	}
	return count
}

// WithoutSlack returns the bits of b that are the user's own variables.
func (p *Problem) WithoutSlack(b Bits) Bits {
	return NewBits(min(b.Len(), len(p.Objective.Linear)-p.SlackBits()), b.At)
}

// Broken names what makes b infeasible: constraints, the edges inside an
// independent set, or those that a clique lacks.
func (p *Problem) Broken(b Bits) []string {
	if b.Len() != len(p.Objective.Linear) {
		return nil
	}
	return slices.Compact(slices.Collect(p.faults(b))) // a range is two constraints of one name
}

// Feasible reports whether b meets every constraint and, for those kinds, is an
// independent set or a clique. No state of the wrong length does.
func (p *Problem) Feasible(b Bits) bool {
	if b.Len() != len(p.Objective.Linear) {
		return false
	}
	for range p.faults(b) {
		return false
	}
	return true
}

func (p *Problem) faults(b Bits) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, c := range p.Constraints {
			if !c.Holds(b) && !yield(c.Name) {
				return
			}
		}
		if p.Kind != IndependentSet && p.Kind != Clique {
			return
		}
		edge := func(i, j int) bool { return yield(p.Label(i) + "–" + p.Label(j)) }
		inside := map[[2]int]bool{}
		for _, e := range p.Edges {
			if !b.At(e.I) || !b.At(e.J) {
				continue
			}
			if p.Kind == IndependentSet && !edge(e.I, e.J) {
				return
			}
			inside[[2]int{min(e.I, e.J), max(e.I, e.J)}] = true
		}
		for i := 0; i < b.Len() && p.Kind == Clique; i++ {
			for j := i + 1; j < b.Len() && b.At(i); j++ {
				if b.At(j) && !inside[[2]int{i, j}] && !edge(i, j) {
					return
				}
			}
		}
	}
}
