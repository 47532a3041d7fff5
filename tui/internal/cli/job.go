package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/device"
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
	faultyDevice  search.Stop = "device"
)

// pausedBy returns the reason for an error that leaves a result to print, or else search.Running.
func pausedBy(err error) search.Stop {
	if _, ok := errors.AsType[*search.RuleError](err); ok {
		return ruleFailed
	}
	switch {
	case errors.Is(err, drive.ErrMemoryShort):
		return shortOfMemory
	case errors.Is(err, errFaultyDevice):
		return faultyDevice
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
	check    *device.Check // of an outside sampler, or nil
	guard    guard         // it sees only the circuits since a resumption, as the sampler may have been mended
	threads  int

	breakpoints breakpoint.Set
	hit         string // the one that stopped the run, with the values that it saw
	failedRule  string // the key of one that did

	saving drive.Options
	driver *drive.Driver
}

// start puts a job before the first circuit of a run.
func (j *job) start(header recording.Header) (err error) {
	j.header, j.state = header, header.Start
	j.tally, j.watch = analysis.NewTally(header.Problem, header.Start), diagnose.NewWatch(header.Problem)
	j.check, err = newCheck(header, j.threads)
	return badInput(err)
}

func (j *job) add(ctx context.Context, r *search.Record) error {
	j.state = r.After
	j.tally.Add(r)
	j.watch.Add(r)
	for _, check := range slices.Compact([]*device.Check{j.check, j.guard.check}) {
		if check != nil {
			if err := check.Add(ctx, r); err != nil {
				return err
			}
		}
	}
	return nil
}

// read adds the records of a recording's current branch, and gives each to a function.
func (j *job) read(ctx context.Context, stream *recording.Stream, each func(*search.Record)) error {
	bar := newProgressBar()
	defer bar.clear()
	if err := j.start(stream.Header); err != nil {
		return err
	}
	for r, err := range stream.Records(stream.Current) {
		if err = cmp.Or(badInput(err), ctx.Err()); err == nil {
			err = j.add(ctx, r)
		}
		if err != nil {
			return err
		}
		bar.show(float64(r.Circuit)/float64(stream.Len(stream.Current)), "reading circuit %d", r.Circuit)
		each(r)
	}
	return nil
}

func (j *job) finished() bool {
	_, stop := drive.Next(j.state, j.settings.Changes)
	return stop != search.Running
}

// search steps to the end of the run, or to a breakpoint, and closes the recording.
func (j *job) search(ctx context.Context, bar *progressBar) (err error) {
	defer func() { err = cmp.Or(err, j.driver.Close()) }()
	if j.guard.check = j.check; j.state.Circuit > 0 && j.check != nil {
		j.guard.check, _ = newCheck(j.header, j.threads) // as it has once
		defer j.guard.check.Close()
	}
	for r, err := range j.driver.Records(ctx, j.state, j.settings.Changes) {
		if r != nil {
			err = cmp.Or(err, j.add(ctx, r))
		}
		if failed, ok := errors.AsType[*search.RuleError](err); ok {
			j.failedRule = failed.Key
		}
		if err = cmp.Or(err, j.tally.Err()); err != nil {
			return err
		}
		if err := j.guard.review(ctx); err != nil && !j.finished() {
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
	if len(j.guard.stopAt) > 0 {
		again = append(again, "--stop-on-fault="+strings.Join(j.guard.stopAt, ","))
	}
	if j.failedRule != "" {
		again = append(again, "--set", j.failedRule+"=") // the paper's, unless the user adds a formula
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "qips: %s; go on with: %s\n", saved, config.Join(again))
}
