package analysis

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// ErrShotsOnly is wrapped by the errors of a [Probe] that say why a step has no
// exact probabilities. [ShotPattern] still describes it.
var ErrShotsOnly = errors.New("only the shots are known")

// A Probe computes the exact probabilities of a search's circuits on a simulator
// of its own, so it never holds up the search. It is safe for concurrent use.
type Probe struct {
	search    *search.Search
	spectrum  func() *spectrum // nil without ranks
	simulator *sim.Simulator
	tooLarge  error // why there is no simulator
}

// NewProbe returns a probe for the records of s, and for altered copies of them
// as [search.Search.Circuit] takes. The ranks are those of the search's operational
// model; if they are nil, only [Probe.Probabilities] works. Threads of 0 means all cores.
func NewProbe(s *search.Search, ranks *Ranks, threads int) *Probe {
	p := &Probe{search: s}
	options := sim.Options{Threads: threads}
	if s.Start().Params.Shuffle {
		options.Engine = sim.StateVector
	}
	p.simulator, p.tooLarge = sim.NewSimulator(s.Problem().Model(), options)
	if ranks != nil {
		p.spectrum = sync.OnceValue(func() *spectrum { return newSpectrum(s.Problem(), ranks, threads) })
	}
	return p
}

// Close stops any running call and gives the simulator's memory back.
func (p *Probe) Close() {
	if p.simulator != nil {
		p.simulator.Close()
	}
}

// Pattern returns the exact interference pattern of a record's circuit. It needs
// ranks, and 12 bytes a state.
func (p *Probe) Pattern(ctx context.Context, r *search.Record) (*Pattern, error) {
	if err := p.check(r); err != nil {
		return nil, err
	}
	if p.spectrum == nil {
		return nil, fmt.Errorf("%w: %w", ErrShotsOnly, ErrNoRanks)
	}
	probabilities, err := p.everyState(ctx, r)
	if err != nil {
		return nil, err
	}
	return p.spectrum().pattern(ctx, probabilities, r.Seed.Bits, localizationThreshold(r.Params.Shots))
}

// Probabilities returns the exact probabilities of some states in a record's
// circuit. On a sparse graph it works far past the size of a state vector.
func (p *Probe) Probabilities(ctx context.Context, r *search.Record, states []ising.Bits) ([]float64, error) {
	if err := p.check(r); err != nil {
		return nil, err
	}
	if r.Params.Shuffle {
		all, err := p.everyState(ctx, r)
		if err != nil {
			return nil, err
		}
		return pick(all, states), nil
	}
	probabilities, err := p.simulator.ProbabilitiesOf(ctx, p.search.Circuit(r), states)
	return probabilities, shotsOnlyIfTooLarge(err)
}

func pick(all []float32, states []ising.Bits) []float64 {
	picked := make([]float64, len(states))
	for i, state := range states {
		picked[i] = float64(all[state.Index()])
	}
	return picked
}

func (p *Probe) check(r *search.Record) error {
	switch {
	case r.Proposer != search.Quantum:
		return fmt.Errorf("%w: a %s step runs no quantum circuit", ErrShotsOnly, r.Proposer)
	case r.Params.ReadoutError > 0 || r.Params.GateError > 0:
		return fmt.Errorf("%w: noise is on, and exact probabilities are those of an ideal device", ErrShotsOnly)
	}
	return shotsOnlyIfTooLarge(p.tooLarge)
}

func shotsOnlyIfTooLarge(err error) error {
	if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
		return fmt.Errorf("%w: %w", ErrShotsOnly, err)
	}
	return err
}

// everyState returns all probabilities, indexed by the problem's states even
// where the register's labels are shuffled.
func (p *Probe) everyState(ctx context.Context, r *search.Record) ([]float32, error) {
	measured, err := p.simulator.Probabilities(ctx, p.search.Circuit(r))
	if err != nil || !r.Params.Shuffle {
		return measured, shotsOnlyIfTooLarge(err)
	}
	// Only a circuit with a cost phase carries the permutation.
	phased, params := *r, *r.Params
	params.CostPhase, phased.Params = true, &params
	relabelled := make([]float32, len(measured))
	for register, state := range p.search.Circuit(&phased).Shuffle {
		relabelled[state] = measured[register]
	}
	return relabelled, nil
}
