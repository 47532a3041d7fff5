package problem

import (
	"context"
	"fmt"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/found"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A reading is a frontier in the user's terms. It is made in the background, because at
// thousands of variables even scoring it takes longer than a frame.
type reading struct {
	solutions []solution
	chosen    int
	details   []detail // of the chosen one
}

type solution struct {
	bits      ising.Bits
	objective float64
	feasible  bool
	summary   string
}

// A detail is a heading, its role, and the items that follow it.
type detail struct {
	role    themes.Role
	heading string
	items   []string
}

// readFrontier takes over from the last reading, which may be nil, the solutions that are still there.
func readFrontier(
	ctx context.Context, p *ising.Problem, frontier []ising.Bits, best ising.Bits, chosen int, last *reading,
) (*reading, error) {
	known := map[ising.Bits]solution{}
	if last != nil {
		for _, s := range last.solutions {
			known[s.bits] = s
		}
	}
	if p.Family == nil {
		frontier = found.Solutions(p, frontier, best)
	}
	r := &reading{chosen: min(chosen, len(frontier)-1)}
	for _, state := range frontier {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s, ok := known[state]
		if !ok {
			s = solution{state, p.Value(state), !p.Constrained() || p.Feasible(state), summarize(p, state)}
		}
		r.solutions = append(r.solutions, s)
	}
	r.details = describe(p, r.solutions[r.chosen], frontier[0])
	return r, nil
}

func summarize(p *ising.Problem, b ising.Bits) string {
	ones := len(p.Chosen(b))
	switch {
	case p.Kind == ising.MaxCut:
		edges, weight := 0.0, p.Cut(b)
		for _, e := range p.Edges {
			if b.At(e.I) != b.At(e.J) {
				edges++
			}
		}
		if weight == edges {
			return fmt.Sprintf("cuts %s of %s", ui.Count(int(edges)), ui.Plural(len(p.Edges), "edge"))
		}
		return fmt.Sprintf("cuts %s, weight %s", ui.Plural(int(edges), "edge"), ui.Objective(weight))
	case p.Integers != nil:
		return strings.Join(found.Describe(p, b).Integers, ", ")
	case p.Kind != "":
		return ui.Count(ones) + " chosen"
	case p.Objective.Vartype == ising.Spin:
		return ui.Count(ones) + " up"
	}
	return ui.Count(ones) + " at 1"
}

// sides names the variables at bit 1 and those at bit 0.
func sides(p *ising.Problem) (ones, zeros string) {
	switch {
	case p.Kind == ising.MaxCut:
		return "one side", "other side"
	case p.Kind != "":
		return "chosen", "left out"
	case p.Objective.Vartype == ising.Spin:
		return "spin +1", "spin −1"
	}
	return "at 1", "at 0"
}

func describe(p *ising.Problem, s solution, best ising.Bits) (details []detail) {
	answer, inBest := found.Describe(p, s.bits), p.Values(best)
	var changed []string
	for i, v := range p.Values(s.bits) {
		if v != inBest[i] {
			changed = append(changed, v.Label)
		}
	}
	list := func(role themes.Role, name string, items []string, always bool) {
		if items != nil || always {
			details = append(details, detail{role, fmt.Sprintf("%s (%s):", name, ui.Count(len(items))), items})
		}
	}
	for i := range max(len(answer.Integers)-1, 0) {
		answer.Integers[i] += ","
	}
	one, zero := sides(p)
	hasBits := answer.Ones != nil || answer.Zeros != nil
	list(themes.Rejected, "✗ "+answer.BrokenAre, answer.Broken, false)
	list(themes.Heading, "integers", answer.Integers, false)
	list(oneStyle.Role, "● "+one, answer.Ones, hasBits)
	list(zeroStyle.Role, "○ "+zero, answer.Zeros, hasBits)
	list(themes.Muted, "unlike the best", changed, false)
	return append(details, detail{themes.Muted, "bits:", []string{p.WithoutSlack(s.bits).String()}})
}
