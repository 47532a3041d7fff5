package tweak

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	// settleTime lets a held arrow key pass through values without starting on any.
	settleTime = 100 * time.Millisecond
	// A pair that takes costlyPair seconds, even on a short budget, is not run unasked.
	costlyPair = 6.0
	// workLimit, in estimated seconds, ends an unasked verdict that is no longer too early.
	workLimit = 180.0
	// mostThreads is the most that unasked work takes from a run that is under way.
	mostThreads = 4
	// remembered is how many finished verdicts are kept, so that going back to a value costs nothing.
	remembered = 100
)

// A question is all that a verdict depends on.
type question struct {
	finding.Question
	patient bool // the user has asked for it, whatever it costs
}

// An answer is a verdict so far, or why there is none.
type answer struct {
	tune.Verdict
	fitted  finding.Question // with its share of the budget and its measure, once those are known
	history []interval       // after each pair
	seconds float64          // for one more pair, estimated
	costly  bool             // so none was run
	ended   bool
	err     error
}

// cutShort reports whether the limit on unasked work ended it.
func (a answer) cutShort() bool { return a.ended && a.err == nil && a.Races != nil && !a.Done }

type interval struct{ mean, margin float64 }

// A judge keeps a verdict on the user's settings.
type judge struct {
	method *method
	off    bool
	insist question // the one that the user has asked for despite its cost

	asked question
	answer
	known map[question]answer
	job   job.Job
	free  atomic.Int32 // the cores that other work leaves to the replicates
}

// hidden reports whether a verdict could give away the answer of a scenario.
func hidden(env *ui.Env) bool { return env.Run.Setup().Exercise != nil }

func (j *judge) changed() bool { return j.asked.Settings != j.asked.Baseline }

// follow starts on the present question, if that is a new one.
func (j *judge) follow(env *ui.Env, otherWork bool) tea.Cmd {
	q := question{Question: j.method.question(env, finding.Verdict)}
	q.patient = q == j.insist
	if j.free.Store(int32(leftByTheRun(env))); otherWork || !q.patient && env.Run.Behind() {
		j.free.Store(0)
	}
	if q != j.asked {
		j.job.Cancel()
		j.asked, j.answer = q, j.known[q]
	}
	if j.off || hidden(env) {
		j.job.Cancel()
		j.answer = j.known[q]
		return nil
	}
	if !j.changed() || j.ended || j.job.Busy() || env.Run.Restarting() || !ready(env, q.Question) {
		return nil
	}
	r := runner(env, &j.free)
	return job.Stream(&j.job, func(ctx context.Context, send func(answer)) {
		last := q.judge(ctx, r, send)
		last.ended = true
		send(last)
	})
}

// leftByTheRun is the cores that a verdict may take.
func leftByTheRun(env *ui.Env) int {
	if env.Run.Running() {
		return min(max(cores/2, 1), mostThreads)
	}
	return cores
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
		j.known[j.asked] = j.answer
	}
	return next
}

// judge runs the pairs, and sends the answer after each.
func (q question) judge(ctx context.Context, r finding.Runner, send func(answer)) (a answer) {
	sleep(ctx, settleTime)
	if a.fitted, a.err = r.Fit(ctx, q.Question); a.err == nil {
		a.seconds, a.err = r.Seconds(ctx, a.fitted, q.Baseline, q.Settings)
	}
	a.seconds /= float64(r.Threads)
	if a.costly = a.seconds > costlyPair && !q.patient; a.err != nil || a.costly {
		return a
	}
	send(a)

	ctx, stop := context.WithCancel(ctx)
	defer stop()
	_, err := r.Judge(ctx, a.fitted, func(v tune.Verdict) {
		if a.Verdict = v; v.Difference.Runs == 1 { // the fresh pairs start a picture of their own
			a.history = nil
		}
		a.history = append(a.history, interval{v.Difference.Mean, v.Margin})
		send(a)
		newPairs := float64(v.Difference.Runs+v.FirstLook.Runs) - float64(v.Reused)/2
		if !v.Done && !q.patient && v.Difference.Runs >= sweep.FewestPairs && newPairs*a.seconds > workLimit {
			stop()
		}
	})
	if !errors.Is(err, context.Canceled) {
		a.err = err
	}
	return a
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
