package picture

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A plane is a part of a canvas on which complex numbers are points. Dots are about as wide as they are high.
type plane struct {
	*chart.Canvas
	x, y, scale float64 // the origin and the length of 1, in dots
}

// planeIn fits the unit circle into a rectangle of cells.
func planeIn(canvas *chart.Canvas, column, row, width, height int) plane {
	radius := min(width*chart.DotsAcross, height*chart.DotsDown)/2 - 1
	// The middle of a cell, so that a level arrow keeps to one row.
	x, y := (column+width/2)*chart.DotsAcross, (row+(height-1)/2)*chart.DotsDown+1+2*(1-height%2)
	return plane{canvas, float64(x), float64(y), float64(max(radius, 1))}
}

func (p plane) dots(z complex128) (x, y float64) {
	const nudge = 1e-6 // so that a point halfway between two dots rounds alike on every processor
	return math.Round(p.x + p.scale*real(z) + nudge), math.Round(p.y - p.scale*imag(z) + nudge)
}

func (p plane) segment(from, to complex128, role themes.Role) {
	x0, y0 := p.dots(from)
	x1, y1 := p.dots(to)
	p.Line(x0, y0, x1, y1, role)
}

func (p plane) circle() {
	steps := 8 * math.Ceil(p.scale/2)
	for i := range int(steps) {
		x, y := p.dots(cmplx.Rect(1, 2*math.Pi*float64(i)/steps))
		p.Dot(int(x), int(y), themes.Faint)
	}
}

// boldFrom is the scale from which arrows are three dots wide.
const boldFrom = 22

func (p plane) arrow(from, to complex128, role themes.Role) {
	length := cmplx.Abs(to-from) * p.scale
	if length < 1 {
		p.label(from, "·", role)
		return
	}
	dot := (to - from) / complex(length, 0) // one dot long, along the arrow
	p.segment(from, to, role)
	if p.scale >= boldFrom {
		for _, aside := range []complex128{0.7i * dot, -0.7i * dot} {
			p.segment(from+aside, to-2*dot+aside, role)
		}
	}
	barb := min(max(p.scale/7, 3), length/3)
	for _, angle := range []float64{-0.7, 0.7} {
		p.segment(to, to-dot*cmplx.Rect(barb, angle), role)
	}
}

// label centres a text on a point.
func (p plane) label(z complex128, text string, role themes.Role) {
	x, y := p.dots(z)
	p.Text(int(x)/chart.DotsAcross-ui.Width(text)/2, int(y)/chart.DotsDown, text, role)
}

// middle centres a text in a stretch of a row.
func middle(canvas *chart.Canvas, column, row, width int, text string, role themes.Role) {
	canvas.Text(column+width/2-ui.Width(text)/2, row, text, role)
}

var outcomeRoles = [2]themes.Role{themes.Series1, themes.Series2}

func arrows(q lab.Qubit) Picture {
	const shows = "A qubit's amplitudes. The circle has radius 1, and an arrow's length squared is the chance of " +
		"measuring its bit."
	return Picture{"The two arrows", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas, width := chart.NewCanvas(f.Width, f.Height), f.Width/2
		height := min(f.Height-1, width/2+1)
		top := (f.Height - 1 - height) / 2
		for outcome, role := range outcomeRoles {
			p := planeIn(canvas, outcome*width+1, top, width-2, height)
			p.circle()
			p.arrow(0, q[outcome], role)
			caption := ui.Count(outcome) + ": chance " + course.Percent(q.Chance(outcome))
			middle(canvas, outcome*width, top+height, width, caption, role)
		}
		return ui.Content{Body: env.Chart(canvas)}
	}}
}

// bloch draws a point on a circle whose right, top, left and bottom have names.
func bloch(env *ui.Env, f ui.Frame, point complex128, names [4]string) ui.Content {
	canvas := chart.NewCanvas(f.Width, f.Height)
	p := planeIn(canvas, 5, 1, f.Width-10, f.Height-2)
	p.circle()
	p.arrow(0, point, themes.Quantum)
	across, up := complex(1+6/p.scale, 0), complex(0, 1+3.5/p.scale)
	for i, at := range []complex128{across, up, -across, -up} {
		p.label(at, names[i], themes.Plain)
	}
	return ui.Content{Body: env.Chart(canvas)}
}

func blochFromTheSide(q lab.Qubit) Picture {
	const shows = "The qubit as one point. The nearer it is to the top, the likelier a 0."
	return Picture{"Bloch circle", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		point := complex(2*real(q[1]*cmplx.Conj(q[0])), q.Chance(0)-q.Chance(1))
		return bloch(env, f, point, [4]string{"|+⟩", "0", "|−⟩", "1"})
	}}
}

func blochFromAbove(q lab.Qubit) Picture {
	const shows = "The equator, where 0 and 1 are equally likely. The angle round it is that between the two " +
		"arrows."
	return Picture{"Bloch circle, from above", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		return bloch(env, f, 2*q[1]*cmplx.Conj(q[0]), [4]string{"|+⟩", "90°", "|−⟩", "270°"})
	}}
}

