package analysis

import (
	"math"
	"slices"
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Tally measures one search from its records, which it does not keep. Its
// methods that take a circuit number answer as of the end of that circuit, in
// logarithmic time; 0 is the start, and a number past the last means the last.
//
// A Tally is not safe for concurrent use, even by readers.
type Tally struct {
	problem *ising.Problem
	states  *catalogue
	moments []moment // one for the start, then one a circuit
	shots   []shot   // of all circuits, end to end
	bests   []best

	truth      *Truth
	detections *detections // nil until asked for, and again when the truth changes
}

// A moment has running totals, and the energies of one circuit's shots.
type moment struct {
	mode                search.Mode
	round               int
	shotsEnd            int
	proposals, distinct int
	judged, qualified   int
	energySum           float64
	mean, stdErr        float64
}

type shot struct{ state, count int32 }

type best struct {
	Solution
	energy  int64
	circuit int
}

// NewTally starts a tally of a search from its first state. That frontier
// counts towards the best state, but was never proposed.
func NewTally(problem *ising.Problem, start *search.State) *Tally {
	t := &Tally{
		problem: problem,
		states:  newCatalogue(fixed.New(problem.Model())),
		moments: []moment{{mode: start.Params.Mode}},
	}
	var fresh []fixed.State
	for _, member := range start.Frontier {
		fresh = append(fresh, t.states.learn(member.Bits))
	}
	t.consider(fresh)
	return t
}

// Add folds in the next record.
func (t *Tally) Add(r *search.Record) {
	now := t.moments[t.Circuits()]
	now.mode, now.round = r.Params.Mode, r.Round
	if r.Proposer == search.Custom {
		now.mode = search.Custom
	}
	if r.Decision != nil {
		now.judged++
		if r.Decision.Qualified {
			now.qualified++
		}
	}

	seed := t.states.learn(r.Seed.Bits)
	var fresh []fixed.State
	for _, s := range r.Shots {
		id, first := t.states.propose(s.Bits, seed)
		if first {
			fresh = append(fresh, fixed.State{Bits: s.Bits, Energy: t.states.energies[id]})
		}
		t.shots = append(t.shots, shot{id, int32(s.Count)})
	}
	now.distinct += len(fresh)
	t.weigh(&now, t.shots[now.shotsEnd:])
	now.shotsEnd = len(t.shots)
	t.moments = append(t.moments, now)

	t.consider(fresh)
	if t.detections != nil {
		t.detections.add(t.Circuits(), t.shotsOf(t.Circuits()))
	}
}

// weigh adds one circuit's shots to the counts and energies of m.
func (t *Tally) weigh(m *moment, shots []shot) {
	energy := func(s shot) float64 { return t.states.model.Float(t.states.energies[s.state]) }
	var count, sum, squares float64
	for _, s := range shots {
		count += float64(s.count)
		sum += float64(s.count) * energy(s)
	}
	m.mean = ratio(sum, count)
	for _, s := range shots {
		deviation := energy(s) - m.mean
		squares += float64(s.count) * deviation * deviation
	}
	m.stdErr = math.Sqrt(ratio(squares, count*(count-1)))
	m.proposals += int(count)
	m.energySum += sum
}

// consider lets states seen for the first time improve the best and the truth.
func (t *Tally) consider(fresh []fixed.State) {
	if len(fresh) == 0 {
		return
	}
	lowest := slices.MinFunc(fresh, fixed.Compare)
	if len(t.bests) == 0 || lowest.Energy < t.bests[len(t.bests)-1].energy {
		t.bests = append(t.bests, best{solution(t.problem, lowest.Bits), lowest.Energy, t.Circuits()})
	}
	if t.truth != nil {
		t.adopt(t.truth.with(fresh))
	}
}

func (t *Tally) shotsOf(circuit int) []shot {
	return t.shots[t.moments[circuit-1].shotsEnd:t.moments[circuit].shotsEnd]
}

// SetTruth gives the tally the truth of its problem, before or after any records.
func (t *Tally) SetTruth(truth *Truth) {
	t.states.keepAtLeast(2 * truth.Len())
	t.adopt(truth.with(t.states.lowest))
}

func (t *Tally) adopt(truth *Truth) {
	if truth != t.truth {
		t.truth, t.detections = truth, nil
	}
}

// Truth returns the truth in use, or nil before [Tally.SetTruth]. A best-known
// one includes whatever the search has added to it, and every circuit, early or
// late, is scored against that.
func (t *Tally) Truth() *Truth { return t.truth }

// Circuits returns the number of records added.
func (t *Tally) Circuits() int { return len(t.moments) - 1 }

func (t *Tally) clamp(circuit int) int { return min(max(circuit, 0), t.Circuits()) }

// Totals are the measures that need no ground truth.
type Totals struct {
	Circuits  int
	Proposals int
	Distinct  int // states proposed at least once

	// SpaceCoverage is Distinct / 2^n, the paper's Hilbert-space coverage. It
	// underflows to 0 past about a thousand variables.
	SpaceCoverage float64

	Judged    int // circuits that the controller judged: not classical or blind steps
	Qualified int

	Best   Solution // by the unperturbed objective
	BestAt int      // the circuit that found Best, or 0 for the first frontier
}

// Totals returns the totals after a circuit.
func (t *Tally) Totals(circuit int) Totals {
	circuit = t.clamp(circuit)
	m := t.moments[circuit]
	b := t.bests[sort.Search(len(t.bests), func(i int) bool { return t.bests[i].circuit > circuit })-1]
	return Totals{
		Circuits: circuit, Proposals: m.proposals, Distinct: m.distinct,
		SpaceCoverage: math.Ldexp(float64(m.distinct), -t.problem.N()),
		Judged:        m.judged, Qualified: m.qualified,
		Best: b.Solution, BestAt: b.circuit,
	}
}

// RoundEnds returns the last circuit of each round so far, finished or not. A
// curve by round is any measure at each of them.
func (t *Tally) RoundEnds() []int {
	var ends []int
	for circuit := 1; circuit <= t.Circuits(); circuit++ {
		if circuit == t.Circuits() || t.moments[circuit+1].round != t.moments[circuit].round {
			ends = append(ends, circuit)
		}
	}
	return ends
}

// Excess is how much worse than the truth's first state proposals are on
// average, in the user's units.
type Excess struct {
	Mean    float64 `json:"mean"`    // over one circuit's shots
	StdErr  float64 `json:"std_err"` // of Mean
	Overall float64 `json:"overall"` // over all proposals up to that circuit
}

// Excess returns the mean excess energy at a circuit. It is zero at the start,
// and without a truth.
func (t *Tally) Excess(circuit int) Excess {
	m := t.moments[t.clamp(circuit)]
	if t.truth == nil || m.proposals == 0 {
		return Excess{}
	}
	ground := t.truth.Energy(1)
	gap := func(energy float64) float64 { return math.Abs(t.problem.ValueAt(energy) - t.problem.ValueAt(ground)) }
	return Excess{gap(m.mean), gap(ground + m.stdErr), gap(m.energySum / float64(m.proposals))}
}

// ratio is a / b, or 0 where there is nothing to divide by.
func ratio[T int | int64 | float64](a, b T) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}
