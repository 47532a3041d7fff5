package tweak

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	// readingRows are kept for the figures of the chosen point, so that the chart stays still.
	readingRows = 2
	// markRows are for the words default and current.
	markRows = 2
	// fewRuns of a value have so wide an interval that it would flatten the chart.
	fewRuns = 2
)

var (
	pointStyle   = chart.Style{Role: themes.Series1, Marker: '●'}
	currentStyle = chart.Style{Role: themes.Warning, Marker: '◆'}
	chosenStyle  = chart.Style{Role: themes.Accent, Marker: '◉'}
)

// View implements ui.Dialog.
func (s *scanner) View(env *ui.Env) ui.DialogView {
	width, height := min(env.DialogWidth, chartWidth), min(env.DialogHeight, chartHeight)
	q := cmp.Or(s.fitted, s.method.question(env, finding.Scan))
	budget, family := s.method.hints(env, q)
	view := ui.DialogView{Title: fmt.Sprintf("Scan of %s on %s", s.key, scope(q))}
	view.Hints = []string{env.Hint(ui.Cancel, "close"), env.Hint(measureAction, "measure"), budget, family}
	switch {
	case s.err != nil:
		view.Body = ui.Wrap(env.Problem(s.err), width)
		return view
	case s.costly:
		cost := "One run at each value takes " + about(s.seconds) + ", and a scan needs ten or more."
		view.Body = ui.Wrap(env.Warning(cost), width)
		view.Hints = slices.Insert(view.Hints, 0, env.Hint(ui.Accept, "scan anyway"))
		return view
	case s.Points == nil:
		notice := env.Notice(ui.Frame{Width: width, Height: height}, "Preparing the runs…").Body
		view.Body = strings.Join(ui.Lines(notice, width, height), "\n")
		return view
	}
	view.Hints = slices.Insert(view.Hints, 0, env.PairHint(ui.Less, ui.More, "choose"), env.Hint(ui.Accept, "adopt"))
	if env.Run.Wanted() != env.Baseline() { // so the verdict on the adopted value would be of other changes too
		view.Hints = slices.Insert(view.Hints, 2, env.Hint(pinAction, "pin, then adopt"))
	}
	view.Note = s.note(env)
	reading := ui.Lines(ui.Wrap(s.reading(env), width), width, readingRows)
	lines := append([]string{s.heading(env, width), s.chart(env, width, height-1-readingRows)}, reading...)
	view.Body = strings.Join(lines, "\n")
	return view
}

func (s *scanner) heading(env *ui.Env, width int) string {
	title := s.Measure.Title
	if s.Truth == analysis.BestKnown {
		title += " (best-known)"
	}
	if s.Approximate {
		title += " (approximate shots)"
	}
	aside := directions[s.Measure.Better] + "; bars are 95 % intervals"
	if len(s.Races) <= fewRuns {
		return ui.Join(width, "  ", env.Heading(title), env.Warning("too few runs for bars: any peak may be luck"))
	}
	return ui.Join(width, "  ", env.Heading(title), env.Muted(aside))
}

func (s *scanner) note(env *ui.Env) string {
	progress := ui.Plural(len(s.Races), "run") + " of each value"
	if s.job.Busy() && s.Races == nil {
		progress = "the first run of each value takes " + about(s.seconds*float64(cores)) + "…"
	} else if s.job.Busy() {
		progress += ", and more to come…"
	}
	return env.Muted(progress)
}

// reach is half of a point's bar.
func (s *scanner) reach(point tune.Point) float64 {
	if point.Stat.Runs <= fewRuns {
		return 0
	}
	return point.Stat.Interval()
}

func (s *scanner) value(point tune.Point) string {
	if s.key == "mode" {
		return search.Mode(point.Value).Label()
	}
	return config.Shown(s.key, point.Value, s.asked.N)
}

