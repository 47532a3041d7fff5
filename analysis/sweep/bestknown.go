package sweep

import (
	"errors"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A findLog keeps the proposals within a run's best-known list. Other runs can
// only lower that list, so these are all that can ever count as hits.
type findLog struct {
	tolerance float64
	reference *analysis.Truth
	finds     []find
	place     map[ising.Bits]int
}

func newFindLog(problem *ising.Problem, reference *analysis.Truth) *findLog {
	return &findLog{tolerance: problem.Tolerance(), reference: reference, place: map[ising.Bits]int{}}
}

func (l *findLog) add(r *search.Record, truth *analysis.Truth) {
	last := truth.Energy(truth.Len())
	ceiling := last + l.tolerance + 1e-4*(1+math.Abs(last)) // a shot's energy is slightly perturbed
	for _, shot := range r.Shots {
		if shot.Energy > ceiling {
			continue
		}
		i, known := l.place[shot.Bits]
		if !known {
			i, l.place[shot.Bits] = len(l.finds), len(l.finds)
			l.finds = append(l.finds, find{Bits: shot.Bits})
		}
		f := &l.finds[i]
		if len(f.Hits) == 0 || f.Hits[len(f.Hits)-1][0] != r.Round {
			f.Hits = append(f.Hits, [2]int{r.Round, 0})
		}
		f.Hits[len(f.Hits)-1][1] += shot.Count
	}
}

func (l *findLog) evidence(truth *analysis.Truth) *evidence {
	e := new(evidence)
	for rank := 1; rank <= l.reference.Len(); rank++ {
		e.Reference = append(e.Reference, l.reference.At(rank).Bits)
		if truth.Energy(rank) < l.reference.Energy(rank)-l.tolerance {
			e.Improved, e.NewBest = true, e.NewBest || rank == 1
		}
	}
	for _, f := range l.finds {
		if _, listed := truth.Rank(f.Bits); listed {
			e.Finds = append(e.Finds, find{f.Bits, slices.Clone(f.Hits)})
		}
	}
	return e
}

// rescore measures the best-known runs on one problem against a single list:
// the reference search's, with all that any of them found.
func rescore(problem *ising.Problem, runs []*Run) error {
	truth, err := analysis.BestKnownTruth(problem, runs[0].Best.Bits)
	if err != nil {
		return err
	}
	for _, r := range runs {
		if math.Abs(problem.Value(r.Best.Bits)-r.Best.Objective) > 1e-9*(1+math.Abs(r.Best.Objective)) {
			return errors.New("this qips generates another problem than the one that was searched; use the release that ran the sweep")
		}
		if _, err := analysis.BestKnownTruth(problem, r.counts.Evidence.Reference...); err != nil {
			return err
		}
		states := append(slices.Clone(r.counts.Evidence.Reference), r.Best.Bits)
		for _, f := range r.counts.Evidence.Finds {
			states = append(states, f.Bits)
		}
		truth = truth.With(states...)
	}
	for _, r := range runs {
		r.rescore(problem, truth)
	}
	return nil
}

// rescore replays the finds, a round to a record, so that a tally does the counting.
func (r *Run) rescore(problem *ising.Problem, truth *analysis.Truth) {
	params, best := search.Defaults(), search.Member{Bits: r.Best.Bits}
	shots := make([][]search.Shot, len(r.Rounds))
	for _, f := range r.counts.Evidence.Finds {
		for _, hit := range f.Hits {
			shots[hit[0]-1] = append(shots[hit[0]-1], search.Shot{Bits: f.Bits, Count: hit[1]})
		}
	}
	t := analysis.NewTally(problem, &search.State{Params: &params, Frontier: []search.Member{best}})
	t.SetTruth(truth)
	lowered := math.Abs(truth.At(1).Objective - r.Optimum)
	for round := range r.Rounds {
		t.Add(&search.Record{Params: &params, Round: round + 1, Seed: search.Seed{Member: best}, Shots: shots[round]})
		r.Rounds[round].Excess += lowered
		for i, k := range topSizes {
			r.Rounds[round].setTop(i, t.Top(k, round+1))
		}
	}
	r.score(t)
}
