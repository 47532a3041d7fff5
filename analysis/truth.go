package analysis

import (
	"errors"
	"slices"
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Basis says how far a [Truth] can be trusted.
type Basis string

// The two bases.
const (
	Exact     Basis = "exact"      // every state was accounted for
	BestKnown Basis = "best-known" // lower states may exist
)

// A Solution is a state with its objective, in the user's units and sense.
type Solution struct {
	Bits      ising.Bits `json:"bits"`
	Objective float64    `json:"objective"`
}

// A Truth lists the best solutions of a problem by its own objective. Those that
// are equally good share a level, and states that differ only in their slack bits
// are one solution. A Truth never changes and is safe for concurrent use.
type Truth struct {
	*order
	basis  Basis
	k      int
	states []fixed.State // up to k+1: the extra one shows whether the list cuts its last level
	levels []level
	optima uint64
}

// A level is a run of a truth's states.
type level struct {
	first, slots int  // its place in the list, counted from 0
	cut          bool // it has more states than slots
}

// BestKnownTruth makes a best-known list from states found elsewhere, such as a
// stored list. It has room for all of them, and for 100 at least.
func BestKnownTruth(problem *ising.Problem, states ...ising.Bits) (*Truth, error) {
	if len(states) == 0 {
		return nil, errors.New("a best-known list needs at least one state")
	}
	if err := checkStates(problem, states...); err != nil {
		return nil, err
	}
	empty := &Truth{order: newOrder(problem), basis: BestKnown, k: max(defaultK, len(states))}
	return empty.With(states...), nil
}

// list takes sorted states and groups the first of them into levels.
func (t *Truth) list(states []fixed.State) {
	t.states, t.levels, t.optima = slices.Clone(states[:min(len(states), t.k+1)]), nil, 0
	for i, s := range t.states {
		last := len(t.levels) - 1
		switch joins := last >= 0 && t.compareLevels(s, states[t.levels[last].first]) == 0; {
		case i == t.k:
			t.levels[last].cut = joins
		case joins:
			t.levels[last].slots++
		default:
			t.levels = append(t.levels, level{first: i, slots: 1})
		}
	}
	t.optima = uint64(t.levels[0].slots)
	for t.basis == Exact && int(t.optima) < len(states) && t.compareLevels(states[t.optima], states[0]) == 0 {
		t.optima++
	}
}

func (t *Truth) lastLevel() level { return t.levels[len(t.levels)-1] }

// ceiling is an energy above which no state belongs to any level.
func (t *Truth) ceiling() int64 { return t.states[t.lastLevel().first].Energy + t.width }

// levelOf returns the index of the level of a settled state, or len(t.levels) if it is above them all.
func (t *Truth) levelOf(s fixed.State) int {
	return sort.Search(len(t.levels), func(i int) bool { return t.compareLevels(s, t.states[t.levels[i].first]) <= 0 })
}

// Basis says whether the list is exact or only the best known.
func (t *Truth) Basis() Basis { return t.basis }

// Len returns the number of states listed.
func (t *Truth) Len() int { return min(t.k, len(t.states)) }

// At returns the state at a rank from 1 to Len. Ties are in bitstring order.
func (t *Truth) At(rank int) Solution { return solution(t.problem, t.states[:t.Len()][rank-1].Bits) }

func solution(problem *ising.Problem, b ising.Bits) Solution { return Solution{b, problem.Value(b)} }

// Energy returns the model's energy at a rank from 1 to Len.
func (t *Truth) Energy(rank int) float64 { return t.model.Float(t.states[:t.Len()][rank-1].Energy) }

// Optima returns the number of optimal assignments, which may exceed Len. For a
// best-known list it counts only those listed.
func (t *Truth) Optima() uint64 { return t.optima }

// Rank returns the first rank of the level that b belongs to, so 1 for any
// optimal state. It reports false if b lies above the list, or has another length.
func (t *Truth) Rank(b ising.Bits) (rank int, ok bool) {
	if b.Len() != t.model.N() {
		return 0, false
	}
	i := t.levelOf(t.state(b))
	if i == len(t.levels) {
		return 0, false
	}
	return t.levels[i].first + 1, true
}

// With returns the truth that also knows of the given states. That is t itself
// unless they beat or extend a best-known list. A [Tally] does this for every
// state that its search sees. Bits of another length are no state of the problem,
// and add nothing; [ising.Problem.Check] reports them.
func (t *Truth) With(states ...ising.Bits) *Truth {
	if t == nil || t.order == nil {
		return t
	}
	return t.with(t.statesOf(states))
}

func (t *Truth) statesOf(all []ising.Bits) (states []fixed.State) {
	for _, b := range all {
		if b.Len() == t.model.N() {
			states = append(states, t.state(b))
		}
	}
	return states
}

func (t *Truth) with(candidates []fixed.State) *Truth {
	var news []fixed.State
	for _, s := range candidates {
		if t.lacks(s) {
			news = append(news, s)
		}
	}
	if news == nil {
		return t
	}
	updated := *t
	updated.list(t.sorted(append(news, t.states...)))
	return &updated
}

// lacks reports whether listing s would change the levels.
func (t *Truth) lacks(s fixed.State) bool {
	if t.basis == Exact {
		return false
	}
	if len(t.states) > t.k {
		last := t.lastLevel()
		head := t.states[last.first]
		if t.compareLevels(s, head) > 0 || last.cut && !t.improves(s, head) {
			return false
		}
	}
	_, listed := slices.BinarySearchFunc(t.states, s, t.compare)
	return !listed
}
