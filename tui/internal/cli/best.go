package cli

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/found"
)

// A judged solution is a state as its user sees it.
type judged struct {
	analysis.Solution                    // without the slack bits
	Feasible          bool               `json:"feasible"`
	Broken            []string           `json:"broken,omitzero"`
	Values            map[string]float64 `json:"values,omitzero"` // where the bits alone do not give them

	state ising.Bits
}

func judge(p *ising.Problem, state ising.Bits) judged {
	j := judged{Solution: analysis.Solution{Bits: p.WithoutSlack(state), Objective: p.Value(state)}, state: state}
	j.Broken = p.Broken(state)
	j.Feasible = j.Broken == nil
	if p.Integers != nil || p.Fixed != nil {
		j.Values = map[string]float64{}
		for _, v := range p.Values(state) {
			j.Values[v.Label] = v.Value
		}
	}
	return j
}

// A distance is how far a run's best falls short of the optimum, or the best known.
type distance struct {
	Value float64  `json:"value"`          // in the user's units
	Share *float64 `json:"share,omitzero"` // of the optimum, unless that is 0
}

// A better answer is a feasible one that the run has not matched.
type better struct {
	judged
	Command string `json:"command"` // that exports it
}

// judgeBest sets the search's best states against the truth.
func (r *result) judgeBest(ctx context.Context, source config.Source, end *search.State, truth *analysis.Truth) error {
	p := r.problem
	r.Best, r.Optimum = judge(p, r.totals.Best.Bits), judge(p, truth.At(1).Bits)
	r.Feasible = r.Best.Feasible
	if rank, _ := truth.Rank(r.Best.state); rank == 1 {
		r.optimal = true
	} else {
		r.Distance.Value = math.Abs(r.Best.Objective - r.Optimum.Objective)
	}
	if share := r.Distance.Value / math.Abs(r.Optimum.Objective); share <= math.MaxFloat64 {
		r.Distance.Share = &share
	}
	own := firstFeasible(p, found.Solutions(p, found.States(end, r.totals), r.Best.state))
	if !r.Feasible {
		r.BestFeasible = own
	}
	if p.Family != nil {
		return nil
	}
	known, export := firstFeasible(p, found.Listed(truth)), []string{"--solutions", "best.csv", "--top", "1"}
	if !r.Optimum.Feasible {
		export = append(export, "--feasible")
	}
	if known == nil && truth.Basis() == analysis.Exact {
		states, basis, err := analysis.FindFeasible(ctx, p, analysis.TruthOptions{K: 1})
		if err != nil {
			return err
		}
		known = firstFeasible(p, states)
		r.NoneFeasible = known == nil && basis == analysis.Exact
	}
	if known != nil && (own == nil || p.Compare(known.state, own.state) < 0) {
		r.Better = &better{*known, config.Join(slices.Concat([]string{"qips", "problem"}, source.Args(), export))}
	}
	return nil
}

func firstFeasible(p *ising.Problem, states []ising.Bits) *judged {
	if i := slices.IndexFunc(states, p.Feasible); i >= 0 {
		return new(judge(p, states[i]))
	}
	return nil
}

// printWarning starts a summary with what the owner of a model must know before using the run's answer.
func (r result) printWarning(w sheet) {
	finder := "enumeration"
	if r.Truth == analysis.BestKnown {
		finder = "a classical search"
	}
	own := r.BestFeasible
	if r.Feasible {
		own = &r.Best
	}
	switch {
	case r.Better != nil && own == nil:
		w.row("better", "This run found no feasible answer, but %s did: %s.", finder, formatValue(r.Better.Objective))
	case r.Better != nil:
		w.row("better", "This run found %s, but %s found a better answer: %s.",
			formatValue(own.Objective), finder, formatValue(r.Better.Objective))
	case r.NoneFeasible:
		w.row("infeasible", "No assignment meets every constraint. The answer below breaks some.")
	case own == nil && r.problem.Family == nil:
		w.row("infeasible", "Neither this run nor %s found a feasible answer. There may be none.", finder)
	default:
		return
	}
	if r.Better != nil {
		w.row("export it", "%s", r.Better.Command)
	}
	w.WriteString("\n")
}

// printSolution leaves the names out for a built-in problem, whose bits say as much.
func (r result) printSolution(w sheet, j judged) {
	printAnswer(w, r.problem, j, r.problem.Family == nil)
}

func printAnswer(w sheet, problem *ising.Problem, j judged, named bool) {
	if problem.Family != nil && problem.Kind == ising.MaxCut { // its objective is its energy
		w.row("cut", "%s", formatValue(problem.Cut(j.state)))
	}
	w.row("bits", "%s", j.Bits)
	for _, row := range found.Describe(problem, j.state).Rows() {
		if named || row[0] == "breaks" {
			w.row(row[0], "%s", row[1])
		}
	}
}

// unproven says why a value is only the best known.
func unproven(p *ising.Problem) string {
	if p.Rounded {
		return "with the file's numbers rounded; not proven optimal"
	}
	return "from a classical search; not proven optimal"
}

// printOthers adds what a user would rather have than the search's best state.
func (r result) printOthers(w sheet) {
	if r.BestFeasible != nil {
		w.WriteString("\n")
		w.row("feasible", "%s (the best found that is)", formatValue(r.BestFeasible.Objective))
		r.printSolution(w, *r.BestFeasible)
	}
	name, source := "optimum", "by enumeration"
	if r.Truth == analysis.BestKnown {
		name, source = "best known", unproven(r.problem)
	}
	switch {
	case r.Better != nil && !r.Optimum.Feasible:
		w.WriteString("\n")
		w.row(name, "%s (the best that is feasible, %s)", formatValue(r.Better.Objective), source)
		r.printSolution(w, r.Better.judged)
	case !r.optimal:
		w.WriteString("\n")
		infeasible := onlyIf(!r.Optimum.Feasible, "; infeasible, so it includes penalties")
		w.row(name, "%s (%s%s)", formatValue(r.Optimum.Objective), source, infeasible)
		r.printSolution(w, r.Optimum)
	}
}

// gap is in the user's units, since penalties swell the scale of the relative gap. A built-in
// problem's mean energy is 0, so there the relative gap is the share of the optimum.
func (r result) gap() string {
	switch {
	case r.problem.Family != nil:
		return fmt.Sprintf("%.2f%% at the end, %.2f%% on average", 100*r.Gap.Final, 100*r.Gap.Mean)
	case r.optimal:
		return "none"
	case r.Distance.Value == 0:
		return "less than the last digit of the objective"
	}
	text := fmt.Sprintf("%.10g", r.Distance.Value)
	if share := r.Distance.Share; share != nil && *share >= 1 {
		text += fmt.Sprintf(", or %.0f%% of %s", 100**share, r.goal())
	} else if share != nil {
		text += fmt.Sprintf(", or %.3g%% of %s", 100**share, r.goal())
	}
	return text + onlyIf(!r.Feasible, ", penalties included")
}