// chart sets the values at even steps, since they are mostly ratios or names, with their labels under it.
func (s *scanner) chart(env *ui.Env, width, height int) string {
	valueRows := s.valueRows(width)
	var places, means, extremes []float64
	for i, point := range s.Points {
		mean := point.Stat.Mean
		if point.Stat.Runs == 0 {
			mean = math.NaN()
		}
		places, means = append(places, float64(i)), append(means, mean)
		if reach := s.reach(point); !math.IsNaN(mean) {
			extremes = append(extremes, mean-reach, mean+reach)
		}
	}
	x := chart.Axis{Min: -0.5, Max: float64(len(places)) - 0.5, Hidden: true}
	y := chart.Axis{Max: 1}
	if extremes != nil && len(s.Races) <= fewRuns { // an axis that fitted the luck would magnify it
		extremes = append(extremes, 0)
	}
	if extremes != nil {
		y = chart.Axis{Min: slices.Min(extremes), Max: slices.Max(extremes)}
	}
	plot := chart.New(width, max(height-valueRows-markRows, 1), x, y)
	columns, _ := plot.Size()
	cell := float64(len(places)) / float64(max(columns, 1))
	parameter, _ := search.FindParameter(s.key)
	if parameter.Choices == nil && !parameter.Formula && len(s.Races) > fewRuns {
		plot.Line(places, means, chart.Style{Role: themes.Faint})
	}
	for i, point := range s.Points {
		style := pointStyle
		if point.Current {
			style = currentStyle
			plot.HLine(means[i], "", themes.Faint)
		}
		if i == s.chosen {
			style = chosenStyle
		}
		reach := s.reach(point)
		plot.ErrorBar(places[i], means[i], reach, style.Role)
		for _, end := range []float64{means[i] - reach, means[i] + reach} {
			if reach > 0 {
				plot.Segment(places[i]-cell, end, places[i]+cell, end, style.Role)
			}
		}
		plot.Point(places[i], means[i], style)
	}
	return env.Chart(plot) + "\n" + s.labels(env, width, columns, valueRows)
}

// valueRows is how many rows the values must take turns on so as not to touch.
func (s *scanner) valueRows(width int) int {
	const axisWidth, most = 7, 4
	step, widest := max((width-axisWidth)/len(s.Points), 1), 0
	for _, point := range s.Points {
		widest = max(widest, ui.Width(s.value(point)))
	}
	return min(widest/step+1, most)
}

// labels writes each value under its point, and marks the default and the current one.
func (s *scanner) labels(env *ui.Env, width, columns, valueRows int) string {
	canvas := chart.NewCanvas(width, valueRows+markRows)
	step := float64(columns) / float64(len(s.Points))
	write := func(i, row int, text string, role themes.Role) {
		length := utf8.RuneCountInString(text)
		middle := width - columns + int((float64(i)+0.5)*step)
		canvas.Text(max(min(middle-length/2, width-length), 0), row, text, role)
	}
	for i, point := range s.Points {
		role := themes.Plain
		if i == s.chosen {
			role = themes.Selected
		}
		write(i, i%valueRows, ui.Cut(s.value(point), valueRows*int(step)-1), role)
		switch {
		case point.Default && point.Current:
			write(i, valueRows, "default, current", currentStyle.Role)
		case point.Default:
			write(i, valueRows, "default", themes.Reference)
		case point.Current:
			write(i, valueRows+1, "current", currentStyle.Role)
		}
	}
	return env.Chart(canvas)
}

// reading gives the chosen point, and its difference from the current one within each replicate.
func (s *scanner) reading(env *ui.Env) string {
	point := s.Points[s.chosen]
	text := env.Accent(s.key+" "+s.value(point)) + ": "
	current := s.Points[max(slices.IndexFunc(s.Points, func(p tune.Point) bool { return p.Current }), 0)]
	switch {
	case point.Stat.Runs == 0:
		return text + env.Muted("not measured yet")
	case point.Current:
		return text + point.Stat.String() + env.Muted(", the current value")
	}
	text += point.Stat.String()
	if point.Difference.Runs > 0 {
		text += env.Field(", which is", point.Difference.Signed()) + env.Muted(" on the current value")
	}
	if point.Difference.Significant() && point.Difference.Mean*float64(s.Measure.Better) > 0 {
		text += ": " + env.Warning(string(tune.Promising))
	}
	if point.Budget != current.Budget {
		budgets := ui.Count(point.Budget) + " proposals against " + ui.Count(current.Budget)
		text += env.Warning(" (unequal budgets: " + budgets + ")")
	}
	return text
}
