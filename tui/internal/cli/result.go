package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/found"
)

// A result is what run and replay print about a search.
type result struct {
	analysis.Summary
	Best     judged      `json:"best"` // in place of the summary's
	Problem  string      `json:"problem"`
	Sense    ising.Sense `json:"sense"`
	Seed     uint64      `json:"seed"`
	Engine   string      `json:"engine,omitzero"` // "sampler" for an outside program
	Stop     search.Stop `json:"stop,omitzero"`   // absent for an unfinished recording
	Feasible bool        `json:"feasible"`        // of Best
	Optimum  judged      `json:"optimum"`         // exact or best-known, as Truth says

	Distance     distance `json:"distance"`               // of Best from Optimum
	BestFeasible *judged  `json:"best_feasible,omitzero"` // that the run found, if Best is not
	Better       *better  `json:"better,omitzero"`
	NoneFeasible bool     `json:"none_feasible,omitzero"` // proven

	// Approximate says that the shots came from the truncated sampler or an approximate engine.
	Approximate bool `json:"approximate,omitzero"`
	Unchecked   int  `json:"unchecked,omitzero"`  // circuits outside that engine's checked range
	Unreliable  bool `json:"unreliable,omitzero"` // too many of them

	Rules      map[string]string `json:"rules,omitzero"`      // those in force at the end
	Breakpoint string            `json:"breakpoint,omitzero"` // the one that stopped the run
	Alarms     []diagnose.Alarm  `json:"alarms,omitzero"`
	Device     *deviceResult     `json:"device,omitzero"` // for an outside sampler

	problem *ising.Problem
	params  *search.Params
	totals  analysis.Totals
	optimal bool

	watch    *diagnose.Watch
	exercise exercise
	blame    string // the command that tests the causes of alarms, if any setting differs from the paper's
}

// newResult describes a run at its end. The tally must have its truth.
func newResult(ctx context.Context, j *job) (result, error) {
	h, end, tally, watch := j.header, j.state, j.tally, j.watch
	r := result{
		Summary: tally.Summary(end.Circuit),
		Problem: h.Problem.Name,
		Sense:   h.Problem.Objective.Sense,
		Seed:    h.Seed,
		Engine:  h.Engine,
		Stop:    end.Stop(h.Schedule.Apply(*end.Params, end.Circuit+1)),
		watch:   watch,
		problem: h.Problem,
		params:  end.Params,
		totals:  tally.Totals(end.Circuit),
	}
	r.Approximate = end.Params.Approximate(sim.Engine(h.Engine))
	r.Unchecked, r.Unreliable = r.totals.Unchecked, r.totals.Unreliable()
	if r.OwnRules {
		r.Rules = map[string]string{}
		for _, rule := range end.Params.Rules() {
			r.Rules[rule.Key] = rule.To
		}
	}
	if j.check != nil {
		defer j.check.Close()
		if err := j.check.Fit(ctx); err != nil {
			return r, err
		}
		r.Engine, r.Device = "sampler", newDeviceResult(j.check.Report())
		watch.SetDevice(r.Device.Report)
	}
	source := config.OfHeader(h, nil, 0).Source
	if r.Alarms = watch.Alarms(); *end.Params != finding.Baseline(nil, *end.Params) {
		r.blame = config.Join(slices.Concat([]string{"qips", "verdict", "--blame"}, source.Args(),
			config.ParamArgs(*end.Params, config.Defaults().Params)))
	}
	err := r.judgeBest(ctx, source, end, tally.Truth())
	return r, err
}

const atBreakpoint search.Stop = "breakpoint"

var stopReasons = map[search.Stop]string{
	shortOfMemory:      "paused as memory ran short",
	ruleFailed:         "paused as a rule failed",
	faultyDevice:       "paused at a fault of the sampler",
	atBreakpoint:       "stopped at a breakpoint",
	search.Running:     "unfinished",
	search.BudgetSpent: "the whole budget",
	search.Stale:       "stopped early by a stale frontier",
	search.GroundFound: "stopped early by stop_at_ground",
}

