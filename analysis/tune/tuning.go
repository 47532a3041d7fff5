package tune

import (
	"cmp"
	"context"
	"fmt"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// The budget of a [Tuning], in searches.
const (
	DefaultRuns = 6000
	LeastRuns   = 100
	mostRuns    = 1_000_000
)

// A Tuning searches for better settings with CMA-ES, and then tests them against
// the start on replicates that it never tuned on. The mode, the shots and the
// number of proposals stay as they are. Its cases must all have one size.
type Tuning struct {
	Trials
	Start search.Params
	Runs  int // searches in all, a tenth of them for the test; 0 means [DefaultRuns]

	Watch func(Tuned) // if set, is told of each step
}

// Tuned is the state of a tuning.
type Tuned struct {
	Best search.Params // so far; the start, until the first generation ends

	Runs, Planned int // searches done, and in all
	Reused        int // of those done, the searches that the store had
	Generations   int // of the optimizer, finished

	// Gain compares Best with the start on fresh replicates. It has no pairs until
	// the optimizer has finished, and is Done when the tuning is.
	Gain Verdict
}

// Run returns the last state. With an error, such as that of ctx, it still has
// the best settings so far.
func (t Tuning) Run(ctx context.Context) (Tuned, error) {
	state := Tuned{Best: t.Start}
	measure, err := t.checkTuning()
	if err != nil {
		return state, err
	}
	test := Comparison{Trials: t.Trials, Baseline: t.Start, Settings: t.Start}
	state.Gain = test.newPairs(measure).Verdict
	replicates, err := t.replicates().WithTruths(ctx, 0, 0)
	if err != nil {
		return state, err
	}
	report := func() {
		if t.Watch != nil {
			t.Watch(state)
		}
	}

	runs := cmp.Or(t.Runs, DefaultRuns)
	pairs := max(runs/20, sweep.FewestPairs)
	o := newOptimizer(replicates, measure, newSpace(t.Start, t.n()), runs-2*pairs)
	state.Planned = o.runs() + 2*pairs
	err = o.run(ctx, func() {
		state.Runs, state.Generations, state.Best = o.spent, len(o.centres), o.best()
		state.Reused = o.reused
		report()
	})
	if err != nil {
		return state, err
	}

	test.Truth, test.Settings, test.MaxPairs = replicates.Truth, state.Best, pairs
	test.Watch = func(v Verdict) {
		state.Gain = v
		state.Runs, state.Reused = state.Runs+2, o.reused+v.Reused
		report()
	}
	state.Gain, err = test.run(ctx, pairs)
	return state, err
}

func (t Tuning) checkTuning() (sweep.Measure, error) {
	measure, err := t.check(t.Start)
	switch {
	case err != nil:
		return measure, err
	case measure.Better == sweep.Neither:
		return measure, fmt.Errorf("%s only describes a run, so neither way is better; tune a measure such as %s",
			measure.Key, t.defaultMeasure())
	case t.Runs != 0 && (t.Runs < LeastRuns || t.Runs > mostRuns):
		return measure, fmt.Errorf("a tuning cannot have %d runs; give from %d to %d", t.Runs, LeastRuns, mostRuns)
	case newSpace(t.Start, t.n()).knobs == nil:
		return measure, fmt.Errorf("the mode %s has no parameter to tune; choose another", t.Start.Mode)
	}
	for _, c := range t.Cases {
		if c.N != t.n() {
			return measure, fmt.Errorf("a tuning keeps one budget, so it cannot mix n = %d and %d; give one size",
				c.N, t.n())
		}
	}
	return measure, nil
}

// Seconds estimates what the tuning takes on its threads, as [Trials.Seconds] does.
// It fails for whatever would keep Run from starting.
func (t Tuning) Seconds(ctx context.Context) (float64, error) {
	if _, err := t.checkTuning(); err != nil {
		return 0, err
	}
	each, err := t.Trials.Seconds(ctx, t.Start)
	return each * float64(cmp.Or(t.Runs, DefaultRuns)) / float64(parallel.Pool{Threads: t.Threads}.Workers()), err
}
