// Package branch lists the best solutions of a small problem by branch and bound
// on its own objective and constraints. Slack bits are computed, not searched,
// and no penalty is multiplied out, so large ones cost no precision.
//
// Floats only prune, with bounds that allow for their rounding. What is left is
// ranked in exact arithmetic.
package branch

import (
	"context"
	"math"

	"github.com/qips-explorer/qips/sim/ising"
)

const (
	// maxWork, in nodes, is several seconds. No problem of up to 26 bits has more nodes.
	maxWork = 1 << 28
	// leafWork is what ranking one solution exactly costs, in nodes.
	leafWork = 100
)

// A Result is the best solutions, in order.
type Result struct {
	Solutions []ising.Bits
	Optima    uint64 // those as good as the first, listed or not
}

// Applies reports whether a problem says what its objective is without the penalties.
func Applies(p *ising.Problem) bool { return p.Terms != nil || p.Constraints == nil }

// Best returns the k best solutions, or the k best that meet every one of the
// problem's Constraints. It returns nil if that is too much work.
func Best(ctx context.Context, p *ising.Problem, k int, feasible bool) (*Result, error) {
	s := newSearch(ctx, p, k, feasible)
	s.descend(0, 0, s.firstPrice, s.firstPenalty())
	if err := ctx.Err(); err != nil || s.work > maxWork {
		return nil, err
	}
	s.rank()
	return &s.result, nil
}

// A search fixes the bits in the order of its relaxation.
type search struct {
	*relaxation
	ctx     context.Context
	problem *ising.Problem
	k, work int

	bits        []bool      // by variable
	slopes      [][]float64 // slopes[d][i] is what setting bit i costs, given the first d
	least, most []float64   // that each row's sum, less its limit, can still come to

	result   Result
	unranked int     // solutions at the end of the result
	dropped  uint64  // optima that the list had no room for
	cutoff   float64 // no solution above it is among the k best
}

func newSearch(ctx context.Context, p *ising.Problem, k int, feasible bool) *search {
	s := &search{
		relaxation: newRelaxation(p, feasible), ctx: ctx, problem: p, k: k,
		bits: make([]bool, p.N()), cutoff: math.MaxFloat64,
	}
	for range len(s.order) + 1 {
		s.slopes = append(s.slopes, append([]float64(nil), s.linear...))
	}
	for _, c := range p.Constraints {
		least, most := -c.Equals, -c.Equals
		for _, t := range c.Terms {
			least, most = least+min(t.Weight, 0), most+max(t.Weight, 0)
		}
		s.least, s.most = append(s.least, least), append(s.most, most)
	}
	return s
}

func (s *search) firstPenalty() (sum float64) {
	for row := range s.least {
		sum += s.violation(row)
	}
	return sum
}

// violation is at most the penalty, at weight 1, that a row will end with.
func (s *search) violation(row int) float64 {
	over := max(s.least[row], 0)
	switch c := &s.problem.Constraints[row]; {
	case !c.AtMost:
		miss := max(over, -s.most[row])
		return miss * miss
	case c.Slack == nil:
		return min(over, 1)
	}
	return over * (over + 1) / 2
}

// descend takes the cost and the price of the bits that are fixed, and the violation that they make certain.
func (s *search) descend(depth int, cost, price, violation float64) {
	s.work++
	if s.work%(1<<16) == 0 && s.ctx.Err() != nil {
		s.work += maxWork
	}
	slopes := s.slopes[depth]
	plain, priced := cost, cost+price
	if violation > 0 {
		plain += s.penalty * violation * (1 - rounding)
	}
	for i := depth; i < len(slopes); i++ {
		gain := slopes[i] + s.rebates[i]
		plain += min(gain, 0)
		priced += min(gain+s.prices[i], 0)
	}
	switch {
	case s.work > maxWork || plain > s.cutoff || priced > s.cutoff:
		return
	case depth == len(slopes):
		s.offer()
		return
	}
	promising := slopes[depth]+s.prices[depth] < 0
	for _, bit := range [2]bool{promising, !promising} {
		s.bits[s.order[depth]] = bit
		next, added := s.slopes[depth+1], s.narrow(depth, bit, 1)
		if bit {
			for i := depth + 1; i < len(slopes); i++ {
				next[i] = slopes[i] + s.pairs[depth][i]
			}
			s.descend(depth+1, cost+slopes[depth], price+s.prices[depth], violation+added)
		} else {
			copy(next[depth+1:], slopes[depth+1:])
			s.descend(depth+1, cost, price, violation+added)
		}
		s.narrow(depth, bit, -1)
	}
}

// narrow applies a bit's value to its rows, or with −1 takes it back, and returns the change in violation.
func (s *search) narrow(depth int, bit bool, direction float64) (change float64) {
	for _, m := range s.members[depth] {
		row, step, before := m.Variable, direction*math.Abs(m.Weight), s.violation(m.Variable)
		if bit == (m.Weight > 0) {
			s.least[row] += step
		} else {
			s.most[row] -= step
		}
		change += s.violation(row) - before
	}
	s.work += len(s.members[depth]) / 8
	return change
}

// offer takes the present bits, unless other bits stand for the same integers.
func (s *search) offer() {
	s.work += leafWork
	state := s.problem.Settle(ising.NewBits(len(s.bits), func(i int) bool { return s.bits[i] }))
	for _, i := range s.order {
		if state.At(i) != s.bits[i] {
			return
		}
	}
	s.result.Solutions = append(s.result.Solutions, state)
	if s.unranked++; s.unranked >= max(s.k, 16) {
		s.rank()
	}
}

// rank puts the list in its exact order, cuts it to length and lowers the cutoff.
func (s *search) rank() {
	list := s.result.Solutions
	if len(list) == 0 {
		return
	}
	formerBest := list[0]
	list, s.unranked = s.problem.Solutions(list...), 0
	if s.problem.Compare(list[0], formerBest) != 0 {
		s.dropped = 0
	}
	optima := 1
	for optima < len(list) && s.problem.Compare(list[optima], list[0]) == 0 {
		optima++
	}
	s.result.Optima = s.dropped + uint64(optima)
	if len(list) >= s.k {
		s.dropped += uint64(max(optima-s.k, 0))
		list = list[:s.k]
		s.cutoff = s.ceiling(list[s.k-1])
	}
	s.result.Solutions = list
}