func (r result) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return printJSON(out, r)
	}
	w := sheet{bufio.NewWriter(out)}
	row := w.row
	r.printWarning(w)
	row("problem", "%s, %s, %simize", r.Problem, count(r.N, "variable"), r.Sense)
	for _, note := range r.problem.Notes {
		row("", "%s", note)
	}
	row("search", "%s", r.method())
	if r.OwnRules {
		w.list("own rules", r.ownRules())
	}
	row("circuits", "%d (%s), %s, %s", r.Circuits, stopReasons[r.Stop], count(r.Proposals, "proposal"), count(r.Distinct, "distinct state"))
	if r.Breakpoint != "" {
		row("breakpoint", "%s", r.Breakpoint)
	}
	if r.totals.Judged > 0 {
		row("qualified", "%.1f%% of %s", 100*float64(r.totals.Qualified)/float64(r.totals.Judged), count(r.totals.Judged, "circuit"))
	}
	if r.Device != nil {
		r.Device.print(w)
	}
	if r.Unchecked > 0 {
		row("unchecked", "%s %s", count(r.Unchecked, "circuit"), uncheckedNote)
	}
	if r.Unreliable {
		row("unreliable", "%s", found.Unreliable(r.totals))
	}
	row("best", "%s (%s)", formatValue(r.Best.Objective), r.standing())
	row("gap", "%s; %s", r.gap(), r.firstHit())
	r.printSolution(w, r.Best)
	r.printOthers(w)

	fmt.Fprintf(w, "\n%-10s %9s %9s %13s %13s %14s\n",
		r.Truth, "coverage", "hit rate", "multiplicity", "new hit rate", "coverage area")
	for _, k := range slices.Sorted(maps.Keys(r.Top)) {
		top := r.Top[k]
		fmt.Fprintf(w, "top-%-6d %8.0f%% %8.2f%% %13.1f %12.2f%% %13.0f%%\n",
			k, 100*top.Coverage, 100*top.HitRate, top.Multiplicity, 100*top.NewHitRate, 100*top.Area)
	}
	printAlarms(w, r.watch, *r.params, r.blame, r.exercise)
	return w.Flush()
}

func (r result) ownRules() []string {
	if len(r.Rules) == 0 {
		return []string{"not the paper's for part of the run"}
	}
	lines := []string{"not the paper's:"}
	for _, rule := range r.params.Rules() {
		lines = append(lines, rule.Key+" = "+rule.To)
	}
	return lines
}

func (r result) method() string {
	parts := []string{r.Mode.Label(), fmt.Sprint("random seed ", r.Seed)}
	if r.Engine != "" {
		parts = append(parts, "engine "+sim.Engine(r.Engine).Label())
	}
	if r.Approximate && r.params.Truncated {
		parts = append(parts, "approximate shots (truncated)")
	}
	if r.Engine != "" && r.params.ReadoutError+r.params.GateError > 0 {
		parts = append(parts, "with modelled noise")
	}
	return strings.Join(parts, ", ")
}

func (r result) goal() string { return "the " + found.Optimum(r.problem, r.Truth, r.Optimum.state) }

func (r result) firstHit() string {
	// A built-in problem keeps the paper's measure, in which only a proposal is a hit.
	if began := r.optimal && r.totals.BestAt == 0; r.ToOptimum.Reached && (!began || r.problem.Family != nil) {
		return fmt.Sprintf("%s to reach %s", count(r.ToOptimum.Proposals, "proposal"), r.goal())
	}
	if r.optimal {
		return fmt.Sprintf("the search started with %s", r.goal())
	}
	return fmt.Sprintf("%s was not among the %s", r.goal(), count(r.ToOptimum.Proposals, "proposal"))
}

// standing compares the best state with the lowest there is.
func (r result) standing() string {
	goal := r.goal()
	if !r.optimal {
		goal += " is " + formatValue(r.Optimum.Objective)
	}
	parts := []string{goal, fmt.Sprint("found at circuit ", r.totals.BestAt)}
	if r.totals.BestAt == 0 {
		parts[1] = "in the first frontier"
	}
	switch {
	case !r.Feasible:
		parts = append(parts, "infeasible, so it includes penalties")
	case r.problem.Constrained():
		parts = append(parts, "feasible")
	}
	return strings.Join(parts, "; ")
}
