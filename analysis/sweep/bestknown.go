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
	slack     bool // a shot's energy may be far above that of its solution
	reference *analysis.Truth
	finds     []find
	place     map[ising.Bits]int
}

func newFindLog(problem *ising.Problem, reference *analysis.Truth) *findLog {
	return &findLog{
		tolerance: problem.Tolerance(), slack: problem.SlackBits() > 0,
		reference: reference, place: map[ising.Bits]int{},
	}
}

func (l *findLog) add(r *search.Record, truth *analysis.Truth) {
	last := truth.Energy(truth.Len())
	ceiling := last + l.tolerance + 1e-4*(1+math.Abs(last)) // a shot's energy is slightly perturbed
	for _, shot := range r.Shots {
		listed := shot.Energy <= ceiling
		if !listed && l.slack {
			_, listed = truth.Rank(shot.Bits)
		}
		if !listed {
			continue
		}
		i, known := l.place[shot.Bits]
		if !known {
			i, l.place[shot.Bits] = len(l.finds), len(l.finds)
			l.finds = append(l.finds, find{Bits: shot.Bits, First: r.Circuit})
		}
		f := &l.finds[i]
		f.Hits = addHits(f.Hits, r.Round, shot.Count)
		if shot.Bits == r.Seed.Bits {
			f.Returns = addHits(f.Returns, r.Round, shot.Count)
		}
	}
}

func addHits(hits [][2]int, round, count int) [][2]int {
	if len(hits) == 0 || hits[len(hits)-1][0] != round {
		return append(hits, [2]int{round, count})
	}
	hits[len(hits)-1][1] += count
	return hits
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
			e.Finds = append(e.Finds, find{f.Bits, slices.Clone(f.Hits), f.First, slices.Clone(f.Returns)})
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

// replay tallies some of the hits of the finds, so that a tally does the counting.
// A hit is a pair of a step, from 1, and a count. Each step becomes one record.
func (r *Run) replay(
	problem *ising.Problem, truth *analysis.Truth, steps int, hits func(find) [][2]int,
) *analysis.Tally {
	params, best := search.Defaults(), search.Member{Bits: r.Best.Bits}
	shots := make([][]search.Shot, steps)
	for _, f := range r.counts.Evidence.Finds {
		for _, hit := range hits(f) {
			shots[hit[0]-1] = append(shots[hit[0]-1], search.Shot{Bits: f.Bits, Count: hit[1]})
		}
	}
	t := analysis.NewTally(problem, &search.State{Params: &params, Frontier: []search.Member{best}})
	t.SetTruth(truth)
	for step := range steps {
		t.Add(&search.Record{Params: &params, Round: step + 1, Seed: search.Seed{Member: best}, Shots: shots[step]})
	}
	return t
}

func (r *Run) rescore(problem *ising.Problem, truth *analysis.Truth) {
	hits := r.replay(problem, truth, len(r.Rounds), func(f find) [][2]int { return f.Hits })
	lowered := math.Abs(truth.At(1).Objective - r.Optimum)
	for round := range r.Rounds {
		r.Rounds[round].Excess += lowered
		for i, k := range topSizes {
			r.Rounds[round].setTop(i, hits.Top(k, round+1))
		}
	}
	r.score(hits)

	p := r.counts.Pace
	if p == nil {
		return
	}
	returns := r.replay(problem, truth, len(r.Rounds), func(f find) [][2]int { return f.Returns })
	for round := range r.Rounds {
		for i, k := range topSizes {
			newHits := hits.Top(k, round+1).Hits - returns.Top(k, round+1).Hits
			p.Rounds[round].NewHitRate[i] = float64(newHits) / float64(r.Rounds[round].Proposals)
		}
	}
	if len(r.Rounds) > 0 {
		firsts := r.replay(problem, truth, r.Circuits, func(f find) [][2]int { return [][2]int{{f.First, 1}} })
		p.rescoreTimes(firsts, r.lastRound().Proposals/r.Circuits)
	}
	p.lowerGround(truth.Energy(1), problem.Tolerance())
}

// rescoreTimes takes a tally of each find's first hit. All the circuits of a
// sweep's run have the same number of proposals, so each has the same weight.
func (p *pace) rescoreTimes(firsts *analysis.Tally, shots int) {
	circuits := firsts.Circuits()
	p.FirstHit, p.Area = analysis.FirstHit{Proposals: circuits * shots}, [3]float64{}
	for i, k := range topSizes {
		var before float64
		for circuit := 1; circuit <= circuits; circuit++ {
			after := firsts.Top(k, circuit).Coverage
			p.Area[i] += (before + after) / 2 / float64(circuits)
			if k == 1 && after > before {
				p.FirstHit = analysis.FirstHit{Reached: true, Proposals: circuit * shots}
			}
			before = after
		}
	}
}

// lowerGround measures the gaps from a new best-known energy.
func (p *pace) lowerGround(ground, tolerance float64) {
	if ground >= p.Ground-tolerance || ground == 0 {
		return
	}
	lowered := func(gap float64) float64 { return (p.Ground + gap*math.Abs(p.Ground) - ground) / math.Abs(ground) }
	p.MeanGap = lowered(p.MeanGap)
	for i, round := range p.Rounds {
		p.Rounds[i].Gap = lowered(round.Gap)
	}
	p.Ground = ground
}
