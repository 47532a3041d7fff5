package interference

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// chance writes a probability in at most seven cells.
func chance(p float64) string {
	if p == 0 || p >= 0.001 {
		return ui.Decimal(p, 4)
	}
	return strings.Replace(strconv.FormatFloat(p, 'e', 1, 64), "e-0", "e-", 1)
}

// rankText marks an estimated rank with a tilde.
func rankText(r analysis.Rank) string {
	if r.Error > 0 {
		return "~" + ui.Count(r.Value)
	}
	return ui.Count(r.Value)
}

// decades is a logarithmic axis of probability, from 10^low up to 1.
func decades(low float64) chart.Axis {
	return chart.Axis{Min: math.Pow(10, low), Max: 1, Log: true}
}

// basis says which circuit a view shows, and how well it is known.
func (v *view) basis(env *ui.Env) string {
	name := env.Heading("#" + ui.Count(v.record.Circuit))
	if v.sandbox {
		name = env.Warning("sandbox")
	}
	if v.ideal && v.simulated() {
		name += env.Muted(" ideal,")
	}
	switch {
	case v.Exact:
		return name + " " + env.Paint(themes.Qualified, "exact")
	case v.Unchecked:
		return name + " " + env.Warning("approximate, ! unchecked")
	case v.Approximate:
		return name + " " + v.caveat(env)
	}
	return name + " " + env.Warning("from "+ui.Plural(v.record.Outcome.Shots, "shot"))
}

// caveat marks a pane whose figures are not exact.
func (v *view) caveat(env *ui.Env) string {
	switch {
	case v.Exact && v.ideal:
		return env.Muted("ideal")
	case v.Exact:
		return ""
	case v.Unchecked:
		return env.Warning("! unchecked")
	case v.Approximate:
		return env.Warning("approximate")
	}
	return env.Warning("shots")
}

// ownVariables counts the user's variables, which come before any slack bits.
func (v *view) ownVariables() int { return v.problem.N() - v.problem.SlackBits() }

// marked writes a state with the bits that differ from the seed's standing out, and dots for the rest.
func (v *view) marked(env *ui.Env, state ising.Bits) string {
	own := v.problem.WithoutSlack(state)
	if state == v.Seed.Bits {
		return env.Paint(themes.Seed, own.String())
	}
	cells := slices.Repeat([]string{env.Faint("·")}, own.Len())
	for i := range own.Diff(v.problem.WithoutSlack(v.Seed.Bits)) {
		cells[i] = env.Paint(themes.Quantum, own.String()[i:i+1])
	}
	return strings.Join(cells, "")
}

// flips lists the variables in which a peak differs from the seed, or counts them if they do not fit.
// Slack bits go under one name.
func (v *view) flips(env *ui.Env, peak analysis.Peak, width int) string {
	var labels []string
	own, flipped := v.ownVariables(), 0
	for i := range peak.Bits.Diff(v.Seed.Bits) {
		flipped++
		if i < own {
			labels = append(labels, v.problem.Label(i))
		}
	}
	if flipped == 0 {
		return env.Paint(themes.Seed, "seed")
	}
	if flipped > len(labels) {
		labels = append(labels, env.Muted("(slack)"))
	}
	return ui.Fitting(width, strings.Join(labels, " "), env.Muted(ui.Plural(flipped, "bit")))
}
