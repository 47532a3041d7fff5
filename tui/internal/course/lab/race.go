package lab

import (
	"cmp"
	"context"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A race is on test problems from the paper's six families in turn. They are large enough that guessing
// falls behind, and small enough to search while a page turns.
const (
	RaceBits     = 16
	RaceProblems = 6
	RaceRounds   = 4 // of the paper's 16; with all of them, most searches find nearly everything
)

// Results are those of one kind of search on the test problems.
type Results struct {
	Mode search.Mode
	// Means over the problems, after each circuit.
	Found            []float64 // of the 100 best states
	HitRate, NewRate []float64 // the share of proposals in the top 10, with and without returns of the seed

	Finals []float64 // the states found on each problem
}

// Coverage is the number of the 100 best states found in the end.
func (r *Results) Coverage() float64 { return r.Found[len(r.Found)-1] }

// Hits is the final hit rate.
func (r *Results) Hits() float64 { return r.HitRate[len(r.HitRate)-1] }

// NewHits is the final hit rate without returns of the seed.
func (r *Results) NewHits() float64 { return r.NewRate[len(r.NewRate)-1] }

// Returns is the share of the hits that are returns of the seed.
func (r *Results) Returns() float64 { return 1 - r.NewHits()/r.Hits() }

// A Lead is a difference in states found, paired by problem.
type Lead struct {
	sweep.Stat
	Each      []float64
	Low, High float64 // the ends of its margin
}

// Over is the lead over another search, on the same problems.
func (r *Results) Over(other *Results) Lead {
	each := floats.SubTo(make([]float64, len(r.Finals)), r.Finals, other.Finals)
	lead := sweep.MeanOf(each)
	return Lead{lead, each, lead.Mean - lead.Margin(), lead.Mean + lead.Margin()}
}

// Race searches so many test problems for [RaceRounds] with the paper's parameters, after a change.
func (l *Lab) Race(ctx context.Context, problems int, change func(*search.Params)) (*Results, error) {
	p := search.Defaults()
	p.Rounds = RaceRounds
	change(&p)
	each, err := l.races.results(ctx, entrant{p, cmp.Or(l.raceSeed, l.RandomSeed())}, problems)
	if err != nil {
		return nil, err
	}
	curve := func() []float64 { return make([]float64, p.Budget(RaceBits)) }
	mean := &Results{Mode: p.Mode, Found: curve(), HitRate: curve(), NewRate: curve()}
	for _, one := range each {
		floats.AddScaled(mean.Found, 1/float64(problems), one.Found)
		floats.AddScaled(mean.HitRate, 1/float64(problems), one.HitRate)
		floats.AddScaled(mean.NewRate, 1/float64(problems), one.NewRate)
		mean.Finals = append(mean.Finals, one.Coverage())
	}
	return mean, nil
}

// A raceCache keeps the results on each problem so far, since several pages share them.
type raceCache struct {
	sync.Mutex
	known map[entrant][]Results
}

// An entrant is all that the results of a race depend on.
type entrant struct {
	params     search.Params
	randomSeed uint64
}

func (c *raceCache) results(ctx context.Context, e entrant, problems int) ([]Results, error) {
	c.Lock()
	defer c.Unlock()
	replicates := sweep.Replicates{
		Cases: sweep.Cases(ising.FamilyNames(), []int{RaceBits}), Seed: e.randomSeed,
		Threads: 1, Unranked: true, KeepTallies: true,
	}
	contender, done := sweep.Contender{Name: string(e.params.Mode), Params: e.params}, len(c.known[e])
	if done < problems {
		err := replicates.Run(ctx, []sweep.Contender{contender}, done, problems-done, func(runs []*sweep.Run) bool {
			c.known[e] = append(c.known[e], curvesOf(runs[0]))
			return true
		})
		if err != nil {
			return nil, err
		}
	}
	return c.known[e][:problems], nil
}

func curvesOf(run *sweep.Run) (r Results) {
	for circuit := 1; circuit <= run.Circuits; circuit++ {
		top := run.Tally.Top(10, circuit)
		r.HitRate, r.NewRate = append(r.HitRate, top.HitRate), append(r.NewRate, top.NewHitRate)
		r.Found = append(r.Found, float64(run.Tally.Top(100, circuit).Found))
	}
	return r
}
