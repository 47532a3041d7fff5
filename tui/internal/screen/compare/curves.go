package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A curves pane draws a line for each contender.
type curves struct {
	x      string
	end    func() float64 // of the x axis
	steps  func() int     // where the read-off cursor stops
	y      chart.Axis     // a Max of 0 fits the data
	ofTop  bool           // it measures the chosen top K
	of     func(sweep.Summary) curve
	ranked bool // it needs ranks, and does not run over time
}

func (s *screen) pane(c curves, title, short, shows, healthy string) *ui.Pane {
	return &ui.Pane{
		Title: title, Short: short, Healthy: healthy,
		Shows: shows + " After a repeat each line is a mean, with bars of one standard error. Lines that coincide " +
			"take turns on top.",
		Draw:  func(env *ui.Env, f ui.Frame) ui.Content { return s.drawCurves(env, f, c) },
		Probe: func(*ui.Env) (columns, rows int) { return max(c.steps(), 1), 1 },
	}
}

// legend is each contender's marker with a text, as far as they fit.
func (s *screen) legend(env *ui.Env, text func(contender int) string) (entries []string) {
	for i := range s.shown.summaries {
		entries = append(entries, env.Legend(s.style(i), text(i)))
	}
	return entries
}

// empty says why there is nothing to draw, or returns "".
func (s *screen) empty(env *ui.Env, ranked bool) string {
	switch {
	case ranked && s.shown.summaries != nil && s.shown.summaries[0].Density == nil:
		return "This needs the rank of every state, and there are too many."
	case s.shown.summaries != nil:
		return ""
	case s.err != nil:
		return "No race."
	case s.racing():
		return "Finding the best states…"
	}
	return "Press " + env.Keys.Key("compare-race") + " to race."
}

func (s *screen) drawCurves(env *ui.Env, f ui.Frame, c curves) ui.Content {
	if why := s.empty(env, c.ranked); why != "" {
		return env.Notice(f, why)
	}
	var lines []curve
	var styles []chart.Style
	for i, summary := range s.shown.summaries {
		lines, styles = append(lines, c.of(summary)), append(styles, s.style(i))
	}
	y := fit(c.y, lines)
	plot := chart.New(f.Width, f.Height, chart.Axis{Max: c.end(), Whole: true, Label: c.x}, y)
	drawLines(plot, c.end(), y.Log, lines, styles)
	content := ui.Content{Value: s.caveats(env)}
	if c.ofTop {
		content.Value = strings.TrimSpace(env.Heading(fmt.Sprint("top-", topSizes[s.top])) + " " + content.Value)
	}
	run := env.Run
	switch {
	case f.Zoomed:
		x := math.Round(float64(f.X+1) * c.end() / float64(max(c.steps(), 1)))
		plot.Cursor(x)
		readings := s.legend(env, func(i int) string { return s.label(i) + " " + lines[i].lastBy(x).String() })
		content.Note = f.Legend(append([]string{env.Field(c.x, ui.Count(int(x)))}, readings...)...)
	case !c.ranked && run.Cursor() < run.Branch().Len():
		plot.Cursor(float64(run.Branch().Tally().Totals(run.Cursor()).Proposals))
	}
	if legend := strings.Join(s.legend(env, s.label), " "); !f.Zoomed && ui.Width(legend) <= f.Width-2 {
		content.Note = legend // or else the scoreboard names them
	}
	content.Body = env.Chart(plot)
	return content
}

func fit(y chart.Axis, lines []curve) chart.Axis {
	values, least := []float64{0}, y.Max/10
	for _, line := range lines {
		for _, p := range line {
			values = append(values, p.Mean)
			if p.Mean > 0 {
				least = min(least, p.Mean)
			}
		}
	}
	switch {
	case y.Log:
		y.Min = math.Pow(10, math.Floor(math.Log10(least)))
	case y.Max == 0 && slices.Min(values) == 0 && slices.Max(values) < 1e-100:
		y.Max = 1 // zeros, or too small for an axis
	case y.Max == 0:
		return chart.Fit(values...)
	}
	return y
}
