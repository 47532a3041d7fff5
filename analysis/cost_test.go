package analysis_test

import (
	"errors"
	"math"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func costOfSK(t *testing.T, n int, change func(*search.Params), work analysis.Work) (analysis.Cost, error) {
	t.Helper()
	family, _ := ising.NamedFamily("sk", n, 1)
	problem, _ := family.Generate()
	p := search.Defaults()
	change(&p)
	s, err := search.New(problem, p, 1, search.Options{Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	return analysis.CostOf(s, s.Start(), p, work)
}

func TestAllThatIsAddedToASearchAddsToItsCost(t *testing.T) {
	usual := func(*search.Params) {}
	plain, _ := costOfSK(t, 20, usual, analysis.Work{})
	if plain.Time < 399*plain.Circuit || plain.Time > 401*plain.Circuit || plain.Simulator < 8<<20 {
		t.Fatalf("400 circuits on 2^20 amplitudes cost %+v", plain)
	}
	for name, c := range map[string]struct {
		change func(*search.Params)
		work   analysis.Work
		bytes  uint64 // at least so many more
	}{
		"ranks":     {usual, analysis.Work{Ranks: true}, 16 << 20},
		"patterns":  {usual, analysis.Work{Ranks: true, Patterns: true}, (64 + 12) << 20},
		"probes":    {usual, analysis.Work{Probes: true}, 0},
		"samples":   {usual, analysis.Work{Samples: 2000}, 16 << 20},
		"shuffle":   {func(p *search.Params) { p.Shuffle = true }, analysis.Work{}, 12 << 20},
		"truncated": {func(p *search.Params) { p.Truncated = true }, analysis.Work{}, 4 << 20},
	} {
		cost, err := costOfSK(t, 20, c.change, c.work)
		if err != nil || cost.Time <= plain.Time || cost.Bytes < plain.Bytes+c.bytes {
			t.Errorf("with %s the cost is %+v, %v; without, %+v", name, cost, err, plain)
		}
	}
}

func TestATallyHoldsNoMoreThanEveryState(t *testing.T) {
	// 2^10 uniform draws find 1 − 1/e of 2^10 states.
	blind := func(p *search.Params) { p.Mode, p.Shots = search.Blind, 1<<10 }
	once, _ := costOfSK(t, 10, blind, analysis.Work{Circuits: 1})
	often, _ := costOfSK(t, 10, blind, analysis.Work{Circuits: 1000})
	if share := float64(once.Tally) / float64(often.Tally); math.Abs(share-(1-1/math.E)) > 1e-3 {
		t.Errorf("the tallies take %d and %d bytes", once.Tally, often.Tally)
	}
}

func TestASearchTooLargeForThisMachineIsStillSized(t *testing.T) {
	vector := func(p *search.Params) { p.Engine = sim.StateVector }
	small, _ := costOfSK(t, 22, vector, analysis.Work{})
	large, err := costOfSK(t, 44, vector, analysis.Work{})
	if _, refused := errors.AsType[*search.Refusal](err); !refused || large.Simulator != 8<<44 {
		t.Fatalf("the cost is %+v, with the error %v", large, err)
	}
	// The work grows as n·2^n.
	if ratio := large.Circuit.Seconds() / small.Circuit.Seconds() / (2 << 22); ratio < 0.5 || ratio > 2 {
		t.Errorf("a circuit takes %v at n = 22, and %v at n = 44", small.Circuit, large.Circuit)
	}
}
