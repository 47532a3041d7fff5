package compare

import (
	"math"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) newDyadic() []ui.Layout {
	levels := func() int { return s.entry.problem.N() }
	byLevel := func(y chart.Axis, measure func(sweep.Landmark) sweep.Stat) curves {
		return curves{
			x: "k", y: y, ranked: true, steps: levels, end: func() float64 { return float64(levels()) },
			of: func(summary sweep.Summary) curve { return curve(series.ByLevel(summary, measure)) },
		}
	}
	balance := chart.Axis{Min: -1, Max: 1}
	bias := byLevel(balance, func(l sweep.Landmark) sweep.Stat { return l.Bias })
	newBias := byLevel(balance, func(l sweep.Landmark) sweep.Stat { return l.NewBias })
	stepDown := byLevel(chart.Axis{Max: 1, Log: true}, func(l sweep.Landmark) sweep.Stat { return l.StepDown })
	return []ui.Layout{
		s.pane(bias, "Directional bias", "Bias",
			"The paper's measure. From seeds within 20 % of rank 2^k, the balance B of proposals below and above that "+
				"rank: 1 is all downhill and −1 all uphill. Returns to a seed just beside the landmark count too.",
			"It falls to −1 at the left, where few better states remain. The paper's circuit seems to hold out longer "+
				"than kick and repair, but that lead is its returns to the seed."),
		s.pane(newBias, "Bias without returns", "New bias",
			"The directional bias without the proposals that are the seed, or as good as it.",
			"From good seeds, at the left, the lead of the paper's circuit over kick and repair reverses."),
		s.pane(stepDown, "Dyadic step-down", "Step-down",
			"From seeds within 20 % of rank 2^k, the chance that a proposal has rank 2^(k−1) or better. A single run "+
				"has few seeds at most levels, so its line is ragged.",
			"Classical proposals lead by far from poor seeds, at the right. The circuit narrows the gap towards the "+
				"best seeds."),
	}
}

// The heat runs over these powers of ten of the density.
const coldest, hottest = -1.7, 0.7

func (s *screen) newDensity() *ui.Pane {
	return &ui.Pane{
		Title: "Rank density", Short: "Density",
		Shows: "Where proposals land (up) given their seed (across), both as log₂(rank)/n: 0 is the optimum and 1 the worst " +
			"state. Below the diagonal a proposal beats its seed. The colour is the probability density on a logarithmic " +
			"scale, and a repeat pools its runs. Ranks past 2^20 are approximate.",
		Healthy: "A quantum search has a bright diagonal, its returns to the seed, and little at the lower right. A " +
			"classical one reaches further down from poor seeds. Blind proposals ignore the seed and lie along the top.",
		Draw:  s.drawDensity,
		Probe: func(*ui.Env) (columns, rows int) { return analysis.RankDensityBins, analysis.RankDensityBins },
	}
}

func (s *screen) drawDensity(env *ui.Env, f ui.Frame) ui.Content {
	if why := s.empty(env, true); why != "" {
		return env.Notice(f, why)
	}
	width, body := f.Width/len(s.lineup), ""
	for i, summary := range s.shown.summaries {
		axis := chart.Axis{Max: 1, Hidden: width < 18}
		plot := chart.New(width-1, f.Height-1, axis, axis)
		columns, rows := plot.Size()
		plot.Heat(heat(summary.Density, columns, 2*rows))
		if f.Zoomed {
			plot.Mark(centre(f.X), centre(f.Y), '╋', themes.Selected)
		}
		body = ui.Beside(body, i*width, ui.Cut(env.Legend(s.style(i), s.label(i)), width-1)+"\n"+env.Chart(plot))
	}
	scale := chart.Scale(env.Styles, "0.02", "5", 10, themes.Heat)
	note := f.Legend(env.Muted("seed → proposal ↑"), scale, env.Muted("log₂(rank)/n"))
	if f.Zoomed {
		at := []string{env.Field("seed", ui.Decimal(centre(f.X), 2)), env.Field("proposal", ui.Decimal(centre(f.Y), 2))}
		note = f.Legend(append(append(at, s.legend(env, func(i int) string {
			if given := s.shown.summaries[i].Density.Given(f.X); given != nil {
				return ui.Decimal(given[f.Y], 3)
			}
			return "no seed"
		})...), scale)...)
	}
	return ui.Content{Value: s.caveats(env), Body: body, Note: note}
}

func centre(bin int) float64 { return (float64(bin) + 0.5) / analysis.RankDensityBins }

// heat colours a rank density on so many pixels.
func heat(d *analysis.RankDensity, across, up int) func(x, y float64) themes.Role {
	across, up = max(across, 1), max(up, 1)
	grid := series.LogDensity(d, across, up)
	pixel := func(at float64, pixels int) int { return min(max(int(at*float64(pixels)), 0), pixels-1) }
	return func(x, y float64) themes.Role {
		density := grid[pixel(x, across)][pixel(y, up)]
		if math.IsInf(density, -1) {
			return themes.Plain
		}
		return themes.Heat((density - coldest) / (hottest - coldest))
	}
}
