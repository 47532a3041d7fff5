package tweak

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	tunerWidth = 76
	// changeRows hold what most tunings change in two columns, so that the box keeps its size.
	changeRows = 8
)

// View implements ui.Dialog.
func (t *tuner) View(env *ui.Env) ui.DialogView {
	width := min(env.DialogWidth, tunerWidth)
	q := t.question()
	view := ui.DialogView{Title: fmt.Sprintf("Tune %s on %s", cmp.Or(titleOf(q.Measure), "the settings"), scope(q))}
	if t.started == nil {
		view.Body = t.choices(env, width)
		budget, family := t.method.hints(env, q)
		view.Hints = []string{
			env.PairHint(ui.Up, ui.Down, "choose"), env.Hint(ui.Accept, "start"), env.Hint(ui.Cancel, "close"),
			env.Hint(measureAction, "measure"), budget, family,
		}
		return view
	}
	above := ui.Pad(t.progress(env, width), width) + "\n" + ui.Wrap(t.outcome(env), width)
	room := env.DialogHeight - lipgloss.Height(above) - 1
	changes := changeTable(env, t.result().ChangesFrom(q.Settings), t.started.N(), width, room)
	rows := max(min(room, changeRows), len(changes))
	view.Body = above + "\n\n" + strings.Join(ui.Lines(strings.Join(changes, "\n"), width, rows), "\n")
	again, shut := env.Hint(ui.Reset, "discard"), env.Hint(ui.Cancel, "close")
	switch {
	case t.job.Busy():
		view.Hints = []string{env.Hint(ui.Cancel, "stop, and keep the best so far")}
	case t.Generations == 0:
		view.Hints = []string{again, shut}
	default:
		view.Hints = []string{env.Hint(ui.Accept, "adopt and restart"), env.Hint("save", "write the file"), again, shut}
	}
	view.Note = ui.Join(width, "  ", view.Hints...)
	return view
}

func (t *tuner) choices(env *ui.Env, width int) string {
	text := "An optimizer varies many parameters at once, from your present settings. The mode and the number of " +
		"proposals stay fixed. The gain is then measured on " + t.plan.Fresh() + " that it never tuned on."
	lines := []string{ui.Wrap(text, width), ""}
	if t.estimated() && t.cost.Err != nil {
		return strings.Join(append(lines, ui.Wrap(env.Problem(t.cost.Err), width)), "\n")
	}
	for i, effort := range efforts {
		cost := "timing…"
		if t.estimated() {
			cost = about(t.cost.Value.seconds * float64(effort.runs))
		}
		line := ui.Spread(fmt.Sprintf(" %-10s %5s searches", effort.name, ui.Count(effort.runs)), cost+" ", width-1)
		if i == t.effort {
			lines = append(lines, env.Select("▸"+line, width))
		} else {
			lines = append(lines, " "+line)
		}
	}
	return strings.Join(lines, "\n")
}

func (t *tuner) progress(env *ui.Env, width int) string {
	done := float64(t.Runs) / float64(max(t.Planned, 1))
	state := "starting"
	switch {
	case t.Gain.Done:
		done, state = 1, "finished"
	case !t.job.Busy():
		state = "stopped"
	case t.Runs > 0:
		state = about(finding.SecondsLeft(t.Tuned, t.elapsed)) + " left"
	}
	searches := ui.Count(t.Runs) + env.Muted(" of "+ui.Count(max(t.Planned, t.Runs))+" searches")
	return ui.Join(width, "  ", chart.Meter(env.Styles, done, width*2/5, themes.Series1), searches, env.Muted(state))
}

func (t *tuner) outcome(env *ui.Env) string {
	switch {
	case t.err != nil:
		return env.Problem(t.err)
	case t.job.Busy() && t.Gain.Difference.Runs == 0:
		return env.Muted(fmt.Sprintf("Generation %d. The best settings so far:", t.Generations+1))
	}
	text := env.Muted("Gain on new "+t.fitted.Fresh()+":") + "\n" +
		t.gain(func(v tune.Verdict) string { return painted(env, v) })
	if other := t.Gain.Companion; other != nil {
		text += "\n" + painted(env, *other)
	}
	return text
}
