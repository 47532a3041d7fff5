package lp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// resolution is the smallest part of a sum of float64s that a search can see.
const resolution = 0x1p-48

// Penalise adds the constraints to the definition, with their slack bits, and a
// penalty for each to the objective, against its sense. The smallest violation
// costs the chosen weight or, if that is zero, one that keeps the optimum feasible.
func (m *Model) Penalise(chosen float64) {
	rules := m.rules()
	if len(rules) == 0 {
		return
	}
	largest, smallest := magnitudes(m.Objective)
	safe := safeWeight(m.Objective, rules)
	weight := cmp.Or(chosen, safe)
	own, taken := len(m.Labels), map[string]bool{}
	for _, label := range m.Labels {
		taken[label] = true
	}
	var size float64
	for _, r := range rules {
		m.addSlack(&r, taken)
		if len(m.Objective.Quadratic)+r.couplings() > ising.MaxCouplings {
			r.row.fail("the penalty for constraint %s takes the couplings past the limit of %d; "+
				"use a smaller problem", ising.MaxCouplings)
		}
		size += r.addPenalty(&m.Objective, signOf(m.Objective.Sense)*weight)
		m.Constraints = append(m.Constraints, r.Constraint)
	}
	if weight > safe && resolution*size > cmp.Or(largest, weight)/2 {
		textfile.Fail(0, "--penalty %g drowns the objective in 64-bit numbers; %g is enough", weight, safe)
	}
	m.Penalty = weight
	m.noteWeight(chosen, safe)
	if slack := len(m.Labels) - own; slack > 0 {
		m.note("Slack bits added for inequalities: %d. They are searched, but left out of solutions.", slack)
	}
	if blur := resolution * size; blur > smallest/1000 {
		m.note("The penalties are so large that a search cannot tell apart objectives within %.2g of each other. "+
			"The values that are reported do not suffer from that.", blur)
	}
}

func (m *Model) noteWeight(chosen, safe float64) {
	const start = "Constraints turned into penalties: %d. A violation costs at least %.6g, "
	switch {
	case chosen == 0:
		m.note(start+"which keeps the optimum feasible if any state is.", len(m.Constraints), safe)
	case chosen < safe:
		m.note(start+"less than the default of %.6g, so the lowest state may be infeasible.",
			len(m.Constraints), chosen, safe)
	default:
		m.note(start+"where %.6g is enough.", len(m.Constraints), chosen, safe)
	}
}

// addSlack gives an inequality bits of weight 2, 4, 8 and so on, which can take
// up all the room that it has but for one unit, each amount in one way.
func (m *Model) addSlack(r *rule, taken map[string]bool) {
	if !r.AtMost || r.pairwise {
		return
	}
	_, room := literalsOf(r.Terms, r.Equals)
	for weight := 2.0; weight <= room; weight *= 2 {
		label := fmt.Sprintf("%s@slack%.0f", r.Name, weight)
		for taken[label] {
			label += "_"
		}
		taken[label] = true
		r.Slack = append(r.Slack, ising.Term{Variable: len(m.Labels), Weight: weight})
		m.Labels = append(m.Labels, label)
		m.Objective.Linear = append(m.Objective.Linear, 0)
	}
}

// couplings returns the number of quadratic terms in the penalty.
func (r rule) couplings() (pairs int) {
	if !r.pairwise {
		k := len(r.Terms) + len(r.Slack)
		return k * (k - 1) / 2
	}
	literals, room := literalsOf(r.Terms, r.Equals)
	for k := range literals {
		pairs += firstToFit(literals, k, room) - (k + 1)
	}
	return pairs
}

// addPenalty returns a bound on the sizes of the terms that it adds. With d the
// sum less its limit, the penalty is d² for an equality, and for an inequality
// d(d + 1)/2, which is zero at 0 and −1 and so saves a slack bit.
func (r rule) addPenalty(o *ising.Objective, weight float64) (size float64) {
	if r.pairwise {
		r.addConflicts(o, weight)
		return math.Abs(weight) * float64(4*r.couplings()+len(r.Terms))
	}
	terms, low, high := slices.Concat(r.Terms, r.Slack), r.Equals, r.Equals
	if r.AtMost {
		low, weight = high-1, weight/2
	}
	o.Constant += weight * (low * high)
	sum := math.Abs(high)
	for k, a := range terms {
		sum += math.Abs(a.Weight)
		o.Linear[a.Variable] += weight * (a.Weight * (a.Weight - low - high))
		for _, b := range terms[:k] {
			pair := ising.Pair{I: b.Variable, J: a.Variable, Weight: weight * (2 * a.Weight * b.Weight)}
			o.Quadratic = append(o.Quadratic, pair)
		}
	}
	return math.Abs(weight) * sum * sum
}

// addConflicts charges for each literal, and each pair, that does not fit.
func (r rule) addConflicts(o *ising.Objective, weight float64) {
	literals, room := literalsOf(r.Terms, r.Equals)
	for k, a := range literals {
		baseA, slopeA := a.line()
		if a.weight > room {
			o.Constant += weight * baseA
			o.Linear[a.variable] += weight * slopeA
		}
		for _, b := range literals[k+1 : firstToFit(literals, k, room)] {
			baseB, slopeB := b.line()
			o.Constant += weight * baseA * baseB
			o.Linear[a.variable] += weight * slopeA * baseB
			o.Linear[b.variable] += weight * baseA * slopeB
			pair := ising.Pair{I: a.variable, J: b.variable, Weight: weight * slopeA * slopeB}
			o.Quadratic = append(o.Quadratic, pair)
		}
	}
}

// magnitudes returns the largest and smallest of the sizes of the weights that are not zero.
func magnitudes(o ising.Objective) (largest, smallest float64) {
	smallest = math.Inf(1)
	visit := func(weight float64) {
		if size := math.Abs(weight); size > 0 {
			largest, smallest = max(largest, size), min(smallest, size)
		}
	}
	for _, weight := range o.Linear {
		visit(weight)
	}
	for _, q := range o.Quadratic {
		visit(q.Weight)
	}
	return largest, smallest
}
