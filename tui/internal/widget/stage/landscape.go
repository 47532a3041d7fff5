package stage

import (
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Hottest is the pseudo-energy, in units of kT, at the dark end of the landscape.
const Hottest = 50

// Landscape plots the pseudo-energy over n_seed and n_unique, with the qualifying window. Whatever
// else a rule for that names is as in a record, which may be nil.
func Landscape(s *search.Search, r *search.Record, params *search.Params, kT float64, f ui.Frame) *chart.Plot {
	shots := float64(params.Shots)
	plot := chart.New(f.Width, f.Height,
		chart.Axis{Max: shots, Whole: true, Label: "n_seed"}, chart.Axis{Max: shots, Whole: true})
	lowest := lowestEnergy(params)
	plot.Heat(func(x, y float64) themes.Role {
		if x+y > shots*1.02+1 {
			return themes.Plain
		}
		energy := params.PseudoEnergy(search.Outcome{Shots: params.Shots, NSeed: int(x + 0.5), NUnique: int(y + 0.5)})
		if math.IsNaN(energy.Total()) {
			return themes.Plain
		}
		return themes.Heat(1 - math.Log1p(max(energy.Total()-lowest, 0)/kT)/math.Log1p(Hottest))
	})
	if w := params.Window(params.Shots); params.RuleQualify == "" {
		plot.Box(float64(w.SeedMin), float64(w.UniqueMin), shots+1-float64(w.UniqueMin), float64(w.UniqueMax),
			themes.Plain)
	} else {
		plot.Outline(func(x, y float64) bool {
			counts := search.Outcome{Shots: params.Shots, NSeed: int(x + 0.5), NUnique: max(int(y+0.5), 1)}
			return s.Qualifies(r, params, counts)
		}, themes.Plain)
	}
	if columns, rows := plot.Size(); columns >= 14 && rows >= 6 {
		plot.Text(shots*0.15, shots, "n_unique", themes.Muted)
	}
	return plot
}

// lowestEnergy is about the least pseudo-energy of counts that can occur. The paper's is 0.
func lowestEnergy(params *search.Params) float64 {
	const steps = 20
	if params.RuleEnergy == "" {
		return 0
	}
	lowest, shots := math.Inf(1), params.Shots
	for i := range steps + 1 {
		for j := range steps + 1 - i {
			outcome := search.Outcome{Shots: shots, NSeed: i * shots / steps, NUnique: max(j*shots/steps, 1)}
			if energy := params.PseudoEnergy(outcome).Total(); energy < lowest {
				lowest = energy
			}
		}
	}
	return lowest
}

// Score shows an outcome on the landscape of a record's parameters, among others that have a name.
func Score(s *search.Search, r *search.Record, o search.Outcome, name string, others ...search.Outcome) Picture {
	const shows = "The score of each pair of counts: n_seed across, n_unique up. The strongest colour is the lowest " +
		"score, and the frame holds the pairs that qualify."
	return Picture{"The score", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		plot := Landscape(s, r, r.Params, r.Decision.Verdict.KT, f)
		other, now := chart.Style{Role: themes.Plain, Marker: '○'}, chart.Style{Role: themes.Selected, Marker: '◉'}
		all := float64(o.Shots)
		plot.Text(0.45*all, 0.85*all, "← too wild", themes.Muted)
		plot.Text(all, 0.4*all, "too timid ↓", themes.Muted)
		entries := []string{env.Legend(now, "this one"), "", chart.Scale(env.Styles, "bad", "good", 8, themes.Heat)}
		for _, before := range others {
			scale := all / float64(before.Shots)
			plot.Point(scale*float64(before.NSeed), scale*float64(before.NUnique), other)
			entries[1] = env.Legend(other, name)
		}
		plot.Point(float64(o.NSeed), float64(o.NUnique), now)
		return ui.Content{Value: env.Verdict(s.Qualifies(r, r.Params, o), "qualifies", "does not qualify"),
			Body: env.Chart(plot), Note: f.Legend(entries...)}
	}}
}

// Metropolis draws a verdict's random draw against the paper's chance of acceptance.
func Metropolis(v search.Verdict) Picture {
	const shows = "The chance of keeping a trial that scores Δ worse than the kept controls. The point is this " +
		"circuit's Δ and its random draw."
	return Picture{"Chance of keeping a trial", shows, func(env *ui.Env, f ui.Frame) ui.Content {
		reach := max(40, 2*math.Abs(v.Delta))
		x := chart.Axis{Min: min(-reach/4, 1.1*v.Delta), Max: reach, Label: "worse by Δ"}
		plot := chart.New(f.Width, f.Height, x, chart.Axis{Max: 1, Format: chart.Percent})
		curve := chart.Style{Role: themes.Series1}
		plot.Curve(func(delta float64) float64 { return min(math.Exp(-delta/v.KT), 1) }, curve)
		style, verdict := chart.Style{Role: themes.Rejected, Marker: '⊗'}, "over the curve: dropped"
		if v.Accepted {
			style, verdict = chart.Style{Role: themes.Qualified, Marker: '◉'}, "under the curve: kept"
		}
		plot.VLine(v.Delta, "", themes.Faint)
		plot.Point(v.Delta, v.Draw, style)
		return ui.Content{Body: env.Chart(plot),
			Note: f.Legend(env.Legend(style, "the draw, "+verdict), env.Legend(curve, "exp(−Δ/kT)"))}
	}}
}
