package controller

import (
	"context"
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A fixTrial has the timeline run the two arms of a [diagnose.Trial], where [diagnose.Try] would run them unseen.
// They are thus ordinary branches, whose paid shots are saved, and any move in time abandons the trial.
type fixTrial struct {
	alarm          diagnose.Alarm
	plan           *diagnose.Trial
	changes        search.Schedule // of the fork
	original, fork *timeline.Branch
	awaited        *timeline.Branch // the one that is running to the trial's end, or nil
	job            job.Job
}

type (
	// tryFixMsg says whether the user has agreed to see a hidden answer, and to pay for shots.
	tryFixMsg struct{ agreed bool }
	// awaitMsg comes once the branch on screen has been sent to the trial's end.
	awaitMsg struct{}
)

func (t *fixTrial) update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case tryFixMsg:
		return t.begin(env, msg.agreed), nil
	case awaitMsg:
		t.awaited = env.Run.Branch()
	case job.Result[*diagnose.Trial]:
		if msg.Ends(&t.job) && env.Run.Branch() == t.fork {
			return t.report(env, msg.Value, msg.Err), nil
		}
	}
	return t.advance(env)
}

func (t *fixTrial) begin(env *ui.Env, agreed bool) tea.Msg {
	alarm, found := alarmToFix(env)
	if !found {
		if faults := env.Run.Branch().Alarms().Device.Faults; len(faults) > 0 {
			return ui.Say("%s, which no setting mends.", faults[0].Kind.Title())
		}
		return ui.Say("No alarm of this branch has a fix left to try. %s lists them.", env.Keys.Key("alarms"))
	}
	confirm := func(question string) tea.Msg {
		return ui.Open(&ui.Confirm{Title: "Try the fix", Question: question, Yes: tryFixMsg{agreed: true}})
	}
	if hidden(env) && !agreed && env.Run.Setup().Outside == nil {
		return confirm("The fix gives away this scenario's answer. Go on?")
	}
	original := env.Run.Branch()
	plan, err := diagnose.NewTrial(env.Run.Problem(), original.Records(), alarm)
	if err != nil {
		return offerRestart(env, alarm.Fix, err)
	}
	changes, err := plan.Fork(env.Run.Setup().Params, original.Changes())
	if err != nil {
		return ui.Fail(err)
	}
	if env.Run.Setup().Outside != nil && !agreed {
		circuits := plan.Last - plan.First + 1 + max(plan.Last-original.Len(), 0)
		return confirm(fmt.Sprintf("Trying %s has the outside sampler measure %s more. Go on?",
			alarm.Fix, ui.Plural(circuits, "circuit")))
	}
	t.job.Cancel()
	t.alarm, t.plan, t.changes, t.original, t.fork, t.awaited = alarm, plan, changes, original, nil, nil
	return ui.Sequence{
		timeline.AnswerMsg{}, timeline.GoToMsg{Circuit: plan.Last},
		ui.Say("To try %s, this branch first runs to circuit %d.", alarm.Fix, plan.Last), awaitMsg{},
	}
}

// offerRestart deals with a fix that no fork can make.
func offerRestart(env *ui.Env, fix diagnose.Fix, why error) tea.Msg {
	setup := env.Run.Again()
	fixed, err := fix.Apply(setup.Params)
	if err != nil {
		return ui.Fail(why)
	}
	setup.Params, setup.Exercise = fixed, nil
	question := fmt.Sprintf("%s cannot be set during a run. Restart with it?", fix)
	return ui.Open(&ui.Confirm{Title: "Try the fix", Question: question, Yes: ui.RestartMsg{Setup: setup}})
}

