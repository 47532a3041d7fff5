package analysis

import (
	"math"

	"github.com/qips-explorer/qips/search"
)

// Totals are the measures that need no ground truth.
type Totals struct {
	Circuits  int
	Proposals int
	Distinct  int // states proposed at least once

	// SpaceCoverage is Distinct / 2^n, the paper's Hilbert-space coverage. It
	// underflows to 0 past about a thousand variables.
	SpaceCoverage float64

	Judged    int // circuits that the controller judged: not classical or blind steps
	Qualified int // those of them that qualified
	Unchecked int // circuits with [search.Record.Unchecked]

	Best   Solution // by the unperturbed objective
	BestAt int      // the circuit that found Best, or 0 for the first frontier

	// BestFeasible is for a problem with constraints that is not built in. It has no bits until one is found.
	BestFeasible Solution
}

// Unreliable reports whether over a quarter of the circuits were unchecked. The search
// may then have gone otherwise than an exact one would.
func (t Totals) Unreliable() bool { return 4*t.Unchecked > t.Judged }

// Totals returns the totals after a circuit.
func (t *Tally) Totals(circuit int) Totals {
	circuit = t.clamp(circuit)
	m := t.moment(circuit)
	var b, feasible best
	if found := upTo(t.bests, circuit); len(found) > 0 {
		b = found[len(found)-1]
	}
	if found := upTo(t.feasibleBests, circuit); len(found) > 0 {
		feasible = found[len(found)-1]
	}
	return Totals{
		Circuits: circuit, Proposals: m.proposals, Distinct: m.distinct,
		SpaceCoverage: math.Ldexp(float64(m.distinct), -t.problem.N()),
		Judged:        m.judged, Qualified: m.qualified, Unchecked: m.unchecked,
		Best: b.Solution, BestAt: b.circuit, BestFeasible: feasible.Solution,
	}
}

// RoundEnds returns the last circuit of each round so far, finished or not. A
// curve by round is any measure at each of them.
func (t *Tally) RoundEnds() []int {
	var ends []int
	for circuit := 1; circuit <= t.Circuits(); circuit++ {
		if circuit == t.Circuits() || t.moment(circuit+1).round != t.moment(circuit).round {
			ends = append(ends, circuit)
		}
	}
	return ends
}

// Excess is how much worse than the truth's first state proposals are on
// average, in the user's units.
type Excess struct {
	Mean   float64 `json:"mean"`    // over one circuit's shots
	StdErr float64 `json:"std_err"` // of Mean
}

// Excess returns the mean excess energy at a circuit. It is zero at the start,
// and without a truth.
func (t *Tally) Excess(circuit int) Excess {
	m := t.moment(t.clamp(circuit))
	if t.truth == nil || m.proposals == 0 {
		return Excess{}
	}
	ground := t.truth.Energy(1)
	gap := func(energy float64) float64 { return math.Abs(t.problem.ValueAt(energy) - t.problem.ValueAt(ground)) }
	return Excess{gap(m.mean), gap(ground + m.stdErr)}
}

// A Summary is the result of a search, as `qips run --json` prints it.
type Summary struct {
	N                 int         `json:"n"`
	Mode              search.Mode `json:"mode"`               // of the last circuit
	Ours              bool        `json:"ours,omitzero"`      // the mode or a rule is not in the paper
	OwnRules          bool        `json:"own_rules,omitzero"` // some circuit had a rule or a policy
	Circuits          int         `json:"circuits"`
	Proposals         int         `json:"proposals"`
	Distinct          int         `json:"distinct"`
	QualificationRate float64     `json:"qualification_rate"` // the share of all circuits that qualified
	Best              Solution    `json:"best"`
	Truth             Basis       `json:"truth,omitempty"`
	Top               map[int]Top `json:"top,omitempty"` // for K = 1, 10 and 100
	ToOptimum         *FirstHit   `json:"to_optimum,omitempty"`
	Gap               *Gap        `json:"gap,omitempty"`
}

// Summary returns the result after a circuit. Without a truth it has no Top,
// ToOptimum or Gap.
func (t *Tally) Summary(circuit int) Summary {
	totals := t.Totals(circuit)
	s := Summary{
		N: t.problem.N(), Mode: t.moment(totals.Circuits).mode,
		Circuits: totals.Circuits, Proposals: totals.Proposals, Distinct: totals.Distinct,
		QualificationRate: ratio(totals.Qualified, totals.Circuits),
		Best:              totals.Best,
	}
	s.OwnRules = t.moment(totals.Circuits).ruled
	s.Ours = s.Mode.Ours() || s.OwnRules
	if t.truth != nil {
		s.Truth = t.truth.Basis()
		s.Top = map[int]Top{1: t.Top(1, circuit), 10: t.Top(10, circuit), 100: t.Top(100, circuit)}
		s.ToOptimum, s.Gap = new(t.FirstHit(circuit)), new(t.Gap(circuit))
	}
	return s
}
