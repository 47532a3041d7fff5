package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type cdfFigureFlags struct {
	figureFlags
	seeds     seedRankFlags
	modeNames []string

	modes []search.Mode
	ranks [][]uint64 // for each problem
}

func cdfFigureCommand() *cobra.Command {
	var f cdfFigureFlags
	cmd := &cobra.Command{
		Use:   "cdf [FILE]",
		Short: "Seed-excluded CDFs by seed rank and size (Figure 3c, Supplementary Figure 24)",
		Long: `Run an ensemble for each size, seed rank and proposer, as 'qips ensemble' does,
and draw their seed-excluded CDFs together.`,
		Example: `  qips figure cdf -n 16 --seed-ranks 64,1/2,-64
  qips figure cdf --sizes 12,14,16 --seed-ranks 1/1024`,
		Args: atMostOne,
		RunE: f.run,
	}
	f.seeds.register(cmd, []string{"1/1024", "1/128", "1/16", "1/2"}, 120)
	f.registerSizes(cmd)
	cmd.Flags().StringSliceVar(&f.modeNames, "modes", []string{"quantum", "classical"}, "`list` of proposers")
	f.register(cmd)
	_ = cmd.Flags().MarkHidden("change")
	_ = cmd.Flags().MarkHidden("mode")
	return cmd
}

func (f *cdfFigureFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.prepare(cmd, args); err != nil {
		return err
	}
	defer f.bar.clear()
	var studies []figure.Study
	for i := range f.problems {
		own, err := f.studies(cmd.Context(), i)
		if err != nil {
			return err
		}
		studies = append(studies, own...)
	}
	f.bar.clear()
	if err := printCDFs(cmd.OutOrStdout(), studies); err != nil {
		return err
	}
	return f.folder.write(cmd, figure.CDFs("Ranks of proposals from fixed seeds: "+f.subjectName(), studies))
}

func (f *cdfFigureFlags) prepare(cmd *cobra.Command, args []string) (err error) {
	if err := f.load(cmd, args, true); err != nil {
		return err
	}
	params := f.settings.Params
	chosen := cmd.Flags().Changed("mode") || params.Mode != search.Quantum
	switch {
	case chosen && cmd.Flags().Changed("modes"):
		return badInputf("--modes names the proposers, and a mode is set as well; drop one of them")
	case chosen || len(f.modeNames) == 0:
		f.modeNames = []string{string(params.Mode)}
	}
	for _, name := range f.modeNames {
		if err := params.Set("mode", strings.TrimSpace(name)); err != nil {
			return badInput(err)
		}
		f.modes = config.AppendNew(f.modes, params.Mode)
	}
	if f.ranks, err = f.seeds.on(f.problems); err != nil {
		return err
	}
	return cmp.Or(f.size(cmd, f.modes, f.seeds.circuits*len(f.seeds.ranks)), f.folder.prepare("cdf"))
}

func (f *cdfFigureFlags) studies(ctx context.Context, problem int) (studies []figure.Study, err error) {
	subject, err := f.subject(ctx, f.problems[problem])
	if err != nil {
		return nil, err
	}
	for _, rank := range f.ranks[problem] {
		for _, mode := range f.modes {
			stage := fmt.Sprintf("%s from rank %d", mode, rank)
			subject.Params.Mode = mode
			ensemble, err := analysis.RunEnsemble(ctx, subject.Problem, subject.Params, subject.Seed, analysis.EnsembleOptions{
				SeedRank: rank, Circuits: f.seeds.circuits, Ranks: subject.Ranks,
				Search: search.Options{Threads: subject.Threads},
				Each: func(trial analysis.Trial) error {
					subject.Progress(stage, float64(trial.Record.Circuit)/float64(f.seeds.circuits))
					return nil
				},
			})
			if err != nil {
				return nil, err
			}
			studies = append(studies, figure.Study{Mode: mode, Ensemble: ensemble})
		}
	}
	return studies, nil
}

func printCDFs(out io.Writer, studies []figure.Study) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "n\tseed rank\tproposer\tretained")
	for _, u := range cdfShares {
		fmt.Fprintf(table, "\tu = %v", u)
	}
	for _, s := range studies {
		e, proposer := s.Ensemble, s.Mode.Label()
		if e.OwnRules {
			proposer += " with own rules"
		}
		if e.Approximate {
			proposer += " (approximate)"
		}
		fmt.Fprintf(table, "\n%d\t%d\t%s\t%d", e.Seed.Bits.Len(), e.Seed.Rank.Value, proposer, e.Qualified)
		for _, split := range e.Proposals.CDF(cdfShares...) {
			if e.Qualified == 0 {
				fmt.Fprint(table, "\t-")
			} else {
				fmt.Fprintf(table, "\t%.4f", split.Total())
			}
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}
