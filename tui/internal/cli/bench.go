package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/docker/go-units"
	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type bench struct {
	planFlags
	planned sweep.Plan
	slurm   slurmFlags

	out            string
	options        sweep.Options
	resume, dryRun bool
	threads        *int
	json           *bool
}

func benchCommand() *cobra.Command {
	b := new(bench)
	cmd := &cobra.Command{
		Use:   "bench [FILE] --out DIR",
		Short: "Run a matched sweep over families, sizes, instances and contenders",
		Long: `Run a matched sweep: every contender gets the same instances, seeds and first
frontiers. Each run is saved as it ends, so the same command continues after an
interruption. 'qips report DIR' gives the tables and figures. On a FILE, each
instance is a new random seed.`,
		Example: `  qips bench --out small --family all -n 12-14 --instances 8 --modes quantum,classical,kicks
  qips bench --out kt --modes quantum --contender cold:kt=2 --contender hot:kt=200
  qips bench --out tail --family all -n 16 --set rounds=6 --scan tail=0.001,0.01,0.05,0.5
  qips bench problem.qubo --out map --scan tail=0.005,0.05,0.5 --scan frontier_depth=1,5,25
  qips bench --out paper --preset laptop --dry-run
  qips bench --out paper --preset systematic --slurm --partition long`,
		Args: atMostOne,
		RunE: b.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&b.out, "out", "", "`folder` for the results")
	_ = cmd.MarkFlagDirname("out")
	b.planFlags.register(cmd)
	flags.BoolVar(&b.resume, "resume", false, "continue the sweep in --out with the settings stored there")
	flags.Func("shard", "run only part `I/N` of the sweep, with I from 1", b.setShard)
	flags.Func("memory", "memory budget, a `size` such as 8GiB (default what is available)", b.setMemory)
	b.threads = threadsFlag(cmd)
	flags.BoolVar(&b.dryRun, "dry-run", false, "print the estimate, and any Slurm script, but run and write nothing")
	b.slurm.register(cmd)
	b.json = jsonFlag(cmd)
	return cmd
}

func (b *bench) setShard(text string) error {
	part, whole, _ := strings.Cut(text, "/")
	i, errPart := strconv.Atoi(part)
	n, errWhole := strconv.Atoi(whole)
	if errPart != nil || errWhole != nil || i < 1 || i > n {
		return errors.New("write I/N with I from 1 to N, such as 2/4")
	}
	b.options.Shard, b.options.Shards = i, n
	return nil
}

func (b *bench) setMemory(text string) error {
	size, err := units.RAMInBytes(text) // as QIPS_MEMORY is read
	if err != nil || size <= 0 {
		return errors.New("give a size such as 512MiB or 8GiB")
	}
	if b.options.Memory = uint64(size); b.options.Memory < sim.AvailableMemory() {
		// The light cone sizes its optional buffers by what the process may have.
		return os.Setenv("QIPS_MEMORY", fmt.Sprint(b.options.Memory))
	}
	return nil
}

// benchResult is what --json prints.
type benchResult struct {
	Runs    int     `json:"runs"`
	Skipped int     `json:"skipped"` // already in the folder
	Done    int     `json:"done"`    // by this command
	Seconds float64 `json:"estimated_seconds"`
	Bytes   uint64  `json:"estimated_bytes"`
	Script  string  `json:"script,omitempty"`
	Job     string  `json:"job,omitempty"`
}

func (b *bench) run(cmd *cobra.Command, args []string) error {
	s, err := b.prepare(cmd, args)
	if err != nil {
		return err
	}
	text, e := cmd.OutOrStdout(), s.Estimate()
	if *b.json {
		text = io.Discard
	}
	result := benchResult{Runs: e.Runs, Skipped: e.Runs - e.Missing, Seconds: e.CoreSeconds / float64(e.Cores), Bytes: e.Memory}
	switch {
	case e.Missing == 0:
		fmt.Fprintf(text, "Nothing to do: %s has %s%s.\n", b.out, everyRun(e.Runs), b.shardText())
		if !b.dryRun {
			err = s.Save() // an empty shard's folder is still a sweep
		}
	case b.slurm.submit:
		err = b.submit(cmd, s, text, &result)
	case s.CheckMemory() != nil:
		err = fmt.Errorf("%w; %s, or more memory or --slurm", s.CheckMemory(), tooLargeSweep)
	default:
		fmt.Fprintf(text, "%s%s, %d of them to do: about %s on %s, in up to %s of memory.\n",
			count(e.Runs, "run"), b.shardText(), e.Missing, roughly(result.Seconds), count(e.Cores, "core"), humanize.IBytes(e.Memory))
		if !b.dryRun {
			b.workload(result).warn(cmd.ErrOrStderr())
			result.Done, err = b.runHere(cmd, s, text)
		}
	}
	if err != nil || !*b.json {
		return err
	}
	return printJSON(cmd.OutOrStdout(), result)
}

