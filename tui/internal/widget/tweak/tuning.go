package tweak

import (
	"context"
	"fmt"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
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
	cost   job.Lazy[plan, float64] // the seconds of one search

	started *ising.Problem // on screen when the tuning began; nil while the effort is being chosen
	plan    plan
	tuned
	job job.Job
}

// A plan is what a tuning starts from.
type plan struct {
	basis
	start search.Params
}

// tuned is a tuning's state, and the time that it has taken.
type tuned struct {
	tune.Tuned
	elapsed time.Duration
	err     error
}

// onFamily reports whether each replicate is a new instance. Where a truth takes long, they share one problem.
func (p plan) onFamily() bool { return p.problem.Family != nil && analysis.Enumerable(p.problem.N()) }

// fresh names what the gain is measured on.
func (p plan) fresh() string {
	if p.onFamily() {
		return "instances and random seeds"
	}
	return "random seeds"
}

func (p plan) tuning(env *ui.Env, runs int) tune.Tuning {
	trials := p.trials(env, tuningSeed, askedThreads(env))
	if p.onFamily() {
		trials.Problem, trials.Truth = nil, nil
		trials.Cases = []sweep.Case{{Family: p.problem.Family.Name(), N: p.problem.N()}}
	}
	return tune.Tuning{Trials: trials, Start: p.start, Runs: runs}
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
	t.plan = plan{t.method.basis(), env.Run.Wanted()}
	if t.estimated() {
		return nil
	}
	tuning := t.plan.tuning(env, tune.LeastRuns)
	return t.cost.Want(t.plan, func(ctx context.Context) (float64, error) {
		seconds, err := tuning.Seconds(ctx)
		return seconds / tune.LeastRuns, err
	})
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
	case press.Action == ui.Accept:
		return nil, t.start(env)
	default:
		t.effort = ui.Move(t.effort, press.Action, len(efforts), len(efforts))
		return pass(env, press, measureAction, standInAction), nil
	}
	return nil, nil
}

func (t *tuner) start(env *ui.Env) tea.Cmd {
	if t.estimated() && t.cost.Err != nil {
		return nil
	}
	t.cost.Cancel()
	tuning := t.plan.tuning(env, efforts[t.effort].runs)
	t.started, t.tuned = env.Run.Problem(), tuned{Tuned: tune.Tuned{Best: tuning.Start}}
	return job.Stream(&t.job, func(ctx context.Context, send func(tuned)) {
		began := time.Now()
		tuning.Watch = func(state tune.Tuned) { send(tuned{state, time.Since(began), nil}) }
		state, err := tuning.Run(ctx)
		send(tuned{state, time.Since(began), err})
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
			t.plan.measure, t.plan.name(), t.Runs, t.plan.fresh(), t.gain(tune.Verdict.Finding))
		return files.SaveSettings(env, "the tuned settings", "-tuned", setup.Settings)
	}
	return pass(env, press)
}

// result is the best settings. Those of a stand-in get the rounds that fit the problem's own budget.
func (t *tuner) result() search.Params {
	best, start := t.Best, t.plan.start
	if t.plan.isStandIn && best.SeedsPerRound != start.SeedsPerRound {
		best.Rounds = max(start.Budget(t.started.N())/best.SeedsPerRound, 1)
	}
	return best
}

func (t *tuner) gain(write func(tune.Verdict) string) string {
	if t.Gain.Difference.Runs == 0 && !t.Gain.Done {
		return "not measured, since the tuning was cut short"
	}
	return write(t.Gain)
}
