package picture

import (
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func chances(l *lab.Lab, p *lab.Pattern) Picture {
	const shows = "The exact chance of each state against its energy, on a logarithmic scale. A peak is a state " +
		"other than the seed that the shots should find at least once."
	return Picture{"Chance of each state", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		const floor = 1e-4
		plot := chart.New(f.Width, f.Height, energyAxis(l),
			chart.Axis{Min: floor, Max: 1.05, Log: true, Format: chart.Percent})
		for state, chance := range p.Chances {
			if chance > floor && chance < p.Level {
				plot.Point(l.Energies[state], chance, chart.Style{Role: themes.Muted})
			}
		}
		draw := plot.Stem
		if 4*p.Peaks > f.Width {
			draw = plot.Point // so many stems would merge, and hide the haze
		}
		for state, chance := range p.Chances {
			if chance >= p.Level {
				draw(l.Energies[state], chance, peakStyle)
			}
		}
		plot.Stem(l.Energies[p.Seed], max(p.Returns(), floor), seedStyle)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(seedStyle, "seed"), env.Legend(peakStyle, "peak"), env.Muted("·")+" haze",
				betterKey(env))}
	}}
}

// flips writes which bits differ from the seed.
func flips(env *ui.Env, l *lab.Lab, differing int) string {
	var cells strings.Builder
	for i := range l.N {
		if differing>>i&1 == 1 {
			cells.WriteString(env.Paint(themes.Quantum, "●"))
		} else {
			cells.WriteString(env.Faint("·"))
		}
	}
	return cells.String()
}

func flipsKey(env *ui.Env) string { return env.Legend(peakStyle, "a flipped bit") }

// likeliest lists the seed and the likeliest proposals, and points some out as new.
func likeliest(l *lab.Lab, p *lab.Pattern, fresh []int) Picture {
	const shows = "The seed, and then the likeliest proposals. Each is written by the bits in which it differs from " +
		"the seed. A full bar is 10%."
	return Picture{"The likeliest states", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		row := func(label string, chance float64, role themes.Role) gauge {
			return gauge{label, chance * 10, ui.Chance(chance), role}
		}
		rows := []gauge{row(env.Paint(themes.Seed, "the seed"), p.Returns(), themes.Seed)}
		for _, state := range p.Likeliest[:min(len(p.Likeliest), f.Height-1)] {
			label, role := flips(env, l, state^p.Seed), themes.Quantum
			if p.Chances[state] < p.Level {
				role = themes.Muted
			}
			if slices.Contains(fresh, state) {
				label += env.Warning(" new")
			}
			rows = append(rows, row(label, p.Chances[state], role))
		}
		return ui.Content{Body: " " + strings.Join(gaugeLines(env, f.Width, rows), "\n "), Note: flipsKey(env)}
	}}
}

func training(l *lab.Lab, t lab.Training) Picture {
	const shows = "The lowest mean energy so far, as the Nelder–Mead method tunes four angles. Here each mean is " +
		"exact; a real machine would need many shots for each."
	return Picture{"Training QAOA", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		y := energyAxis(l)
		y.Max = -y.Min / 10
		plot := chart.New(f.Width, f.Height, chart.Axis{Max: 100, Whole: true, Label: "runs"}, y)
		line(plot, 1, t.Means, chart.Style{Role: themes.Quantum})
		plot.Point(float64(len(t.Means)), t.Mean(), peakStyle)
		plot.HLine(l.Best(), "best state", themes.Reference)
		return ui.Content{Value: env.Field("mean E", ui.Decimal(t.Mean(), 1)), Body: env.Chart(plot)}
	}}
}

func jittered(j lab.Jittered) Picture {
	const shows = "Each coupling as the circuit uses it (up), against its true value (across). One that is off the " +
		"chart stands at its edge."
	return Picture{"Couplings used", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		reach := 0.0
		for _, c := range j.True {
			reach = max(reach, 1.1*math.Abs(c.Weight))
		}
		high := 1.5 * reach
		plot := chart.New(f.Width, f.Height, chart.Axis{Min: -reach, Max: reach, Label: "true"},
			chart.Axis{Min: -high, Max: high})
		plot.Curve(func(x float64) float64 { return x }, chart.Style{Role: themes.Faint})
		style := chart.Style{Role: themes.Series1, Marker: '•'}
		for k, c := range j.True {
			plot.Point(c.Weight, min(max(j.Used[k].Weight, -high), high), style)
		}
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(style, "a coupling"), env.Faint("╱")+" no jitter")}
	}}
}

func pairFlips(p lab.PairFlips) Picture {
	const shows = "A stem for each pair of bits. Its chance is a mean over circuits with this one's seed " +
		"and the starting controls, but other random deviations."
	return Picture{"Chance that just this pair flips", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := chart.New(f.Width, f.Height, strengths(p.Pairs[0]),
			chart.Axis{Max: 1.1 * p.Ceiling, Format: chart.Percent})
		for k, c := range p.Pairs {
			plot.Stem(math.Abs(c.Weight), p.Chances[k], peakStyle)
		}
		return ui.Content{Value: env.Muted("mean of " + ui.Plural(p.Circuits, "circuit")), Body: env.Chart(plot),
			Note: f.Legend(env.Legend(peakStyle, "a pair of bits"))}
	}}
}
