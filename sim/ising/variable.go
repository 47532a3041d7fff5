package ising

import (
	"fmt"
	"math"
	"slices"
)

// An Assignment gives a named variable its value.
type Assignment struct {
	Label string  `json:"label"`
	Value float64 `json:"value"`
}

// An Integer is one of the user's variables that takes several bits. Its value is
// Least plus the weights of those that are 1. They stand together, and weigh 1, 2,
// 4 and so on, but for the last, which only reaches the upper bound.
type Integer struct {
	Label string  `json:"label"`
	Least float64 `json:"least"`
	Bits  []Term  `json:"bits"`
}

// above returns the integer's value less Least.
func (v Integer) above(b Bits) (sum float64) {
	for _, t := range v.Bits {
		if b.At(t.Variable) {
			sum += t.Weight
		}
	}
	return sum
}

func (def Definition) checkIntegers() error {
	next, own := 0, len(def.Objective.Linear)-def.SlackBits()
	for _, v := range def.Integers {
		if len(v.Bits) == 0 {
			return fmt.Errorf("the integer %q has no bits; list it as fixed", v.Label)
		}
		for k, t := range v.Bits {
			doubled, last := float64(int64(1)<<min(k, 53)), k == len(v.Bits)-1
			if t.Variable < next || t.Variable >= own || k > 0 && t.Variable != next ||
				t.Weight != doubled && !(last && t.Weight >= 1 && t.Weight < doubled) {
				return fmt.Errorf("the integer %q needs bits of its own that stand together "+
					"and weigh 1, 2, 4 and so on", v.Label)
			}
			next = t.Variable + 1
		}
	}
	return nil
}

// Settle returns the one state that stands for the same solution as b. Its slack
// bits make the penalties least, and an integer's last bit is set only if it must be.
func (p *Problem) Settle(b Bits) Bits {
	if b.Len() != len(p.Objective.Linear) {
		return b
	}
	var wrong []int
	for _, v := range p.Integers {
		last := len(v.Bits) - 1
		if amount := v.above(b); b.At(v.Bits[last].Variable) && amount < float64(int64(1)<<last) {
			wrong = toSpell(append(wrong, v.Bits[last].Variable), b, amount, v.Bits[:last])
		}
	}
	if wrong != nil {
		b, wrong = b.Flip(wrong...), nil
	}
	for _, c := range p.Constraints {
		if c.Slack != nil {
			excess, _ := c.excess(b)
			wrong = toSpell(wrong, b, -excess, c.Slack)
		}
	}
	if wrong == nil {
		return b
	}
	return b.Flip(wrong...)
}

// toSpell appends the flips of b after which some bits add up to as much of an amount as they can.
func toSpell(flips []int, b Bits, amount float64, bits []Term) []int {
	for _, t := range slices.Backward(bits) {
		fits := t.Weight <= amount
		if fits {
			amount -= t.Weight
		}
		if fits != b.At(t.Variable) {
			flips = append(flips, t.Variable)
		}
	}
	return flips
}

// Nearest is the inverse of [Problem.Values]: it returns the settled state whose variables come nearest to the
// given values, in that order. One that has no value takes its least, and values past the last are ignored.
func (p *Problem) Nearest(values []float64) Bits {
	var ones []int
	zeros, integers := FromIndex(p.N(), 0), p.Integers
	for bit, own := 0, p.N()-p.SlackBits(); bit < own && len(values) > 0; bit, values = bit+1, values[1:] {
		if len(integers) > 0 && integers[0].Bits[0].Variable == bit {
			ones = toSpell(ones, zeros, math.Round(values[0]-integers[0].Least), integers[0].Bits)
			bit, integers = bit+len(integers[0].Bits)-1, integers[1:]
		} else if values[0] > (p.lowValue()+1)/2 {
			ones = append(ones, bit)
		}
	}
	return p.Settle(zeros.Flip(ones...))
}

// lowValue is what a bit of 0 stands for.
func (p *Problem) lowValue() float64 {
	if p.Objective.Vartype == Spin && p.Kind == "" {
		return -1
	}
	return 0
}

// Values returns each of the user's variables with its value in b, and then the
// fixed ones. A spin is −1 or 1; a graph's vertex is 0 or 1.
func (p *Problem) Values(b Bits) []Assignment {
	var values []Assignment
	own, integers := p.WithoutSlack(b), p.Integers
	for i := 0; i < own.Len(); i++ {
		switch {
		case len(integers) > 0 && integers[0].Bits[0].Variable == i && i+len(integers[0].Bits) <= own.Len():
			values = append(values, Assignment{integers[0].Label, integers[0].Least + integers[0].above(own)})
			i, integers = i+len(integers[0].Bits)-1, integers[1:]
		case own.At(i):
			values = append(values, Assignment{p.Label(i), 1})
		default:
			values = append(values, Assignment{p.Label(i), p.lowValue()})
		}
	}
	return append(values, p.Fixed...)
}

// Chosen returns the labels of the user's variables that are 1 in b, and then
// of those that are fixed at 1.
func (p *Problem) Chosen(b Bits) []string {
	var labels []string
	for _, a := range p.Values(b) {
		if a.Value == 1 {
			labels = append(labels, a.Label)
		}
	}
	return labels
}