// sum lays two arrows tip to tail.
func sum(title string, s lab.Sum, first, second string) Picture {
	const shows = "Two arrows laid tip to tail. Their sum runs from ○ to ●, and its length squared is the chance. " +
		"The second can point anywhere on the faint circle."
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas := chart.NewCanvas(f.Width, f.Height)
		p := planeIn(canvas, 2, 0, f.Width-4, f.Height)
		unit := complex(max(cmplx.Abs(s[0]), cmplx.Abs(s[1]), 1e-12), 0)
		start, end := -s[0]/unit, s[1]/unit
		p.circle()
		p.segment(start, end, themes.Muted)
		p.arrow(start, 0, outcomeRoles[0])
		var lift complex128
		if real(end) < 0 && math.Abs(imag(end)) < 0.2 {
			lift = complex(0, 1.5*chart.DotsDown/p.scale) // or it would hide the first arrow
		}
		p.arrow(lift, end+lift, outcomeRoles[1])
		p.label(start, "○", themes.Plain)
		p.label(end+complex(2*real(end)/p.scale, 0), "●", themes.Quantum)
		return ui.Content{Value: env.Paint(themes.Quantum, course.Percent(s.Chance())), Body: env.Chart(canvas),
			Note: ui.Join(f.Width-2, " ", "○", env.Paint(outcomeRoles[0], "→ "+first),
				env.Paint(outcomeRoles[1], "→ "+second), env.Paint(peakStyle.Role, "●"))}
	}}
}

func routes(s lab.Sum, first, second string) Picture {
	return sum("Two routes to one flip", s, first, second)
}

var pairNames = []string{"00", "10", "01", "11"}

func pairArrows(p lab.Pair) Picture {
	const shows = "Two wires, the gate of their coupling, and a mixer on each. Below are the arrows of the four " +
		"states between the two. Each has length ½."
	return Picture{"The circuit, and its arrows at ▲", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		const wiring = 4 // rows
		canvas, width := chart.NewCanvas(f.Width, f.Height), f.Width/4
		columns, height := 4, min(f.Height-wiring-1, width/2+1)
		if f.Height-wiring > width+4 {
			columns, width = 2, f.Width/2
			height = min((f.Height-wiring)/2-1, width/2)
		}
		top := max(f.Height-wiring-(height+1)*4/columns, 0) / 2
		left := (f.Width - 26) / 2
		for _, row := range []int{top, top + 2} {
			canvas.Text(left, row, "|+⟩────────────┤     ├───▶", themes.Muted)
			canvas.Text(left+16, row, "mixer", themes.Plain)
			canvas.Set(left+6, row, '●', themes.Quantum)
		}
		canvas.Text(left+6, top+1, "│ γJ", themes.Quantum)
		canvas.Set(left+12, top+3, '▲', themes.Accent)
		for state, arrow := range p.Arrows {
			column, row := state%columns*width+(f.Width-columns*width)/2, top+wiring+state/columns*(height+1)
			role := outcomeRoles[(state^state>>1)&1]
			dial := planeIn(canvas, column, row, width-1, height)
			dial.circle()
			dial.arrow(0, 2*arrow, role)
			middle(canvas, column, row+height, width, pairNames[state], role)
		}
		return ui.Content{Body: env.Chart(canvas),
			Note: legend(f, env.Paint(outcomeRoles[0], "alike")+" +γJ", env.Paint(outcomeRoles[1], "unlike")+" −γJ")}
	}}
}

func outcomes(p lab.Pair) Picture {
	const shows = "The chance of measuring each of the four states."
	return Picture{"After the mixers", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var gauges []gauge
		for state, name := range []string{"no flip  ", "one flip ", "one flip ", "pair flip"} {
			chance := p.Chances[state]
			gauges = append(gauges, gauge{pairNames[state] + " " + env.Muted(name), chance, course.Percent(chance),
				themes.Quantum})
		}
		return ui.Content{Body: Centred(f, Spaced(f, gaugeLines(env, f.Width, gauges)))}
	}}
}

// pairCurve plots the chance of a pair flip up to an angle γJ, in degrees, and marks some angles on it.
func pairCurve(reach float64, marked ...float64) Picture {
	const shows = "sin²(γJ), against γJ in degrees."
	return Picture{"Chance of the pair flip", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		chance := func(angle float64) float64 { return lab.Couple(angle, 1).Both() }
		plot := chart.New(f.Width, f.Height, chart.Axis{Max: reach, Label: "γJ in degrees"},
			chart.Axis{Max: chance(reach), Format: asPercent})
		plot.Curve(chance, chart.Style{Role: themes.Reference})
		for _, angle := range marked {
			plot.Stem(angle, chance(angle), peakStyle)
		}
		return ui.Content{Body: env.Chart(plot),
			Note: legend(f, env.Legend(chart.Style{Role: themes.Reference}, "sin²(γJ)"))}
	}}
}

func sineSquared(p lab.Pair) Picture { return pairCurve(90, p.Angle()) }

func doubling(p lab.Pair) Picture { return pairCurve(1.15*p.Angle(), p.Angle()/2, p.Angle()) }
