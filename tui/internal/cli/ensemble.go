package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type ensembleFlags struct {
	search             searchFlags
	sampler            samplerFlags
	seedRank           uint64
	circuits           int
	accuracy           float64
	save, read, figure string
	force, json        *bool
	threads            *int

	unfinished *unfinishedSave // at the path of --save

	resume []string
	files  shotFiles
}

func ensembleCommand() *cobra.Command {
	var f ensembleFlags
	cmd := &cobra.Command{
		Use:   "ensemble [FILE]",
		Short: "Run many circuits from one seed state: the fixed-seed study",
		Long: `Run many circuits from the state at one rank, and describe where their
proposals land. Quantum circuits are described by their exact probabilities, and
the other proposers by their shots. The paper does not say whether this study has
jitter; it is off here unless you --set jitter=true. With --set engine=cluster the
probabilities are approximate. A problem too large to rank takes its seed from the
best-known list.`,
		Example: `  qips ensemble --seed-rank 1024 --circuits 120
  qips ensemble --mode classical --json
  qips ensemble -n 100 --set engine=cluster
  qips ensemble --figure figures --save study.jsonl --accuracy 0.001
  qips ensemble --read study.jsonl`,
		Args: atMostOne,
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.Uint64Var(&f.seedRank, "seed-rank", 0, "`rank` of the seed state, from 1 (default 2^(n/2), or 100 in a best-known list)")
	flags.IntVar(&f.circuits, "circuits", 120, "`number` of circuits")
	f.search.register(cmd)
	f.sampler.register(cmd)
	_ = flags.MarkHidden("change")
	flags.StringVar(&f.figure, "figure", "", "draw the paper's Figures 3, S5, S22 and S23 into this `folder`, as SVG and PNG")
	flags.StringVar(&f.save, "save", "", "save each circuit's compact record in this `file`")
	flags.Float64Var(&f.accuracy, "accuracy", 0.001, "with --save, the largest `error` allowed in a circuit's CDF")
	flags.StringVar(&f.read, "read", "", "run nothing, and describe the compact records in this `file`")
	flags.StringArrayVar(&f.resume, "resume", nil, "go on from a sampler's shots in this `file` (repeatable)")
	f.force, f.threads, f.json = forceFlag(cmd), threadsFlag(cmd), jsonFlag(cmd)
	return cmd
}

const (
	maxEnsembleCircuits = 1_000_000
	finestAccuracy      = 1e-6 // probabilities are float32
)

func (f *ensembleFlags) check(cmd *cobra.Command) error {
	changed := cmd.Flags().Changed
	switch {
	case f.circuits < 1 || f.circuits > maxEnsembleCircuits:
		return badInputf("--circuits must be from 1 to %d, not %d", maxEnsembleCircuits, f.circuits)
	case changed("accuracy") && !changed("save"):
		return badInputf("--accuracy is that of the saved record; add --save PATH")
	case !(finestAccuracy <= f.accuracy && f.accuracy <= 1):
		return badInputf("--accuracy must be from %g to 1, not %v", finestAccuracy, f.accuracy)
	case changed("save") && f.save == "", changed("figure") && f.figure == "":
		return badInputf("the path is empty; give --save a file, or --figure a folder")
	case changed("save"):
		f.unfinished = findUnfinished(f.save)
		return f.checkSave()
	}
	return nil
}

func (f *ensembleFlags) run(cmd *cobra.Command, args []string) (err error) {
	if cmd.Flags().Changed("read") {
		return f.describeSaved(cmd, args)
	}
	if err := f.check(cmd); err != nil {
		return err
	}
	defer func() { err = f.closeFiles(cmd, err) }()
	study, err := f.prepare(cmd, args)
	if err != nil {
		return err
	}
	if f.save != "" { // again, since a settings file or --resume may have named more inputs
		if err := f.checkSave(); err != nil {
			return err
		}
	}
	defer study.bar.clear()
	f.sampler.notify = notifier(cmd, study.bar)
	outside, stopSampler, err := f.sampler.open(cmd, &study.settings)
	if err != nil {
		return err
	}
	defer stopSampler()
	study.options.Search.Sampler = outside
	work, err := f.size(study)
	if err == nil && f.figure != "" {
		err = f.prepareFigure()
	}
	if err != nil {
		return err
	}
	work.warn(cmd.ErrOrStderr())
	if study.ranked() {
		err = study.findRanks(cmd.Context())
	} else {
		err = study.findSeed(cmd.Context(), f.seedRank)
	}
	if err == nil && outside != nil {
		err = f.planJobs(cmd, study)
	}
	if err != nil {
		return err
	}
	return f.conduct(cmd, study)
}

// conduct runs the study, and writes all that was asked for.
func (f *ensembleFlags) conduct(cmd *cobra.Command, study *fixedSeedStudy) (err error) {
	report := ensembleReport{problem: study.problem, params: study.settings.Params, seedRank: f.seedRank}
	if study.ranked() {
		report.listed = study.options.Ranks.Listed()
	}
	var circuits figure.FixedSeed
	collect := func(trial analysis.Trial) error {
		if f.figure != "" {
			circuits.Add(trial)
		}
		return nil
	}
	if f.save == "" {
		report.Ensemble, err = study.run(cmd.Context(), f.seedRank, collect)
	} else {
		err = f.runAndSave(cmd, study, &report, collect)
	}
	if err == nil && f.figure != "" {
		err = f.drawFigure(cmd.Context(), study, &circuits, &report)
	}
	if err != nil {
		return err
	}
	study.bar.clear()
	if *f.json {
		return printJSON(cmd.OutOrStdout(), report.object())
	}
	return report.print(cmd.OutOrStdout())
}

// prepare loads the problem, and refuses at once whatever cannot be studied.
func (f *ensembleFlags) prepare(cmd *cobra.Command, args []string) (*fixedSeedStudy, error) {
	settings, problem, err := f.resolve(cmd, args)
	if err != nil {
		return nil, err
	}
	n := problem.N()
	switch {
	case len(settings.Changes) > 0:
		return nil, badInputf("an ensemble keeps its parameters throughout; drop the changes, and use --set")
	case !analysis.Enumerable(n):
		if err := f.checkUnranked(cmd, n); err != nil {
			return nil, err
		}
	case !cmd.Flags().Changed("seed-rank"):
		f.seedRank = 1 << (n / 2)
	case f.seedRank < 1 || f.seedRank > 1<<n:
		return nil, badInputf("--seed-rank must be from 1 to %d with %s, not %d", uint64(1)<<n, count(n, "variable"), f.seedRank)
	}
	options := analysis.EnsembleOptions{Circuits: f.circuits, Search: search.Options{Threads: *f.threads}}
	return &fixedSeedStudy{settings, problem, options, newProgressBar(), &f.files}, nil
}

func (f *ensembleFlags) resolve(cmd *cobra.Command, args []string) (config.Settings, *ising.Problem, error) {
	if len(f.resume) > 0 {
		return f.resumed(cmd, args)
	}
	base := config.ExactDefaults()
	base.Params.Jitter = false
	return f.search.resolve(cmd, args, base)
}

// A fixedSeedStudy runs ensembles of one problem, with a progress bar.
type fixedSeedStudy struct {
	settings config.Settings
	problem  *ising.Problem
	options  analysis.EnsembleOptions
	bar      *progressBar
	files    *shotFiles
}

func (s *fixedSeedStudy) findRanks(ctx context.Context) (err error) {
	s.options.Ranks, err = analysis.FindRanks(ctx, search.OperationalModel(s.problem, s.settings.Params), analysis.RankOptions{
		Threads:  s.options.Search.Threads,
		Progress: func(done float64) { s.bar.show(done, "ranking all states") },
	})
	return err
}

func (s *fixedSeedStudy) run(ctx context.Context, seedRank uint64, each func(analysis.Trial) error) (*analysis.Ensemble, error) {
	options := s.options
	options.SeedRank = seedRank
	options.Each = func(trial analysis.Trial) error {
		done := trial.Record.Circuit
		s.bar.show(float64(done)/float64(options.Circuits), "seed rank %d, circuit %d of %d", seedRank, done, options.Circuits)
		return each(trial)
	}
	if options.Search.Sampler != nil {
		if err := s.saveShots(ctx, &options); err != nil {
			return nil, err
		}
	}
	return analysis.RunEnsemble(ctx, s.problem, s.settings.Params, s.settings.Seed, options)
}
