package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/found"
)

type problemCommandFlags struct {
	problem     problemFlags
	convert     convertFlags
	solutions   solutionFlags
	threads     *int
	force, json *bool
}

func problemCommand() *cobra.Command {
	var f problemCommandFlags
	cmd := &cobra.Command{
		Use:   "problem [FILE]",
		Short: "Show how a problem was read, solve it exactly, or convert it",
		Long: `Show how FILE (- is standard input) or a built-in problem was read, with anything
that was ignored, and its exact optimum where it is small enough to enumerate.
For a larger one, --top and --solutions give the best that a classical search finds.`,
		Example: `  qips problem model.lp
  qips problem graph.txt --format gset --top 5
  qips problem model.lp --top 5 --feasible
  qips problem graph.col --as clique --solutions best.csv
  qips problem model.lp --write model.qubo --to qbsolv
  qips problem --family sk -n 12 --write - --to bqm`,
		Args: atMostOne,
		RunE: f.run,
	}
	cmd.Flags().SortFlags = false
	f.problem.register(cmd)
	f.convert.register(cmd)
	f.solutions.register(cmd, "`number` of best solutions to list or export")
	f.threads, f.force, f.json = threadsFlag(cmd), forceFlag(cmd), jsonFlag(cmd)
	return cmd
}

func (f *problemCommandFlags) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(f.convert.check(cmd, *f.force), f.solutions.check(cmd, *f.force)); err != nil {
		return err
	}
	problem, source, err := f.problem.load(cmd, args)
	if err != nil {
		return err
	}
	if f.convert.path == "-" {
		return f.convert.pipe(cmd, problem)
	}
	report := newProblemReport(problem)
	report.ownPenalty = source.File.Penalty != 0
	if report.Written, err = f.convert.write(problem, *f.force); err != nil {
		return err
	}
	if err := f.solve(cmd, &report); err != nil {
		return err
	}
	return report.print(cmd.OutOrStdout(), *f.json)
}

// solve adds the best states to a report. A problem too large to enumerate is
// only searched on request.
func (f *problemCommandFlags) solve(cmd *cobra.Command, report *problemReport) error {
	p, listed := report.problem, firstChanged(cmd.Flags(), "top", "feasible") != "" && f.solutions.path == ""
	bar := newProgressBar()
	defer bar.clear()
	opts := analysis.TruthOptions{
		K: 1, Threads: *f.threads, Progress: func(done float64) { bar.show(done, "finding the best states") },
	}
	if listed || f.solutions.path != "" {
		opts.K = f.solutions.top
	} else if !analysis.Enumerable(p.N() - p.SlackBits()) {
		return nil
	}
	truth, err := analysis.FindTruth(cmd.Context(), p, opts)
	if err != nil {
		return badInput(err)
	}
	report.setBest(truth)
	states, basis := found.Listed(truth), truth.Basis()
	someInfeasible := slices.ContainsFunc(states, func(b ising.Bits) bool { return !p.Feasible(b) })
	if f.solutions.feasible && someInfeasible || basis == analysis.Exact && !p.Feasible(states[0]) {
		feasible, feasibleBasis, err := analysis.FindFeasible(cmd.Context(), p, opts)
		if err != nil {
			return badInput(err)
		}
		report.NoneFeasible = feasible == nil && feasibleBasis == analysis.Exact
		if f.solutions.feasible {
			states, basis = feasible, feasibleBasis
		}
	}
	best := problemfile.Solutions{Problem: p, States: states, Exact: basis == analysis.Exact}
	if listed {
		report.Top, report.topBasis = []judged{}, basis
		for _, state := range states {
			report.Top = append(report.Top, judge(p, state))
		}
	}
	report.exported = f.solutions.describe(best)
	return f.solutions.export(best, *f.force)
}
