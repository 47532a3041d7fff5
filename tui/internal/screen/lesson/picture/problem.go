package picture

import (
	"math"
	"slices"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func graph(p lab.Puzzle, met, unmet string) Picture {
	const shows = "Each variable with its bit, and a line for each coupling: ✓ if the state meets its wish."
	return Picture{"The graph", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas, seat := chart.NewCanvas(f.Width, f.Height), seats(f, p.State.Len())
		for _, c := range p.Model.J {
			x0, y0 := seat(c.I)
			x1, y1 := seat(c.J)
			join(canvas, x0, y0, x1, y1, c.Weight*p.State.Spin(c.I)*p.State.Spin(c.J) > 0)
		}
		for i, bit := range p.State.String() {
			column, row := seat(i)
			label, role := ui.Cut(p.Problem.Label(i), 8)+"="+string(bit), outcomeRoles[bit-'0']
			if i == p.Flipped {
				role = themes.Selected
			}
			canvas.Text(max(min(column-ui.Width(label)/2, f.Width-ui.Width(label)), 0), row, label, role)
		}
		return ui.Content{Body: env.Chart(canvas),
			Note: f.Legend(env.Paint(themes.Qualified, "✓ ")+met, env.Paint(themes.Rejected, "✗ ")+unmet)}
	}}
}

func cuts(p lab.Puzzle) Picture {
	const shows = "The cut of each state so far. The last bit stays 0, since swapping the sides changes no cut."
	return Picture{"The cut of each state", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		y := chart.Axis{Whole: true}
		for _, edge := range p.Problem.Edges {
			y.Min, y.Max = y.Min+min(edge.Weight, 0), y.Max+max(edge.Weight, 0)
		}
		plot := chart.New(f.Width, f.Height, places(1<<(p.State.Len()-1), "state"), y)
		for i, cut := range p.Cuts {
			plot.Stem(float64(i+1), cut, chart.Style{Role: themes.Series1, Marker: '•'})
		}
		plot.Stem(float64(len(p.Cuts)), p.Cut(), seedStyle)
		return ui.Content{Body: env.Chart(plot), Note: env.Legend(seedStyle, "this state")}
	}}
}

func terms(p lab.Puzzle, worked bool) Picture {
	const shows = "Each coupling J and field h, with the bits that it concerns. It adds −J·s·s′ or −h·s to the energy."
	return Picture{"The sum", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		content := headed(env, f, ui.Table(course.TermsAlign, course.Terms(p, worked)))
		if worked {
			content.Value = env.Field("E", ui.Decimal(p.Energy(), 2))
		}
		if hidden := lipgloss.Height(content.Body) - f.Height; hidden > 0 {
			content.Note = env.Muted("and " + ui.Plural(hidden, "more term"))
		}
		return content
	}}
}

// seats places variables clockwise round an ellipse, from the top.
func seats(f ui.Frame, count int) func(i int) (column, row int) {
	rows := float64(min(f.Height-1, f.Width/3))
	across, depth := float64(max(min(f.Width-12, 4*f.Height), 0))/2, 1+math.Cos(math.Pi*float64(count%2)/float64(count))
	return func(i int) (column, row int) {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(count))
		const nudge = 1e-6 // so that a tie rounds alike on every processor
		x, y := math.Round(across*sin+nudge), math.Round(rows*(1-cos)/depth+nudge)
		return f.Width/2 + int(x), (f.Height-1-int(rows))/2 + int(y)
	}
}

// join draws a coupling between two cells, and marks whether its wish is met.
func join(canvas *chart.Canvas, x0, y0, x1, y1 int, met bool) {
	role, mark := themes.Rejected, '✗'
	if met {
		role, mark = themes.Qualified, '✓'
	}
	canvas.Line(float64(x0*chart.DotsAcross), float64(y0*chart.DotsDown+2), float64(x1*chart.DotsAcross),
		float64(y1*chart.DotsDown+2), role)
	canvas.Set((x0+x1)/2, (y0+y1+1)/2, mark, themes.Plain)
}

