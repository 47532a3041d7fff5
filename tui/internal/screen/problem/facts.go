package problem

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) factsPane() *ui.Pane {
	return &ui.Pane{
		Title: "How it was read", Short: "As read",
		Shows: "Where the problem came from and what was made of it: its format, which way the objective is pushed, its " +
			"variables, couplings and constant, and anything in the file that was assumed or ignored. The search minimizes " +
			"an Ising energy that is equivalent to the objective; every value shown is converted back.",
		Healthy: "It says what you meant. If not, the key that opens files offers to read it another way.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			return scrolled(env, factLines(env, f.Width), s.factsTop, f)
		},
		Key: func(env *ui.Env) any {
			truth, _ := env.Run.Truth()
			return [3]any{env.Run.Problem(), truth, s.factsTop}
		},
		Scroll: func(steps int) tea.Msg { return scrollMsg{facts: steps} },
	}
}

func factLines(env *ui.Env, width int) []string {
	truth, _ := env.Run.Truth()
	return strings.Split(ui.Wrap(strings.Join(facts(env, env.Run.Problem(), truth), "\n"), width), "\n")
}

var goals = map[ising.Kind]string{
	ising.MaxCut: "maximum cut", ising.IndependentSet: "largest independent set", ising.Clique: "largest clique",
}

func facts(env *ui.Env, p *ising.Problem, truth *analysis.Truth) (lines []string) {
	add := func(label, value string) { lines = append(lines, env.Field(fmt.Sprintf("%-10s", label), value)) }
	if family := p.Family; family != nil {
		add("family", fmt.Sprintf("%s, instance %d", family.Name(), family.Instance))
	} else {
		add("file", p.Name)
		add("format", p.Format)
	}
	if p.Kind != "" {
		add("goal", goals[p.Kind])
	}
	if p.Family != nil {
		add("objective", "minimize the energy")
	} else {
		add("objective", string(p.Objective.Sense)+"imize")
	}
	values := "binary (0, 1)"
	if p.Objective.Vartype == ising.Spin {
		values = "spin (±1)"
	}
	bits := ownVariables(p)
	for _, v := range p.Integers {
		bits -= len(v.Bits)
	}
	if bits > 0 {
		add("variables", ui.Count(bits)+" "+values)
	}
	if p.Integers != nil {
		add("integers", ui.Count(len(p.Integers))+", in "+ui.Plural(ownVariables(p)-bits, "bit"))
	}
	add("couplings", ui.Count(len(p.Model().J)))
	if p.Objective.Constant != 0 {
		add("constant", ui.Objective(p.Objective.Constant))
	}
	if len(p.Constraints) > 0 {
		add("penalties", "for "+ui.Plural(len(p.Constraints), "constraint"))
	}
	if slack := p.SlackBits(); slack > 0 {
		add("slack bits", ui.Count(slack)+" more, searched but not shown")
	}
	if truth != nil {
		best := ui.Objective(truth.At(1).Objective)
		if cut := ui.CutSize(env, p, truth.At(1).Bits); cut != "" {
			best += ", " + cut
		}
		if !p.Feasible(truth.At(1).Bits) {
			best += ", infeasible"
		}
		if truth.Basis() == analysis.Exact && truth.Optima() > 1 {
			best += ", " + ui.Count(truth.Optima()) + " ways"
		}
		add(strings.Replace(ui.Optimum(p, truth), " penalised", "", 1), best) // to fit the column
	}
	for _, note := range p.Notes {
		lines = append(lines, env.Muted("• ")+note)
	}
	return lines
}
