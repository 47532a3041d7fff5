package tweak

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	// settleTime lets a held arrow key pass through values without starting on any.
	settleTime = 100 * time.Millisecond
	// A pair that takes slowPair seconds brings the offer of a stand-in, and one of costlyPair is not run unasked.
	slowPair, costlyPair = 1.0, 6.0
	// workLimit ends an unasked verdict that is no longer too early.
	workLimit = 2 * time.Minute
	// mostThreads keeps a large machine quiet, since nobody has asked for the work.
	mostThreads = 4
	// remembered is how many finished verdicts are kept, so that going back to a value costs nothing.
	remembered = 100
)

// A question is all that a verdict depends on.
type question struct {
	basis
	baseline, settings search.Params
	patient            bool // the user has asked for it, whatever it costs
}

// An answer is a verdict so far, or why there is none.
type answer struct {
	tune.Verdict
	history []interval // after each pair
	seconds float64    // for one more pair, estimated
	costly  bool       // so none was run
	ended   bool
	err     error
}

type interval struct{ mean, margin float64 }

// A judge keeps a verdict on the user's settings.
type judge struct {
	method *method
	off    bool
	insist question // the one that the user has asked for despite its cost

	question
	answer
	known map[question]answer
	job   job.Job
	held  atomic.Bool // the replicates are to wait, since other work needs the cores
}

// hidden reports whether a verdict could give away the answer of a scenario.
func hidden(env *ui.Env) bool { return env.Run.Setup().Exercise != nil }

func (q question) changed() bool { return q.settings != q.baseline }

// follow starts on the present question, if that is a new one.
func (j *judge) follow(env *ui.Env, otherWork bool) tea.Cmd {
	q := question{basis: j.method.basis(), baseline: env.Baseline(), settings: env.Run.Wanted()}
	q.patient = q == j.insist
	unasked := !q.patient && !q.isStandIn
	j.held.Store(otherWork || unasked && env.Run.Behind())
	if q != j.question {
		j.job.Cancel()
		j.question, j.answer = q, j.known[q]
	}
	if j.off || hidden(env) {
		j.job.Cancel()
		j.answer = j.known[q]
		return nil
	}
	if !q.changed() || j.ended || j.job.Busy() || env.Run.Restarting() || !q.ready(env) {
		return nil
	}
	trials := q.trials(env, verdictSeed, min(max(cores/2, 1), mostThreads))
	held := &j.held
	return job.Stream(&j.job, func(ctx context.Context, send func(answer)) {
		last := q.judge(ctx, trials, held, send)
		last.ended = true
		send(last)
	})
}

func (j *judge) receive(msg tea.Msg) tea.Cmd {
	report, ok := msg.(job.Report[answer])
	if !ok {
		return nil
	}
	answers, next := report.Take(&j.job)
	if len(answers) == 0 {
		return next
	}
	j.answer = answers[len(answers)-1]
	if j.ended && j.Difference.Runs > 0 {
		if j.known == nil || len(j.known) == remembered {
			j.known = map[question]answer{}
		}
		j.known[j.question] = j.answer
	}
	return next
}

// judge runs the pairs, and sends the answer after each.
func (q question) judge(ctx context.Context, trials tune.Trials, held *atomic.Bool, send func(answer)) (a answer) {
	sleep(ctx, settleTime)
	seconds, err := trials.Seconds(ctx, q.baseline, q.settings)
	a.seconds = seconds / float64(trials.Threads)
	a.costly = a.seconds > costlyPair && !q.patient
	if err != nil || a.costly {
		a.err = err
		return a
	}
	send(a)
	waitWhile(ctx, held)

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	deadline := time.Now().Add(workLimit)
	comparison := tune.Comparison{Trials: trials, Baseline: q.baseline, Settings: q.settings}
	comparison.Watch = func(v tune.Verdict) {
		a.Verdict = v
		a.history = append(a.history, interval{v.Difference.Mean, v.Margin})
		send(a)
		switch {
		case v.Done:
		case !q.patient && v.Outcome != tune.TooEarly && time.Now().After(deadline):
			stop()
		default:
			deadline = deadline.Add(waitWhile(ctx, held)) // no pair starts until Watch returns
		}
	}
	if _, err := comparison.Run(ctx); !errors.Is(err, context.Canceled) {
		a.err = err
	}
	return a
}

// waitWhile returns how long it waited.
func waitWhile(ctx context.Context, held *atomic.Bool) time.Duration {
	start := time.Now()
	for held.Load() && ctx.Err() == nil {
		sleep(ctx, settleTime)
	}
	return time.Since(start)
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
