package lp

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// margin keeps infeasible states clear of the optimum, where the least weight would tie them with it.
const margin = 1.5

// safeWeight returns a weight under which the lowest state is feasible, if any
// state is. It is the least that one of three arguments proves, with a margin.
func safeWeight(o ising.Objective, rules []rule) float64 {
	c := costOf(o)
	needed := min(c.weightBySearch(rules), c.weightByRepair(c.withoutOwnSlack(rules)), c.weightOfAssignment(rules))
	largest, smallest := magnitudes(o)
	switch noise := 1024 * rounding * largest; {
	case largest == 0:
		return 1
	case needed <= noise: // the constraints cost nothing, or less than the arguments can see
		needed = max(smallest, noise)
	}
	// With few binary digits, the penalties of a feasible state cancel exactly.
	const digits = 4
	fraction, exponent := math.Frexp(margin * needed)
	return math.Ldexp(math.Ceil(fraction*(1<<digits)), exponent-digits)
}

// A cost is an objective to minimise, without its constant.
type cost struct {
	linear []float64
	links  [][]ising.Neighbour
}

// signOf returns the factor that makes an objective a cost.
func signOf(sense ising.Sense) float64 { return float64(1 - 2*count(sense == ising.Maximize)) }

func costOf(o ising.Objective) cost {
	sign := signOf(o.Sense)
	c := cost{links: ising.Model{H: o.Linear, J: o.Quadratic}.Neighbours()}
	for i, weight := range o.Linear {
		c.linear = append(c.linear, sign*weight)
		for k := range c.links[i] {
			c.links[i][k].Weight *= sign
		}
	}
	return c
}

// loss bounds the rise in cost when a literal goes from 1 to 0.
func (c cost) loss(l literal) float64 {
	_, slope := l.line()
	loss := -slope * c.linear[l.variable]
	for _, link := range c.links[l.variable] {
		loss += max(0, -slope*link.Weight)
	}
	return loss
}

// weightByRepair applies where any violation can be lessened by one flip that
// worsens no other rule, as in packing, covering and separate choices. The
// weight then has only to pay for that flip. Elsewhere it is infinite.
func (c cost) weightByRepair(rules []rule) (weight float64) {
	// The rules that a flip of each variable can harm, by going up and by going down.
	up, down := make([]int, len(c.linear)), make([]int, len(c.linear))
	var sides []ising.Constraint
	for _, r := range rules {
		sides = append(sides, r.sides()...)
		for _, t := range r.Terms {
			up[t.Variable] += count(!r.AtMost || t.Weight > 0)
			down[t.Variable] += count(!r.AtMost || t.Weight < 0)
		}
	}
	for _, side := range sides {
		literals, room := literalsOf(side.Terms, side.Equals)
		var losses []float64
		fewest := 0 // literals that are 1 in any violation
		for _, l := range literals {
			harmed := down[l.variable]
			if l.inverted {
				harmed = up[l.variable]
			}
			if side.AtMost && harmed > 0 || !side.AtMost && (harmed > 1 || l.weight > 1) {
				return math.Inf(1)
			}
			losses = append(losses, c.loss(l))
			fewest += count(room >= 0)
			room -= l.weight
		}
		if fewest == 0 {
			return math.Inf(1)
		}
		slices.Sort(losses)
		weight = max(weight, losses[len(losses)-fewest])
	}
	return weight
}

// withoutOwnSlack returns the rules with the inequality that it stands for in
// place of each equality that brings slack bits of its own.
func (c cost) withoutOwnSlack(rules []rule) []rule {
	uses := make([]int, len(c.linear))
	for _, r := range rules {
		for _, t := range r.Terms {
			uses[t.Variable]++
		}
	}
	isSlack := func(t ising.Term) bool {
		return t.Weight > 0 && uses[t.Variable] == 1 && c.linear[t.Variable] == 0 && len(c.links[t.Variable]) == 0
	}
	rules = slices.Clone(rules)
	for k, r := range rules {
		for _, side := range r.sides() {
			var reach float64 // the slack can be any whole number up to this
			all, _ := literalsOf(side.Terms, 0)
			for _, l := range slices.Backward(all) {
				if !l.inverted && isSlack(ising.Term{Variable: l.variable, Weight: l.weight}) && l.weight <= reach+1 {
					reach += l.weight
				}
			}
			rest := slices.DeleteFunc(slices.Clone(side.Terms), func(t ising.Term) bool {
				return isSlack(t) && t.Weight <= reach
			})
			if _, room := literalsOf(rest, side.Equals); !r.AtMost && len(rest) > 0 && reach >= room {
				rules[k].Constraint = ising.Constraint{Terms: rest, Equals: side.Equals, AtMost: true}
			}
		}
	}
	return slices.DeleteFunc(rules, func(r rule) bool {
		literals, room := literalsOf(r.Terms, r.Equals)
		return r.AtMost && totalWeight(literals) <= room
	})
}

// sides returns the one or two upper limits that a rule sets.
func (r rule) sides() []ising.Constraint {
	if r.AtMost {
		return []ising.Constraint{r.Constraint}
	}
	return []ising.Constraint{r.Constraint, {Terms: negated(r.Terms), Equals: -r.Equals}}
}

// weightOfAssignment applies where the rules ask for one bit in each row and
// column of a square, as in tours. A state with v violations becomes feasible
// by clearing at most v bits and then setting at most v/2. Elsewhere it is infinite.
func (c cost) weightOfAssignment(rules []rule) float64 {
	cells, ok := squareOf(rules, len(c.linear))
	if !ok {
		return math.Inf(1)
	}
	var clearing, setting float64
	for i := range cells {
		clearing = max(clearing, c.loss(literal{variable: i}))
		setting = max(setting, c.linear[i]+min(c.dearestCompany(i, cells, 0), c.dearestCompany(i, cells, 1)))
	}
	return clearing + setting/2
}

// dearestCompany bounds the cost of i's links when one bit is set in each other row (axis 0) or column (axis 1).
func (c cost) dearestCompany(i int, cells [][2]int, axis int) (sum float64) {
	weights := map[int]float64{} // a pair may be listed twice
	for _, link := range c.links[i] {
		weights[link.Variable] += link.Weight
	}
	dearest := make([]float64, 2*int(math.Sqrt(float64(len(cells)))))
	for j, weight := range weights {
		if cells[j][0] != cells[i][0] && cells[j][1] != cells[i][1] {
			dearest[cells[j][axis]] = max(dearest[cells[j][axis]], weight)
		}
	}
	for _, weight := range dearest {
		sum += weight
	}
	return sum
}

// squareOf returns, for each variable, the places among the rules of its row and its column.
func squareOf(rules []rule, n int) (cells [][2]int, ok bool) {
	side := len(rules) / 2
	if len(rules) != 2*side || side*side != n {
		return nil, false
	}
	inFirst := make([]bool, n)
	for _, t := range rules[0].Terms {
		inFirst[t.Variable] = true
	}
	cells = slices.Repeat([][2]int{{-1, -1}}, n)
	for k, r := range rules {
		axis := count(k > 0 && slices.ContainsFunc(r.Terms, func(t ising.Term) bool { return inFirst[t.Variable] }))
		if r.AtMost || len(r.Terms) != side || math.Abs(r.Equals) != 1 {
			return nil, false
		}
		for _, t := range r.Terms {
			if t.Weight != r.Equals || cells[t.Variable][axis] >= 0 {
				return nil, false
			}
			cells[t.Variable][axis] = k
		}
	}
	distinct := map[[2]int]bool{}
	for _, cell := range cells {
		distinct[cell] = true
	}
	return cells, len(distinct) == n
}
