package picture

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// trace plots one value for each circuit of a run.
func trace(f ui.Frame, values []float64, y chart.Axis, role themes.Role) *chart.Plot {
	plot := chart.New(f.Width, f.Height, chart.Axis{Max: float64(len(values)), Whole: true, Label: "circuits"}, y)
	line(plot, 1, values, chart.Style{Role: role})
	return plot
}

func rate(h lab.History) Picture {
	const shows = "The running average of how often circuits qualify, and its target."
	return Picture{"Qualification rate f", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := trace(f, h.Rates, chart.Axis{Max: 1, Format: chart.Percent}, themes.Qualified)
		plot.HLine(h.Target, "target", themes.Reference)
		return ui.Content{Body: env.Chart(plot), Value: env.Field("target", ui.Chance(h.Target))}
	}}
}

func stepSize(h lab.History) Picture {
	const shows = "How far each trial strays from the kept controls."
	return Picture{"Step size S", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		y := chart.Axis{Max: max(2, slices.Max(h.Steps))}
		return ui.Content{Body: env.Chart(trace(f, h.Steps, y, themes.Series1))}
	}}
}

func landscape(l *lab.Lab, s lab.Score) Set {
	return side(Picture(stage.Score(l.Search(), l.Record, s.Outcome, "those before it", s.Others...)))
}

// walkthrough is the step view's panes, with the picture where there is room.
func walkthrough(_ *lab.Lab, w course.Walkthrough) Set {
	code := Picture{"Algorithm", "The algorithm, a line for each stage.", func(env *ui.Env, f ui.Frame) ui.Content {
		lines := w.Code(env, w.At, f.Width)
		return ui.Content{Body: strings.Join(lines[ui.Window(stage.CodeLine(w.At), len(lines), f.Height):], "\n")}
	}}
	words := Picture{w.Title(w.At), stage.WordsShow, func(env *ui.Env, f ui.Frame) ui.Content {
		content := ui.Content{Value: env.Heading(w.Stages[w.At].Outcome), Body: w.Words(env, w.At, f.Width, false)}
		if hidden := lipgloss.Height(content.Body) - f.Height; hidden > 0 {
			content.Note = env.Hint("show-step", "shows "+ui.Plural(hidden, "more line"))
		}
		return content
	}}
	return Set{Main: []Picture{code, words}, Extra: []Picture{Picture(w.Picture(w.At))}, Narrow: stage.CodeWidth}
}

func ledger(l lab.Ledger) Picture {
	const shows = "Circuits in a row. The rate and the step size are as each circuit left them, and a trial is held " +
		"against the last that was kept."
	return Picture{"Circuits in a row", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		return headed(env, f, ui.Table(course.LedgerAlign, course.LedgerRows(l)))
	}}
}

// headed centres a table whose first line is its heading.
func headed(env *ui.Env, f ui.Frame, lines []string) ui.Content {
	lines[0] = env.Muted(lines[0])
	return ui.Content{Body: ui.Centred(f, lines)}
}
