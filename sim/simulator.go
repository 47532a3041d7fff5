package sim

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/ising"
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

// A Simulator runs circuits: exactly, up to float32 rounding, unless its engine
// is [Engine.Approximate]. It is safe for concurrent use: calls take turns. No
// result depends on the number of threads.
type Simulator struct {
	n       int
	threads int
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
	b, err := openBackend(graph, opts)
	if err != nil {
		return nil, err
	}
	s := &Simulator{n: graph.N(), threads: opts.Threads, backend: b, turn: make(chan struct{}, 1)}
	s.closed, s.markClosed = context.WithCancel(context.Background())
	return s, nil
}

// Engine returns the engine in use, which is never [Auto], [Any] or [Quick].
func (s *Simulator) Engine() Engine { return s.backend.name() }

// Bytes returns the most memory that sampling needs.
func (s *Simulator) Bytes() uint64 { return s.backend.bytes() }

// Estimate returns roughly how long a search's circuit takes, with the given
// shots. It counts operations, so a slow or busy machine takes longer.
func (s *Simulator) Estimate(shots int) time.Duration {
	const (
		helperShare = 0.7 // of the first thread's speed, that each further one adds
		longest     = math.MaxInt64 / 2
	)
	speed := 1 + helperShare*float64(s.threads-1)
	if kernels, _ := kernel.Active(); !s.Engine().Approximate() {
		speed *= kernelSpeeds[kernels.Name()]
	}
	return time.Duration(min(s.backend.cost(max(shots, 0))/speed, longest))
}

// kernelSpeeds scale the exact engines' counts, which are the same on every
// machine so that all choose one engine. NEON's is a guess.
var kernelSpeeds = map[string]float64{"avx512": 1, "avx2": 0.5, "neon": 0.4, "portable": 0.1}

// A Measurement is the shots of one circuit.
type Measurement struct {
	Counts []Count // in bitstring order

	// Unchecked says that the engine is approximate, and the circuit outside the
	// range in which its error has been measured.
	Unchecked bool
}

// Sample implements [Sampler].
func (s *Simulator) Sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error) {
	m, err := s.Measure(ctx, c, shots, rng)
	return m.Counts, err
}

// Measure is [Simulator.Sample], and also says how far to trust the shots. With
// no shots it says only that.
func (s *Simulator) Measure(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) (Measurement, error) {
	if err := validateShots(shots, rng); err != nil {
		return Measurement{}, err
	}
	m, err := inTurn(ctx, s, c, func(ctx context.Context) (Measurement, error) {
		return s.backend.sample(ctx, c, shots, rng)
	})
	sortCounts(m.Counts)
	return m, err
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
func inTurn[T any](ctx context.Context, s *Simulator, c *Circuit, run func(context.Context) (T, error)) (T, error) {
	var none T
	if err := c.Validate(); err != nil {
		return none, err
	}
	if c.Cost.N() != s.n {
		return none, fmt.Errorf("the circuit has %d qubits, but the simulator was made for %d", c.Cost.N(), s.n)
	}
	if err := ctx.Err(); err != nil {
		return none, err
	}
	select {
	case s.turn <- struct{}{}:
		defer func() { <-s.turn }()
	case <-ctx.Done():
		return none, ctx.Err()
	case <-s.closed.Done():
		return none, errClosed
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	defer context.AfterFunc(s.closed, cancel)()
	result, err := run(ctx)
	switch {
	case s.closed.Err() != nil:
		return none, errClosed
	case err != nil:
		return none, err
	}
	return result, nil
}
