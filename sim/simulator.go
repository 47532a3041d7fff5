package sim

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Engine is a method of exact simulation.
type Engine string

// The engines.
const (
	Auto        Engine = "auto"        // whichever is cheaper for the graph
	StateVector Engine = "statevector" // any graph, in 8·2^n bytes
	LightCone   Engine = "lightcone"   // sparse graphs of any size
)

// Options configure a [Simulator]. The zero value picks the engine, uses every
// core and reports no progress.
type Options struct {
	Engine  Engine // "" means Auto
	Threads int    // 0 means every core, and no more than that are used

	// Progress is told the share of the running circuit that is done, from 0 to
	// 1. It runs on the goroutine that called the Simulator, and must not call
	// the Simulator itself.
	Progress func(done float64)
}

// A backend is an engine set up for one graph. It is given valid circuits of
// the right size, one at a time, and allocates when it is first used.
type backend interface {
	name() Engine
	bytes() uint64
	sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error)
	probabilities(ctx context.Context, c *Circuit) ([]float32, error)
	probabilitiesOf(ctx context.Context, c *Circuit, states []ising.Bits) ([]float64, error)
	release()
}

// A Simulator runs circuits exactly, up to float32 rounding. It is safe for
// concurrent use: calls take turns. No result depends on the number of threads.
type Simulator struct {
	n       int
	backend backend
	turn    chan struct{} // holds a token while a call runs

	closed     context.Context
	markClosed context.CancelFunc
	releasing  sync.Once
}

var errClosed = errors.New("the simulator has been closed; make a new one")

// NewSimulator returns a Simulator for circuits whose cost has the given graph;
// the weights may differ in each circuit. Memory is allocated on first use and
// kept until [Simulator.Close]. If there is too little, the error is a
// [*MemoryError].
func NewSimulator(graph ising.Model, opts Options) (*Simulator, error) {
	if err := validateGraph(graph); err != nil {
		return nil, err
	}
	if _, err := kernel.Active(); err != nil {
		return nil, err
	}
	if opts.Threads < 0 {
		return nil, fmt.Errorf("the number of threads cannot be %d; use 0 for every core", opts.Threads)
	}
	if cores := runtime.GOMAXPROCS(0); opts.Threads == 0 || opts.Threads > cores {
		opts.Threads = cores
	}
	if opts.Progress == nil {
		opts.Progress = func(float64) {}
	}
	b, err := chooseBackend(graph, opts)
	if err != nil {
		return nil, err
	}
	s := &Simulator{n: graph.N(), backend: b, turn: make(chan struct{}, 1)}
	s.closed, s.markClosed = context.WithCancel(context.Background())
	return s, nil
}

// Engine returns the engine in use, which is never [Auto].
func (s *Simulator) Engine() Engine { return s.backend.name() }

// Bytes returns the most memory that sampling needs.
func (s *Simulator) Bytes() uint64 { return s.backend.bytes() }

// Sample implements [Sampler].
func (s *Simulator) Sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error) {
	if err := validateShots(shots, rng); err != nil {
		return nil, err
	}
	counts, err := inTurn(ctx, s, c, func(ctx context.Context) ([]Count, error) {
		return s.backend.sample(ctx, c, shots, rng)
	})
	sortCounts(counts)
	return counts, err
}

func sortCounts(counts []Count) {
	slices.SortFunc(counts, func(a, b Count) int { return a.Bits.Compare(b.Bits) })
}

// Probabilities returns the probabilities of all 2^n outcomes, indexed by
// [ising.Bits.Index]. They take 4·2^n bytes beside a state vector; if that is
// too much, the error is a [*MemoryError].
func (s *Simulator) Probabilities(ctx context.Context, c *Circuit) ([]float32, error) {
	return inTurn(ctx, s, c, func(ctx context.Context) ([]float32, error) {
		return s.backend.probabilities(ctx, c)
	})
}

// ProbabilitiesOf returns the probabilities of the given outcomes.
func (s *Simulator) ProbabilitiesOf(ctx context.Context, c *Circuit, states []ising.Bits) ([]float64, error) {
	for _, state := range states {
		if state.Len() != s.n {
			return nil, fmt.Errorf("a state has %d bits, but the simulator has %d qubits", state.Len(), s.n)
		}
	}
	return inTurn(ctx, s, c, func(ctx context.Context) ([]float64, error) {
		return s.backend.probabilitiesOf(ctx, c, states)
	})
}

// Close stops any running call and gives the memory back. Later calls fail.
func (s *Simulator) Close() {
	s.markClosed()
	s.releasing.Do(func() {
		s.turn <- struct{}{}
		s.backend.release()
	})
}

// inTurn checks c, waits until s is free, and calls run with a context that
// Close cancels too.
func inTurn[T any](ctx context.Context, s *Simulator, c *Circuit, run func(context.Context) ([]T, error)) ([]T, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	if c.Cost.N() != s.n {
		return nil, fmt.Errorf("the circuit has %d qubits, but the simulator was made for %d", c.Cost.N(), s.n)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-s.closed.Done():
		return nil, errClosed
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(s.closed, cancel)()
	result, err := run(ctx)
	switch {
	case s.closed.Err() != nil:
		return nil, errClosed
	case err != nil:
		return nil, err
	}
	return result, nil
}
