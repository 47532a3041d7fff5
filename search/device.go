package search

import (
	"cmp"
	"context"
	"errors"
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
	if p.needsStateVector() && !p.Engine.AllowsStateVector() {
		return errors.New("shuffle and truncated need the state vector; set engine to auto")
	}
	return nil
}

// Engine returns the engine that simulates this search's circuits, or "" if the
// search simulates none. It allocates nothing large. When no engine fits, its
// error is a [*Refusal] that wraps a [sim.MemoryError].
func (s *Search) Engine() (sim.Engine, error) {
	if !s.start.Params.Measures() || s.options.Sampler != nil || s.options.Proposer != nil {
		return "", nil
	}
	simulator, err := s.simulator()
	if err != nil {
		return "", err
	}
	return simulator.Engine(), nil
}

// Approximate reports whether a search with these parameters has approximate shots. The
// engine is the one that it runs on, as [Search.Engine] or its recording gives it.
func (p Params) Approximate(engine sim.Engine) bool {
	return engine.Approximate() || engine != "" && p.Truncated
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
	engine := cmp.Or(s.options.Engine, p.Engine)
	options := sim.Options{Engine: engine, Threads: s.options.Threads, Progress: s.options.Progress}
	if p.needsStateVector() {
		options.Engine = sim.StateVector
	}
	simulator, err := sim.NewSimulator(s.model, options)
	if _, tooLarge := errors.AsType[*sim.MemoryError](err); tooLarge {
		err = s.refusal(err)
	}
	s.device.simulator = simulator
	return simulator, err
}

// shotsOf gives a turn's circuit to the caller's sampler, or else to the simulator.
func (s *Search) shotsOf(ctx context.Context, t turn) (sim.Measurement, error) {
	sampler := s.options.Sampler
	if sampler == nil {
		simulator, err := s.simulator()
		if err != nil {
			return sim.Measurement{}, err
		}
		sampler = simulator
		if t.params.Truncated {
			sampler = sim.Truncated(simulator)
		}
	}
	if simulator, ok := sampler.(*sim.Simulator); ok {
		return simulator.Measure(ctx, t.circuit, t.params.Shots, t.rng)
	}
	counts, err := sampler.Sample(ctx, t.circuit, t.params.Shots, t.rng)
	return sim.Measurement{Counts: counts}, err
}
