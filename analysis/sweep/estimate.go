package sweep

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Estimate says what the missing runs of a sweep will take. Times come from
// a few circuits timed on this machine, and are good to a factor of two or so.
type Estimate struct {
	Runs      int // in this shard
	Missing   int
	Instances int // that have a missing run

	Cores       int
	CoreSeconds float64 // of all missing runs
	Memory      uint64  // bytes in use at once, at most
	LargestRun  uint64  // bytes
}

// A cost is what one run takes, its share of the instance's enumeration included.
type cost struct {
	need
	seconds float64 // on one core
}

type costKey struct {
	Case
	contender string
}

// An estimator takes each case's first instance as typical of the rest.
type estimator struct {
	plan       Plan
	costs      map[costKey]cost
	perByte    map[string]float64 // seconds a circuit for each byte of state vector, by contender
	lastCase   Case
	lastSample *ising.Problem
}

// cost sizes a wide light cone for each instance, because one more qubit doubles it.
func (e *estimator) cost(ctx context.Context, id ID) (cost, error) {
	const wide = 16 << 20
	c, err := e.typical(ctx, id)
	if err != nil || c.engine == sim.StateVector || c.simulator < wide || id.Instance == 1 {
		return c, err
	}
	problem, err := id.generate(id.Instance)
	if err != nil {
		return c, err
	}
	p := e.plan.params(id.Contender)
	own, err := needOf(problem, p, e.plan.proposals(p, id.N), e.plan.ranked(id.N))
	return cost{own, c.seconds * own.simulator / c.simulator}, cmp.Or(err, ctx.Err())
}

func (e *estimator) typical(ctx context.Context, id ID) (c cost, err error) {
	key := costKey{id.Case, id.Contender}
	if c, known := e.costs[key]; known {
		return c, nil
	}
	if e.lastSample == nil || e.lastCase != id.Case {
		if e.lastSample, err = id.generate(1); err != nil {
			return c, fmt.Errorf("%s at n = %d: %w", id.Family, id.N, err)
		}
		e.lastCase = id.Case
	}
	p := e.plan.params(id.Contender)
	if c.need, err = needOf(e.lastSample, p, e.plan.proposals(p, id.N), e.plan.ranked(id.N)); err != nil {
		return c, fmt.Errorf("contender %s: %w", id.Contender, err)
	}
	step, err := e.stepSeconds(ctx, id.Contender, p, c.need)
	if e.plan.Samples > 0 {
		step *= 2
	}
	runs := len(e.plan.Contenders) * max(len(e.plan.SeedRanks), 1)
	c.seconds = step*float64(p.Budget(id.N)) + measuringSeconds*e.plan.proposals(p, id.N) + e.enumerationSeconds(id.N)/float64(runs)
	e.costs[key] = c
	return c, err
}

// measuringSeconds is what it takes to tally and rank a proposal.
const measuringSeconds = 1e-6

func (e *estimator) enumerationSeconds(n int) float64 {
	const perListed, perState, reference = 3e-7, 2e-9, 2.0
	states := math.Ldexp(1, n)
	switch {
	case e.plan.ranked(n):
		return perListed*min(states, 1<<20) + perState*states
	case analysis.Enumerable(n):
		return perState / 100 * states // bounds prune nearly all
	}
	return reference
}

// stepSeconds times a step, or scales a small state vector's time to a large one.
func (e *estimator) stepSeconds(ctx context.Context, contender string, p search.Params, n need) (float64, error) {
	const probeQubits, cacheMisses = 18, 1.3
	share := 1.0
	if p.Mode.Measures() && p.Mode != search.Quantum {
		p.Mode, share = search.Quantum, 0.5
	}
	if n.simulator == 0 || n.engine == sim.LightCone || n.engine == sim.StateVector && e.lastSample.N() <= probeQubits {
		seconds, err := timeStep(ctx, e.lastSample, p)
		return share * seconds, err
	}
	if _, known := e.perByte[contender]; !known {
		small, err := Case{"sk", probeQubits}.generate(1)
		if err != nil {
			return 0, err
		}
		p.Engine = sim.StateVector
		seconds, err := timeStep(ctx, small, p)
		if err != nil {
			return 0, err
		}
		e.perByte[contender] = seconds / (8 << probeQubits)
	}
	return share * cacheMisses * e.perByte[contender] * n.simulator, nil
}

// timeStep returns the least time of a few steps on one core. A slow step is cut
// short, and judged by how far it got.
func timeStep(ctx context.Context, problem *ising.Problem, p search.Params) (float64, error) {
	const steps, patience = 4, 300 * time.Millisecond
	var done float64
	p.StopAtGround = false
	s, err := search.New(problem, p, 1, search.Options{Threads: 1, Progress: func(share float64) { done = share }})
	if err != nil {
		return 0, err
	}
	defer s.Close()
	if _, err := s.Engine(); err != nil {
		return 0, err
	}
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	least, state := math.Inf(1), s.Start()
	for range steps {
		start := time.Now()
		r, err := s.Step(limited, state, p)
		switch {
		case err == nil:
			least, state = min(least, time.Since(start).Seconds()), r.After
		case limited.Err() == nil:
			return 0, err
		case math.IsInf(least, 1):
			return time.Since(start).Seconds() / max(done, 0.02), ctx.Err()
		}
	}
	return least, ctx.Err()
}
