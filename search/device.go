package search

import (
	"errors"
	"fmt"
	"sync"

	"github.com/qips-explorer/qips/sim"
)

// device holds the simulator, which is planned on first use.
type device struct {
	mu        sync.Mutex
	simulator *sim.Simulator
}

// needsStateVector reports whether an ablation needs all 2^n amplitudes.
func (p Params) needsStateVector() bool { return p.Shuffle || p.Truncated }

func (p Params) validateEngine() error {
	if p.needsStateVector() && p.Engine == sim.LightCone {
		return errors.New("shuffle and truncated need the state vector; set engine to auto")
	}
	return nil
}

// Engine returns the exact engine that simulates this search's circuits, or ""
// if the search simulates none. It allocates nothing large, and its error wraps
// a [sim.MemoryError] when no engine fits.
func (s *Search) Engine() (sim.Engine, error) {
	if !s.start.Params.Mode.Measures() || s.options.Sampler != nil || s.options.Proposer != nil {
		return "", nil
	}
	simulator, err := s.simulator()
	if err != nil {
		return "", err
	}
	return simulator.Engine(), nil
}

// Close returns the simulator's memory. A later step builds another.
func (s *Search) Close() {
	s.device.mu.Lock()
	simulator := s.device.simulator
	s.device.simulator = nil
	s.device.mu.Unlock()
	if simulator != nil {
		simulator.Close()
	}
}

func (s *Search) simulator() (*sim.Simulator, error) {
	s.device.mu.Lock()
	defer s.device.mu.Unlock()
	if s.device.simulator != nil {
		return s.device.simulator, nil
	}
	p := s.start.Params
	options := sim.Options{Engine: p.Engine, Threads: s.options.Threads, Progress: s.options.Progress}
	if p.needsStateVector() {
		options.Engine = sim.StateVector
	}
	simulator, err := sim.NewSimulator(s.model, options)
	if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
		err = fmt.Errorf("%w; the modes %s, %s and %s do run at this size", err, Classical, PairFlip, Blind)
	}
	s.device.simulator = simulator
	return simulator, err
}

func (s *Search) sampler() (sim.Sampler, error) {
	if s.options.Sampler != nil {
		return s.options.Sampler, nil
	}
	simulator, err := s.simulator()
	if err != nil {
		return nil, err
	}
	if s.start.Params.Truncated {
		return sim.Truncated(simulator), nil
	}
	return simulator, nil
}
