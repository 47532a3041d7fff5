// Package tune finds out which parameters are better, from matched replicates
// on the built-in simulator. It never uses an outside sampler.
//
// [Trials] say what to run on and what to measure. A [Comparison] of two settings
// gives a [Verdict] that stays valid while it is watched, a [Scan] gives a measure
// against one parameter, and a [Tuning] searches many parameters at once.
//
// Each has a Run method that reports as it goes, and a Watch function that is
// called from other goroutines, one call at a time. Apart from a time limit, no
// result depends on the number of threads.
package tune

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Trials are an endless supply of replicates. Within one, every setting gets the
// same problem and random seed.
type Trials struct {
	// Give one Problem, on which only the random seed varies, or else Cases, which
	// take turns to give a new instance as they do in a sweep.
	Problem *ising.Problem
	Cases   []sweep.Case

	Truth   *analysis.Truth // of Problem; if nil, it is found first
	Measure string          // a key of [sweep.Measures]; "" means [DefaultMeasure], or [MeasureFor] the Problem
	Seed    uint64          // from which the replicates derive theirs

	Threads int    // 0 means all cores, and 1 leaves the others free
	Memory  uint64 // the budget in bytes; 0 means all that is available
}

// DefaultMeasure returns the key of a measure that tells settings apart at n
// variables. Coverage reaches 1 on small problems, and 0 on large ones.
func DefaultMeasure(n int) string {
	const smallestUnsaturated = 15
	switch {
	case n < smallestUnsaturated:
		return "top100_area"
	case analysis.Enumerable(n):
		return "top100_coverage"
	}
	return "mean_gap"
}

// MeasureFor is [DefaultMeasure] for one problem. A user's objective may hold penalties, which swell
// the scale of the relative gap until it hides any difference, so a large one is judged in its own units.
func MeasureFor(p *ising.Problem) string {
	n := p.N() - p.SlackBits()
	if !analysis.Enumerable(n) && p.Family == nil && p.Kind != ising.MaxCut {
		return "best_gap"
	}
	return DefaultMeasure(n)
}

func (t Trials) defaultMeasure() string {
	if t.Problem != nil {
		return MeasureFor(t.Problem)
	}
	return DefaultMeasure(t.n())
}

// n returns the largest size.
func (t Trials) n() (n int) {
	if t.Problem != nil {
		return t.Problem.N()
	}
	for _, c := range t.Cases {
		n = max(n, c.N)
	}
	return n
}

// check returns the measure, if the trials and all the settings can be run.
func (t Trials) check(settings ...search.Params) (sweep.Measure, error) {
	switch {
	case (t.Problem == nil) == (len(t.Cases) == 0):
		return sweep.Measure{}, errors.New("trials need either a problem or cases; give one of them")
	case t.Threads < 0:
		return sweep.Measure{}, fmt.Errorf("trials cannot run on %d threads; use 0 for all cores", t.Threads)
	}
	if t.Problem != nil {
		if err := t.Problem.Check(); err != nil {
			return sweep.Measure{}, err
		}
	}
	for _, p := range settings {
		if err := p.Validate(); err != nil {
			return sweep.Measure{}, err
		}
	}
	return sweep.FindMeasure(cmp.Or(t.Measure, t.defaultMeasure()))
}

// withTruth finds the truth of a single problem, once for all its replicates.
func (t Trials) withTruth(ctx context.Context) (_ Trials, err error) {
	if t.Problem != nil && t.Truth == nil {
		t.Truth, err = analysis.FindTruth(ctx, t.Problem, analysis.TruthOptions{Threads: t.Threads})
	}
	return t, err
}

// race returns the replicate with a number from 0, as yet without contenders.
func (t Trials) race(number int) (sweep.Race, error) {
	race := sweep.Race{Threads: 1, Unranked: true}
	race.Memory = max(cmp.Or(t.Memory, sim.AvailableMemory())/uint64(t.pool().Workers()), 1)
	if t.Problem != nil {
		const numberBits = 21 // keeps a seed exact in JSON
		race.Problem, race.Truth = t.Problem, t.Truth
		race.Seed = sweep.InstanceSeed(t.Seed, sweep.Case{}, 0)<<numberBits + uint64(number)
		return race, nil
	}
	c, instance := t.Cases[number%len(t.Cases)], 1+number/len(t.Cases)
	family, err := ising.NamedFamily(c.Family, c.N, instance)
	if err != nil {
		return race, err
	}
	race.Seed = sweep.InstanceSeed(t.Seed, c, instance)
	race.Problem, err = family.Generate()
	return race, err
}

func (t Trials) pool() parallel.Pool { return parallel.Pool{Threads: t.Threads} }

func withSettings(race sweep.Race, settings []search.Params) sweep.Race {
	for _, p := range settings {
		race.Contenders = append(race.Contenders, sweep.Contender{Name: string(p.Mode), Params: p})
	}
	return race
}

// errEnough ends a series of replicates early, and is no failure.
var errEnough = errors.New("enough replicates")

// replicate runs count races side by side. It gives their runs to use in order,
// one race at a time, until use returns an error.
func (t Trials) replicate(
	ctx context.Context, count int, race func(number int) (sweep.Race, error),
	settings []search.Params, use func(runs []*sweep.Run) error,
) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		mu      sync.Mutex
		waiting = map[int][]*sweep.Run{}
		next    int
	)
	err := t.pool().Run(ctx, count, func(_, number int) {
		var runs []*sweep.Run
		r, err := race(number)
		if err == nil {
			runs, err = withSettings(r, settings).Run(ctx)
		}
		if err != nil {
			stop(err)
			return
		}
		mu.Lock()
		defer mu.Unlock()
		waiting[number] = runs
		for ; waiting[next] != nil && ctx.Err() == nil; next++ {
			if err := use(waiting[next]); err != nil {
				stop(err)
			}
			delete(waiting, next)
		}
	})
	if errors.Is(err, errEnough) {
		return nil
	}
	return err
}

func approximate(runs []*sweep.Run, settings []search.Params) bool {
	for i, run := range runs {
		if run.Engine.Approximate() || settings[i].Truncated && settings[i].Mode.Measures() {
			return true
		}
	}
	return false
}

func lacks(m sweep.Measure) error {
	return fmt.Errorf("%s is not measured in a mode without a controller; choose another measure", m.Key)
}
