// Package cli is the command line: one file for each command, and the flags
// and output that they share.
package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
)

// Exit statuses.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// Main runs the command in some arguments and returns its exit status.
func Main(explorer launch.Explorer, args []string) int {
	ctx, hurried := watchSignals()
	stdout, stderr := &printableWriter{to: os.Stdout}, &printableWriter{to: os.Stderr}

	var err error
	finished := finishes(ctx, hurried, func() { err = execute(ctx, explorer, args, stdout, stderr) })
	switch {
	case finished && err == nil:
		return 0
	case ctx.Err() != nil || errors.Is(err, context.Canceled):
		newProgressBar().wipe() // an abandoned command may have left its own
		fmt.Fprintln(stderr, "qips: interrupted")
		return exitInterrupted
	}
	const screenful = 80 * 24 // no refusal needs more, unless it has quoted much of a file
	message := err.Error()
	if exitStatus(err) == exitBadInput && len(message) > screenful {
		message = config.Brief(message)
	}
	fmt.Fprintln(stderr, "qips:", message)
	return exitStatus(err)
}

// execute runs the command, and adds the way out to the errors that all commands share.
func execute(ctx context.Context, explorer launch.Explorer, args []string, stdout, stderr io.Writer) error {
	root, started := NewRoot(explorer), false
	root.SetArgs(append([]string{}, args...)) // cobra takes nil for the process's own
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.PersistentPreRun = func(cmd *cobra.Command, args []string) {
		started = true
		protectInputs(cmd, args)
	}
	command, err := root.ExecuteContextC(ctx)
	switch {
	case err != nil && !started:
		return badInputf("%w; see '%s --help'", err, command.CommandPath())
	case errors.Is(err, fs.ErrExist) && command.Flag("force") != nil:
		return fmt.Errorf("%w; choose another name, or add --force to overwrite it", err)
	}
	return err
}

// NewRoot is the command qips, with all the others under it.
func NewRoot(explorer launch.Explorer) *cobra.Command {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the explorer, and no warning
	root := &cobra.Command{
		Use:           "qips",
		Short:         "Explore Quantum Interference Proposal Search",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	makeExplorer(root, explorer)
	root.AddCommand(
		learnCommand(explorer),
		runCommand(),
		replayCommand(explorer),
		auditCommand(explorer),
		problemCommand(),
		circuitCommand(),
		ensembleCommand(),

		verdictCommand(),
		logCommand(),
		benchCommand(),
		reportCommand(),
		figureCommand(),
		tuneCommand(),

		parametersCommand(),
	)
	root.SetFlagErrorFunc(explainFlag)
	refuseUnknownShells(root)
	return root
}

// release is set by the linker, in .goreleaser.yaml.
var release string

func version() string {
	built := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		built = info.Main.Version
	}
	return cmp.Or(release, built, "(devel)")
}

// inputError marks an error that the user can mend by asking differently.
type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput gives err, unless it is nil, the exit status of bad usage or input.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

func badInputf(format string, args ...any) error { return inputError{fmt.Errorf(format, args...)} }

func exitStatus(err error) int {
	_, marked := errors.AsType[inputError](err)
	_, tooLarge := errors.AsType[*sim.MemoryError](err)
	if errors.Is(err, drive.ErrMemoryShort) {
		return exitFailure // the run was sound, and has begun
	}
	if marked || tooLarge || errors.Is(err, fs.ErrExist) {
		return exitBadInput
	}
	return exitFailure
}
