package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// Why a job has paused, with a result so far.
const (
	shortOfMemory search.Stop = "memory"
	ruleFailed    search.Stop = "rule"
)

// pausedBy returns the reason for an error that leaves a result to print, or else search.Running.
func pausedBy(err error) search.Stop {
	if _, ok := errors.AsType[*search.RuleError](err); ok {
		return ruleFailed
	}
	if errors.Is(err, drive.ErrMemoryShort) {
		return shortOfMemory
	}
	return search.Running
}

// A job is a search with no screen.
type job struct {
	settings config.Settings
	header   recording.Header
	state    *search.State
	tally    *analysis.Tally
	watch    *diagnose.Watch

	breakpoints breakpoint.Set
	hit         string // the one that stopped the run, with the values that it saw
	failedRule  string // the key of one that did

	saving drive.Options
	driver *drive.Driver
}

// start puts a job before the first circuit of a run.
func (j *job) start(header recording.Header) {
	j.header, j.state = header, header.Start
	j.tally, j.watch = analysis.NewTally(header.Problem, header.Start), diagnose.NewWatch(header.Problem)
}

func (j *job) add(r *search.Record) {
	j.state = r.After
	j.tally.Add(r)
	j.watch.Add(r)
}

func (j *job) finished() bool {
	_, stop := drive.Next(j.state, j.settings.Changes)
	return stop != search.Running
}

// search steps to the end of the run, or to a breakpoint, and closes the recording.
func (j *job) search(ctx context.Context, bar *progressBar) (err error) {
	defer func() { err = cmp.Or(err, j.driver.Close()) }()
	for r, err := range j.driver.Records(ctx, j.state, j.settings.Changes) {
		if r != nil {
			j.add(r)
		}
		if failed, ok := errors.AsType[*search.RuleError](err); ok {
			j.failedRule = failed.Key
		}
		if err = cmp.Or(err, j.tally.Err()); err != nil {
			return err
		}
		j.showProgress(bar, 0)
		row := field.Row{Record: r, Problem: j.header.Problem}
		if hit := j.breakpoints.Hit(row); hit != nil {
			j.hit = hit.Explain(row)
			break
		}
	}
	return nil
}

func (j *job) showProgress(bar *progressBar, ofCircuit float64) {
	budget := j.state.Params.Budget(j.header.Problem.N())
	bar.show((float64(j.state.Circuit)+ofCircuit)/float64(budget), "circuit %d/%d", j.state.Circuit, budget)
}

// sayHowToResume says what is saved of a run that has stopped short, and how to go on with it.
func (j *job) sayHowToResume(cmd *cobra.Command) {
	path, missing := j.driver.Saved()
	if j.saving.Paid {
		printUnsaved(cmd.ErrOrStderr(), missing)
	}
	saved := fmt.Sprintf("paused after circuit %d, with every circuit saved", j.state.Circuit)
	switch {
	case path == "", len(missing) > 0 && missing[0].Circuit == 1:
		return
	case len(missing) > 0:
		saved = fmt.Sprintf("circuit %d ran but was not saved; those before it were", missing[0].Circuit)
	}
	again := append([]string{"qips", "run", "--resume", path}, j.settings.Sampler.Args()...)
	if j.failedRule != "" {
		again = append(again, "--set", j.failedRule+"=") // the paper's, unless the user adds a formula
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "qips: %s; go on with: %s\n", saved, config.Join(again))
}
