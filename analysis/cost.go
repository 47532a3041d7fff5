package analysis

import (
	"cmp"
	"math"
	"runtime"
	"time"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
)

// Work says what is measured of a search. Its proposals are always tallied.
type Work struct {
	Circuits int // to be run; 0 means the rest of the budget
	Samples  int // if not 0, each circuit is measured again on so many shots, which are the ones tallied
	Threads  int // as the search was given them

	Truth bool // it has yet to be found
	Ranks bool // as have those of all states

	// Each circuit is simulated again, for the probabilities of a few states, or for its whole [Pattern].
	Probes, Patterns bool
}

// A Cost is what some [Work] will take. It counts operations, so it is good to a factor
// of two or three, and it leaves out the time of an outside sampler or proposer.
type Cost struct {
	Setup   time.Duration // for the truth and the ranks
	Circuit time.Duration // for one, with its measuring
	Time    time.Duration // in all

	Bytes     uint64 // at the most
	Simulator uint64 // of those, the search's simulator

	// If proposals are uniform, so many are distinct, and their tally needs
	// at least so many bytes. Other proposers repeat themselves more.
	Distinct float64
	Tally    uint64

	Engine  sim.Engine      // as [search.Search.Engine] gives it
	Cheaper []search.Remedy // as in [search.Estimate]
}

// Seconds on one core.
const (
	tallySeconds     = 3e-7  // a proposal
	listSeconds      = 5e-7  // a state among those that Ranks lists
	rankSeconds      = 2e-9  // any state, to rank them all
	truthSeconds     = 2e-11 // a state, since bounds prune nearly all
	referenceSeconds = 2.0   // the search for a best-known list
	patternSeconds   = 2e-8  // a state of an exact pattern
	peaksSeconds     = 0.15  // an approximate pattern, beside three loads of its circuit
)

// Bytes.
const (
	fixedBytes    = 4 << 20
	distinctBytes = 64    // a state in a tally, with the room that it needs to grow
	tallyGarbage  = 0.5   // of a tally, not yet collected
	listBytes     = 64    // a listed state, while the list is sorted
	vectorBytes   = 8     // a state of a probe's simulator
	patternBytes  = 3 * 4 // a state: its probability, its sum over the circuits, and a list not yet collected
)

// CostOf sizes the work on the circuits that follow a state, and allocates nothing large. Its error is
// that of [search.Search.Estimate]: with a [search.Refusal], the cost is that on a machine with the memory.
func CostOf(s *search.Search, from *search.State, p search.Params, w Work) (Cost, error) {
	estimate, err := s.Estimate(from, p)
	if estimate.Circuit == 0 {
		return Cost{}, err
	}
	engine, _ := s.Engine() // Estimate has met its error
	n := s.Problem().N()
	states := math.Ldexp(1, min(n, 64))
	cores := float64(min(cmp.Or(w.Threads, math.MaxInt), runtime.GOMAXPROCS(0)))
	circuits := float64(cmp.Or(w.Circuits, max(p.Budget(n)-from.Circuit, 0)))
	shots := float64(cmp.Or(w.Samples, p.Shots))

	distinct := -states * math.Expm1(-circuits*shots/states)
	tally := distinctBytes * distinct
	bytes := fixedBytes + float64(estimate.Bytes) + float64(p.StepBytes(n)) + (1+tallyGarbage)*tally
	if w.Ranks {
		bytes += listBytes * min(states, defaultExactRanks)
	}

	step := estimate.Circuit.Seconds()
	circuit := step + tallySeconds*shots
	if w.Samples > 0 {
		wide := p
		wide.Shots = w.Samples
		again, _ := s.Estimate(from, wide)
		circuit += again.Circuit.Seconds()
	}
	switch {
	case w.Probes:
		circuit += step
	case w.Patterns && engine.Approximate():
		circuit += 3*step + peaksSeconds
	case w.Patterns && engine != "" && w.Ranks && patternFits(states, 1):
		circuit += step + patternSeconds*states/cores
		bytes = min(bytes+(vectorBytes+patternBytes)*states, float64(sim.AvailableMemory()))
	}

	setup := w.setupSeconds(n) / cores
	return Cost{
		Setup: duration(setup), Circuit: duration(circuit), Time: duration(setup + circuits*circuit),
		Bytes: wholeBytes(bytes), Simulator: estimate.Bytes, Distinct: distinct, Tally: wholeBytes(tally),
		Engine: engine, Cheaper: estimate.Cheaper,
	}, err
}

func (w Work) setupSeconds(n int) (seconds float64) {
	states := math.Ldexp(1, n)
	if w.Ranks {
		seconds = listSeconds*min(states, defaultExactRanks) + rankSeconds*states
	}
	switch {
	case !w.Truth:
		return seconds
	case Enumerable(n):
		return seconds + truthSeconds*states
	}
	return seconds + referenceSeconds
}

// patternFits reports whether there is memory for exact patterns beside so many state vectors.
func patternFits(states, vectors float64) bool {
	return (vectors*vectorBytes+patternBytes)*states <= float64(sim.AvailableMemory())
}

// duration converts seconds, and stops at over a century.
func duration(seconds float64) time.Duration {
	return time.Duration(min(seconds*float64(time.Second), math.MaxInt64/2))
}

// wholeBytes stops at the largest uint64.
func wholeBytes(bytes float64) uint64 {
	if bytes >= math.MaxUint64 {
		return math.MaxUint64
	}
	return uint64(bytes)
}
