package finding

import (
	"cmp"
	"context"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
)

// A Runner answers questions that have been through [Runner.Fit], and keeps each finding as it grows.
// None of its fields changes a result.
type Runner struct {
	Store    *Store
	Unlisted bool // cache the runs, but keep no finding, which would give an exercise away

	// As in [tune.Trials].
	Truth     *analysis.Truth
	Threads   int
	Memory    uint64
	FreeCores func() int
}

func (r Runner) trials(q Question) tune.Trials {
	trials := tune.Trials{
		Cases: q.cases(), Measure: q.Measure, Seed: q.Seed,
		Threads: r.Threads, Memory: r.Memory, FreeCores: r.FreeCores, Store: r.Store.Store,
	}
	if trials.Cases == nil {
		trials.Problem, trials.Truth = q.Problem, r.Truth
	}
	return trials
}

// Seconds estimates one search with each of some settings, at the question's budget and on one core.
func (r Runner) Seconds(ctx context.Context, q Question, settings ...search.Params) (float64, error) {
	var short []search.Params
	for _, p := range settings {
		short = append(short, q.shortened(p))
	}
	return r.trials(q).Seconds(ctx, short...)
}

// UsualPairs is the most that a verdict has, unless its question has a Count.
const UsualPairs = 200

// Judge is [tune.Comparison.Run], with a winner confirmed.
func (r Runner) Judge(ctx context.Context, q Question, watch func(tune.Verdict)) (tune.Verdict, error) {
	k := r.keeper(q)
	defer k.flush()
	return tune.Comparison{
		Trials: r.trials(q), Baseline: q.shortened(q.Baseline), Settings: q.shortened(q.Settings),
		Confirm: true, MaxPairs: cmp.Or(q.Count, UsualPairs),
		Watch: func(v tune.Verdict) {
			k.keep(k.ofVerdict(v))
			watch(v)
		},
	}.Run(ctx)
}

// Scan is [tune.Scan.Run].
func (r Runner) Scan(ctx context.Context, q Question, limit time.Duration, watch func(tune.Curve)) error {
	k := r.keeper(q)
	defer k.flush()
	_, err := tune.Scan{
		Trials: r.trials(q), Settings: q.shortened(q.Settings), Key: q.Key, MaxTime: limit,
		Watch: func(curve tune.Curve) {
			if f, ok := k.ofScan(curve); ok {
				k.keep(f)
			}
			watch(curve)
		},
	}.Run(ctx)
	return err
}

// Tuning is the one that [Runner.Tune] runs.
func (r Runner) Tuning(q Question) tune.Tuning {
	return tune.Tuning{Trials: r.trials(q), Start: q.shortened(q.Settings), Runs: q.Count}
}

// Tune is [tune.Tuning.Run]. Its states have the short budget, which [Question.Lengthened] undoes.
func (r Runner) Tune(ctx context.Context, q Question, watch func(tune.Tuned)) (tune.Tuned, error) {
	k, tuning := r.keeper(q), r.Tuning(q)
	defer k.flush()
	tuning.Watch = func(t tune.Tuned) {
		if t.Runs > 0 {
			k.keep(k.ofTuning(t))
		}
		watch(t)
	}
	tuned, err := tuning.Run(ctx)
	if tuned.Gain.Done { // which is not watched if the start stays the best
		k.keep(k.ofTuning(tuned))
	}
	return tuned, err
}

// SecondsLeft goes by the pace of the searches that a tuning has really run.
func SecondsLeft(t tune.Tuned, elapsed time.Duration) float64 {
	return elapsed.Seconds() * float64(t.Planned-t.Runs) / float64(max(t.Runs-t.Reused, 1))
}

// KeepRaces returns a function that keeps the races of the Compare screen so far, and one to call after the last.
func (r Runner) KeepRaces(q Question, lineup []sweep.Contender) (keep func([][]*sweep.Run), flush func()) {
	q.Share, q.Measure = 1, tune.MeasureFor(q.Problem)
	q.Baseline, q.Settings = lineup[0].Params, lineup[0].Params
	k := r.keeper(q, lineup...)
	return func(races [][]*sweep.Run) { k.keep(k.ofRaces(lineup, races)) }, k.flush
}

// A keeper saves one finding as it grows, at most once a second. Its runs are cached as each ends.
type keeper struct {
	Runner
	blank   Finding
	unsaved *Finding
	savedAt time.Time
}

func (r Runner) keeper(q Question, lineup ...sweep.Contender) *keeper {
	return &keeper{Runner: r, blank: New(q, lineup...)}
}

func (k *keeper) keep(f Finding) {
	if k.Unlisted {
		return
	}
	k.unsaved = &f
	if time.Since(k.savedAt) > time.Second {
		k.flush()
	}
}

func (k *keeper) flush() {
	if k.unsaved != nil {
		k.Store.keep(*k.unsaved)
		k.unsaved, k.savedAt = nil, time.Now()
	}
}
