package interference

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var (
	expectedStyle = chart.Style{Role: themes.Series2, Marker: '○'}
	observedStyle = chart.Style{Role: themes.Quantum, Marker: '●'}
)

func (s *screen) countsPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "Expected against observed", Short: "Counts",
		Shows: "The seed, and the states that the ideal circuit or the outside sampler gave most often: how " +
			"many shots the first would give on average, and how many the second did. A state is named by the " +
			"variables in which it differs from the seed. ! marks a count that is over four standard deviations out.",
		Healthy: "Each count is within a few shots of its expectation, or within twice its square root.",
	}, drawCounts)
}

func drawCounts(env *ui.Env, v *view, f ui.Frame) ui.Content {
	shots := float64(v.record.Outcome.Shots)
	expected := map[ising.Bits]float64{}
	for state := range v.shots {
		expected[state] = 0 // unless it is a peak
	}
	for _, peak := range append([]analysis.Peak{v.Seed}, v.Peaks...) {
		expected[peak.Bits] = v.probability(peak) * shots
	}
	size := func(state ising.Bits) float64 { return max(expected[state], float64(v.shots[state])) }
	states := make([]ising.Bits, 0, len(expected))
	for state := range expected {
		states = append(states, state)
	}
	slices.SortFunc(states, func(a, b ising.Bits) int { return cmp.Or(cmp.Compare(size(b), size(a)), a.Compare(b)) })
	largest := size(states[0])
	states = slices.DeleteFunc(states, func(state ising.Bits) bool { return state == v.Seed.Bits })
	states = slices.Insert(states[:min(len(states), max(f.Height-2, 0))], 0, v.Seed.Bits)

	const figures = 2 * len("  expected")
	nameWidth := min(max(f.Width/5, 7), 18)
	barWidth := max((f.Width-nameWidth-figures-4)/2, 0)
	row := func(name, mark string, cells ...string) string {
		return ui.Pad(name, nameWidth) + ui.PadLeft(cells[0], figures/2) + " " + ui.Pad(cells[1], barWidth) +
			ui.PadLeft(cells[2], figures/2) + " " + ui.Pad(cells[3], barWidth) + mark
	}
	lines := []string{env.Muted(row("flips", "", "expected", "", "observed", ""))}
	for _, state := range states {
		mean, count, mark := expected[state], float64(v.shots[state]), ""
		if math.Abs(count-mean) > 4*math.Sqrt(mean+0.5) {
			mark = env.Paint(themes.Rejected, " !")
		}
		lines = append(lines, row(v.flips(env, analysis.Peak{Bits: state}, nameWidth), mark,
			ui.Decimal(mean, 1), chart.Meter(env.Styles, mean/largest, barWidth, expectedStyle.Role),
			ui.Count(v.shots[state]), chart.Meter(env.Styles, count/largest, barWidth, observedStyle.Role)))
	}
	return ui.Content{Value: v.basis(env), Body: strings.Join(lines, "\n")}
}

func qubitsPane() *ui.Pane {
	rates := func(env *ui.Env) []device.Flip { return env.Run.Branch().Alarms().Device.Flips }
	return &ui.Pane{
		Title: "Flip rates by qubit", Short: "By qubit",
		Shows: "The share of shots in which each qubit differed from the seed, over all the circuits that have been " +
			"checked: ● as the outside sampler gave it, and ○ in shots of the ideal circuit.",
		Healthy: "Each ● lies on its ○. Noise lifts them all, and a bad qubit stands out alone.",
		Probe:   func(env *ui.Env) (int, int) { return max(len(rates(env)), 1), 1 },
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			report := env.Run.Branch().Alarms().Device
			if report.Seen == 0 {
				return env.Notice(f, "No circuit has been checked yet.")
			}
			highest, worst := 0.0, 0
			gap := func(j int) float64 { return math.Abs(report.Flips[j].Observed - report.Flips[j].Expected) }
			for j, rate := range report.Flips {
				if highest = max(highest, rate.Expected, rate.Observed); gap(j) > gap(worst) {
					worst = j
				}
			}
			x := chart.Axis{Min: -0.5, Max: float64(len(report.Flips)) - 0.5, Whole: true, Label: "qubit"}
			plot := chart.New(f.Width, f.Height, x, chart.Fit(0, highest))
			for j, rate := range report.Flips {
				plot.Segment(float64(j), rate.Expected, float64(j), rate.Observed, themes.Muted)
				plot.Point(float64(j), rate.Expected, expectedStyle)
				plot.Point(float64(j), rate.Observed, observedStyle)
			}
			if len(report.Faults) > 0 && report.Faults[0].Qubits != nil {
				worst = slices.MaxFunc(report.Faults[0].Qubits, func(a, b int) int { return cmp.Compare(gap(a), gap(b)) })
			}
			if f.Zoomed {
				worst = min(f.X, len(report.Flips)-1)
				plot.Cursor(float64(worst))
			}
			rate := report.Flips[worst]
			return ui.Content{
				Value: env.Muted("over " + ui.Plural(report.Seen, "circuit")), Body: env.Chart(plot),
				Note: f.Legend(env.Legend(observedStyle, "observed"), env.Legend(expectedStyle, "expected"),
					fmt.Sprintf("qubit %d: %s against %s", worst, ui.Percent(rate.Observed), ui.Percent(rate.Expected))),
			}
		},
	}
}

// samplerStatus says what the check of an outside sampler has found.
func samplerStatus(env *ui.Env, width int) string {
	switch report := env.Run.Branch().Alarms().Device; {
	case env.Run.Cursor() < report.At:
		return "The sampler agrees with the ideal circuit here, " + env.Warning("but not from circuit "+ui.Count(report.At)+".")
	case len(report.Faults) > 0:
		fault := report.Faults[0]
		title, why := env.Paint(themes.Rejected, "! "+fault.Kind.Title()+"."), "  "+env.Hint("diagnoses", "why")
		return ui.Fitting(width, title+" "+fault.Evidence+why, title+why, title)
	case report.At > 0:
		return env.Warning("The sampler differs from the ideal circuit.") + " A few more circuits will say how."
	case report.Seen > 0:
		return env.Paint(themes.Qualified, "✓") + " The sampler agrees with the ideal circuit over " +
			ui.Plural(report.Seen, "circuit") + "."
	}
	return ui.Narrate(env, env.Run.Record(), width)
}
