package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

type auditFlags struct {
	params   paramFlags
	n        int
	open     bool
	json     *bool
	explorer explorerFlags
}

func auditCommand(explorer launch.Explorer) *cobra.Command {
	f := auditFlags{explorer: explorerFlags{Explorer: explorer}}
	cmd := &cobra.Command{
		Use:   "audit PATH",
		Short: "Say where a trace of a search leaves the paper",
		Long: `Work out each of the controller's equations again from a trace's own values, and
report the first circuit that differs. PATH is a recording, or a CSV with any of
the columns of 'qips replay --csv', such as your own implementation may write.
A recording is held to its own settings, and a CSV to the paper's, unless flags
give others. The exit status is 1 if they differ.`,
		Example: `  qips audit my-port.csv
  qips audit my-port.csv --set kt=10 --json
  qips audit run.jsonl --open`,
		Args: cobra.MatchAll(needs("a recording or a CSV file"), atMostOne),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	f.params.register(cmd)
	_ = flags.MarkHidden("seed")
	flags.IntVarP(&f.n, "variables", "n", 0, "`number` of variables, for a CSV without seed_bits; annealing needs it")
	f.json = jsonFlag(cmd)
	flags.BoolVar(&f.open, "open", false, "open the trace in the explorer, at the first difference")
	f.explorer.register(cmd)
	for _, name := range strings.Fields("break paused speed screen record force sampler sampler-qasm sampler-timeout") {
		_ = flags.MarkHidden(name) // they are for running on, which 'qips replay' is better at
	}
	return cmd
}

func (f *auditFlags) run(cmd *cobra.Command, path string) error {
	switch {
	case f.open && *f.json:
		return badInputf("--open shows the trace and --json prints its audit; give one")
	case f.open && !hasTerminal():
		return badInputf("the explorer needs a terminal; drop --open to print the audit")
	case f.n < 0:
		return badInputf("a problem cannot have %d variables", f.n)
	}
	var a timeline.Audit
	var setup timeline.Setup
	err := readInput(cmd, path, "a recording or a CSV file", func(source io.Reader, name string) (err error) {
		a.Name = name
		if setup, err = f.read(cmd, source, &a); err != nil {
			return err
		}
		settings := config.Settings{Params: setup.Params}
		if err := f.params.overlay(cmd, &settings); err != nil {
			return err
		}
		if len(settings.Changes) > 0 {
			return errors.New("an audit takes changes during a run only from the trace; remove them from --config")
		}
		if a.Report, err = a.Trace.Audit(cmd.Context(), settings.Params); err != nil && cmd.Context().Err() == nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case f.open:
		setup.Audit, setup.RecordingPath = &a, path
		if err := loadPreferences(&setup.Settings); err != nil {
			return err
		}
		return f.explorer.open(cmd, launch.Options{Setup: setup, Paused: true, Progress: openProgress(nil)})
	}
	if err := printAudit(cmd.OutOrStdout(), a, *f.json); err != nil || len(a.Fields) == 0 {
		return err
	}
	return fmt.Errorf("%s differs at circuit %d, in %s", a.Name, a.Fields[0].Circuit, a.Fields[0].Field)
}

// read fills in the trace, and returns the setup that it is held to and shown in.
func (f *auditFlags) read(cmd *cobra.Command, source io.Reader, a *timeline.Audit) (setup timeline.Setup, err error) {
	again, seeks := source.(io.ReadSeeker)
	if seeks {
		_, err = again.Seek(0, io.SeekCurrent)
	}
	if !seeks || err != nil { // a pipe
		data, err := io.ReadAll(source)
		if again = bytes.NewReader(data); err != nil {
			return setup, err
		}
	}
	stream, err := recording.Open(again, a.Name)
	if errors.Is(err, recording.ErrNotRecording) {
		if _, err = again.Seek(0, io.SeekStart); err == nil {
			a.Trace, err = audit.ReadCSV(again)
		}
		if err != nil {
			return setup, fmt.Errorf("%s: %w", a.Name, err)
		}
		a.Trace.N = cmp.Or(f.n, a.Trace.N)
		return timeline.Setup{Settings: config.Defaults()}, nil
	}
	if err != nil {
		return setup, err
	}
	if stream.Cut {
		warnOfCut(cmd, a.Name, stream.Len(stream.Current))
	}
	if f.open {
		whole, err := stream.Recording()
		if err != nil {
			return setup, err
		}
		a.Trace = timeline.TraceOf(whole)
		return timeline.Replay(whole, a.Name), nil
	}
	a.Trace, setup.Params = new(audit.Trace), *stream.Start.Params
	for r, err := range stream.Records(stream.Current) {
		if err != nil {
			return setup, err
		}
		a.Trace.Add(stream.Problem, r)
	}
	return setup, nil
}

func printAudit(out io.Writer, a timeline.Audit, asJSON bool) error {
	result := struct {
		Agrees bool              `json:"agrees"`
		First  *audit.Difference `json:"first"`
		*audit.Report
	}{Agrees: len(a.Fields) == 0, Report: a.Report}
	if !result.Agrees {
		result.First = &a.Fields[0]
	}
	if asJSON {
		return printJSON(out, result)
	}
	w := sheet{bufio.NewWriter(out)}
	w.row("trace", "%s, %s", a.Name, count(a.Circuits, "circuit"))
	if result.Agrees {
		w.row("audit", "it agrees in all that could be checked")
	} else {
		w.row("audit", "it differs in %s", count(len(a.Fields), "field"))
	}
	const inFull = 3
	for i, d := range a.Fields {
		if i >= inFull && d.Slip == nil {
			w.row("also", "circuit %d, %s", d.Circuit, d.Field)
			continue
		}
		name, place := "also", fmt.Sprintf("circuit %d, %s, in the stage %q", d.Circuit, d.Field, d.Stage)
		if i == 0 {
			name = "first"
		}
		if d.Circuits > 1 {
			d.Evidence += fmt.Sprintf(" %d circuits differ in all.", d.Circuits)
		}
		w.paragraph(name, place, d.Equation, d.Evidence)
		if d.Slip != nil {
			w.wrapped("would fit", d.Slip.Text)
		}
	}
	w.paragraph("checked", strings.Join(a.Checked, ", "))
	if len(a.Unchecked) > 0 {
		w.wrapped("unchecked", "the stages: "+strings.Join(a.Unchecked, "; "))
	}
	if len(a.Taken) > 0 {
		w.wrapped("on trust", strings.Join(a.Taken, ", ")+", which do not follow from the other columns")
	}
	if len(a.Lacking) > 0 {
		w.wrapped("lacking", strings.Join(a.Lacking, ", "))
	}
	w.wrapped("notes", append(a.Notes, "A trace does not show the qubits' angles or the circuit itself; "+
		"'qips run --sampler' checks a simulator.")...)
	return w.Flush()
}

// warnOfDifferences keeps the stages of an edited recording from being printed as if they were true.
func warnOfDifferences(cmd *cobra.Command, trace *audit.Trace, start search.Params, circuit int) error {
	report, err := trace.Audit(cmd.Context(), start)
	if err != nil {
		return err
	}
	for _, d := range report.At(circuit - 1) {
		fmt.Fprintf(cmd.OutOrStdout(), "! The recording's %s does not follow from its equation. %s\n\n",
			d.Field, d.Evidence)
	}
	return nil
}

// isTrace reports whether a file is a table that can be audited.
func isTrace(path string) bool {
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		_, err = audit.ReadCSV(file)
	}
	return err == nil
}
