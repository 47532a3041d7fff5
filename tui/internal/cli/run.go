package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type runFlags struct {
	search         searchFlags
	sampler        samplerFlags
	breaks         breakFlag
	stopAt         stopFlag
	solutions      solutionFlags
	record, resume string
	threads        *int
	force, json    *bool
	answer         bool
}

func runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [FILE]",
		Short: "Run one search with no screen",
		Long: `Run one search with no screen, on a built-in problem or on FILE (- is standard
input), and score it against the lowest states.`,
		Example: `  qips run --family maxcut3 -n 24 --mode classical
  qips run problem.qubo --set rounds=5 --json
  qips run --set "rule_seed=place + 100*uses"
  qips run --scenario hot --break "f_qip < 0.6 and not accepted"
  qips run model.lp --solutions best.csv --top 20
  qips run model.lp --start best.csv
  qips run -n 22 --record run.jsonl
  qips run --resume run.jsonl --set rounds=40`,
		Args: atMostOne,
		RunE: f.run,
	}
	f.search.register(cmd)
	f.search.registerStart(cmd)
	answerFlag(cmd, &f.answer)
	f.breaks.register(cmd)
	recordFlag(cmd, &f.record)
	cmd.Flags().StringVar(&f.resume, "resume", "", "continue the recording in this `file`; --set and --change act on what is left")
	f.solutions.register(cmd, "`number` of best solutions to export")
	f.sampler.register(cmd)
	f.stopAt.register(cmd)
	f.threads, f.force, f.json = threadsFlag(cmd), forceFlag(cmd), jsonFlag(cmd)
	return cmd
}

func recordFlag(cmd *cobra.Command, path *string) {
	cmd.Flags().StringVar(path, "record", "", "save every circuit to this `file`, for 'qips replay'")
}

func (f *runFlags) run(cmd *cobra.Command, args []string) (err error) {
	prepare := f.fresh
	if cmd.Flags().Changed("resume") {
		prepare = f.resumed
	}
	j := &job{threads: *f.threads}
	if err := f.stopAt.check(cmd.Flags().Changed("sampler")); err != nil {
		return err
	}
	if j.breakpoints, err = f.breaks.compile(); err != nil {
		return err
	}
	defer func() {
		if j.driver == nil && j.saving.Resumed != nil {
			j.saving.Resumed.Close() // nothing has run
		}
	}()
	if err := prepare(cmd, args, j); err != nil {
		return err
	}
	if err := f.solutions.checkForRun(cmd, *f.force, j); err != nil {
		return err
	}
	bar := newProgressBar()
	defer bar.clear()
	f.sampler.notify = notifier(cmd, bar)
	j.guard = guard{stopAt: f.stopAt, notify: f.sampler.notify}
	outside, stopSampler, err := f.sampler.open(cmd, &j.settings)
	if err != nil {
		return err
	}
	defer stopSampler()

	ctx, cancel := context.WithCancel(cmd.Context())
	defer cancel()
	findTruth := sync.OnceValues(func() (*analysis.Truth, error) {
		return truthOf(ctx, j.header.Problem, *f.threads, bar)
	})
	s, err := search.New(j.header.Problem, j.settings.Params, j.settings.Seed, search.Options{
		Threads:  *f.threads,
		Engine:   sim.Engine(j.header.Engine), // that of a resumed run
		Sampler:  outside,
		Start:    j.settings.Start.States,
		Progress: func(done float64) { j.showProgress(bar, done) },
		GroundEnergy: func(context.Context) (float64, error) {
			truth, err := findTruth()
			if err != nil {
				return 0, err
			}
			return truth.Energy(1), nil
		},
	})
	if err != nil {
		return badInput(err)
	}
	defer s.Close()
	if err := f.begin(cmd, j, s); err != nil {
		return err
	}

	// A run that memory, a rule or a fault cuts short still reports what it found.
	cutShort := j.search(ctx, bar)
	if cutShort != nil && pausedBy(cutShort) == search.Running {
		bar.clear()
		j.sayHowToResume(cmd)
		return cutShort
	}
	if path, _ := j.driver.Saved(); path != j.saving.Path && j.hit == "" {
		f.sampler.notify("the sampler's shots are in " + config.Quote(path))
	}
	stopSampler() // a device may charge for as long as it is connected
	s.Close()
	truth, err := findTruth()
	if bar.clear(); err != nil {
		j.sayHowToResume(cmd)
		return err
	}
	j.tally.SetTruth(truth)
	if err := f.solutions.export(f.solutions.foundBy(j), *f.force); err != nil {
		j.sayHowToResume(cmd)
		return err
	}
	result, err := newResult(ctx, j)
	if err != nil {
		j.sayHowToResume(cmd)
		return err
	}
	result.exercise = exercise{f.search.params.scenario.Scenario, f.answer}
	if result.Breakpoint = j.hit; j.hit != "" {
		result.Stop = atBreakpoint
		j.sayHowToResume(cmd)
	}
	if cutShort != nil {
		result.Stop = pausedBy(cutShort)
		j.sayHowToResume(cmd)
	}
	return cmp.Or(result.print(cmd.OutOrStdout(), *f.json), cutShort)
}

func truthOf(ctx context.Context, problem *ising.Problem, threads int, bar *progressBar) (*analysis.Truth, error) {
	return analysis.FindTruth(ctx, problem, analysis.TruthOptions{
		Threads:  threads,
		Progress: func(done float64) { bar.show(done, "finding the lowest states") },
	})
}

// fresh fills in a job from the flags.
func (f *runFlags) fresh(cmd *cobra.Command, args []string, j *job) (err error) {
	if j.settings, j.header.Problem, err = f.search.resolve(cmd, args, config.Defaults()); err != nil {
		return err
	}
	j.saving = drive.Options{Path: f.record, Overwrite: *f.force}
	if cmd.Flags().Changed("record") {
		return badInput(safefile.Check(f.record, *f.force))
	}
	return nil
}

// begin refuses a search that does not fit, and only then creates its recording.
func (f *runFlags) begin(cmd *cobra.Command, j *job, s *search.Search) error {
	if j.state == nil || !j.finished() {
		engine, err := s.Engine()
		refusal, refused := errors.AsType[*search.Refusal](err)
		switch {
		case refused && j.state != nil:
			return fmt.Errorf("%s must go on with the engine that it began with, and %w; "+
				"free some memory, or resume on a larger machine", j.saving.Path, refusal.Cause)
		case err != nil:
			return err
		case j.state == nil:
			if err := j.start(j.settings.Header(s.Problem(), s.Start().Abridged(), engine)); err != nil {
				return err
			}
		}
		work, err := j.searchWorkload(s, *f.threads)
		if err != nil {
			return err
		}
		work.warn(cmd.ErrOrStderr())
	}
	j.saving.Header, j.saving.Paid = j.header, j.settings.Sampler.Command != ""
	if j.saving.Paid {
		jobs, shots := j.settings.Changes.Measurements(j.state)
		announceJobs(cmd.ErrOrStderr(), jobs, shots)
	}
	j.driver = drive.New(s, j.saving)
	return j.driver.Save()
}
