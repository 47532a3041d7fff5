package sim_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, want one that says %q", err, text)
	}
}

func TestMalformedCircuits(t *testing.T) {
	s := stateVector(t, typical(3), 0)
	for want, spoil := range map[string]func(*sim.Circuit){
		"from 1 to":         func(c *sim.Circuit) { *c = sim.Circuit{} },
		"made for 3":        func(c *sim.Circuit) { *c = *typical(4) },
		"numbered from 0":   func(c *sim.Circuit) { c.Cost.J[0].J = 3 },
		"to itself":         func(c *sim.Circuit) { c.Cost.J[0].J = 0 },
		"h[1] is NaN":       func(c *sim.Circuit) { c.Cost.H[1] = math.NaN() },
		"0 and 1 is -Inf":   func(c *sim.Circuit) { c.Cost.J[0].Weight = math.Inf(-1) },
		"layer 1, gamma":    func(c *sim.Circuit) { c.Layers[0].Gamma = 1e300 },
		"layer 2, phi":      func(c *sim.Circuit) { c.Layers[1].Phi = nil },
		"2^3 states":        func(c *sim.Circuit) { c.Shuffle = []uint32{1, 0} },
		"not a permutation": func(c *sim.Circuit) { c.Shuffle = make([]uint32, 8) },
	} {
		c := typical(3)
		spoil(c)
		_, err := s.Sample(t.Context(), c, 1, newRand())
		wantError(t, err, want)
		_, err = s.Probabilities(t.Context(), c)
		wantError(t, err, want)
		_, err = s.ProbabilitiesOf(t.Context(), c, nil)
		wantError(t, err, want)
	}
}

func TestBadArguments(t *testing.T) {
	c := typical(3)
	s := stateVector(t, c, 0)
	_, err := s.Sample(t.Context(), nil, 1, newRand())
	wantError(t, err, "no circuit")
	_, err = s.Sample(t.Context(), c, -1, newRand())
	wantError(t, err, "shots")
	_, err = s.Sample(t.Context(), c, 1, nil)
	wantError(t, err, "generator")
	_, err = s.ProbabilitiesOf(t.Context(), c, []ising.Bits{ising.FromIndex(4, 0)})
	wantError(t, err, "4 bits")
	_, err = sim.NewSimulator(c.Cost, sim.Options{Engine: "abacus"})
	wantError(t, err, "statevector")
	_, err = sim.NewSimulator(c.Cost, sim.Options{Threads: -1})
	wantError(t, err, "threads")
}

func TestMemoryLimit(t *testing.T) {
	t.Setenv("QIPS_MEMORY", "10M")
	if got := sim.AvailableMemory(); got != 10<<20 {
		t.Errorf("%d bytes are available", got)
	}
	for n, want := range map[int]string{29: "needs 4.0 GiB", 50: "needs 8.0 PiB", 64: "at least", 5000: "at least"} {
		_, err := sim.NewSimulator(ising.Model{H: make([]float64, n)}, sim.Options{Engine: sim.StateVector, Threads: 2})
		wantError(t, err, want)
		if refusal, ok := errors.AsType[*sim.MemoryError](err); !ok || refusal.Available != 10<<20 {
			t.Errorf("n = %d: the error is %#v", n, err)
		}
	}
	c := typical(20)
	s := stateVector(t, c, 1)
	_, err := s.Probabilities(t.Context(), c)
	wantError(t, err, "every probability")
	if _, err := s.Sample(t.Context(), c, 1, newRand()); err != nil {
		t.Errorf("sampling needs only %d bytes, but: %v", s.Bytes(), err)
	}
	t.Setenv("QIPS_MEMORY", "plenty")
	_, err = sim.NewSimulator(c.Cost, sim.Options{})
	wantError(t, err, "QIPS_MEMORY")
}

func TestAnAmountTooLargeToCountDoesNotWrapRound(t *testing.T) {
	for _, n := range []int{61, 70} {
		c := oracle.Typical(ising.Model{H: make([]float64, n)}, newRand())
		s := must(sim.NewSimulator(c.Cost, sim.Options{}))
		defer s.Close()
		_, err := s.Probabilities(t.Context(), c)
		wantError(t, err, "needs at least 16.0 EiB")
	}
}

func TestProgressAndCancellation(t *testing.T) {
	c := typical(19)
	var reports []float64
	ctx, cancel := context.WithCancel(t.Context())
	s := must(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.StateVector, Threads: 1, Progress: func(done float64) {
		if reports = append(reports, done); done > 0.6 {
			cancel()
		}
	}}))
	defer s.Close()
	if _, err := s.Sample(ctx, c, 100, newRand()); !errors.Is(err, context.Canceled) || slices.Max(reports) > 0.7 {
		t.Errorf("stopped at %g with %v", slices.Max(reports), err)
	}
	reports = nil
	got := must(s.Sample(t.Context(), c, 100, newRand()))
	if len(reports) < 10 || !slices.IsSorted(reports) || reports[len(reports)-1] != 1 {
		t.Errorf("progress went %v", reports)
	}
	if !slices.Equal(got, must(stateVector(t, c, 0).Sample(t.Context(), c, 100, newRand()))) {
		t.Error("a cancelled circuit changed the next one")
	}
}

func TestCallsTakeTurnsUntilClosed(t *testing.T) {
	c := typical(17)
	s := stateVector(t, c, 0)
	want := must(s.Sample(t.Context(), c, 100, newRand()))
	var callers, started sync.WaitGroup
	for range 4 {
		started.Add(1)
		callers.Go(func() {
			ready := sync.OnceFunc(started.Done)
			defer ready()
			for ; ; ready() {
				got, err := s.Sample(t.Context(), c, 100, newRand())
				if err != nil {
					wantError(t, err, "closed")
					return
				}
				if !slices.Equal(got, want) {
					t.Error("concurrent calls disturbed each other")
				}
			}
		})
	}
	started.Wait()
	s.Close()
	callers.Wait()
}
