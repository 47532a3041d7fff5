package analysis

import (
	"cmp"
	"errors"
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
	moments []moment // one for the start or the fork, then one a circuit
	shots   []shot   // of those circuits, end to end
	bests   []best
	// The bests among the feasible states, for a problem of the user's own that has constraints.
	feasibleBests []best

	// A fork leaves the circuits up to forkedAt with its parent.
	parent   *Tally
	forkedAt int
	// The circuit that first proposed each state, by its number. A fork lists only those new to it.
	proposedAt     []int32
	forkProposedAt map[int32]int32

	truth      *Truth
	detections *detections // nil until asked for, and again when the truth changes

	err error // why it takes no more records
}

// A moment has running totals, and the energies of one circuit's shots.
type moment struct {
	mode                search.Mode
	ruled               bool
	round               int
	shotsEnd            int
	seed                int32 // its number in the catalogue, or noState if no shot returned it
	proposals, distinct int
	judged, qualified   int
	unchecked           int
	mean, stdErr        float64
}

const noState = -1

// A shot names its solution, so that slack bits make no difference to any measure but Distinct.
type shot struct{ state, count int32 }

type best struct {
	Solution
	energy  int64
	circuit int
}

func (b best) state() fixed.State { return fixed.State{Bits: b.Bits, Energy: b.energy} }

// upTo returns the bests that were found by the end of a circuit.
func upTo(bests []best, circuit int) []best {
	return slices.Clip(bests[:sort.Search(len(bests), func(i int) bool { return bests[i].circuit > circuit })])
}

// NewTally starts a tally of a search from its first state. That frontier
// counts towards the best state, but was never proposed. If the problem or the
// state is unusable, the tally stays empty and [Tally.Err] says why.
func NewTally(problem *ising.Problem, start *search.State) *Tally {
	if err := checkStart(problem, start); err != nil {
		return &Tally{
			problem: new(ising.Problem), states: newCatalogue(newOrder(new(ising.Problem))),
			moments: make([]moment, 1), err: err,
		}
	}
	t := &Tally{
		problem: problem,
		states:  newCatalogue(newOrder(problem)),
		moments: []moment{{mode: start.Params.Mode, ruled: start.Params.Ruled()}},
	}
	var fresh []fixed.State
	for _, member := range start.Members() {
		state, _ := t.states.learn(member.Bits)
		fresh = append(fresh, state)
	}
	t.consider(fresh)
	return t
}

// Err says why the tally has stopped counting, or is nil if it has not.
func (t *Tally) Err() error { return t.err }

// Add folds in the next record. One that is nil or of another problem's size
// stops the tally, which keeps what came before; see [Tally.Err].
func (t *Tally) Add(r *search.Record) {
	if t.err == nil {
		t.err = checkRecord(t.problem, r)
	}
	if t.err != nil {
		return
	}
	now := t.moments[len(t.moments)-1]
	now.mode, now.round, now.ruled = r.Params.Mode, r.Round, now.ruled || r.Params.Ruled()
	if r.Proposer == search.Custom {
		now.mode = search.Custom
	}
	if r.Unchecked {
		now.unchecked++
	}
	if r.Decision != nil {
		now.judged++
		if r.Decision.Qualified {
			now.qualified++
		}
	}

	seed, seedID := t.states.learn(r.Seed.Bits)
	now.seed = noState
	var fresh []fixed.State
	for _, s := range r.Shots {
		id, solution := t.states.number(s.Bits, seed)
		if solution == seedID {
			now.seed = solution
		}
		if !t.proposedBy(id, t.Circuits()+1) {
			t.noteProposal(id, t.Circuits()+1)
			fresh = append(fresh, fixed.State{Bits: t.problem.Settle(s.Bits), Energy: t.states.energies[id]})
		}
		t.shots = append(t.shots, shot{solution, int32(s.Count)})
	}
	now.distinct += len(fresh)
	t.weigh(&now, t.shots[now.shotsEnd:])
	now.shotsEnd = len(t.shots)
	t.moments = append(t.moments, now)

	t.consider(fresh)
	if t.detections != nil {
		t.detections.add(t.Circuits(), t.shotsOf(t.Circuits()), now.seed)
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
}

// consider lets states seen for the first time improve the best and the truth.
func (t *Tally) consider(fresh []fixed.State) {
	t.bests = t.improved(t.bests, fresh, func(ising.Bits) bool { return true })
	if t.problem.Family == nil && t.problem.Constrained() {
		t.feasibleBests = t.improved(t.feasibleBests, fresh, t.problem.Feasible)
	}
	if t.truth != nil {
		t.adopt(t.truth.with(fresh))
	}
}

// improved adds to a list of bests the best of the fresh states that are eligible, if it beats them.
func (t *Tally) improved(bests []best, fresh []fixed.State, eligible func(ising.Bits) bool) []best {
	var lowest *fixed.State
	for i, s := range fresh {
		if (len(bests) == 0 || t.states.improves(s, bests[len(bests)-1].state())) &&
			(lowest == nil || t.states.compare(s, *lowest) < 0) && eligible(s.Bits) {
			lowest = &fresh[i]
		}
	}
	if lowest == nil {
		return bests
	}
	return append(bests, best{solution(t.problem, lowest.Bits), lowest.Energy, t.Circuits()})
}

func (t *Tally) shotsOf(circuit int) []shot {
	t = t.holderOf(circuit)
	own := circuit - t.forkedAt
	return t.shots[t.moments[own-1].shotsEnd:t.moments[own].shotsEnd]
}

// SetTruth gives the tally the truth of its problem, before or after any records.
// A nil truth takes it away again. One of another problem's size stops the tally.
func (t *Tally) SetTruth(truth *Truth) {
	if truth == nil {
		t.adopt(nil)
		return
	}
	if truth.order == nil || truth.model.N() != t.problem.N() {
		t.err = cmp.Or(t.err, errors.New("the truth is not of the tally's problem; get one from FindTruth"))
		return
	}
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
func (t *Tally) Circuits() int { return t.forkedAt + len(t.moments) - 1 }

func (t *Tally) clamp(circuit int) int { return min(max(circuit, 0), t.Circuits()) }

// ratio is a / b, or 0 where there is nothing to divide by.
func ratio[T int | int64 | float64](a, b T) float64 {
	if b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}
