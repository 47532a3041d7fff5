// Package picture draws the lesson. Each picture is a pure function of a page's numbers and a size.
package picture

import (
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A Picture is the content of one pane. It is no alias, since vet would then want keys in every literal.
type Picture stage.Picture

// A Set is the pictures of a page.
type Set struct {
	Main   []Picture // side by side
	Extra  []Picture // under them, where there is room
	Narrow int       // if not 0, the width of the first, without its border
}

func side(main ...Picture) Set { return Set{Main: main} }

func (s Set) over(extra ...Picture) Set { s.Extra = extra; return s }

// Of returns the pictures of a sheet.
func Of(sheet *course.Sheet) Set { return byPage[sheet.Page.ID](sheet) }

// from hands a page's numbers, with their type, to the function that picks its pictures.
func from[T any](pick func(*lab.Lab, T) Set) func(*course.Sheet) Set {
	return func(s *course.Sheet) Set { return pick(s.Lab, s.Numbers.(T)) }
}

// onceAnswered is from, for pictures that would give the answer away. Until then there are none.
func onceAnswered[T any](pick func(*lab.Lab, T) Set) func(*course.Sheet) Set {
	return func(s *course.Sheet) Set {
		if s.Given == "" {
			return Set{}
		}
		return from(pick)(s)
	}
}

func notice(title, text string) Picture { return Picture(stage.Notice(title, text)) }

var (
	seedStyle = chart.Style{Role: themes.Seed, Marker: '◆'}
	peakStyle = chart.Style{Role: themes.Quantum, Marker: '●'}
	downStyle = chart.Style{Role: themes.Qualified, Marker: '▼'}
	upStyle   = chart.Style{Role: themes.Rejected, Marker: '▲'}
)

// slope is the style of a change of energy.
func slope(cost float64) chart.Style {
	if cost < -1e-9 {
		return downStyle
	}
	return upStyle
}

// energyAxis spans all the problem's energies, with a margin so that nothing sits on an edge.
func energyAxis(l *lab.Lab) chart.Axis {
	margin := (l.Worst() - l.Best()) / 40
	return chart.Axis{Min: l.Best() - margin, Max: l.Worst() + margin, Label: "E"}
}

// places is the axis of so many bars, counted from 1.
func places(count int, label string) chart.Axis {
	return chart.Axis{Min: 0.5, Max: float64(count) + 0.5, Whole: true, Label: label}
}

// line draws values against their places, counted from first.
func line(plot *chart.Plot, first int, values []float64, style chart.Style) {
	xs := make([]float64, len(values))
	for i := range xs {
		xs[i] = float64(first + i)
	}
	plot.Line(xs, values, style)
}

// A gauge is a labelled level from 0 to 1.
type gauge struct {
	label string
	share float64
	value string
	role  themes.Role
}

// gaugeLines draws a line for each gauge, all alike in width.
func gaugeLines(env *ui.Env, width int, gauges []gauge) (lines []string) {
	var labels, values int
	for _, g := range gauges {
		labels, values = max(labels, ui.Width(g.label)), max(values, ui.Width(g.value), 5)
	}
	length := min(max(width-labels-values-4, 1), 60)
	for _, g := range gauges {
		meter := chart.Meter(env.Styles, g.share, length, g.role)
		lines = append(lines, ui.Pad(g.label, labels)+" "+meter+" "+ui.PadLeft(g.value, values))
	}
	return lines
}