// advance takes the next step once the awaited branch has run its course.
func (t *fixTrial) advance(env *ui.Env) (tea.Msg, tea.Cmd) {
	run, awaited := env.Run, t.awaited
	if awaited == nil {
		return nil, nil
	}
	here := run.Branch() == awaited && !run.Restarting()
	arrived := here && (run.Cursor() == t.plan.Last || run.Stopped() != search.Running)
	if !arrived && here && run.Goal() == t.plan.Last {
		return nil, nil
	}
	t.awaited = nil
	switch {
	case !arrived && run.Err() != nil:
		return nil, nil // the status line has the error
	case !arrived:
		return ui.Say("The trial of %s is abandoned.", t.alarm.Fix), nil
	case awaited == t.original:
		return ui.Sequence{
			timeline.ForkMsg{After: t.plan.First - 1, Changes: t.changes}, timeline.GoToMsg{Circuit: t.plan.Last},
			ui.Say("Trying %s from circuit %d. Pausing abandons the trial.", t.alarm.Fix, t.plan.First), awaitMsg{},
		}, nil
	}
	t.fork = awaited
	trial, problem, original, fork := *t.plan, run.Problem(), t.original.Records(), t.fork.Records()
	return nil, job.Run(&t.job, func(context.Context) (*diagnose.Trial, error) {
		return &trial, trial.Judge(problem, original, fork)
	})
}

func (t *fixTrial) report(env *ui.Env, trial *diagnose.Trial, err error) tea.Msg {
	if err != nil {
		return ui.Fail(err)
	}
	last := min(len(trial.Original.Records), len(trial.Fixed.Records))
	// The table counts the best states that are known, and the sentence above it must count the same.
	if tally := t.fork.Tally(); tally.Truth() != nil {
		const most = 100
		top := tally.Top(most, last)
		trial.Pooled, trial.Fixed.Found = top.K, top.Found
		trial.Original.Found = t.original.Tally().Top(most, last).Found
	}
	body := strings.Join([]string{
		outcome(env, t.alarm, trial),
		cost(trial),
		compareBranches(env, t.fork, t.original, last),
	}, "\n\n")
	title := fmt.Sprintf("Tried %s from circuit %d", t.alarm.Fix, trial.First)
	return ui.Sequence{ui.Say(""), ui.Open(&ui.Text{Title: title, Body: body})}
}

// outcome says whether the alarm cleared, and whether it would have anyway.
func outcome(env *ui.Env, alarm diagnose.Alarm, trial *diagnose.Trial) string {
	with, without := trial.Fixed.ClearedAt, trial.Original.ClearedAt
	text := env.Paint(themes.Rejected, "✗ “"+alarm.Title+"” did not clear.")
	if with > 0 {
		text = env.Paint(themes.Qualified, fmt.Sprintf("✓ “%s” cleared at circuit %d.", alarm.Title, with))
	}
	if without > 0 {
		text += fmt.Sprintf(" Without the fix it cleared at circuit %d.", without)
	} else if with > 0 {
		text += " Without the fix it did not."
	}
	for _, f := range trial.Fixed.Standing {
		if f.Kind != alarm.Kind && f.Follows == "" {
			text += env.Warning(" The fork ends with another alarm: “" + f.Title + "”.")
		}
	}
	return text
}

// cost says what the original lacks beside the fork.
func cost(trial *diagnose.Trial) string {
	var losses []string
	if lost := trial.Fixed.Found - trial.Original.Found; lost > 0 {
		losses = append(losses, fmt.Sprintf("%d of the best %d states", lost, trial.Pooled))
	}
	if lost := trial.Fixed.Qualified - trial.Original.Qualified; lost > 0 {
		losses = append(losses, ui.Plural(lost, "qualified circuit"))
	}
	text := "The fault had cost this run neither good states nor qualified circuits."
	if losses != nil {
		text = "The fault had cost " + strings.Join(losses, ", and ") + "."
	}
	if gained := trial.Original.Found - trial.Fixed.Found; gained > 0 {
		text += fmt.Sprintf(" Yet the faulty run found %d more of the best %d states.", gained, trial.Pooled)
	}
	return text
}
