package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
)

// printHandout writes the lesson in Markdown, with the numbers that the explorer would show.
func printHandout(cmd *cobra.Command, settings config.Settings, problem *ising.Problem) error {
	l, err := lab.For(cmd.Context(), problem, settings.Params, settings.Seed)
	if err != nil {
		return err
	}
	if l.Problem != problem {
		fmt.Fprintln(cmd.ErrOrStderr(), course.OwnProblem)
	}
	handout, err := course.Read().Handout(cmd.Context(), l)
	if err != nil {
		return err
	}
	_, err = fmt.Fprint(cmd.OutOrStdout(), handout)
	return err
}
