package ising

import (
	"math"
	"math/big"
	"strconv"

	"github.com/qips-explorer/qips/sim/internal/decimal"
)

// An exactObjective adds up decimals with no rounding.
type exactObjective struct {
	terms   []exactTerm
	penalty decimal.Number
	spins   bool

	lowest, highest int16 // of the exponents; a sum is a whole number of 10^lowest
}

// An exactTerm multiplies two variables. Variable −1 is always 1.
type exactTerm struct {
	decimal.Number
	i, j int32
}

func newExactObjective(def Definition) *exactObjective {
	o := &exactObjective{spins: def.Objective.Vartype == Spin}
	add := func(i, j int, weight float64) {
		if i == j {
			j = -1
		}
		if weight != 0 {
			o.terms = append(o.terms, exactTerm{decimal.Of(weight), int32(i), int32(j)})
		}
	}
	pairs := def.Terms
	if pairs == nil {
		pairs = def.Objective.Quadratic
		add(-1, -1, def.Objective.Constant)
		for i, weight := range def.Objective.Linear {
			add(i, i, weight)
		}
	} else {
		o.penalty = decimal.Of(def.Penalty * def.Objective.Sense.sign())
	}
	for _, q := range pairs {
		add(q.I, q.J, q.Weight)
	}
	o.lowest, o.highest = o.penalty.Exponent, o.penalty.Exponent
	for _, t := range o.terms {
		o.lowest, o.highest = min(o.lowest, t.Exponent), max(o.highest, t.Exponent)
	}
	return o
}

// factors returns the value of variable i at place i + 1.
func (o *exactObjective) factors(b Bits) []int8 {
	values := make([]int8, b.Len()+1)
	for i := range values {
		if i == 0 || b.At(i-1) {
			values[i] = 1
		} else if o.spins {
			values[i] = -1
		}
	}
	return values
}

// sum returns the objective of b with its penalties, in units of 10^lowest.
func (o *exactObjective) sum(b Bits, constraints []Constraint) *big.Int {
	// The digits are added in two halves, which no number of terms can overflow.
	const half = 28
	byExponent, values := make([][2]int64, o.highest-o.lowest+1), o.factors(b)
	for _, t := range o.terms {
		digits, sums := t.Digits*int64(values[t.i+1]*values[t.j+1]), &byExponent[t.Exponent-o.lowest]
		sums[0] += digits >> half
		sums[1] += digits & (1<<half - 1)
	}
	total, part, ten := new(big.Int), new(big.Int), big.NewInt(10)
	for exponent := o.highest; exponent >= o.lowest; exponent-- {
		sums := byExponent[exponent-o.lowest]
		total.Mul(total, ten)
		total.Add(total, part.Lsh(part.SetInt64(sums[0]), half))
		total.Add(total, part.SetInt64(sums[1]))
		if exponent != o.penalty.Exponent || o.penalty.Digits == 0 {
			continue
		}
		for _, c := range constraints {
			if violation := c.violation(b); violation != nil {
				total.Add(total, violation.Mul(violation, part.SetInt64(o.penalty.Digits)))
			}
		}
	}
	return total
}

// float rounds a sum to the nearest float64.
func (o *exactObjective) float(sum *big.Int) float64 {
	value, _ := strconv.ParseFloat(sum.String()+"e"+strconv.Itoa(int(o.lowest)), 64)
	return value
}

// doubt returns how much of the difference between two states may come from the
// last digits of computed weights. Equal weights cancel, whatever their digits.
func (o *exactObjective) doubt(a, b Bits) (doubt float64) {
	net, inA, inB := map[decimal.Number]int{}, o.factors(a), o.factors(b)
	for _, t := range o.terms {
		times := int(inA[t.i+1]*inA[t.j+1] - inB[t.i+1]*inB[t.j+1])
		switch {
		case times == 0 || !t.Computed():
		case t.Digits < 0:
			net[decimal.Number{Digits: -t.Digits, Exponent: t.Exponent}] -= times
		default:
			net[t.Number] += times
		}
	}
	for d, times := range net {
		doubt = max(doubt, math.Abs(float64(times)*float64(d.Digits)*math.Pow10(int(d.Exponent))))
	}
	return rounding * doubt * math.Sqrt(float64(len(net)))
}
