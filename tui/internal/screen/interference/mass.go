package interference

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) massPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "Where a shot lands", Short: "A shot",
		Shows: "The chance that a shot returns the seed (q_seed), gives another peak (q_loc), or falls in the haze " +
			"(q_ext); the three add up to 1. Then the chance that it beats the seed, and the number of states above " +
			"p_loc, the seed among them (n_loc). From shots alone every state seen counts as a peak, so the haze is " +
			"unknown.",
		Healthy: "The seed has from 0.1 to 0.7, the haze under 0.1 on a small problem, and something beats the seed. " +
			"That share shrinks as the seeds near the optimum, and is 0 at it.",
	}, drawMass)
}

// A share is one row of a list of chances.
type share struct {
	label  string
	chance float64
	role   themes.Role
}

const shareLabelWidth = 15

func figureLine(label, figure string) string {
	return ui.Pad(label, shareLabelWidth) + ui.PadLeft(figure, 7) + " "
}

func (s share) line(env *ui.Env, width int) string {
	line := figureLine(s.label, chance(s.chance))
	return line + chart.Meter(env.Styles, s.chance, width-ui.Width(line), s.role)
}

// named puts the paper's symbol beside some plain words.
func named(env *ui.Env, words, symbol string) string {
	return ui.Spread(words, env.Muted(symbol), shareLabelWidth)
}

func drawMass(env *ui.Env, v *view, f ui.Frame) ui.Content {
	haze := share{named(env, "the haze", "q_ext"), v.Extended, extendedStyle.Role}.line(env, f.Width)
	if !v.simulated() {
		haze = figureLine(named(env, "the haze", "q_ext"), "–") + env.Muted("unseen")
	}
	lines := []string{
		share{named(env, "the seed", "q_seed"), v.Seed.Probability, seedStyle.Role}.line(env, f.Width),
		share{named(env, "a peak", "q_loc"), v.Localized, localizedStyle.Role}.line(env, f.Width),
		haze,
		share{"a better state", v.Downhill, betterStyle.Role}.line(env, f.Width),
		figureLine(named(env, "peaks", "n_loc"), ui.Count(v.NLocalized())),
	}
	if f.Height >= 9 && v.Total() > 1e-9 {
		sentence := fmt.Sprintf("Of the shots that leave the seed, %s go downhill.", ui.Percent(v.Downhill/v.Total()))
		lines = append(slices.Insert(lines, 3, ""), "", env.Muted(ui.Wrap(sentence, f.Width)))
	}
	return ui.Content{Value: v.caveat(env), Body: strings.Join(lines, "\n")}
}

func (s *screen) flipsPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "Peaks by flips from the seed", Short: "Peaks by flips",
		Shows: "The chance of the peaks, by the number of variables in which they differ from the seed. The haze is " +
			"not counted in those rows, and has its own.",
		Healthy: "Most moves flip one variable, or a coupled pair. The steered circuit has mostly single flips.",
	}, drawFlips)
}

func drawFlips(env *ui.Env, v *view, f ui.Frame) ui.Content {
	most := min(max(f.Height-2, 2), 8, v.problem.N())
	shares := []share{{"none: the seed", v.Seed.Probability, seedStyle.Role}}
	for flips := 1; flips <= most; flips++ {
		shares = append(shares, share{ui.Plural(flips, "flip"), 0, localizedStyle.Role})
	}
	if most < v.problem.N() {
		shares[most].label = fmt.Sprint(most, " or more")
	}
	for _, peak := range v.Peaks {
		flips := 0
		for range peak.Bits.Diff(v.Seed.Bits) {
			flips++
		}
		shares[min(flips, most)].chance += peak.Probability
	}
	if v.simulated() {
		shares = append(shares, share{"the haze", v.Extended, extendedStyle.Role})
	}
	var lines []string
	for _, s := range shares {
		lines = append(lines, s.line(env, f.Width))
	}
	return ui.Content{Value: v.caveat(env), Body: strings.Join(lines, "\n")}
}

// leading is C(m). Past the end of the list it counts only the states that are listed.
func (v *view) leading(m int) float64 {
	if len(v.Leading) == 0 {
		return 0
	}
	return v.Leading[min(m, len(v.Leading))-1]
}

func (s *screen) leadingPane() *ui.Pane {
	return s.circuitPane(ui.Pane{
		Title: "Chance of the m likeliest, C(m)", Short: "C(m)",
		Shows: "The total probability of the m likeliest states, whatever their energies. The upright line is at the " +
			"number of shots. The curve goes as far as n_loc, and to 200 at least.",
		Healthy: "Most of the probability lies left of the line, so that one circuit's shots see its peaks again and again. " +
			"A curve that starts near 1 means that the seed has taken it all.",
		Probe: s.probeOver(func(v *view) (int, int) { return len(v.Leading), 1 }),
	}, drawLeading)
}

func drawLeading(env *ui.Env, v *view, f ui.Frame) ui.Content {
	shots := v.record.Outcome.Shots
	x := chart.Axis{Min: 1, Max: float64(max(len(v.Leading), shots)), Log: true, Whole: true, Label: "m"}
	plot := chart.New(f.Width, f.Height, x, chart.Axis{Max: 1})
	plot.Curve(func(m float64) float64 {
		if v.simulated() && int(m) > len(v.Leading) {
			return math.NaN()
		}
		return v.leading(max(int(m), 1))
	}, chart.Style{Role: themes.Series1})
	plot.VLine(float64(shots), "", themes.Reference)
	read := func(m int) string { return env.Field(fmt.Sprintf("C(%d)", m), ui.Decimal(v.leading(m), 3)) }
	note := f.Legend(read(10), read(100))
	if f.Zoomed {
		plot.Cursor(float64(f.X + 1))
		note = read(f.X + 1)
	}
	return ui.Content{Value: v.caveat(env), Body: env.Chart(plot), Note: note}
}
