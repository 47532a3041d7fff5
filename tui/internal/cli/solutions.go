package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/found"
)

// solutionFlags export the best states in the user's own terms.
type solutionFlags struct {
	path     string
	top      int
	feasible bool
}

const maxTop = 100_000

var solutionWriters = map[string]func(problemfile.Solutions, io.Writer) error{
	".csv":  problemfile.Solutions.WriteCSV,
	".json": problemfile.Solutions.WriteJSON,
}

func (f *solutionFlags) register(cmd *cobra.Command, topUsage string) {
	cmd.Flags().StringVar(&f.path, "solutions", "", "export the best solutions to this .csv or .json `file`")
	cmd.Flags().IntVar(&f.top, "top", 10, topUsage)
	cmd.Flags().BoolVar(&f.feasible, "feasible", false, "leave out the solutions that break a constraint")
	_ = cmd.MarkFlagFilename("solutions", "csv", "json")
}

// check fails before any long work.
func (f *solutionFlags) check(cmd *cobra.Command, force bool) error {
	switch {
	case f.top < 1 || f.top > maxTop:
		return badInputf("--top is %d; give a number from 1 to %d", f.top, maxTop)
	case !cmd.Flags().Changed("solutions"):
		return nil
	case solutionWriters[extensionOf(f.path)] == nil:
		return badInputf("--solutions goes by the extension, so %q must end in .csv or .json", f.path)
	}
	return badInput(safefile.Check(f.path, force))
}

// export does nothing without --solutions.
func (f *solutionFlags) export(best problemfile.Solutions, force bool) error {
	if f.path == "" {
		return nil
	}
	return writeFile(f.path, force, func(w io.Writer) error { return solutionWriters[extensionOf(f.path)](best, w) })
}

func (f *solutionFlags) describe(best problemfile.Solutions) string {
	switch {
	case f.path == "":
		return ""
	case len(best.States) == 0:
		return f.path + ", with no solution"
	case best.Exact:
		return fmt.Sprintf("%s, with the best %d", f.path, len(best.States))
	}
	return fmt.Sprintf("%s, with the best %d known", f.path, len(best.States))
}

// checkForRun also refuses what a search cannot give, as it keeps only its frontier.
func (f *solutionFlags) checkForRun(cmd *cobra.Command, force bool, j *job) error {
	switch asked, kept := cmd.Flags().Changed("top"), j.settings.Params.FrontierSize(); {
	case asked && f.path == "":
		return badInputf("--top says how many solutions to export; add --solutions with a .csv or .json file")
	case f.feasible && f.path == "":
		return badInputf("--feasible says which solutions to export; add --solutions with a .csv or .json file")
	case asked && f.top > kept && f.top <= maxTop:
		return badInputf("the search keeps only %s, so it cannot export %d; lower --top, or raise frontier_depth with --set", count(kept, "state"), f.top)
	case f.path != "" && j.saving.Path != "" && safefile.Same(f.path, j.saving.Path):
		return badInputf("--solutions names the recording, %s; give it its own file", f.path)
	}
	return f.check(cmd, force)
}

// foundBy returns the best states that a search holds at its end.
func (f *solutionFlags) foundBy(j *job) problemfile.Solutions {
	return found.Selection{Most: f.top, Feasible: f.feasible}.Best(j.header.Problem, j.state, j.tally)
}
