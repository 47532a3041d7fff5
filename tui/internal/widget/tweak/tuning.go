package tweak

import (
	"cmp"
	"context"
	"fmt"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/files"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var efforts = []struct {
	name string
	runs int
}{{"quick", 500}, {"fair", 2000}, {"thorough", tune.DefaultRuns}}

// A tuner is the dialog that tunes many parameters. It keeps its result while it is closed.
type tuner struct {
	method *method
	effort int
	cost   job.Lazy[finding.Question, estimate]

	started *ising.Problem // on screen when the tuning began; nil while the effort is being chosen
	plan    finding.Question
	tuned
	job job.Job
}

// An estimate is a question with its budget and measure, and the seconds that one search adds.
type estimate struct {
	fitted  finding.Question
	seconds float64
}

// tuned is a tuning's state, and the time that it has taken.
type tuned struct {
	tune.Tuned
	fitted  finding.Question
	elapsed time.Duration
	err     error
}

func (t *tuner) open(env *ui.Env) tea.Msg {
	if t.started != env.Run.Problem() {
		t.started = nil
	}
	return ui.Open(t)
}

// Update implements ui.Model.
func (t *tuner) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	t.cost.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return nil, t.estimate(env)
	case ui.KeyMsg:
		return t.press(env, msg)
	case job.Report[tuned]:
		states, next := msg.Take(&t.job)
		if len(states) > 0 {
			t.tuned = states[len(states)-1]
		}
		return nil, next
	}
	return nil, nil
}

func (t *tuner) estimate(env *ui.Env) tea.Cmd {
	if t.started != nil {
		return nil
	}
	t.plan = t.method.question(env, finding.Tuning)
	if t.estimated() {
		return nil
	}
	r, q := runner(env, &t.method.asked), t.plan
	return t.cost.Want(q, func(ctx context.Context) (e estimate, err error) {
		q.Count = tune.LeastRuns
		if e.fitted, err = r.Fit(ctx, q); err == nil {
			e.seconds, err = r.Tuning(e.fitted).Seconds(ctx)
		}
		e.seconds /= tune.LeastRuns
		return e, err
	})
}

// question has its budget and its measure, as soon as those are known.
func (t *tuner) question() finding.Question {
	switch {
	case t.started != nil:
		return t.fitted
	case t.estimated():
		return cmp.Or(t.cost.Value.fitted, t.plan)
	}
	return t.plan
}

func (t *tuner) estimated() bool { return t.cost.Ready && t.cost.For == t.plan }

func (t *tuner) press(env *ui.Env, press ui.KeyMsg) (tea.Msg, tea.Cmd) {
	switch {
	case t.job.Busy() && press.Action == ui.Cancel:
		t.job.Cancel()
		if t.Generations == 0 {
			t.started = nil
		}
	case t.job.Busy():
	case press.Action == ui.Cancel:
		t.cost.Cancel()
		return ui.Close(t), nil
	case t.started != nil:
		return t.useResult(env, press), nil
	case press.Action == ui.Accept && !(t.estimated() && t.cost.Err != nil):
		q := t.plan
		q.Count = efforts[t.effort].runs
		return nil, t.start(env, q)
	default:
		t.effort = ui.Move(t.effort, press.Action, len(efforts), len(efforts))
		return pass(env, press, measureAction, budgetAction, familyAction), nil
	}
	return nil, nil
}

func (t *tuner) start(env *ui.Env, q finding.Question) tea.Cmd {
	t.cost.Cancel()
	r := runner(env, &t.method.asked)
	t.started, t.tuned = env.Run.Problem(), tuned{Tuned: tune.Tuned{Best: q.Settings}, fitted: q}
	return job.Stream(&t.job, func(ctx context.Context, send func(tuned)) {
		began, state := time.Now(), tune.Tuned{Best: q.Settings}
		q, err := r.Fit(ctx, q)
		if err == nil {
			state, err = r.Tune(ctx, q, func(state tune.Tuned) { send(tuned{state, q, time.Since(began), nil}) })
		}
		send(tuned{state, q, time.Since(began), err})
	})
}

func (t *tuner) useResult(env *ui.Env, press ui.KeyMsg) tea.Msg {
	setup := With(env, t.result())
	setup.Changes = nil
	switch {
	case press.Action == ui.Reset:
		t.started = nil
	case t.Generations == 0:
	case press.Action == ui.Accept:
		return ui.Close(t, ui.RestartMsg{Setup: setup})
	case env.Keys.Lookup(press.Press, keys.Global).Action == "save":
		setup.Note = fmt.Sprintf("Tuned for %s on %s, in %d searches.\nGain on new %s: %s.",
			t.fitted.Measure, scope(t.fitted), t.Runs, t.fitted.Fresh(), t.gain(tune.Verdict.Finding))
		return files.SaveSettings(env, "the tuned settings", "-tuned", setup.Settings)
	}
	return pass(env, press)
}

// result is the best settings, for the whole budget.
func (t *tuner) result() search.Params { return t.fitted.Lengthened(t.Best) }

func (t *tuner) gain(write func(tune.Verdict) string) string {
	if t.Gain.Difference.Runs == 0 && !t.Gain.Done {
		return "not measured, since the tuning was cut short"
	}
	return write(t.Gain)
}
