package search_test

import (
	"fmt"
	"math/bits"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
)

// The first circuits at n = 24 come nowhere near the best 100 of 16 million states.
func TestUntilADetectionThePaneShowsHowNearTheSearchIs(t *testing.T) {
	options := uitest.Options()
	options.Setup.Source.N, options.Setup.Params.Mode, options.Setup.Params.Shots = 24, search.Blind, 5
	e := uitest.Start(t, options).Press("n", "n")
	truth, _ := e.Run.Truth()
	best, flips := e.Run.State().Frontier[0].Bits, 24
	for rank := 1; rank <= 100; rank++ {
		flips = min(flips, bits.OnesCount64(best.Index()^truth.At(rank).Bits.Index()))
	}
	gap := e.Run.Problem().Value(best) - truth.At(1).Objective
	e.Shows(fmt.Sprintf("0/100  %s from the optimum  %d flips from the nearest", chart.Number(gap), flips), "top 100")
	e.Lacks("××").Fits(80, 24).Fits(30, 8).Fits(200, 60)

	options.Setup.Source.N = 8
	uitest.Start(t, options).Press("n").Shows("××").Lacks("from the nearest")
}
