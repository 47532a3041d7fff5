package interference

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A historySoFar is the history as far as the cursor, or as far as it has been computed.
type historySoFar struct {
	*history
	circuit   int
	exposures []analysis.Exposure
}

// runPane completes a pane that draws the history.
func (s *screen) runPane(pane ui.Pane, draw func(*ui.Env, historySoFar, ui.Frame) ui.Content) *ui.Pane {
	h := &s.history
	pane.Draw = func(env *ui.Env, f ui.Frame) ui.Content {
		_, err := env.Run.Truth()
		circuit := min(env.Run.Cursor(), len(h.offers))
		switch {
		case err != nil:
			return env.Notice(f, "No ground truth: "+err.Error())
		case h.truth == nil:
			return env.Notice(f, "Finding the best states…")
		case h.err != nil:
			return env.Notice(f, h.err.Error())
		case env.Run.Cursor() == 0:
			return env.Notice(f, noCircuit)
		case circuit == 0:
			return env.Notice(f, "Computing…")
		}
		return draw(env, historySoFar{h, circuit, h.after(circuit)}, f)
	}
	return &pane
}

func (s *screen) overTopStates(*ui.Env) (columns, rows int) { return max(len(s.history.states), 1), 1 }

// caveats say in what ways the figures fall short of exact ones at the cursor.
func (h historySoFar) caveats(env *ui.Env, width int) string {
	var parts []string
	if h.truth.Basis() == analysis.BestKnown {
		parts = append(parts, "best known")
	}
	estimated := h.estimated(h.circuit)
	if h.approximate && estimated < h.circuit {
		parts = append(parts, "approximate")
	}
	if slices.ContainsFunc(h.offers[:h.circuit], func(o offer) bool { return o.record.Unchecked }) {
		parts = append(parts, "! some unchecked")
	}
	if estimated == h.circuit {
		parts = append(parts, "from shots")
	} else if estimated > 0 {
		parts = append(parts, ui.Count(estimated)+" from shots")
	}
	if h.circuit < env.Run.Cursor() {
		parts = append(parts, "to #"+ui.Count(h.circuit))
	}
	if parts == nil {
		return ""
	}
	return env.Warning(ui.Join(width, ", ", parts...))
}

func (h historySoFar) rankAxis() chart.Axis {
	return chart.Axis{Min: 0.5, Max: float64(len(h.states)) + 0.5, Whole: true, Label: "rank"}
}

func (h historySoFar) drawByRank(plot *chart.Plot, value func(analysis.Exposure) float64, style chart.Style) {
	for _, at := range series.ByRank(h.exposures, value) {
		plot.Point(at.X, at.Mean, style)
	}
}

func (h historySoFar) read(env *ui.Env, i, width int) string {
	e := h.exposures[i]
	return ui.Join(width, "  ", env.Field("rank", ui.Count(i+1)), env.Field("mean", chance(e.Mean())),
		env.Field("max", chance(e.Max())), env.Field("P_D", chance(e.Detection())),
		env.Field("this circuit", chance(h.offers[h.circuit-1].probabilities[i])))
}

func (s *screen) offeredPane() *ui.Pane {
	return s.runPane(ui.Pane{
		Title: "Chances of the 100 best states", Short: "Top 100",
		Shows: "For each of the 100 best states, over all circuits up to the cursor: the largest probability that any one " +
			"gave it (the upper dots), and the mean (the lower). A circuit counts as 0 for its own seed, as in the " +
			"paper's Notes 5 and 6. Steps that were not simulated count by their shots, and are said to. While the " +
			"figures are catching up with the cursor, the title says how far they reach.",
		Healthy: "The maxima stand a hundredfold above the means, and most pass 0.01: good states are found through rare " +
			"tall peaks, not steady odds.",
		Probe: s.overTopStates,
	}, drawOffered)
}

