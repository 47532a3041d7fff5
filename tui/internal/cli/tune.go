package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

// tunedSize is the default n, at which a tuning takes minutes.
const tunedSize = 16

type tuneFlags struct {
	searchFlags
	measure, out string
	runs         int
	dryRun       bool
	share        *float64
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
Ctrl-C keeps the best settings so far. Every run is stored, so the same command
carries on after any interruption.`,
		Example: `  qips tune -n 16 --set rounds=4 --runs 1000 --out tuned.toml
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
	f.share = budgetFlag(cmd, "1")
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
	settings, q, err := f.question(cmd, args)
	if err != nil {
		return err
	}
	runner, q, err := runnerFor(cmd, q, *f.threads)
	if err != nil {
		return err
	}
	seconds, err := runner.Tuning(q).Seconds(cmd.Context())
	if err != nil {
		return refusedTrials(err)
	}
	found := finding.New(q)
	if err := safefile.Check(f.out, *f.force || cutShort(f.out, found.ID)); err != nil && !f.dryRun {
		return badInput(err)
	}
	estimate := cmd.OutOrStdout()
	if *f.json {
		estimate = cmd.ErrOrStderr()
	}
	fmt.Fprintf(estimate, "Tuning with %d searches takes about %s; --runs changes that.\n", f.runs, roughly(seconds))
	if searched := runner.Store.Searched(found); searched > 0 {
		fmt.Fprintf(estimate, "It carries on from %d searches, as far as those are still stored.\n", searched)
	}
	if f.dryRun && *f.json {
		return printJSON(cmd.OutOrStdout(), map[string]any{"runs": f.runs, "estimated_seconds": seconds})
	}
	if f.dryRun {
		return nil
	}

	defer holdExit()() // to save the best so far
	tuned, stopped := withProgress(cmd.Context(), runner, q)
	if stopped != nil && tuned.Generations == 0 {
		return stopped
	}
	tuned.Best = q.Lengthened(tuned.Best)
	result := newTuneResult(found, tuned, kept(cmd, runner.Store))
	if settings.Params, settings.Note = tuned.Best, result.note(); !result.Finished {
		settings.Note += "\n" + cutShortMark(found.ID, tuned.Best)
	}
	unsaved := settings.Save(f.out, *f.force || cutShort(f.out, found.ID))
	if unsaved == nil {
		result.File = f.out
	}
	// The result is printed even if it could not be saved, since it lists every change.
	return cmp.Or(result.print(cmd.OutOrStdout(), *f.json), unsaved, stopped)
}

// cutShortMark is a line that no other tuning, and no other parameters, would give.
func cutShortMark(id string, best search.Params) string {
	sum := crc32.ChecksumIEEE(fmt.Append([]byte(id), best.ChangesFrom(search.Defaults())))
	return fmt.Sprintf("Cut short (%08x): the same command carries on, and replaces this file.", sum)
}

// cutShort reports whether a file holds what this tuning wrote when it was interrupted.
func cutShort(path, id string) bool {
	s := config.Defaults()
	if !(config.Source{Path: path}).IsFile() || s.Load(path) != nil {
		return false
	}
	text, _ := os.ReadFile(path)
	return strings.Contains(string(text), cutShortMark(id, s.Params))
}

// question also returns the settings to write the result into.
func (f *tuneFlags) question(cmd *cobra.Command, args []string) (s config.Settings, q finding.Question, err error) {
	s = config.ExactDefaults()
	s.Source.N = tunedSize
	if err := f.overlay(cmd, &s); err != nil {
		return s, q, err
	}
	switch {
	case len(s.Changes) > 0:
		return s, q, badInputf("a tuning takes no changes during a run; remove them from the flags or --config")
	case f.runs == 0:
		return s, q, badInputf("a tuning cannot have 0 runs; give at least %d", tune.LeastRuns)
	case f.out == "" && !f.dryRun:
		return s, q, badInputf("a tuning needs a settings file to write; name one with --out")
	}
	if s.Source, err = f.problem.source(cmd, args, s.Source); err != nil {
		return s, q, err
	}
	if q, err = f.problems(cmd, &s.Source); err != nil {
		return s, q, badInput(err)
	}
	q.Baseline, q.Settings = s.Params, s.Params
	q.Measure, q.Share, q.Seed, q.Count = f.measure, cmp.Or(*f.share, 1), s.Seed, f.runs
	return s, q, nil
}

// problems begins the question, and leaves in the source what a settings file can name.
func (f *tuneFlags) problems(cmd *cobra.Command, source *config.Source) (q finding.Question, err error) {
	families := expandFamilies(strings.Split(source.Family, ","))
	oneInstance := cmd.Flags().Changed("instance")
	switch {
	case oneInstance && len(families) > 1:
		return q, errors.New("--instance names one problem, so it cannot go with several families; drop one of them")
	case source.Path != "" || oneInstance:
		problem, err := source.Load(cmd.InOrStdin())
		if err != nil {
			return q, err
		}
		return finding.About(finding.Tuning, problem, *source), nil
	case len(families) > 1:
		source.Family = "" // a settings file names one at most
	default:
		source.Family = families[0]
	}
	q = finding.Question{Kind: finding.Tuning, Source: *source, N: source.N, Families: strings.Join(families, ",")}
	q.Name = finding.FamilyName(q.Families, q.N)
	return q, nil
}

func withProgress(ctx context.Context, runner finding.Runner, q finding.Question) (tune.Tuned, error) {
	bar, start := newProgressBar(), time.Now()
	defer bar.clear()
	return runner.Tune(ctx, q, func(t tune.Tuned) {
		stage := fmt.Sprint("generation ", t.Generations+1)
		if pairs := t.Gain.Difference.Runs; pairs > 0 {
			stage = fmt.Sprint("testing, pair ", pairs)
		}
		left := finding.SecondsLeft(t, time.Since(start))
		bar.show(float64(t.Runs)/float64(t.Planned), "%s, about %s left", stage, roughly(left))
	})
}