func costs(d lab.Descent) Picture {
	const shows = "For each bit, how the energy changes if that bit alone flips. At a local minimum nothing is " +
		"below the line."
	return Picture{"What each flip would cost", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		reach := 1.1 * max(-slices.Min(d.Costs), slices.Max(d.Costs))
		bits := chart.Axis{Min: -0.5, Max: float64(len(d.Costs)) - 0.5, Whole: true, Label: "bit"}
		plot := chart.New(f.Width, f.Height, bits, chart.Axis{Min: -reach, Max: reach})
		for i, cost := range d.Costs {
			plot.Segment(float64(i), 0, float64(i), cost, slope(cost).Role)
			plot.Point(float64(i), cost, slope(cost))
		}
		plot.HLine(0, "", themes.Faint)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(downStyle, "better"), env.Legend(upStyle, "no better"))}
	}}
}

func descent(l *lab.Lab, d lab.Descent) Picture {
	const shows = "The energy after each flip of a walk that always takes the best one. It is the unluckiest of the " +
		"walks from the hundred worst states."
	return Picture{"The walk", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		flips := chart.Axis{Max: float64(d.Length) + 1.5, Whole: true, Label: "flips"}
		plot := chart.New(f.Width, f.Height, flips, energyAxis(l))
		line(plot, 0, d.Energies, chart.Style{Role: themes.Classical})
		mark := "◆"
		if d.Stuck {
			mark = "◆ stuck"
		}
		plot.Text(float64(len(d.Energies)-1), d.Energy(), mark, themes.Seed)
		plot.HLine(l.Best(), "best state", themes.Reference)
		return ui.Content{Value: env.Field("E", ui.Decimal(d.Energy(), 2)), Body: env.Chart(plot)}
	}}
}

func goodByDistance(n lab.Neighbours) Picture {
	const shows = "Of the states so many flips from the ten best, the share that is in the best tenth of all " +
		"states."
	return Picture{"Share that is good", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := chart.New(f.Width, f.Height, places(len(n.Good), "flips"), chart.Axis{Max: 1, Format: chart.Percent})
		bars := make([]chart.Bar, len(n.Good))
		for i, share := range n.Good {
			bars[i] = chart.Bar{Value: share, Role: themes.Muted}
		}
		bars[n.Flips-1].Role, bars[n.Flips-1].Cap = themes.Quantum, '▾'
		plot.Bars(bars)
		plot.HLine(n.Blind, "blind", themes.Reference)
		return ui.Content{Body: env.Chart(plot), Value: env.Paint(peakStyle.Role, ui.Percent(n.Share()))}
	}}
}

// strengths is the axis of the sizes of couplings, given the strongest.
func strengths(strongest ising.Pair) chart.Axis {
	return chart.Axis{Max: 1.05 * math.Abs(strongest.Weight), Label: "strength |J|"}
}

func savings(b lab.Bonds) Picture {
	const shows = "For each coupling, the cost of flipping each of its bits alone, less that of flipping both: a " +
		"mean over the best tenth of all states."
	return Picture{"Energy saved by flipping both ends at once", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var all []float64
		for _, bond := range b.All {
			all = append(all, 1.1*bond.Saving())
		}
		y := chart.Axis{Min: min(slices.Min(all), 0), Max: slices.Max(all)}
		plot := chart.New(f.Width, f.Height, strengths(b.All[0].Pair), y)
		each := chart.Style{Role: themes.Series1, Marker: '•'}
		for _, bond := range b.All {
			plot.Point(math.Abs(bond.Weight), bond.Saving(), each)
		}
		plot.Point(math.Abs(b.Weight), b.Saving(), seedStyle)
		plot.VLine(math.Abs(b.Weight), "", seedStyle.Role)
		plot.HLine(0, "", themes.Faint)
		return ui.Content{Value: env.Paint(themes.Seed, ui.Decimal(b.Saving(), 1)), Body: env.Chart(plot),
			Note: f.Legend(env.Legend(seedStyle, "this coupling"), env.Legend(each, "the others"))}
	}}
}
