package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Estimate says what the missing runs of a sweep will take, as [analysis.CostOf] counts it.
type Estimate struct {
	Runs      int // in this shard
	Missing   int
	Instances int // that have a missing run

	Cores       int
	CoreSeconds float64 // of all missing runs
	Memory      uint64  // bytes in use at once, at most
	LargestRun  uint64  // bytes
}

// A cost is that of one run on one core.
type cost struct{ analysis.Cost }

// costOf also sizes a run that is too large for this machine, since another may have the memory.
func costOf(problem *ising.Problem, how setup, ranked bool) (c cost, err error) {
	const largestMachine = 600 << 30 // beyond this, a refusal states only a lower bound
	s, err := search.New(problem, how.Params, 0, search.Options{Threads: 1})
	if err != nil {
		return c, err
	}
	defer s.Close()
	work := analysis.Work{Samples: how.samples, Threads: 1, Truth: true, Ranks: ranked}
	c.Cost, err = analysis.CostOf(s, s.Start(), how.Params, work)
	refusal, refused := errors.AsType[*search.Refusal](err)
	switch {
	case refused && c.Simulator > largestMachine:
		return c, refusal.Cause // its remedies are those of a single search
	case refused:
		return c, nil
	}
	return c, err
}

// secondsAmong counts a share of the setup, which so many runs have in common.
func (c cost) secondsAmong(runs int) float64 {
	return (c.Time - c.Setup).Seconds() + c.Setup.Seconds()/float64(runs)
}

// within refuses a run that needs more than the budget.
func (c cost) within(budget uint64, run string) error {
	if c.Bytes <= budget {
		return nil
	}
	return &sim.MemoryError{What: run, Needed: c.Bytes, Available: budget}
}

// sharedPart is how much of a budget several runs may fill together. The rest
// is for the error in their sizes.
const sharedPart = 0.9

// cores gives a run the same share of the cores as it takes of the memory.
// Runs that fit on the cores together then fit in the budget too.
func (c cost) cores(all int, budget uint64) int {
	share := min(float64(c.Bytes)/(sharedPart*float64(budget)), 1)
	return max(int(math.Ceil(share*float64(all))), 1)
}

func budgetOf(asked uint64) uint64 { return min(cmp.Or(asked, math.MaxUint64), sim.AvailableMemory()) }

// An estimator takes each case's first instance as typical of the rest.
type estimator struct {
	plan    Plan
	typical map[ID]cost // by case and contender
}

// cost sizes a wide light cone for each instance, because one more qubit doubles it.
func (e estimator) cost(id ID) (cost, error) {
	const wide = 16 << 20
	key := ID{Case: id.Case, Instance: 1, Contender: id.Contender}
	c, known := e.typical[key]
	var err error
	if !known {
		c, err = e.size(key)
		e.typical[key] = c
	}
	if err != nil || c.Engine == sim.StateVector || c.Simulator < wide || id.Instance == 1 || e.plan.Problem != nil {
		return c, err
	}
	return e.size(id)
}

func (e estimator) size(id ID) (cost, error) {
	problem, err := e.plan.problemOf(id)
	if err != nil {
		return cost{}, fmt.Errorf("%s at n = %d: %w", id.Family, id.N, err)
	}
	c, err := costOf(problem, e.plan.setup(id.Contender), e.plan.ranked(id.N))
	if err != nil {
		return c, fmt.Errorf("%s: %w", id, err)
	}
	return c, nil
}
