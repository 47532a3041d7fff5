package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/found"
)

// A problemReport is what the problem command prints.
type problemReport struct {
	N           int           `json:"n"`
	Format      string        `json:"format"` // "family" for a built-in problem
	Sense       ising.Sense   `json:"sense"`
	Optimum     *optimum      `json:"optimum"`
	BestKnown   *judged       `json:"best_known,omitzero"`
	Name        string        `json:"problem"`
	Kind        ising.Kind    `json:"kind,omitzero"`
	Vartype     ising.Vartype `json:"vartype"`
	Couplings   int           `json:"couplings"`
	Constant    float64       `json:"constant"`
	Constraints int           `json:"constraints"`
	SlackBits   int           `json:"slack_bits,omitzero"` // the last of the N variables, which solutions leave out
	Labels      []string      `json:"labels,omitzero"`     // absent where they count from 0
	Notes       []string      `json:"notes"`
	Top         []judged      `json:"top,omitzero"` // exact unless Optimum is null
	Written     *conversion   `json:"written,omitzero"`

	NoneFeasible bool `json:"none_feasible,omitzero"` // proven

	problem    *ising.Problem
	topBasis   analysis.Basis
	exported   string
	ownPenalty bool // --penalty replaced the weight that keeps the optimum feasible
}

type optimum struct {
	judged
	Count uint64 `json:"count"`
}

func newProblemReport(p *ising.Problem) problemReport {
	return problemReport{
		N: p.N(), Format: cmp.Or(p.Format, "family"), Sense: p.Objective.Sense, Name: p.Name, Kind: p.Kind,
		Vartype: p.Objective.Vartype, Couplings: len(p.Objective.Quadratic), Constant: p.Objective.Constant,
		Constraints: len(p.Constraints), SlackBits: p.SlackBits(), Labels: p.Labels,
		Notes: append([]string{}, p.Notes...), problem: p,
	}
}

func (r *problemReport) setBest(truth *analysis.Truth) {
	if best := judge(r.problem, truth.At(1).Bits); truth.Basis() == analysis.Exact {
		r.Optimum = &optimum{best, truth.Optima()}
	} else {
		r.BestKnown = &best
	}
}

var kindNames = map[ising.Kind]string{ising.MaxCut: "a cut", ising.IndependentSet: "an independent set", ising.Clique: "a clique"}

func (r *problemReport) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(out, r)
	}
	s := sheet{bufio.NewWriter(out)}
	s.row("problem", "%s", r.Name)
	s.row("format", "%s%s", r.Format, onlyIf(r.problem.Family != nil, " (built in; the objective is its Ising energy)"))
	s.row("sense", "%simize", r.Sense)
	if r.Kind != "" {
		s.row("graph", "%s; a solution is %s", count(len(r.problem.Edges), "edge"), kindNames[r.Kind])
	}
	s.row("variables", "%s", r.variables())
	if r.SlackBits > 0 {
		s.row("slack bits", "%d, so the search has %d variables", r.SlackBits, r.N)
	}
	s.row("couplings", "%d", r.Couplings)
	s.row("constant", "%s%s", formatValue(r.Constant), onlyIf(r.Constraints > 0, " (with the penalties' share)"))
	s.list("notes", r.Notes)
	s.WriteString("\n")
	r.printBest(s)
	if r.Written != nil {
		s.row("wrote", "%s, as %s", r.Written.Path, r.Written.Format)
		s.list("", r.Written.Notes)
	}
	if r.exported != "" {
		s.row("wrote", "%s", r.exported)
	}
	r.printTop(s)
	return s.Flush()
}

func onlyIf(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// variables counts and names those that are searched.
func (r *problemReport) variables() string {
	const most = 8
	p := r.problem
	var labels []string
	for _, v := range p.Values(ising.FromIndex(r.N, 0)) {
		labels = append(labels, v.Label)
	}
	labels = labels[:len(labels)-len(p.Fixed)]
	kinds := fmt.Sprintf("%d %s", len(labels), r.Vartype)
	if integers := len(p.Integers); integers > 0 {
		kinds = fmt.Sprintf("%d binary and %d integer, in %s",
			len(labels)-integers, integers, count(r.N-r.SlackBits, "bit"))
		kinds = strings.TrimPrefix(kinds, "0 binary and ")
	}
	if len(labels) > most {
		labels = append(labels[:most-2], "…", labels[len(labels)-1])
	}
	return kinds + ": " + strings.Join(labels, ", ")
}

func (r *problemReport) printBest(s sheet) {
	best := r.BestKnown
	switch {
	case r.Optimum != nil && !r.Optimum.Feasible:
		best = &r.Optimum.judged
		s.row("optimum", "%s with penalties (exact, but infeasible)", formatValue(best.Objective))
	case r.Optimum != nil:
		best = &r.Optimum.judged
		s.row("optimum", "%s (exact; %d optimal assignment%s)", formatValue(best.Objective), r.Optimum.Count, onlyIf(r.Optimum.Count > 1, "s"))
	case best != nil:
		s.row("best known", "%s (%s)", formatValue(best.Objective), unproven(r.problem))
	default:
		s.row("optimum", "unknown: too many variables to enumerate; --top 1 searches for the best known")
		return
	}
	printAnswer(s, r.problem, *best, true)
	switch {
	case r.NoneFeasible:
		s.row("feasible", "no, so the value includes penalties; no assignment meets every constraint")
	case !best.Feasible && r.ownPenalty:
		s.row("feasible", "no, so the value includes penalties; raise --penalty, or leave it out")
	case !best.Feasible:
		s.row("feasible", "no, so the value includes penalties")
	case r.problem.Constrained():
		s.row("feasible", "yes")
	}
}

func (r *problemReport) printTop(s sheet) {
	if r.Top == nil {
		return
	}
	if len(r.Top) == 0 {
		s.WriteString("\nThere is no feasible solution" + onlyIf(!r.NoneFeasible, " among those found") + ".\n")
		return
	}
	fmt.Fprintf(s, "\n%6s %18s  bits%s\n", "rank", "objective", onlyIf(r.topBasis != analysis.Exact, " (best known)"))
	for i, solution := range r.Top {
		line := solution.Bits.String()
		if r.problem.Integers != nil {
			line += "  " + strings.Join(found.Describe(r.problem, solution.state).Integers, ", ")
		}
		if !solution.Feasible {
			line += "  infeasible: " + strings.Join(solution.Broken, ", ")
		}
		fmt.Fprintf(s, "%6d %18s  %s\n", i+1, formatValue(solution.Objective), line)
	}
}
