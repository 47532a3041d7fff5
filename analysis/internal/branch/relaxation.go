package branch

import (
	"cmp"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// rounding is more than the relative error of any sum that the search forms.
const rounding = 0x1p-42

// A relaxation is a cost over bits, without its constant, that is below the true
// one in every state. Each weight is lowered by its own share of rounding, so a
// huge one blurs only the states in which it counts. Its slices go by depth.
type relaxation struct {
	order   []int // the variable at each depth
	linear  []float64
	pairs   [][]float64
	rebates []float64           // the most that pairs with deeper bits can take off a bit's cost
	members [][]ising.Neighbour // a bit's rows, and its weight in them
	penalty float64

	// A second bound charges for each row's sum at a fixed price, in place of its penalty (Lagrange).
	prices     []float64
	firstPrice float64

	problem *ising.Problem
	terms   []ising.Pair // over bits, to minimise; I = J for a linear one, and −1 for a constant
	sign    float64
}

func newRelaxation(p *ising.Problem, feasible bool) *relaxation {
	r := &relaxation{problem: p, penalty: p.Penalty, sign: 1}
	if feasible {
		r.penalty = math.Inf(1)
	}
	if p.Objective.Sense == ising.Maximize {
		r.sign = -1
	}
	r.collectTerms()
	for i := range p.N() - p.SlackBits() {
		r.order = append(r.order, i)
	}
	r.arrange()
	// The bits that decide the most go first, and among equals those that weigh most in the rows.
	decides := make([]float64, len(r.order))
	for i := range decides {
		decides[i] = math.Abs(r.linear[i]+r.prices[i]) + 1e-3*math.Abs(r.prices[i])
		for j := range decides {
			decides[i] += math.Abs(r.pairs[min(i, j)][max(i, j)])
		}
	}
	slices.SortStableFunc(r.order, func(a, b int) int { return cmp.Compare(decides[b], decides[a]) })
	r.arrange()
	return r
}

func (r *relaxation) collectTerms() {
	p := r.problem
	stated := p.Terms
	if stated == nil {
		stated = append(slices.Clone(p.Objective.Quadratic), ising.Pair{I: -1, J: -1, Weight: p.Objective.Constant})
		for i, weight := range p.Objective.Linear {
			stated = append(stated, ising.Pair{I: i, J: i, Weight: weight})
		}
	}
	add := func(i, j int, weight float64) {
		r.terms = append(r.terms, ising.Pair{I: i, J: j, Weight: r.sign * weight})
	}
	for _, t := range stated {
		switch w := t.Weight; { // a spin is 2x − 1
		case p.Objective.Vartype == ising.Binary || t.I < 0:
			add(t.I, t.J, w)
		case t.I == t.J:
			add(t.I, t.I, 2*w)
			add(-1, -1, -w)
		default:
			add(t.I, t.J, 4*w)
			add(t.I, t.I, -2*w)
			add(t.J, t.J, -2*w)
			add(-1, -1, w)
		}
	}
}

// arrange lays the terms and the rows out by depth.
func (r *relaxation) arrange() {
	n := len(r.order)
	depthOf := make([]int, n)
	r.linear, r.rebates, r.pairs, r.members = make([]float64, n), make([]float64, n), nil, make([][]ising.Neighbour, n)
	for depth, i := range r.order {
		depthOf[i], r.pairs = depth, append(r.pairs, make([]float64, n))
	}
	for _, t := range r.terms {
		switch lowered := t.Weight - rounding*math.Abs(t.Weight); {
		case t.I < 0:
		case t.I == t.J:
			r.linear[depthOf[t.I]] += lowered
		default:
			r.pairs[min(depthOf[t.I], depthOf[t.J])][max(depthOf[t.I], depthOf[t.J])] += lowered
		}
	}
	for i, row := range r.pairs {
		for _, weight := range row {
			r.rebates[i] += min(weight, 0)
		}
	}
	for row, c := range r.problem.Constraints {
		for _, t := range c.Terms {
			depth := depthOf[t.Variable]
			r.members[depth] = append(r.members[depth], ising.Neighbour{Variable: row, Weight: t.Weight})
		}
	}
	r.setPrices(depthOf)
}

// setPrices raises the second bound at the root, one row's price at a time. Any prices give a true bound.
func (r *relaxation) setPrices(depthOf []int) {
	const sweeps, halvings = 4, 60
	rows := r.problem.Constraints
	gains, ofRow := make([]float64, len(r.order)), make([]float64, len(rows))
	var dearest float64
	for i := range gains {
		gains[i] = r.linear[i] + r.rebates[i]
		dearest = max(dearest, math.Abs(gains[i]))
	}
	for step := range sweeps * len(rows) {
		c, price := rows[step%len(rows)], &ofRow[step%len(rows)]
		low, high := -dearest, dearest
		if c.AtMost && c.Slack == nil { // its penalty does not grow with the excess
			continue
		} else if c.AtMost {
			low = 0
		}
		for range halvings {
			middle := (low + high) / 2
			slope := -c.Equals - middle/r.penalty
			for _, t := range c.Terms {
				if gains[depthOf[t.Variable]]+(middle-*price)*t.Weight < 0 {
					slope += t.Weight
				}
			}
			if slope > 0 {
				low = middle
			} else {
				high = middle
			}
		}
		for _, t := range c.Terms {
			gains[depthOf[t.Variable]] += (low - *price) * t.Weight
		}
		*price = low
	}
	r.prices, r.firstPrice = make([]float64, len(r.order)), 0
	lowered := func(x float64) float64 { return x - rounding*math.Abs(x) }
	for row, c := range rows {
		price := ofRow[row]
		if price == 0 {
			continue
		}
		// A miss by d costs at least penalty·d²/2, which is at least price·d less this.
		r.firstPrice += lowered(-price*c.Equals) + lowered(-price*price/(2*r.penalty))
		for _, t := range c.Terms {
			r.prices[depthOf[t.Variable]] += lowered(price * t.Weight)
		}
	}
}

// ceiling is at least the cost of a state, without the constant and with its penalties.
func (r *relaxation) ceiling(b ising.Bits) float64 {
	var cost, size, constant, constantSize float64
	for _, t := range r.terms {
		if t.I < 0 {
			constant, constantSize = constant+t.Weight, constantSize+math.Abs(t.Weight)
		} else if b.At(t.I) && b.At(t.J) {
			cost, size = cost+t.Weight, size+math.Abs(t.Weight)
		}
	}
	if r.problem.Constraints != nil && !r.problem.Feasible(b) {
		value := r.sign * r.problem.Value(b)
		cost, size = value-constant, size+math.Abs(value)+constantSize
	}
	return cost + rounding*size
}
