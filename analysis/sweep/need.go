package sweep

import (
	"cmp"
	"errors"
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A need is the memory that one run takes, in bytes. Floats keep the sums for
// impossible sizes from wrapping round.
type need struct {
	engine    sim.Engine // "" if none is used, or none fits here
	simulator float64
	rest      float64
}

func (n need) bytes() float64 { return n.simulator + n.rest }

func toBytes(x float64) uint64 {
	if x >= math.MaxUint64 {
		return math.MaxUint64
	}
	return uint64(x)
}

// listedRanks is how many states [analysis.FindRanks] lists by default.
const listedRanks = 1 << 20

// needOf sizes a run, and allocates nothing large.
func needOf(problem *ising.Problem, p setup, ranked bool) (need, error) {
	const (
		fixedBytes    = 4 << 20
		proposalBytes = 100 // in a tally, if every proposal is new
		rankBytes     = 64  // a listed state, while the list is sorted

		largestMachine = 600 << 30 // beyond this, a refusal states only a lower bound
	)
	if _, err := search.New(problem, p.Params, 0, search.Options{}); err != nil {
		return need{}, err
	}
	states := math.Ldexp(1, min(problem.N(), 64))
	n := need{rest: fixedBytes + proposalBytes*p.proposals(problem.N())}
	if ranked {
		n.rest += rankBytes * min(states, listedRanks)
	}
	if p.Shuffle {
		n.rest += 8 * states
	}
	if !p.Mode.Measures() {
		return n, nil
	}
	options := sim.Options{Engine: p.Engine}
	if p.Shuffle || p.Truncated {
		options.Engine = sim.StateVector
		n.rest += 4 * states
	}
	simulator, err := sim.NewSimulator(problem.Model(), options)
	if tooLarge, ok := errors.AsType[*sim.MemoryError](err); ok && tooLarge.Needed <= largestMachine {
		n.simulator = float64(tooLarge.Needed) // another machine may have it
		return n, nil
	}
	if err != nil {
		return n, err
	}
	defer simulator.Close()
	n.engine, n.simulator = simulator.Engine(), float64(simulator.Bytes())
	return n, nil
}

func budgetOf(asked uint64) uint64 { return min(cmp.Or(asked, math.MaxUint64), sim.AvailableMemory()) }

// sharedPart is how much of a budget several runs may fill together. The rest
// is for the error in their sizes.
const sharedPart = 0.9

// within refuses a run that needs more than the budget.
func (n need) within(budget uint64, run string) error {
	if n.bytes() <= float64(budget) {
		return nil
	}
	return &sim.MemoryError{What: run, Needed: toBytes(n.bytes()), Available: budget}
}
