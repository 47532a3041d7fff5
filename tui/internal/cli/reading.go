package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
)

// canAsk reports whether a user is there to say how a source is to be read, and it can be read twice.
func canAsk(source config.Source) bool {
	info, err := os.Stat(source.Path)
	return err == nil && info.Mode().IsRegular() && hasTerminal() && term.IsTerminal(int(os.Stdin.Fd()))
}

// askReading offers the readings of a doubtful file until one opens it. With any other error, or no choice,
// it returns the error.
func askReading(cmd *cobra.Command, settings *config.Settings, err error) (problem *ising.Problem, _ error) {
	for err != nil {
		doubt, ok := errors.AsType[*problemfile.AmbiguousError](err)
		if !ok {
			return nil, badInput(err)
		}
		out := cmd.OutOrStdout()
		fmt.Fprintf(out, "%s: %s\n", settings.Source.Path, doubt.Reason())
		for i, c := range doubt.Candidates {
			fmt.Fprintf(out, "%3d  %s (%s)\n", i+1, c.Meaning, c.Options.Flags())
		}
		fmt.Fprint(out, "Type the number of a reading, or just Enter to stop: ")
		answer := readWord(cmd.Context(), cmd.InOrStdin())
		if err := cmd.Context().Err(); err != nil {
			return nil, err
		}
		choice, _ := strconv.Atoi(answer)
		if choice < 1 || choice > len(doubt.Candidates) {
			return nil, badInput(err)
		}
		settings.Source.File = doubt.Candidates[choice-1].Options
		problem, err = settings.Source.Load(cmd.InOrStdin())
	}
	return problem, nil
}

// readWord reads a line of one word. It is empty for any other line, and if ctx ends first.
func readWord(ctx context.Context, in io.Reader) string {
	read := make(chan string, 1)
	go func() {
		var word string
		if _, err := fmt.Fscanln(in, &word); err != nil {
			word = ""
		}
		read <- word
	}()
	select {
	case word := <-read:
		return word
	case <-ctx.Done():
		return ""
	}
}
