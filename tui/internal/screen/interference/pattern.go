package interference

import (
	"cmp"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var (
	seedStyle      = chart.Style{Role: themes.Seed, Marker: '◆'}
	localizedStyle = chart.Style{Role: themes.Quantum, Marker: '●'}
	betterStyle    = chart.Style{Role: themes.Qualified, Marker: '▼'}
	extendedStyle  = chart.Style{Role: themes.Muted, Marker: '▲'}
)

// The largest peaks get a marker, and some more a stem. The rest are dots, or they would merge into a block.
const markedPeaks, stemmedPeaks = 12, 24

func (s *screen) patternPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "Interference pattern", Short: "Pattern",
		Shows: "The chance that a shot gives each state, on a logarithmic scale, with better states to the left (the " +
			"paper's Figure 3a). ◆ is the seed. The peaks above the dashed line, p_loc = 0.005/shots, are those that " +
			"shots can find; the tallest have a marker, ▼ if they beat the seed. Under the line is the haze, of which " +
			"the likeliest state in each band of ranks shows. Past 2^20, ranks are estimates, written with ~.\n\n" +
			"A problem too large to rank is drawn by objective. There, and wherever the run uses it, the cluster " +
			"engine finds the peaks, and the pattern is marked approximate; \"! unchecked\" means that its error " +
			"has not been measured on such a circuit. A step that ran no circuit shows its shots, and an outside " +
			"sampler's the ideal pattern.",
		Healthy: "The seed is the tallest peak, a few dozen others reach 0.001 or more, and some of them stand to " +
			"its left. A lone seed explores nothing; a flat floor is blind search.",
		Probe: s.probeOver(func(v *view) (int, int) { return len(v.readable()), 1 }),
		Home: func(env *ui.Env) (x, y int) {
			if v, _ := s.current(env); v != nil {
				x = slices.Index(v.readable(), v.Seed)
			}
			return x, 0
		},
	}, drawPattern)
}

// readable lists the seed and the largest peaks from left to right.
func (v *view) readable() []analysis.Peak {
	peaks := append([]analysis.Peak{v.Seed}, v.Peaks[:min(len(v.Peaks), 200)]...)
	direction := 1.0
	if v.Profile == nil && v.problem.Objective.Sense == ising.Maximize {
		direction = -1
	}
	slices.SortStableFunc(peaks, func(a, b analysis.Peak) int { return cmp.Compare(direction*v.x(a), direction*v.x(b)) })
	return peaks
}

// x is a peak's place along [view.axis].
func (v *view) x(peak analysis.Peak) float64 {
	if v.Profile == nil {
		return v.values[peak.Bits]
	}
	return float64(peak.Rank.Value)
}

// axis runs from better to worse: over ranks, or without them over the peaks' objectives.
func (v *view) axis() chart.Axis {
	if v.Profile != nil {
		return chart.Axis{Min: 1, Max: v.states(), Log: true, Whole: true, Label: "rank"}
	}
	var values []float64
	for _, value := range v.values {
		values = append(values, value)
	}
	axis := chart.Fit(values...)
	axis.Reversed, axis.Label = v.problem.Objective.Sense == ising.Maximize, "objective"
	return axis
}

func drawPattern(env *ui.Env, v *view, f ui.Frame) ui.Content {
	if v.Profile == nil && v.NLocalized() == 0 {
		content := env.Notice(f, "This circuit is all haze: no state, not even the seed, is likely enough to be a "+
			"peak. Lower the reach in the sandbox, or run on until the controller has.")
		content.Value = v.basis(env)
		return content
	}
	lowest := math.Floor(math.Log10(v.Threshold))
	if v.Exact {
		lowest-- // room for the haze
	}
	y := decades(lowest)
	plot := chart.New(f.Width, f.Height, v.axis(), y)
	drawStates(plot, v)
	plot.VLine(v.x(v.Seed), "", themes.Seed)
	plot.Point(v.x(v.Seed), max(v.probability(v.Seed), y.Min), seedStyle)
	plot.HLine(v.Threshold, "p_loc", themes.Reference)

	legend := []string{
		env.Legend(seedStyle, "seed "+v.place(env, v.Seed)),
		env.Legend(betterStyle, "better"), env.Legend(localizedStyle, "other peaks"),
	}
	if v.Exact {
		legend = append(legend, env.Legend(chart.Style{Role: themes.Muted, Marker: '·'}, "haze"))
	}
	legend = append(legend, env.Muted("↑ chance  ← better"))
	if v.Profile != nil && v.states() > 1<<20 {
		legend = append(legend, env.Muted("ranks past 2^20 are estimates"))
	}
	if f.Zoomed {
		peaks := v.readable()
		peak := peaks[min(f.X, len(peaks)-1)]
		plot.Cursor(v.x(peak))
		legend = []string{
			v.place(env, peak), env.Field("chance", chance(v.probability(peak))),
			env.Field("flips", v.flips(env, peak, f.Width/2)),
		}
	}
	return ui.Content{Value: v.basis(env), Body: env.Chart(plot), Note: f.Legend(legend...)}
}

func (v *view) place(env *ui.Env, peak analysis.Peak) string {
	if v.Profile == nil {
		return env.Field("at", ui.Objective(v.x(peak)))
	}
	return env.Field("rank", rankText(peak.Rank))
}

func drawStates(plot *chart.Plot, v *view) {
	for _, band := range v.Profile {
		if v.Exact && band.Max <= v.Threshold {
			plot.Point(float64(band.First+(band.Last-band.First)/2), band.Max, chart.Style{Role: themes.Muted})
		}
	}
	for i, peak := range slices.Backward(v.Peaks) { // the likeliest on top
		style, x, p := localizedStyle, v.x(peak), v.probability(peak)
		if v.better[peak.Bits] {
			style = betterStyle
		}
		if i < stemmedPeaks {
			plot.Segment(x, min(v.Threshold, p), x, p, style.Role)
		}
		if i >= markedPeaks {
			style.Marker = 0
		}
		plot.Point(x, p, style)
	}
}