func drawOffered(env *ui.Env, h historySoFar, f ui.Frame) ui.Content {
	y := decades(-6)
	if !slices.ContainsFunc(h.exposures, func(e analysis.Exposure) bool { return e.Max() >= y.Min }) {
		content := env.Notice(f, "No circuit so far has given any of them as much as 1e-6.")
		content.Value = h.caveats(env, f.Width)
		return content
	}
	plot := chart.New(f.Width, f.Height, h.rankAxis(), y)
	highest, mean := chart.Style{Role: themes.Series2}, chart.Style{Role: themes.Series1}
	if columns, _ := plot.Size(); columns >= len(h.states) {
		highest.Marker, mean.Marker = '•', '–'
	}
	h.drawByRank(plot, analysis.Exposure.Mean, mean)
	h.drawByRank(plot, analysis.Exposure.Max, highest)
	highest.Marker, mean.Marker = '•', '–'
	note := env.Legend(highest, "in its best circuit") + "  " + env.Legend(mean, "mean over the circuits")
	if f.Zoomed {
		plot.Cursor(float64(f.X + 1))
		note = h.read(env, f.X, f.Width-2)
	}
	return ui.Content{Value: h.caveats(env, f.Width), Body: env.Chart(plot), Note: note}
}

func (s *screen) detectionPane() *ui.Pane {
	return s.runPane(ui.Pane{
		Title: "Chance to be found by now, P_D", Short: "Found by now",
		Shows: "For each of the 100 best states, the chance that the circuits up to the cursor would have shown it at least " +
			"once: P_D = 1 − Π (1 − p)^shots, over the circuits. Their sum is the number of those states that one would " +
			"expect to have found.",
		Healthy: "By the end of the run most are at 1. The few that stay low are states that no circuit has favoured.",
		Probe:   s.overTopStates,
	}, drawDetection)
}

func drawDetection(env *ui.Env, h historySoFar, f ui.Frame) ui.Content {
	plot := chart.New(f.Width, f.Height, h.rankAxis(), chart.Axis{Max: 1})
	h.drawByRank(plot, analysis.Exposure.Detection, chart.Style{Role: themes.Series1, Marker: '•'})
	expected := meanDetection(h.exposures) * float64(len(h.exposures))
	note := env.Field("expected to be found", fmt.Sprintf("%s of %d", ui.Decimal(expected, 1), len(h.exposures)))
	if f.Zoomed {
		plot.Cursor(float64(f.X + 1))
		note = h.read(env, f.X, f.Width-2)
	}
	return ui.Content{Value: h.caveats(env, f.Width), Body: env.Chart(plot), Note: note}
}

func (s *screen) growthPane() *ui.Pane {
	return s.runPane(ui.Pane{
		Title: "That chance over the run", Short: "Over the run",
		Shows: "The detection probability of the best state, and its mean over the best 10 and the best 100, after each circuit.",
		Healthy: "The best state's curve lies near 0 and then jumps, when one circuit gives it a tall peak. The means " +
			"are many such jumps, and climb towards 1.",
	}, drawGrowth)
}

func drawGrowth(env *ui.Env, h historySoFar, f ui.Frame) ui.Content {
	plot := ui.TimePlot(env, f, chart.Axis{Max: 1})
	var long, short []string
	for i, k := range growthSizes {
		style := chart.Nth(i)
		plot.Trace(&h.growth[i], 0, h.circuit, style)
		long = append(long, env.Legend(style, fmt.Sprintf("top-%d %s", k, ui.Decimal(h.growth[i].At(h.circuit-1), 2))))
		short = append(short, env.Legend(style, fmt.Sprint(k)))
	}
	note := ui.Fitting(f.Width-2, strings.Join(long, "  "), env.Muted("top ")+ui.Join(f.Width, " ", short...))
	value := cmp.Or(h.caveats(env, f.Width), env.Heading(ui.Decimal(meanDetection(h.exposures), 2)))
	return ui.Content{Value: value, Body: env.Chart(plot), Time: plot, Note: note}
}
