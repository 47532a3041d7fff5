package tui_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui"
)

// integral sets t from the sum of all misses of its goal, that 60 % of the shots be distinct.
type integral struct{ sum float64 }

func (c integral) Plan(plan search.Plan, _ *search.State, _ *ising.Problem, _ *rand.Rand) search.Plan {
	plan.Controls.T = min(max(0.3+0.2*c.sum, 0), 1)
	return plan
}

func (c integral) Learn(r *search.Record) search.Policy {
	return integral{c.sum + 0.6 - float64(r.Outcome.NUnique)/float64(r.Outcome.Shots)}
}

// A program races its own controller against the paper's, and opens the explorer on it.
func Example_policy() {
	if err := search.Register("integral", integral{}); err != nil {
		log.Fatal(err)
	}
	race := tune.Comparison{Baseline: search.Defaults(), Settings: search.Defaults()}
	race.Cases, race.Settings.Policy = sweep.Cases(ising.FamilyNames(), []int{14}), "integral"
	fmt.Println(race.Run(context.Background()))
	os.Exit(tui.Run("-n", "14", "--set", "policy=integral"))
}
