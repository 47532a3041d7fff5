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

func walks(l *lab.Lab, w lab.Walks) Picture {
	const shows = "Walks from one middling state. Each circuit is built around a shot of the last. A few walks are " +
		"faint, and the bright line is the mean of all."
	return Picture{"Energy of the seed", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := chart.New(f.Width, f.Height, chart.Axis{Max: float64(len(w.Mean) - 1), Whole: true, Label: "circuits"},
			energyAxis(l))
		one := chart.Style{Role: themes.Faint}
		for _, walk := range w.Each[:min(f.Height/7, len(w.Each))] {
			line(plot, 0, walk, one)
		}
		line(plot, 0, w.Mean, peakStyle)
		plot.HLine(l.Best(), "best state", themes.Reference)
		plot.HLine(l.Worst(), "worst state", themes.Reference)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(peakStyle, "mean of "+ui.Plural(len(w.Each), "walk")),
				env.Legend(one, "one walk"), env.Muted("↓ better"))}
	}}
}

func chosenFlips(l *lab.Lab, m lab.Moves) Picture {
	const shows = "The likeliest states before the last mixer, all 0s aside. Each 1, drawn as ●, will become a flip " +
		"of the seed, unless that mixer's own deviations undo it. They are worked out anew for each seed."
	return Picture{"Before the last mixer", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		var rows []gauge
		for i, state := range m.Flips[:min(len(m.Flips), f.Height)] {
			rows = append(rows, gauge{flips(env, l, state), m.Chances[i] / m.Chances[0], ui.Chance(m.Chances[i]),
				themes.Quantum})
		}
		return ui.Content{Value: env.Muted("for any seed"), Note: env.Legend(peakStyle, "a bit that will flip"),
			Body: " " + strings.Join(gaugeLines(env, f.Width, rows), "\n ")}
	}}
}

func effects(l *lab.Lab, m lab.Moves) Picture {
	const shows = "Row by row, the change of energy that the flip on the left makes to this seed."
	return Picture{"What it does to this seed", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		half := max((f.Width-11)/2, 1)
		var lines []string
		for _, cost := range m.Costs[:min(len(m.Costs), f.Height)] {
			style := slope(cost)
			length := min(int(math.Ceil(math.Abs(cost)/(l.Worst()-l.Best())*2*float64(half))), half)
			left, right := env.Paint(style.Role, strings.Repeat("■", length)), ""
			if style == upStyle {
				left, right = right, left
			}
			value := env.Paint(style.Role, ui.PadLeft(ui.Signed(cost, 1), 6)+" "+string(style.Marker))
			lines = append(lines, value+" "+ui.PadLeft(left, half)+env.Faint("│")+right)
		}
		return ui.Content{Body: strings.Join(lines, "\n"),
			Note: f.Legend(env.Legend(downStyle, "downhill"), env.Legend(upStyle, "uphill"))}
	}}
}

// steering points out a bit, or none for −1.
func steering(s lab.Steering, bit int) Picture {
	const shows = "A stem for each bit of a middling seed: the chance that it alone flips, against the change of " +
		"energy that this makes."
	return Picture{"Chance of each single flip", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		reach := 1.15 * max(-slices.Min(s.Costs), slices.Max(s.Costs))
		y := chart.Axis{Max: max(0.5/float64(len(s.Costs)), 1.1*slices.Max(s.Chances)), Format: chart.Percent}
		plot := chart.New(f.Width, f.Height, chart.Axis{Min: -reach, Max: reach, Label: "cost"}, y)
		for i, cost := range s.Costs {
			plot.Stem(cost, s.Chances[i], slope(cost))
		}
		entries := []string{env.Legend(downStyle, "downhill"), env.Legend(upStyle, "uphill")}
		if bit >= 0 {
			plot.Stem(s.Costs[bit], s.Chances[bit], seedStyle)
			entries = append(entries, env.Legend(seedStyle, "this bit"))
		}
		plot.VLine(0, "", themes.Faint)
		return ui.Content{Body: env.Chart(plot), Note: f.Legend(entries...)}
	}}
}
