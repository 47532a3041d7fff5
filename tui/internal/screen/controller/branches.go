package controller

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func branchesPane() *ui.Pane {
	return &ui.Pane{
		Title: "Two branches",
		Shows: "The branch on screen beside the overlaid one, at the same circuit: the parameters in which they " +
			"differ, what each has found, and how each has fared since they parted. " +
			"✓ marks a change for the better, and ✗ one for the worse.",
		Healthy: "One pair of runs is mostly noise, so trust only a large difference.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			this, other := env.Run.Branch(), env.Run.Overlay()
			circuit := comparedAt(env, other)
			return ui.Content{
				Value: fmt.Sprint("at circuit ", circuit),
				Body:  compareBranches(env, this, other, circuit),
				Note:  f.Legend(env.Hint("branches", "switch"), env.Hint("overlay", "stop")),
			}
		},
	}
}

// showComparison sets the branch on screen beside the overlaid one, or else its nearest kin.
func showComparison(env *ui.Env) tea.Msg {
	branches, this := env.Run.Branches(), env.Run.Branch()
	if len(branches) == 1 {
		return ui.Say("There is one branch. To fork it, go back (%s) and change a parameter (%s).",
			env.Keys.Key("back"), env.Keys.Key("parameters"))
	}
	other := cmp.Or(env.Run.Overlay(), this.Parent, branches[len(branches)-1])
	circuit := comparedAt(env, other)
	title := fmt.Sprintf("Two branches at circuit %d", circuit)
	return ui.Open(&ui.Text{Title: title, Body: compareBranches(env, this, other, circuit)})
}

// comparedAt is the cursor, unless the other branch is shorter or the two have not parted there.
func comparedAt(env *ui.Env, other *timeline.Branch) int {
	this := env.Run.Branch()
	if env.Run.Cursor() <= this.SharedWith(other) {
		return min(this.Len(), other.Len())
	}
	return min(env.Run.Cursor(), other.Len())
}

// A measure is one row of a comparison.
type measure struct {
	name   string
	better float64 // +1 if more is, −1 if less is, and otherwise 0
	format func(float64) string
	of     func(*timeline.Branch) float64 // NaN where it does not apply
}

// compareBranches sets out two branches at a circuit that both have reached.
func compareBranches(env *ui.Env, this, other *timeline.Branch, circuit int) string {
	shared := min(this.SharedWith(other), circuit)
	if shared == circuit {
		return fmt.Sprintf("Up to circuit %d the two are the same. Run each past it to compare them.", circuit)
	}
	rows := [][]string{
		{"", env.Legend(thisStyle, this.Name), env.Legend(ui.OverlayStyle, other.Name), env.Muted("change")},
	}
	rows = append(rows, settingRows(env, *this.State(circuit).Params, *other.State(circuit).Params)...)
	for _, m := range foundMeasures(env.Run.Problem(), this, circuit) {
		rows = append(rows, m.row(env, this, other)...)
	}
	rows = append(rows, []string{env.Muted(fmt.Sprintf("circuits %d–%d:", shared+1, circuit)), "", "", ""})
	for _, m := range stretchMeasures(shared, circuit) {
		rows = append(rows, m.row(env, this, other)...)
	}
	lines := append(ui.Table("lrrr", rows), env.Muted("One pair of runs: a small change may be chance."))
	if truth := this.Tally().Truth(); truth != nil && truth.Basis() == analysis.BestKnown {
		lines = append(lines, env.Muted("* The best known, which may not be the best."))
	}
	return strings.Join(lines, "\n")
}

func settingRows(env *ui.Env, this, other search.Params) (rows [][]string) {
	const most = 3
	changes := this.ChangesFrom(other)
	for _, c := range changes[:min(len(changes), most)] {
		const widest = 17 // as the longest mode; a formula is cut
		c = c.Shown()
		rows = append(rows, []string{env.Warning(c.Key), ui.Cut(c.To, widest), ui.Cut(c.From, widest), ""})
	}
	if len(changes) > most {
		rows[most-1] = []string{env.Warning(fmt.Sprintf("and %d more", len(changes)-most+1)), "", "", ""}
	}
	return rows
}

// row is empty for a measure that a branch lacks.
func (m measure) row(env *ui.Env, this, other *timeline.Branch) [][]string {
	a, b := m.of(this), m.of(other)
	if math.IsNaN(a + b) {
		return nil
	}
	change := env.Muted("same")
	if m.format(a) != m.format(b) {
		change = choose(a > b, "+", "−") + m.format(math.Abs(a-b))
		if m.better != 0 {
			change = env.Verdict(m.better*(a-b) > 0, "✓ "+change, "✗ "+change)
		}
	}
	return [][]string{{m.name, m.format(a), m.format(b), change}}
}

func whole(v float64) string { return ui.Count(int(v)) }

// foundMeasures say what a branch has found by a circuit.
func foundMeasures(problem *ising.Problem, this *timeline.Branch, circuit int) []measure {
	totals := func(b *timeline.Branch) analysis.Totals { return b.Tally().Totals(circuit) }
	maximizes := problem.Objective.Sense == ising.Maximize
	measures := []measure{{"best objective", choose(maximizes, 1.0, -1), ui.Objective,
		func(b *timeline.Branch) float64 { return totals(b).Best.Objective }}}
	if truth := this.Tally().Truth(); truth != nil {
		basis := choose(truth.Basis() == analysis.BestKnown, "*", "")
		for _, k := range []int{10, 100} {
			name := fmt.Sprintf("of the best %d%s", this.Tally().Top(k, circuit).K, basis)
			measures = append(measures, measure{name, 1, whole,
				func(b *timeline.Branch) float64 { return float64(b.Tally().Top(k, circuit).Found) }})
		}
	}
	measures = append(measures, measure{"distinct states", 0, whole,
		func(b *timeline.Branch) float64 { return float64(totals(b).Distinct) }})
	// Branches with different shots have had unequal budgets, which explains much.
	return append(measures, measure{"proposals", 0, whole,
		func(b *timeline.Branch) float64 { return float64(totals(b).Proposals) }})
}

// stretchMeasures say how a branch has fared after one circuit, up to another.
func stretchMeasures(after, to int) []measure {
	qualified := func(b *timeline.Branch) float64 {
		before, now := b.Tally().Totals(after), b.Tally().Totals(to)
		return float64(now.Qualified-before.Qualified) / float64(now.Judged-before.Judged)
	}
	alarmed := func(b *timeline.Branch) (alarms float64) {
		for _, alarm := range b.Alarms().Alarms {
			if slices.ContainsFunc(alarm.Spans, func(s diagnose.Span) bool { return s.Last > after && s.First <= to }) {
				alarms++
			}
		}
		return choose(b.Alarms().Circuits >= to, alarms, math.NaN())
	}
	return []measure{{"qualified", 0, ui.Percent, qualified}, {"alarms", -1, whole, alarmed}}
}
