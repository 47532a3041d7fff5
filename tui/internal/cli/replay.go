package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
)

type replayFlags struct {
	summary, csv, explain bool
	json                  *bool
	circuit, branch       int
	qasm                  qasm.Dialect
	explorer              explorerFlags
}

func replayCommand(explorer launch.Explorer) *cobra.Command {
	f := replayFlags{explorer: explorerFlags{Explorer: explorer}}
	cmd := &cobra.Command{
		Use:   "replay PATH",
		Short: "Open a recording in the explorer, or export from it",
		Long: `Open a recording in the explorer, or print its summary, a row a circuit, or one
of its circuits. It needs neither the simulator nor the original problem file.`,
		Example: `  qips replay run.jsonl
  qips replay run.jsonl --json
  qips replay run.jsonl --csv > run.csv
  qips replay run.jsonl --circuit 12 --explain
  qips replay run.jsonl --circuit 12 --qasm 3 > circuit.qasm`,
		Args: cobra.MatchAll(needs("a recording"), atMostOne),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.summary, "summary", false, "print the summary that 'qips run' prints")
	f.json = jsonFlag(cmd)
	flags.BoolVar(&f.csv, "csv", false, "print a row a circuit")
	flags.IntVar(&f.circuit, "circuit", 0, "print the circuit with this `number` as a circuit file")
	flags.BoolVar(&f.explain, "explain", false,
		"with --circuit, print its stages instead, each equation with its numbers")
	qasmFlag(cmd, &f.qasm, "qasm", "with --circuit, print OpenQASM in this `dialect` instead")
	flags.IntVar(&f.branch, "branch", 0, "`number` of the branch, 0 being the original run (default the last one written)")
	f.explorer.register(cmd)
	return cmd
}

func (f *replayFlags) run(cmd *cobra.Command, path string) error {
	oneCircuit := cmd.Flags().Changed("circuit")
	switch {
	case f.csv && (*f.json || f.summary || oneCircuit), f.summary && oneCircuit:
		return badInputf("--csv, --circuit and --summary (or --json) print different things; give one")
	case cmd.Flags().Changed("break") && (f.csv || *f.json || f.summary || oneCircuit):
		return badInputf("--break stops a replay in the explorer, and does not change what is printed; drop it or the other flag")
	case f.explain && (!oneCircuit || *f.json || cmd.Flags().Changed("qasm")):
		return badInputf("--explain prints one circuit as text, as in --circuit 12 --explain, " +
			"and takes no --json or --qasm")
	case cmd.Flags().Changed("qasm") && (!oneCircuit || !slices.Contains(qasm.Dialects(), f.qasm)):
		return badInputf("--qasm takes 2, 3 or braket and needs a circuit, as in --circuit 12 --qasm 2")
	}
	// The file stays open while it is streamed, and what goes wrong then is not its opening.
	var failure error
	err := readInput(cmd, path, "a recording", func(source io.Reader, name string) error {
		stream, err := recording.Open(source, name)
		if err == nil {
			failure = f.show(cmd, stream, path, name)
		}
		return err
	})
	printed := f.csv || *f.json || f.summary || oneCircuit
	if errors.Is(err, recording.ErrNotRecording) && !printed && path != "-" && hasTerminal() && isTrace(path) {
		return (&auditFlags{open: true, json: f.json, explorer: f.explorer}).run(cmd, path)
	}
	return cmp.Or(err, failure)
}

func (f *replayFlags) show(cmd *cobra.Command, stream *recording.Stream, path, name string) error {
	if stream.Cut {
		warnOfCut(cmd, name, stream.Len(stream.Current))
	}
	setIfChanged(cmd.Flags(), "branch", &stream.Current, f.branch)
	switch {
	case stream.Current < 0 || stream.Current >= stream.Branches():
		return badInputf("%s has no branch %d; its branches run from 0 to %d", name, f.branch, stream.Branches()-1)
	case f.csv:
		return printCSV(cmd.OutOrStdout(), stream)
	case cmd.Flags().Changed("circuit"):
		return f.printCircuit(cmd, stream)
	case f.summary || *f.json:
		return f.printSummary(cmd, stream)
	}
	return f.explore(cmd, stream, path)
}

func printCSV(out io.Writer, stream *recording.Stream) error {
	var damage error
	err := field.WriteCSV(out, stream.Problem, func(yield func(*search.Record) bool) {
		for r, err := range stream.Records(stream.Current) {
			damage = err
			if err != nil || !yield(r) {
				return
			}
		}
	})
	return cmp.Or(badInput(damage), err)
}

func (f *replayFlags) printSummary(cmd *cobra.Command, stream *recording.Stream) error {
	var j job
	if err := j.read(cmd.Context(), stream, func(*search.Record) {}); err != nil {
		return err
	}
	bar := newProgressBar()
	truth, err := truthOf(cmd.Context(), stream.Problem, 0, bar)
	bar.clear()
	if err != nil {
		return err
	}
	j.tally.SetTruth(truth)
	result, err := newResult(cmd.Context(), &j)
	if err != nil {
		return err
	}
	return result.print(cmd.OutOrStdout(), *f.json)
}

func (f *replayFlags) explore(cmd *cobra.Command, stream *recording.Stream, path string) error {
	if !hasTerminal() {
		return badInputf("the explorer needs a terminal; add --summary, --json or --csv to print the recording")
	}
	r, err := stream.Recording()
	if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
		return fmt.Errorf("%w; the explorer keeps every circuit, but --summary, --json and --csv do not", err)
	}
	if err != nil {
		return badInput(err)
	}
	setup := timeline.Replay(r, path)
	if err := loadPreferences(&setup.Settings); err != nil {
		return err
	}
	return f.explorer.open(cmd, launch.Options{Setup: setup, Progress: openProgress(nil)})
}

func warnOfCut(cmd *cobra.Command, path string, circuits int) {
	fmt.Fprintf(cmd.ErrOrStderr(), "qips: %s ends in a cut line, which is left out; that leaves %s intact\n",
		path, count(circuits, "whole circuit"))
}

func (f *replayFlags) printCircuit(cmd *cobra.Command, stream *recording.Stream) error {
	if circuits := stream.Len(stream.Current); f.circuit < 1 || f.circuit > circuits {
		return badInputf("there is no circuit %d; the recording has %d, counted from 1", f.circuit, circuits)
	}
	s, err := search.New(stream.Problem, *stream.Start.Params, stream.Seed, search.Options{})
	if err != nil {
		return badInput(err)
	}
	var record *search.Record
	trace := new(audit.Trace)
	for record, err = range stream.Records(stream.Current) {
		if err != nil {
			return badInput(err)
		}
		if f.explain {
			trace.Add(stream.Problem, record)
		}
		if record.Circuit == f.circuit {
			break
		}
	}
	if f.explain {
		worked, err := stage.Work(cmd.Context(), s, record, true)
		if err = cmp.Or(err, warnOfDifferences(cmd, trace, *stream.Start.Params, f.circuit)); err != nil {
			return err
		}
		return worked.Print(cmd.OutOrStdout())
	}
	circuit := s.Circuit(record)
	switch {
	case circuit == nil:
		return badInputf("step %d was %s, so it has no circuit; choose a quantum one", f.circuit, record.Proposer)
	case f.qasm != "":
		return badInput(printQASM(cmd.OutOrStdout(), circuit, f.qasm, *f.json))
	}
	return badInput(printJSON(cmd.OutOrStdout(), circuit))
}
