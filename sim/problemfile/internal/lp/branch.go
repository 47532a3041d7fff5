package lp

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// maxBranchWork limits each of the two passes, in operations. It is enough for about 20 variables.
const maxBranchWork = 1e7

// weightBySearch finds the best feasible state by branch and bound, and then
// the least weight under which no infeasible state is lower. If the problem is
// too large for that, it returns the most that any state can gain on the best found.
func (c cost) weightBySearch(rules []rule) float64 {
	t := newTree(c, rules)
	finished := t.search(func(bound, violation float64) bool { return violation == 0 && bound < t.best },
		func(value, _ float64) { t.best = value })
	if math.IsInf(t.best, 1) {
		return c.ceiling() - t.floor[0]
	}
	var weight float64
	if finished {
		finished = t.search(func(bound, violation float64) bool { return bound+weight*violation < t.best },
			func(value, violation float64) { weight = max(weight, (t.best-value)/max(violation, 1)) })
	}
	if !finished {
		return t.best - t.floor[0]
	}
	return weight
}

// ceiling is at least the cost of every state.
func (c cost) ceiling() (sum float64) {
	for i, weight := range c.linear {
		sum += max(0, weight)
		for _, link := range c.links[i] {
			sum += max(0, link.Weight/2)
		}
	}
	return sum
}

// A tree assigns the variables in order.
type tree struct {
	cost
	rules   []rule
	members [][]ising.Neighbour // for each variable, the places of its rules and its weight in them
	floor   []float64           // the least that the variables from each one on can add to the cost
	best    float64

	bits        []bool
	least, most []float64 // that each rule's sum can still come to
	work        int
	promising   func(bound, violation float64) bool
	visit       func(value, violation float64)
}

func newTree(c cost, rules []rule) *tree {
	n := len(c.linear)
	t := &tree{
		cost: c, rules: rules, best: math.Inf(1),
		members: make([][]ising.Neighbour, n), floor: make([]float64, n+1), bits: make([]bool, n),
		least: make([]float64, len(rules)), most: make([]float64, len(rules)),
	}
	for k, r := range rules {
		for _, term := range r.Terms {
			member := ising.Neighbour{Variable: k, Weight: term.Weight}
			t.members[term.Variable] = append(t.members[term.Variable], member)
			t.least[k] += min(term.Weight, 0)
			t.most[k] += max(term.Weight, 0)
		}
	}
	for i, gain := range slices.Backward(c.linear) {
		for _, link := range c.links[i] {
			if link.Variable < i {
				gain += min(link.Weight, 0)
			}
		}
		t.floor[i] = t.floor[i+1] + min(gain, 0)
	}
	return t
}

// search visits the states all of whose beginnings are promising, and reports whether it had work enough.
func (t *tree) search(promising func(bound, violation float64) bool, visit func(value, violation float64)) bool {
	t.promising, t.visit, t.work = promising, visit, 0
	var violation float64
	for k := range t.rules {
		violation += t.violation(k)
	}
	t.descend(0, 0, violation)
	return t.work <= maxBranchWork
}

// violation is at most the penalty, at weight 1, that rule k will end with.
func (t *tree) violation(k int) float64 {
	r := &t.rules[k]
	over := max(t.least[k]-r.Equals, 0)
	switch {
	case !r.AtMost:
		miss := max(over, r.Equals-t.most[k])
		return miss * miss
	case r.pairwise && math.Abs(r.Terms[0].Weight) > 1: // the heaviest is first
		return min(over, 1)
	}
	return over * (over + 1) / 2
}

func (t *tree) descend(i int, value, violation float64) {
	if t.work > maxBranchWork || !t.promising(value+t.floor[i], violation) {
		return
	}
	if i == len(t.bits) {
		t.visit(value, violation)
		return
	}
	t.work += 1 + len(t.links[i]) + 4*len(t.members[i])
	price := t.linear[i]
	for _, link := range t.links[i] {
		if link.Variable < i && t.bits[link.Variable] {
			price += link.Weight
		}
	}
	for _, bit := range [2]bool{price < 0, price >= 0} {
		t.bits[i] = bit
		t.descend(i+1, value+float64(count(bit))*price, violation+t.narrow(i, 1))
		t.narrow(i, -1)
	}
}

// narrow applies variable i's value to its rules, or with −1 takes it back, and returns the change in violation.
func (t *tree) narrow(i int, direction float64) (change float64) {
	for _, m := range t.members[i] {
		k, step := m.Variable, direction*math.Abs(m.Weight)
		change -= t.violation(k)
		if t.bits[i] == (m.Weight > 0) {
			t.least[k] += step
		} else {
			t.most[k] -= step
		}
		change += t.violation(k)
	}
	return change
}
