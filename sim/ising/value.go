package ising

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
)

// Value returns the objective of the state b in the user's units and sense, with
// the penalties of any constraints that it breaks. It does not depend on b's slack
// bits. Outside the built-in families it is added up exactly, and rounded once.
// It is NaN if b has the wrong length.
func (p *Problem) Value(b Bits) float64 {
	if p.exact == nil || b.Len() != p.N() {
		return p.Objective.Value(p.Settle(b))
	}
	return p.exact.float(p.exact.sum(p.Settle(b), p.Constraints))
}

// Compare returns −1 if a is better than b, 1 if it is worse, and 0 if the two are
// equally good. It sees differences that [Problem.Value] rounds away, but not those
// that the last digit of a weight such as 0.3333333333333333 can explain.
func (p *Problem) Compare(a, b Bits) int {
	a, b = p.Settle(a), p.Settle(b)
	var worse, doubt float64
	switch {
	case a == b:
	case p.exact == nil || a.Len() != p.N() || b.Len() != p.N():
		worse, doubt = p.Value(a)-p.Value(b), p.tolerance
	default:
		difference := p.exact.sum(a, p.Constraints)
		worse = p.exact.float(difference.Sub(difference, p.exact.sum(b, p.Constraints)))
		doubt = p.exact.doubt(a, b)
	}
	if math.Abs(worse) <= doubt {
		return 0
	}
	return cmp.Compare(worse*p.Objective.Sense.sign(), 0)
}

// Solutions settles the states, and returns those that then differ, the best
// first. Ties are in bitstring order.
// Use [Problem.Check] first on states that may have the wrong length.
func (p *Problem) Solutions(states ...Bits) []Bits {
	type valued struct {
		Bits
		value float64  // of a built-in family
		sum   *big.Int // of any other problem
	}
	var distinct []valued
	known, zero := map[Bits]bool{}, new(big.Int)
	for _, b := range states {
		switch b = p.Settle(b); {
		case known[b]:
		case p.exact == nil || b.Len() != p.N():
			distinct = append(distinct, valued{b, p.Value(b), zero})
		default:
			distinct = append(distinct, valued{b, 0, p.exact.sum(b, p.Constraints)})
		}
		known[b] = true
	}
	sign := int(p.Objective.Sense.sign())
	slices.SortFunc(distinct, func(a, b valued) int {
		return cmp.Or(sign*cmp.Compare(a.value, b.value), sign*a.sum.Cmp(b.sum), a.Compare(b.Bits))
	})
	var solutions []Bits
	for _, v := range distinct {
		solutions = append(solutions, v.Bits)
	}
	return solutions
}

// Resolution says how well the model's energies order settled states. Two that are
// further apart than width are in the order of their objectives. If sharp, two that
// are nearer are equally good; otherwise only [Problem.Compare] can tell.
func (p *Problem) Resolution() (width float64, sharp bool) {
	if p.exact == nil {
		return p.tolerance, true
	}
	blur := p.blur()
	return max(blur/math.Abs(p.scale), p.tolerance), 4*blur < math.Pow10(int(p.exact.lowest))
}

// blur bounds, in the user's units, what rounding has cost the penalised objective and its model.
func (def Definition) blur() float64 {
	var size float64
	for _, weight := range def.Objective.Linear {
		size += math.Abs(weight)
	}
	for _, terms := range [][]Pair{def.Objective.Quadratic, def.Terms} {
		for _, q := range terms {
			size += math.Abs(q.Weight)
		}
	}
	for _, c := range def.Constraints {
		reach := math.Abs(c.Equals)
		for _, t := range c.Terms {
			reach += math.Abs(t.Weight)
		}
		size += def.Penalty * reach * reach
	}
	return 0x1p-44 * size
}

// termsAgree tries a few states, since a caller may have changed the Objective of a definition and left its Terms.
func (p *Problem) termsAgree() bool {
	rng := rand.New(rand.NewPCG(1, 1))
	some := RandomBits(p.N(), rng)
	inverse := NewBits(p.N(), func(i int) bool { return !some.At(i) })
	limit := (p.blur() + rounding*math.Abs(p.Objective.Constant)) * math.Sqrt(float64(1+len(p.Objective.Quadratic)))
	for _, b := range []Bits{some, inverse, NewBits(p.N(), func(int) bool { return true }), RandomBits(p.N(), rng)} {
		if !(math.Abs(p.Value(b)-p.Objective.Value(p.Settle(b))) <= limit) {
			return false
		}
	}
	return true
}
