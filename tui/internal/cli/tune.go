package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// tunedSize is the default n, at which a tuning takes minutes.
const tunedSize = 16

type tuneFlags struct {
	searchFlags
	measure, out string
	runs         int
	dryRun       bool
	threads      *int
	force, json  *bool
}

func tuneCommand() *cobra.Command {
	f := new(tuneFlags)
	cmd := &cobra.Command{
		Use:   "tune [FILE] --out FILE.toml",
		Short: "Search for better parameters, and write them as a settings file",
		Long: `Search many parameters at once for a better measure, with the mode and the number
of proposals fixed. The gain is then measured on instances and random seeds that
were never tuned on; for a FILE or one --instance, on new random seeds alone.
Ctrl-C keeps the best settings so far.`,
		Example: `  qips tune --family all -n 16 --set rounds=6 --measure top100_coverage --out tuned.toml
  qips tune problem.qubo --mode steered --runs 2000 --out tuned.toml
  qips run --config tuned.toml`,
		Args: atMostOne,
		RunE: f.run,
	}
	f.register(cmd)
	flags := cmd.Flags()
	_ = flags.MarkHidden("change")
	flags.Lookup("family").Usage = "`list` of families, each with ever new instances: GRAPH:MODEL, all, " +
		strings.Join(ising.FamilyNames(), ", ")
	flags.Lookup("size").DefValue = fmt.Sprint(tunedSize)
	instance := flags.Lookup("instance")
	instance.Usage, instance.DefValue = "tune on the family's instance with this `number` alone", "0"

	choiceFlag(cmd, &f.measure, "measure", "", "`name` of what to improve (default by the problem)", tunableMeasures())
	flags.IntVar(&f.runs, "runs", tune.DefaultRuns, "`number` of searches to spend, a tenth of them to test the result")
	flags.StringVar(&f.out, "out", "", "settings `file` to write")
	_ = cmd.MarkFlagFilename("out", "toml")
	flags.BoolVar(&f.dryRun, "dry-run", false, "print the estimate, but run and write nothing")
	f.threads, f.force, f.json = threadsFlag(cmd), forceFlag(cmd), jsonFlag(cmd)
	return cmd
}

func tunableMeasures() (keys []string) {
	for _, m := range sweep.Measures() {
		if m.Better != sweep.Neither {
			keys = append(keys, m.Key)
		}
	}
	return keys
}

func (f *tuneFlags) run(cmd *cobra.Command, args []string) error {
	settings, tuning, err := f.plan(cmd, args)
	if err != nil {
		return err
	}
	seconds, err := tuning.Seconds(cmd.Context())
	if err != nil {
		return badInput(adviseIfTooLarge(err, "try "+approximateSweep+", or a classical --mode"))
	}
	estimate := cmd.OutOrStdout()
	if *f.json {
		estimate = cmd.ErrOrStderr()
	}
	fmt.Fprintf(estimate, "Tuning with %d searches takes about %s; --runs changes that.\n", f.runs, roughly(seconds))
	if f.dryRun && *f.json {
		return printJSON(cmd.OutOrStdout(), map[string]any{"runs": f.runs, "estimated_seconds": seconds})
	}
	if f.dryRun {
		return nil
	}

	defer holdExit()() // to save the best so far
	tuned, stopped := withProgress(cmd.Context(), tuning)
	if stopped != nil && tuned.Generations == 0 {
		return stopped
	}
	result := newTuneResult(tuning, tuned)
	settings.Params, settings.Note = tuned.Best, result.note()
	unsaved := settings.Save(f.out, *f.force)
	if unsaved == nil {
		result.File = f.out
	}
	// The result is printed even if it could not be saved, since it lists every change.
	return cmp.Or(result.print(cmd.OutOrStdout(), *f.json), unsaved, stopped)
}

// plan returns the settings to write the result into, and the tuning.
func (f *tuneFlags) plan(cmd *cobra.Command, args []string) (s config.Settings, t tune.Tuning, err error) {
	s = config.ExactDefaults()
	s.Source.N = tunedSize
	if err := f.overlay(cmd, &s); err != nil {
		return s, t, err
	}
	switch {
	case len(s.Changes) > 0:
		return s, t, badInputf("a tuning takes no changes during a run; remove them from the flags or --config")
	case f.runs == 0:
		return s, t, badInputf("a tuning cannot have 0 runs; give at least %d", tune.LeastRuns)
	case f.dryRun:
	case f.out == "":
		return s, t, badInputf("a tuning needs a settings file to write; name one with --out")
	default:
		if err := safefile.Check(f.out, *f.force); err != nil {
			return s, t, badInput(err)
		}
	}
	if s.Source, err = f.problem.source(cmd, args, s.Source); err != nil {
		return s, t, err
	}

	t = tune.Tuning{Start: s.Params, Runs: f.runs}
	t.Trials = tune.Trials{Measure: f.measure, Seed: s.Seed, Threads: *f.threads}
	families := expandFamilies(strings.Split(s.Source.Family, ","))
	oneInstance := cmd.Flags().Changed("instance")
	switch {
	case oneInstance && len(families) > 1:
		return s, t, badInputf("--instance names one problem, so it cannot go with several families; drop one of them")
	case s.Source.Path != "" || oneInstance:
		t.Problem, err = s.Source.Load(cmd.InOrStdin())
		return s, t, badInput(err)
	case len(families) > 1:
		s.Source.Family = "" // a settings file names one at most
	default:
		s.Source.Family = families[0]
	}
	t.Cases = sweep.Cases(families, []int{s.Source.N})
	return s, t, nil
}

func withProgress(ctx context.Context, tuning tune.Tuning) (tune.Tuned, error) {
	bar, start := newProgressBar(), time.Now()
	defer bar.clear()
	tuning.Watch = func(t tune.Tuned) {
		done := float64(t.Runs) / float64(t.Planned)
		stage := fmt.Sprint("generation ", t.Generations+1)
		if pairs := t.Gain.Difference.Runs; pairs > 0 {
			stage = fmt.Sprint("testing, pair ", pairs)
		}
		bar.show(done, "%s, about %s left", stage, roughly(time.Since(start).Seconds()*(1-done)/done))
	}
	return tuning.Run(ctx)
}
