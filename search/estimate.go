package search

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Estimate is what the rest of a search will take. It counts operations, so
// it is rough, and it leaves out the time of an outside sampler or proposer.
type Estimate struct {
	Circuit time.Duration // for one
	Time    time.Duration // for all that are left
	Bytes   uint64        // the simulator's memory, and that of any ablation

	// Cheaper lists ways to take less, if the time is over [LongWork] or another
	// engine needs far less. A change of engine needs a new search.
	Cheaper []Remedy
}

// LongWork is the time beyond which work deserves a warning.
const LongWork = time.Minute

// Estimate sizes the circuits from a state to the end of p's budget. Its error is that
// of [Search.Engine]. With a [Refusal], the estimate is for a machine that has the memory.
func (s *Search) Estimate(from *State, p Params) (Estimate, error) {
	if err := s.checkState(from); err != nil {
		return Estimate{}, err
	}
	e, err := s.simulation(p)
	if _, refused := errors.AsType[*Refusal](err); err != nil && !refused {
		return Estimate{}, err
	}
	if p.Mode.Hybrid() {
		e.Circuit /= 2
	}
	if p.Shuffle {
		e.Bytes += permutationBytes << s.model.N()
	}
	e.Circuit += s.stepTime(p)
	e.Time = times(float64(max(p.Budget(s.model.N())-from.Circuit, 0)), e.Circuit)
	if e.Time > LongWork {
		e.Cheaper = append(e.Cheaper, s.shortened(from, p, e.Circuit)...)
	}
	return e, err
}

// Nanoseconds on one core, beside the engines' own counts.
const (
	shotCost, shotBitCost, shotNeighbourCost = 600, 0.5, 8
	farShotCouplingCost                      = 4   // to score a state that is not near its seed
	scoredMemberCost                         = 100 // by rule_seed
	angledQubitCost, angledCouplingCost      = 300, 30
	shuffledStateCost, truncatedStateCost    = 25, 6
)

// Bytes, beside the engines' own.
const (
	shotBytes   = 256 // a shot's lists, and its line in a recording, beside its state
	memberBytes = 24  // a frontier member, whose state is shared
	// For each of the 2^n states.
	permutationBytes, shuffledBytes, truncatedBytes = 8, 8, 4
)

// simulation sizes the simulator's part in one circuit.
func (s *Search) simulation(p Params) (e Estimate, err error) {
	engine, err := s.Engine()
	if tooLarge, ok := errors.AsType[*sim.MemoryError](err); ok {
		return s.scaledTo(tooLarge.Needed, p), err
	}
	if engine == "" {
		return e, err
	}
	simulator, err := s.simulator()
	if err != nil {
		return e, err
	}
	e.Circuit, e.Bytes = simulator.Estimate(p.Shots), simulator.Bytes()
	if p.Shuffle {
		e.Circuit += shuffledStateCost << s.model.N()
		e.Bytes += shuffledBytes << s.model.N()
	}
	if p.Truncated {
		e.Circuit += truncatedStateCost << s.model.N()
		e.Bytes += truncatedBytes << s.model.N()
	}
	const worthwhile = 4 // times quicker, to be worth an approximation
	if remedy, circuit, ok := s.approximately(p); ok && !engine.Approximate() && e.Circuit > worthwhile*circuit {
		e.Cheaper = []Remedy{remedy}
	}
	return e, nil
}

// scaledTo sizes a simulator that cannot be made here, from a small state vector.
func (s *Search) scaledTo(bytes uint64, p Params) Estimate {
	const qubits, largerQubits = 18, 32 // the time for each byte grows with their number
	options := sim.Options{Engine: sim.StateVector, Threads: s.options.Threads}
	small, err := sim.NewSimulator(ising.Model{H: make([]float64, qubits)}, options)
	if err != nil {
		return Estimate{Bytes: bytes}
	}
	defer small.Close()
	factor := float64(bytes) / (8 << qubits) * largerQubits / qubits
	return Estimate{Circuit: times(factor, small.Estimate(p.Shots)), Bytes: bytes}
}

// StepBytes returns the memory that one step takes at n variables, beside its simulator.
func (p Params) StepBytes(n int) uint64 {
	return uint64(p.Shots*(shotBytes+n/4) + 2*p.FrontierSize()*memberBytes)
}

// shortened returns the change to as many rounds as end within [LongWork], or to
// just one more, unless that is no change.
func (s *Search) shortened(from *State, p Params, circuit time.Duration) []Remedy {
	rounds := from.Circuit/p.SeedsPerRound + max(int(LongWork/circuit)/p.SeedsPerRound, 1)
	circuits, budget := rounds*p.SeedsPerRound, p.Budget(s.model.N())
	if circuits >= budget {
		return nil
	}
	about := fmt.Sprintf("%d circuits instead of %d", circuits, budget)
	return []Remedy{p.remedy(about, func(p *Params) { p.Rounds = rounds })}
}

// stepTime is what a step takes beside its simulation.
func (s *Search) stepTime(p Params) time.Duration {
	n, couplings := float64(s.model.N()), float64(len(s.model.J))
	shot := shotCost + shotBitCost*n + shotNeighbourCost*2*couplings/n
	if entry := p.Mode.proposer(); entry.seedless || entry.readsCouplings {
		shot += farShotCouplingCost * couplings
	}
	cost := float64(p.Shots) * shot
	if p.Controlled() {
		cost += angledQubitCost*n + angledCouplingCost*couplings
	}
	if p.RuleSeed != "" {
		cost += scoredMemberCost * float64(p.FrontierSize())
	}
	return time.Duration(cost)
}

// times multiplies a duration, and stops at over a century.
func times(factor float64, d time.Duration) time.Duration {
	return time.Duration(min(factor*float64(d), math.MaxInt64/2))
}