const (
	approximateSweep = "--set engine=cluster (approximate shots, at any size)"
	tooLargeSweep    = "try " + approximateSweep + ", or --modes classical,pairflip,blind, or a smaller -n"
)

func (b *bench) workload(estimate benchResult) workload {
	w := workload{what: "this sweep", seconds: estimate.Seconds, bytes: estimate.Bytes}
	const slowEngine = 256 << 20 // bytes, which only a large exact simulator takes
	if !b.resume && estimate.Bytes > slowEngine && !b.settings.Params.Engine.Approximate() {
		w.cheaper = append(w.cheaper, approximateSweep)
	}
	if !b.resume {
		w.cheaper = append(w.cheaper, "fewer --instances or a smaller -n")
	}
	if w.large() {
		w.cheaper = append(w.cheaper, "--threads 1 (one run at a time)")
	}
	w.cheaper = append(w.cheaper, "--shard I/N or --slurm (to share it among machines)")
	return w
}

func (b *bench) prepare(cmd *cobra.Command, args []string) (s *sweep.Sweep, err error) {
	if b.out == "" {
		return nil, badInputf("a sweep needs a folder for its results; give one with --out")
	}
	if err := b.slurm.check(cmd.Flags()); err != nil {
		return nil, err
	}
	switch given := firstChanged(cmd.Flags(), append([]string{"seed", "set", "config"}, ownPlanFlags...)...); {
	case !b.resume:
		b.planned, err = b.plan(cmd, args)
	case len(args) > 0:
		err = fmt.Errorf("--resume takes the problem from the folder, so it cannot go with %s; drop one of them", args[0])
	case given != "":
		err = fmt.Errorf("--resume takes the settings from the folder, so it cannot go with --%s; drop one of them", given)
	default:
		b.planned, err = sweep.ReadPlan(b.out)
	}
	if err != nil {
		return nil, badInput(err)
	}
	b.options.Cores = *b.threads
	s, err = sweep.Prepare(cmd.Context(), b.out, b.planned, b.options)
	return s, badInput(adviseIfTooLarge(err, tooLargeSweep))
}

func everyRun(runs int) string {
	if runs == 1 {
		return "the only run"
	}
	return fmt.Sprintf("all %d runs", runs)
}

func (b *bench) shardText() string {
	if b.options.Shards == 0 {
		return ""
	}
	return fmt.Sprintf(" of shard %d/%d", b.options.Shard, b.options.Shards)
}

func (b *bench) runHere(cmd *cobra.Command, s *sweep.Sweep, text io.Writer) (finished int, err error) {
	bar, start, e := newProgressBar(), time.Now(), s.Estimate()
	err = s.Run(cmd.Context(), func(done float64, runs int) {
		finished = runs
		// The estimate counts as two seconds of evidence, so the first guesses do not jump about.
		const trust = 2
		pace := (time.Since(start).Seconds() + trust) / (done + trust*float64(e.Cores)/e.CoreSeconds)
		bar.show(done, "%d/%d runs, about %s left", runs, e.Missing, roughly((1-done)*pace))
	})
	bar.clear()
	if err != nil {
		if finished > 0 {
			fmt.Fprintf(text, "Saved %d of the %d runs; the same command does the rest.\n", finished, e.Missing)
		}
		return finished, err
	}
	fmt.Fprintf(text, "Did %s in %s. For tables and figures: qips report %s\n", count(finished, "run"), roughly(time.Since(start).Seconds()), config.Quote(b.out))
	return finished, nil
}

// roughly writes a time in its most natural unit.
func roughly(seconds float64) string {
	const minute, hour, day = 60, 3600, 86400
	switch {
	case seconds < 2*minute:
		return fmt.Sprintf("%.0f s", max(seconds, 1))
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f min", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f hours", seconds/hour)
	}
	return fmt.Sprintf("%.1f days", seconds/day)
}
