package picture

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	searchscreen "github.com/qips-explorer/qips/tui/internal/screen/search"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func weights(d lab.Draw) Picture {
	const shows = "The chance that one draw picks each place, the best on the left."
	return Picture{"Chance of each place in the frontier", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		drawn := bars(d.Weights, themes.Series1)
		// The scale holds still unless the first bar outgrows it.
		top := max(1.2*d.Weights[0], min(4/float64(len(drawn)), 1))
		plot := chart.New(f.Width, f.Height, places(len(drawn), "place"), chart.Axis{Max: top, Format: asPercent})
		plot.Bars(drawn)
		if d.Place > 0 {
			plot.VLine(float64(d.Place), "this circuit's seed", themes.Seed)
		}
		return ui.Content{Body: env.Chart(plot), Note: betterKey(env)}
	}}
}

func landscape(s lab.Score) Picture {
	const shows = "The score of each pair of counts: n_seed across, n_unique up. The strongest colour is the lowest " +
		"score, and the frame holds the pairs that qualify."
	return Picture{"The score", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := searchscreen.Landscape(s.Params, s.Params.KT, f.Width, f.Height)
		before, now := chart.Style{Role: themes.Plain, Marker: '·'}, chart.Style{Role: themes.Selected, Marker: '◉'}
		all := float64(s.Shots)
		plot.Text(0.3*all, 0.85*all, "← too wild", themes.Muted)
		plot.Text(all, 0.4*all, "too timid ↓", themes.Muted)
		scale := chart.Scale(env.Styles, "bad", "good", 10, themes.Heat)
		entries := []string{env.Legend(now, "this circuit"), "", scale}
		for _, o := range s.Others {
			plot.Point(float64(o.NSeed), float64(o.NUnique), before)
			entries[1] = env.Legend(before, "those before it")
		}
		plot.Point(float64(s.NSeed), float64(s.NUnique), now)
		return ui.Content{Value: env.Verdict(s.Qualifies, "qualifies", "does not qualify"), Body: env.Chart(plot),
			Note: legend(f, entries...)}
	}}
}

func metropolis(v search.Verdict) Picture {
	const shows = "The chance of keeping a trial that scores Δ worse than the kept controls. The point is this " +
		"circuit's Δ and its random draw."
	return Picture{"Chance of keeping a trial", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		reach := max(40, 2*math.Abs(v.Delta))
		x := chart.Axis{Min: min(-reach/4, 1.1*v.Delta), Max: reach, Label: "worse by Δ"}
		plot := chart.New(f.Width, f.Height, x, chart.Axis{Max: 1, Format: asPercent})
		curve := chart.Style{Role: themes.Series1}
		plot.Curve(func(delta float64) float64 { return min(math.Exp(-delta/v.KT), 1) }, curve)
		style, verdict := chart.Style{Role: themes.Rejected, Marker: '⊗'}, "over the curve: dropped"
		if v.Accepted {
			style, verdict = chart.Style{Role: themes.Qualified, Marker: '◉'}, "under the curve: kept"
		}
		plot.VLine(v.Delta, "", themes.Faint)
		plot.Point(v.Delta, v.Draw, style)
		return ui.Content{Body: env.Chart(plot),
			Note: legend(f, env.Legend(style, "the draw, "+verdict), env.Legend(curve, "exp(−Δ/kT)"))}
	}}
}

// trace plots one value for each circuit of a run.
func trace(f ui.Frame, values []float64, y chart.Axis, role themes.Role) *chart.Plot {
	plot := chart.New(f.Width, f.Height, chart.Axis{Max: float64(len(values)), Whole: true, Label: "circuits"}, y)
	line(plot, 1, values, chart.Style{Role: role})
	return plot
}

func rate(h lab.History) Picture {
	const shows = "The running average of how often circuits qualify, and its target."
	return Picture{"Qualification rate f", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := trace(f, h.Rates, chart.Axis{Max: 1, Format: asPercent}, themes.Qualified)
		plot.HLine(h.Target, "target", themes.Reference)
		return ui.Content{Body: env.Chart(plot), Value: env.Field("target", course.Percent(h.Target))}
	}}
}

func stepSize(h lab.History) Picture {
	const shows = "How far each trial strays from the kept controls."
	return Picture{"Step size S", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		y := chart.Axis{Max: max(2, slices.Max(h.Steps))}
		return ui.Content{Body: env.Chart(trace(f, h.Steps, y, themes.Series1))}
	}}
}

func keptT(h lab.History) Picture {
	const shows = "The size of the shaking after each circuit. A level line means that no trial is being kept."
	return Picture{"The kept t", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		return ui.Content{Body: env.Chart(trace(f, h.Kept, chart.Axis{Max: 1}, themes.Quantum))}
	}}
}

func health(h lab.History) Picture {
	const shows = "Shares of the circuits in the later half of the run."
	return Picture{"The two goals", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		goal := func(name string, share, least float64) string {
			role, mark := themes.Rejected, "✗ "
			if share >= least {
				role, mark = themes.Qualified, "✓ "
			}
			heading := env.Paint(role, mark) + name + env.Muted(", needs "+course.Percent(least))
			return heading + "\n" + gaugeLines(env, f.Width, []gauge{{" ", share, course.Percent(share), role}})[0]
		}
		return ui.Content{Body: Centred(f, Spaced(f, []string{
			goal("trials kept", h.Accepted, course.RescueKept),
			goal("circuits qualify", h.Qualified, course.RescueQualified),
		}))}
	}}
}
