package interference

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var (
	totalStyle  = chart.Style{Role: themes.Plain}
	blindStyle  = chart.Style{Role: themes.Reference, Marker: '·'}
	probitStyle = chart.Style{Role: themes.Warning, Marker: '+'}
)

const cdfSteps = 100

func (s *screen) cdfPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "How good the moves are (CDF)", Short: "CDF",
		Shows: "The chance that a proposal other than the seed lies among the best share u of all states (the paper's Figure " +
			"3c and d). Blind search gives the dotted diagonal. The plain line is the whole; ● is its localized part and ▲ " +
			"its extended part, each scaled to end at 1 so that their shapes can be compared. + is the probit " +
			"Φ((Φ⁻¹(u) − m)/s) fitted to the extended part, and its error is the largest gap between the two.\n\n" +
			"Without ranks, the CDF of the peaks alone is drawn over the objective, beside a normal " +
			"approximation to blind search.",
		Healthy: "From a good seed every curve bows above the diagonal, the localized one most; m is negative and the error " +
			"is a few hundredths at most. From a middling seed they all lie near the diagonal.",
		Probe: s.probeOver(func(*view) (int, int) { return cdfSteps + 1, 1 }),
		Home:  func(*ui.Env) (x, y int) { return cdfSteps / 10, 0 },
	}, drawCDF)
}

func drawCDF(env *ui.Env, v *view, f ui.Frame) ui.Content {
	switch {
	case v.Total() < 1e-9:
		return env.Notice(f, "Only the seed is proposed.")
	case v.Profile == nil && len(v.Peaks) == 0:
		return env.Notice(f, "There is no peak but the seed.")
	case v.Profile == nil:
		return drawValueCDF(env, v, f)
	}
	plot := chart.New(f.Width, f.Height, chart.Axis{Max: 1, Label: "best share u"}, chart.Axis{Max: 1})
	columns, _ := plot.Size()
	us := make([]float64, max(columns*chart.DotsAcross, 2))
	for i := range us {
		if us[i] = float64(i) / float64(len(us)-1); i%3 == 0 {
			plot.Point(us[i], us[i], chart.Style{Role: blindStyle.Role})
		}
	}
	total, localized, extended := series.CDFs(v.Profile, us)

	content := ui.Content{Value: v.caveat(env)}
	content.Note = f.Legend(env.Legend(totalStyle, "all"), env.Legend(blindStyle, "blind"))
	if v.simulated() && v.Extended > 0 {
		plot.Curve(v.fit.CDF, probitStyle)
		plot.Means(extended, extendedStyle)
		plot.Means(localized, localizedStyle)
		content.Note = ui.Join(f.Width-2, " ", env.Legend(localizedStyle, "peaks"), env.Legend(extendedStyle, "haze"),
			env.Legend(probitStyle, "probit"), env.Legend(totalStyle, "all"), env.Legend(blindStyle, "blind"))
		labelFit(plot, v, f)
	}
	plot.Means(total, totalStyle)
	if f.Zoomed {
		u := float64(f.X) / cdfSteps
		plot.Cursor(u)
		content.Value, content.Note = content.Value+content.Note, v.readCDF(env, u, f.Width-2)
	}
	content.Body = env.Chart(plot)
	return content
}

// labelFit writes the probit's parameters in the corner that the curves leave free.
func labelFit(plot *chart.Plot, v *view, f ui.Frame) {
	_, rows := plot.Size()
	lines := []string{"m " + ui.Decimal(v.fit.M, 2), "s " + ui.Decimal(v.fit.S, 2), "error " + ui.Decimal(v.gap, 3)}
	for i, line := range lines {
		x, y := 1.0, (float64(len(lines)-1-i)+0.4)/float64(max(rows, 1))
		if v.fit.M > 0 {
			x, y = 0, 1-(float64(i)+0.4)/float64(max(rows, 1))
		}
		plot.Text(x, y, line, probitStyle.Role)
	}
}

func (v *view) readCDF(env *ui.Env, u float64, width int) string {
	split := v.Profile.CDF(u)[0]
	parts := []string{env.Field("u", ui.Decimal(u, 2)), env.Field("CDF", chance(split.Total()))}
	if v.simulated() {
		parts[1] += fmt.Sprintf(" = %s in peaks + %s in the haze", chance(split.Localized), chance(split.Extended))
		parts = append(parts, env.Field("probit", chance(v.fit.CDF(u)*v.Extended/v.Total())))
	}
	return ui.Join(width, "  ", parts...)
}

// drawValueCDF sets the peaks against uniform states, whose energies are close to normal in a large problem.
func drawValueCDF(env *ui.Env, v *view, f ui.Frame) ui.Content {
	model := v.problem.Model()
	var variance float64
	for _, h := range model.H {
		variance += h * h
	}
	for _, j := range model.J {
		variance += j.Weight * j.Weight
	}
	centre := v.problem.ValueAt(0)
	spread := v.problem.ValueAt(math.Sqrt(variance)) - centre // negative when maximizing
	peaks := v.axis()
	x := chart.Fit(peaks.Min, peaks.Max, centre-2.5*spread, centre+2.5*spread)
	x.Reversed = v.problem.Objective.Sense == ising.Maximize
	observed := func(value float64) (sum float64) {
		for _, peak := range v.Peaks {
			if (v.x(peak) <= value) != x.Reversed {
				sum += peak.Probability / v.Localized
			}
		}
		return min(sum, 1)
	}
	blind := func(value float64) float64 { return distuv.UnitNormal.CDF((value - centre) / spread) }

	plot := chart.New(f.Width, f.Height, x, chart.Axis{Max: 1})
	plot.Curve(blind, chart.Style{Role: blindStyle.Role})
	plot.Curve(observed, localizedStyle)
	note := ui.Join(f.Width-2, " ", env.Legend(localizedStyle, "peaks"),
		env.Legend(chart.Style{Role: blindStyle.Role}, "≈ blind"), env.Muted(" by objective"))
	if f.Zoomed {
		share := float64(f.X) / cdfSteps
		if x.Reversed {
			share = 1 - share
		}
		value := x.Min + share*(x.Max-x.Min)
		plot.Cursor(value)
		note = f.Legend(env.Field("objective", ui.Objective(value)),
			env.Field("peaks", chance(observed(value))), env.Field("≈ blind", chance(blind(value))))
	}
	return ui.Content{Value: v.caveat(env), Body: env.Chart(plot), Note: note}
}
