package cli

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/qips-explorer/qips/tui/internal/finding"
)

// runnerFor opens the user's store, and fits a question's budget and measure.
func runnerFor(cmd *cobra.Command, q finding.Question, threads int) (finding.Runner, finding.Question, error) {
	store, err := finding.Open()
	runner := finding.Runner{Store: store, Threads: threads}
	if err == nil {
		q, err = runner.Fit(cmd.Context(), q)
	}
	return runner, q, refusedTrials(err)
}

func refusedTrials(err error) error {
	return badInput(adviseIfTooLarge(err, "try "+approximateSweep+", or a classical --mode"))
}

func cores(threads int) float64 {
	all := runtime.GOMAXPROCS(0)
	return float64(min(cmp.Or(threads, all), all))
}

// kept reports whether the last finding is in the store, and warns if it should be but is not.
func kept(cmd *cobra.Command, store *finding.Store) bool {
	if err := store.Err(); err != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "qips:", err)
	}
	return store.Dir != "" && store.Err() == nil
}

// budgetFlag is 0 unless it is given.
func budgetFlag(cmd *cobra.Command, usual string) *float64 {
	share := new(float64)
	cmd.Flags().Func("budget", "`share` of each search's rounds to run (default "+usual+")", func(text string) (err error) {
		if *share, err = strconv.ParseFloat(text, 64); err != nil || !(*share > 0 && *share <= 1) {
			return errors.New("give a share above 0 and up to 1, such as 0.1")
		}
		return nil
	})
	return share
}

// finding ends a result with the ways to hand it over. The ID is empty if it was not kept.
func (s sheet) finding(id, command string) {
	if id != "" {
		s.row("export", "qips log --export %s --out finding-%[1]s", id)
	}
	s.row("repeat", "%s", command)
}
