package picture

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var outcomeRoles = [2]themes.Role{themes.Series1, themes.Series2}

func arrows(q lab.Qubit) Picture {
	const shows = "A qubit's amplitudes. The circle has radius 1, and an arrow's length squared is the chance of " +
		"measuring its bit."
	return Picture{"The two arrows", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas, width := chart.NewCanvas(f.Width, f.Height), f.Width/2
		height := min(f.Height-1, width/2+1)
		top := (f.Height - 1 - height) / 2
		for outcome, role := range outcomeRoles {
			p := canvas.Plane(outcome*width+1, top, width-2, height)
			p.Circle()
			p.Arrow(0, q[outcome], role)
			caption := ui.Count(outcome) + ": chance " + ui.Chance(q.Chance(outcome))
			canvas.Middle(outcome*width, top+height, width, caption, role)
		}
		return ui.Content{Body: env.Chart(canvas)}
	}}
}

// bloch draws a point on a circle whose right, top, left and bottom have names.
func bloch(env *ui.Env, f ui.Frame, point complex128, names [4]string) ui.Content {
	canvas := chart.NewCanvas(f.Width, f.Height)
	p := canvas.Plane(5, 1, f.Width-10, f.Height-2)
	p.Circle()
	p.Arrow(0, point, themes.Quantum)
	across, up := complex(1+6/p.Scale, 0), complex(0, 1+3.5/p.Scale)
	for i, at := range []complex128{across, up, -across, -up} {
		p.Label(at, names[i], themes.Plain)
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
		p := canvas.Plane(2, 0, f.Width-4, f.Height)
		unit := complex(max(cmplx.Abs(s[0]), cmplx.Abs(s[1]), 1e-12), 0)
		start, end := -s[0]/unit, s[1]/unit
		p.Circle()
		p.Segment(start, end, themes.Muted)
		p.Arrow(start, 0, outcomeRoles[0])
		var lift complex128
		if real(end) < 0 && math.Abs(imag(end)) < 0.2 {
			lift = complex(0, 1.5*chart.DotsDown/p.Scale) // or it would hide the first arrow
		}
		p.Arrow(lift, end+lift, outcomeRoles[1])
		p.Label(start, "○", themes.Plain)
		p.Label(end+complex(2*real(end)/p.Scale, 0), "●", themes.Quantum)
		return ui.Content{Value: env.Paint(themes.Quantum, ui.Chance(s.Chance())), Body: env.Chart(canvas),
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
			dial := canvas.Plane(column, row, width-1, height)
			dial.Circle()
			dial.Arrow(0, 2*arrow, role)
			canvas.Middle(column, row+height, width, pairNames[state], role)
		}
		return ui.Content{Body: env.Chart(canvas),
			Note: f.Legend(env.Paint(outcomeRoles[0], "alike")+" +γJ", env.Paint(outcomeRoles[1], "unlike")+" −γJ")}
	}}
}

// pairSums lays four arrows tip to tail, for an outcome that cancels and for one that does not.
func pairSums(p lab.Pair) Picture {
	const shows = "The mixers add all four arrows into each outcome, with two of them reversed. Here they are laid " +
		"tip to tail, from ○ to ●. The sum for 10 is like that for 01."
	return Picture{"The mixers add them", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas, width := chart.NewCanvas(f.Width, f.Height), f.Width/2
		// An arrow has length ¼, so the pair flip's sum reaches sin γJ.
		zoom := complex(min(3.6, 1.9/max(math.Sqrt(p.Both()), 0.01)), 0)
		for i, outcome := range []int{0b10, 0b11} {
			plane, arrows := canvas.Plane(i*width, 0, width, f.Height-1), p.Into(outcome)
			start := -zoom * (arrows[0] + arrows[1]) / 2
			if outcome == 0b11 {
				start = -zoom * (arrows[0] + arrows[1] + complex(real(arrows[0])/2, 0))
			}
			at := start
			for k, arrow := range arrows {
				plane.Arrow(at, at+zoom*arrow, outcomeRoles[k%2])
				at += zoom * arrow
			}
			plane.Label(start, "○", themes.Plain)
			plane.Label(at, "●", themes.Quantum)
			canvas.Middle(i*width, f.Height-1, width, pairNames[outcome]+": "+ui.Chance(p.Chances[outcome]),
				themes.Plain)
		}
		return ui.Content{Body: env.Chart(canvas), Note: f.Legend(env.Paint(outcomeRoles[0], "→ alike"),
			env.Paint(outcomeRoles[1], "→ unlike"), "○ to ●")}
	}}
}

func outcomes(p lab.Pair) Picture {
	const shows = "The chance of measuring each of the four states."
	return Picture{"After the mixers", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var gauges []gauge
		for state, name := range []string{"no flip  ", "one flip ", "one flip ", "pair flip"} {
			chance := p.Chances[state]
			gauges = append(gauges, gauge{pairNames[state] + " " + env.Muted(name), chance, ui.Chance(chance),
				themes.Quantum})
		}
		return ui.Content{Body: ui.Centred(f, ui.Spaced(f, gaugeLines(env, f.Width, gauges)))}
	}}
}

// pairCurve plots the chance of a pair flip up to an angle γJ, in degrees, and marks some angles on it.
func pairCurve(reach float64, marked ...float64) Picture {
	const shows = "sin²(γJ), against γJ in degrees."
	return Picture{"Chance of the pair flip", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		chance := func(angle float64) float64 { return lab.Couple(angle, 1).Both() }
		plot := chart.New(f.Width, f.Height, chart.Axis{Max: reach, Label: "γJ in degrees"},
			chart.Axis{Max: chance(reach), Format: chart.Percent})
		plot.Curve(chance, chart.Style{Role: themes.Reference})
		for _, angle := range marked {
			plot.Stem(angle, chance(angle), peakStyle)
		}
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(chart.Style{Role: themes.Reference}, "sin²(γJ)"))}
	}}
}

func sineSquared(p lab.Pair) Picture { return pairCurve(90, p.Angle()) }
