package picture

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func graph(l *lab.Lab, flip lab.Flip) Picture {
	const shows = "Each bit with its value, and a line for each coupling: solid if the state meets its wish. Those " +
		"of the flipped bit are drawn, or else the strongest."
	return Picture{"Couplings", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		canvas, seat, state := chart.NewCanvas(f.Width, f.Height), seats(f, l.N), l.Bits(flip.State)
		drawn := slices.DeleteFunc(l.Couplings(), func(c ising.Pair) bool {
			return flip.Bit >= 0 && c.I != flip.Bit && c.J != flip.Bit
		})
		drawn = drawn[:min(len(drawn), max(f.Height/2, l.N))]
		for _, c := range drawn {
			x0, y0 := seat(c.I)
			x1, y1 := seat(c.J)
			join(canvas, x0, y0, x1, y1, c.Weight*state.Spin(c.I)*state.Spin(c.J) > 0)
		}
		for i := range l.N {
			column, row := seat(i)
			label, role := fmt.Sprintf("b%d=%d", i, flip.State>>i&1), themes.Plain
			if i == flip.Bit {
				role = themes.Selected
			}
			if column < f.Width/2 {
				column -= len(label) - 1
			}
			canvas.Text(max(min(column, f.Width-len(label)), 0), row, label, role)
		}
		return ui.Content{Value: env.Muted(fmt.Sprintf("%d of %d drawn", len(drawn), len(l.Couplings()))),
			Body: env.Chart(canvas),
			Note: legend(f, env.Paint(themes.Qualified, "──")+" wish met", env.Paint(themes.Rejected, "··")+" not met")}
	}}
}

// seats places bits clockwise round an ellipse. Each has a row of its own on its side, so no labels overlap.
func seats(f ui.Frame, count int) func(i int) (column, row int) {
	side := (count + 1) / 2
	across, rows := float64(max(min(f.Width-12, 5*f.Height), 0))/2, min(f.Height, max(f.Width/2, side))
	return func(i int) (column, row int) {
		place, sign := i, 1.0
		if i >= side {
			place, sign = 2*side-1-i, -1
		}
		down := float64(place) / float64(max(side-1, 1))
		bulge := math.Sqrt(1 - 0.9*(2*down-1)*(2*down-1))
		return f.Width/2 + int(math.Round(sign*across*bulge)), (f.Height-rows)/2 + int(math.Round(down*float64(rows-1)))
	}
}

// join draws a coupling between two cells: solid if its wish is met, and dotted if not.
func join(canvas *chart.Canvas, x0, y0, x1, y1 int, met bool) {
	role, step := themes.Rejected, 3.0
	if met {
		role, step = themes.Qualified, 1
	}
	dx, dy := float64((x1-x0)*chart.DotsAcross), float64((y1-y0)*chart.DotsDown)
	length := max(math.Abs(dx), math.Abs(dy), 1)
	for along := 0.0; along <= length; along += step {
		x, y := int(math.Round(dx*along/length)), int(math.Round(dy*along/length))
		canvas.Dot(x0*chart.DotsAcross+x, y0*chart.DotsDown+2+y, role)
	}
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
			Note: legend(f, env.Legend(downStyle, "better"), env.Legend(upStyle, "no better"))}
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
		plot := chart.New(f.Width, f.Height, places(len(n.Good), "flips"), chart.Axis{Max: 1, Format: asPercent})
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
			Note: legend(f, env.Legend(seedStyle, "this coupling"), env.Legend(each, "the others"))}
	}}
}
