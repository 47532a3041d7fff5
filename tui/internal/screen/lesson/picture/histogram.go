package picture

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A histogram divides the problem's energies into as many bins as suit a frame.
type histogram struct {
	ui.Frame
	axis chart.Axis
	bins int
}

func histogramOf(l *lab.Lab, f ui.Frame) histogram {
	const ticks = 5 // columns, about
	columns := max(f.Width-ticks, 1)
	return histogram{f, energyAxis(l), columns / (1 + columns/40)}
}

// sum adds up a weight for each energy, by bin. Without weights it counts.
func (h histogram) sum(energies, weights []float64) []float64 {
	sums := make([]float64, h.bins)
	for i, energy := range energies {
		bin := int((energy - h.axis.Min) / (h.axis.Max - h.axis.Min) * float64(h.bins))
		if weights == nil {
			sums[bin]++
		} else {
			sums[bin] += weights[i]
		}
	}
	return sums
}

// shares is sum, scaled to add up to 1.
func (h histogram) shares(energies, weights []float64) []float64 {
	sums := h.sum(energies, weights)
	floats.Scale(1/floats.Sum(sums), sums)
	return sums
}

func (h histogram) plot(y chart.Axis) *chart.Plot { return chart.New(h.Width, h.Height, h.axis, y) }

func bars(values []float64, role themes.Role) []chart.Bar {
	bars := make([]chart.Bar, len(values))
	for i, value := range values {
		bars[i] = chart.Bar{Value: value, Role: role}
	}
	return bars
}

func block(env *ui.Env, role themes.Role, label string) string {
	return env.Paint(role, "█") + " " + label
}

func betterKey(env *ui.Env) string { return env.Muted("← better") }

// states counts all states by energy, and marks one energy.
func states(l *lab.Lab, energy float64) Picture {
	const shows = "How many states have each energy. The good ones are a thin tail on the left."
	return Picture{"All states", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		h := histogramOf(l, f)
		all := h.sum(l.Energies, nil)
		plot, drawn := h.plot(chart.Axis{Max: 1.25 * slices.Max(all), Whole: true}), bars(all, themes.Series1)
		here := &drawn[floats.MaxIdx(h.sum([]float64{energy}, nil))]
		here.Role, here.Cap = themes.Seed, '▾'
		plot.Bars(drawn)
		return ui.Content{Value: env.Muted(ui.Count(len(l.Energies))), Body: env.Chart(plot),
			Note: f.Legend(env.Paint(themes.Seed, "▾")+" this state", betterKey(env))}
	}}
}

// overAll draws shares by energy, under the outline of those of all states.
func overAll(l *lab.Lab, h histogram, shares []float64, role themes.Role) *chart.Plot {
	all := h.shares(l.Energies, nil)
	top := max(1.1*slices.Max(shares), 2*slices.Max(all))
	plot := h.plot(chart.Axis{Max: top, Format: chart.Percent})
	middles := make([]float64, h.bins)
	for i := range middles {
		middles[i] = h.axis.Min + (float64(i)+0.5)*(h.axis.Max-h.axis.Min)/float64(h.bins)
	}
	plot.Line(middles, all, allStyle)
	plot.Bars(bars(shares, role))
	return plot
}

var allStyle = chart.Style{Role: themes.Reference}

func frontier(l *lab.Lab, m lab.Moment) Picture {
	const shows = "The share of the frontier's states at each energy, against that of all states."
	return Picture{"The frontier", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		h := histogramOf(l, f)
		plot := overAll(l, h, h.shares(m.Frontier, nil), themes.Seed)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(block(env, themes.Seed, "frontier"), env.Legend(allStyle, "all states"), betterKey(env))}
	}}
}

func neighbours(l *lab.Lab, n lab.Neighbours) Picture {
	const shows = "The share of those states at each energy, against that of all states. The best tenth lies left " +
		"of the upright line."
	return Picture{ui.Plural(n.Flips, "flip") + " from the ten best", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		h := histogramOf(l, f)
		plot := overAll(l, h, h.shares(n.Energies, nil), themes.Quantum)
		plot.VLine(n.Limit, "← good", themes.Qualified)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(block(env, themes.Quantum, "these"), env.Legend(allStyle, "all states"))}
	}}
}

// spread shows where in energy a circuit's shots fall.
func spread(l *lab.Lab, title string, chances []float64) Picture {
	const shows = "The chance that a shot has each energy, against a blind guess."
	return Picture{title, shows, func(env *ui.Env, f ui.Frame) ui.Content {
		h := histogramOf(l, f)
		plot := overAll(l, h, h.shares(l.Energies, chances), themes.Quantum)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(block(env, themes.Quantum, "shots"), env.Legend(allStyle, "guesses"), betterKey(env))}
	}}
}
