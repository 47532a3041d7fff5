package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/config"
)

type slurmFlags struct {
	submit             bool
	partition, account string
	tasks, minutes     int
}

func (f *slurmFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.submit, "slurm", false, "submit the sweep as a Slurm job array, with --threads cores a task (default 1)")
	flags.StringVar(&f.partition, "partition", "", "Slurm partition `name`")
	flags.StringVar(&f.account, "account", "", "Slurm account `name`")
	flags.IntVar(&f.tasks, "tasks", 0, "`number` of tasks in the array (default about one for each hour of work)")
	flags.IntVar(&f.minutes, "minutes", 0, "a task's time limit, a `number` of minutes (default from the estimate)")
}

var slurmName = regexp.MustCompile(`^[\w.,@+-]*$`)

func (f *slurmFlags) check(flags *pflag.FlagSet) error {
	switch given := firstChanged(flags, "partition", "account", "tasks", "minutes"); {
	case !f.submit && given != "":
		return badInputf("--%s is for a Slurm job; add --slurm", given)
	case f.submit && flags.Changed("shard"):
		return badInputf("--slurm makes its own shards, so it cannot go with --shard; set their number with --tasks")
	case flags.Changed("tasks") && f.tasks < 1, flags.Changed("minutes") && f.minutes < 1:
		return badInputf("--tasks and --minutes must be at least 1")
	case !slurmName.MatchString(f.partition + f.account):
		return badInputf("a Slurm partition or account has only letters, digits and . , @ + - _ in its name")
	}
	return nil
}

// A slurmJob is the size of an array and of each of its tasks.
type slurmJob struct {
	tasks, cores, minutes int
	budget                uint64 // bytes for the runs
}

// size leaves room for nodes that are slower than this machine.
func (b *bench) size(s *sweep.Sweep) slurmJob {
	const (
		taskSeconds  = 3600
		mostTasks    = 1000 // Slurm's default MaxArraySize
		bytesPerCore = 1 << 30
		slowdown     = 3
		spareMinutes = 10
	)
	e, job := s.Estimate(), slurmJob{cores: cmp.Or(*b.threads, 1)}
	cores, largest := float64(job.cores), float64(e.LargestRun)
	hours := math.Ceil(e.CoreSeconds / cores / taskSeconds)
	job.tasks = cmp.Or(b.slurm.tasks, int(min(max(hours, 1), float64(e.Instances), mostTasks)))
	job.minutes = cmp.Or(b.slurm.minutes, spareMinutes+int(min(math.Ceil(slowdown*s.LongestShard(job.tasks)/cores/60), math.MaxInt32)))
	// Small runs go side by side; large ones take turns on all the cores.
	job.budget = cmp.Or(b.options.Memory, uint64(min(1.15*max(largest, cores*min(largest, bytesPerCore))+(64<<20), 1<<62)))
	return job
}

func (b *bench) script(job slurmJob, dir string) (string, error) {
	const programMiB = 256
	program, err := os.Executable()
	if err != nil {
		return "", err
	}
	if strings.ContainsAny(dir, "\"\\\r\n") {
		return "", badInputf("Slurm cannot name a log file in %q; choose a folder with no double quote, backslash or line break in its path", dir)
	}
	var script strings.Builder
	script.WriteString("#!/bin/sh\n")
	for _, option := range []string{
		"job-name=qips-bench",
		fmt.Sprintf("array=1-%d", job.tasks),
		fmt.Sprintf("cpus-per-task=%d", job.cores),
		fmt.Sprintf("mem=%dM", job.budget>>20+programMiB),
		fmt.Sprintf("time=%d:%02d:00", job.minutes/60, job.minutes%60),
		"partition=" + b.slurm.partition,
		"account=" + b.slurm.account,
		"requeue",
		"open-mode=append",
		`output="` + filepath.Join(strings.ReplaceAll(dir, "%", "%%"), slurmLogs, "%A_%a.log") + `"`,
	} {
		if !strings.HasSuffix(option, "=") {
			fmt.Fprintf(&script, "#SBATCH --%s\n", option)
		}
	}
	plan := []string{"--resume"}
	if !b.resume && !slices.Contains(b.planned.Source, "-") { // only the folder has what was piped in
		plan = config.SweepArgs(b.planned)
	}
	script.WriteString("exec")
	for _, word := range append([]string{program, "bench", "--out=" + dir}, plan...) {
		script.WriteString(" " + config.QuotePOSIX(word))
	}
	fmt.Fprintf(&script, " \\\n  --threads=%d --memory=%d --shard=\"$SLURM_ARRAY_TASK_ID/%d\"\n", job.cores, job.budget, job.tasks)
	return script.String(), nil
}

const slurmLogs = "slurm"

func (b *bench) submit(cmd *cobra.Command, s *sweep.Sweep, text io.Writer, result *benchResult) error {
	dir, err := filepath.Abs(b.out)
	if err != nil {
		return err
	}
	e, job := s.Estimate(), b.size(s)
	if e.LargestRun > job.budget {
		return badInputf("the largest run needs %s, more than a task can have; raise --memory, or use smaller sizes", humanize.IBytes(e.LargestRun))
	}
	if result.Script, err = b.script(job, dir); err != nil {
		return err
	}
	result.Seconds, result.Bytes = s.LongestShard(job.tasks)/float64(job.cores), job.budget
	summary := fmt.Sprintf("%s, %d of them to do: %s of up to about %s on %s, in %s of memory.",
		count(e.Runs, "run"), e.Missing, count(job.tasks, "task"), roughly(result.Seconds), count(job.cores, "core"), humanize.IBytes(job.budget))
	if b.dryRun {
		fmt.Fprintf(text, "%s# %s\n", result.Script, summary) // still a script that sbatch takes
		return nil
	}
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("there is no sbatch here; run this on a Slurm login node, or see the script with --dry-run")
	}
	fmt.Fprintln(text, summary)
	if err := errors.Join(s.Save(), os.MkdirAll(filepath.Join(dir, slurmLogs), 0o777)); err != nil {
		return err
	}
	if result.Job, err = sbatch(cmd, result.Script); err != nil {
		return err
	}
	fmt.Fprintf(text, "Submitted job %s, with logs in %s. If a task fails, the same command submits what is left.\n", result.Job, filepath.Join(b.out, slurmLogs))
	return nil
}

func sbatch(cmd *cobra.Command, script string) (job string, err error) {
	var complaint strings.Builder
	submit := exec.CommandContext(cmd.Context(), "sbatch", "--parsable")
	submit.Stdin, submit.Stderr = strings.NewReader(script), &complaint
	reply, err := submit.Output()
	if err != nil {
		return "", fmt.Errorf("sbatch refused the job (%s); check --partition, --account, --threads, --memory, --tasks and --minutes",
			cmp.Or(strings.Join(strings.Fields(complaint.String()), " "), err.Error()))
	}
	job, _, _ = strings.Cut(strings.TrimSpace(string(reply)), ";") // the cluster's name may follow
	return job, nil
}
