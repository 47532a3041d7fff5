package problem

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// densitySteps is the number of places where the read-off cursor stops.
const densitySteps = 64

func (s *screen) densityPane() *ui.Pane {
	return &ui.Pane{
		Title: "Density of states", Short: "States",
		Shows: "How many states have each value of the objective, on a logarithmic scale, with the better values on the left. " +
			"▾ marks the frontier's states, and ◆ is the chosen solution. Up to 28 variables every state is counted. " +
			"Past that the bars are a uniform sample, which sees only the bulk and none of the tails.",
		Healthy: "A dome: nearly all states are mediocre, and good ones are exponentially rare. The frontier starts in the bulk " +
			"and slides down the left flank to the optimum.",
		Probe: func(*ui.Env) (columns, rows int) { return densitySteps, 1 },
		Draw:  s.drawDensity,
	}
}

// A spectrum is a density of states over an axis that runs from better to worse.
type spectrum struct {
	*analysis.StateDensity
	problem *ising.Problem
	axis    chart.Axis
}

// spanning is an axis a little wider than some values.
func spanning(values ...float64) chart.Axis {
	low, high := slices.Min(values), slices.Max(values)
	if low == high {
		return chart.Fit(low)
	}
	margin := (high - low) / 30
	return chart.Axis{Min: low - margin, Max: high + margin}
}

// bin is which of so many equal parts of the axis a value falls in.
func (s spectrum) bin(value float64, bins int) int {
	share := (value - s.axis.Min) / (s.axis.Max - s.axis.Min)
	if s.axis.Reversed {
		share = 1 - share
	}
	return min(max(int(share*float64(bins)), 0), bins-1)
}

// barOf is the bar that counted a state of the given value, which near an edge may be the one beside its bin.
func (s spectrum) barOf(value float64, bins int) int {
	low, high := s.problem.ValueAt(s.Low), s.problem.ValueAt(s.High)
	if fine := math.Round((value - low) / (high - low) * float64(len(s.Counts)-1)); fine >= 0 && fine < float64(len(s.Counts)) {
		value = s.problem.ValueAt(s.Energy(int(fine)))
	}
	return s.bin(value, bins)
}

func (s spectrum) counts(bins int) []uint64 {
	counts := make([]uint64, bins)
	for fine, count := range s.Counts {
		counts[s.bin(s.problem.ValueAt(s.Energy(fine)), bins)] += count
	}
	return counts
}

func (s *screen) drawDensity(env *ui.Env, f ui.Frame) ui.Content {
	p, r := env.Run.Problem(), s.read(env)
	if s.density.For != p || s.density.Value == nil || r == nil {
		return env.Notice(f, "Counting states…")
	}
	d := spectrum{StateDensity: s.density.Value, problem: p}
	best, worst := r.solutions[0].objective, r.solutions[len(r.solutions)-1].objective
	optimum := best
	if truth, _ := env.Run.Truth(); truth != nil {
		optimum = truth.At(1).Objective
	}
	d.axis = spanning(p.ValueAt(d.Low), p.ValueAt(d.High), best, worst, optimum)
	d.axis.Reversed = p.Objective.Sense == ising.Maximize

	top := max(2*float64(slices.Max(d.counts(max(f.Width/2, 1)))), 10)
	plot := chart.New(f.Width, f.Height, d.axis, chart.Axis{Min: 0.5, Max: top, Log: true})
	columns, _ := plot.Size()
	bars := make([]chart.Bar, max(columns, 1))
	for i, count := range d.counts(len(bars)) {
		bars[i] = chart.Bar{Value: float64(count), Role: themes.Series1}
	}
	for _, solution := range r.solutions {
		bar := &bars[d.barOf(solution.objective, len(bars))]
		bar.Role, bar.Cap = themes.Seed, '▾'
	}
	bars[d.barOf(r.solutions[r.chosen].objective, len(bars))].Cap = '◆'
	plot.Bars(bars)

	content := ui.Content{
		Value: env.Muted("all " + ui.Count(d.Total)),
		Note: f.Legend(env.Muted("by objective"),
			env.Legend(chart.Style{Role: themes.Seed, Marker: '▾'}, "frontier"),
			env.Legend(chart.Style{Role: themes.Seed, Marker: '◆'}, "chosen")),
	}
	if d.Sampled {
		content.Value = env.Warning("a sample of " + ui.Count(d.Total))
	}
	if f.Zoomed {
		content.Note = d.read(env, plot, f.X)
	}
	content.Body = env.Chart(plot)
	return content
}

// read puts the cursor on one step of the axis, and says how many states lie there.
func (s spectrum) read(env *ui.Env, plot *chart.Plot, step int) string {
	count, width := s.counts(densitySteps)[step], (s.axis.Max-s.axis.Min)/densitySteps
	if s.axis.Reversed {
		step = densitySteps - 1 - step
	}
	low := s.axis.Min + float64(step)*width
	plot.Cursor(low + width/2)
	return env.Field("objective", ui.Objective(low)+" to "+ui.Objective(low+width)) + "  " +
		env.Field("states", ui.Count(count)+" of "+ui.Count(s.Total))
}
