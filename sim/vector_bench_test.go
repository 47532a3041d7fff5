package sim_test

import (
	"fmt"
	"testing"

	"github.com/qips-explorer/qips/sim"
)

// benchmarkVector times one call on a state vector that is already in memory.
// The flag -cpu sets the number of threads.
func benchmarkVector(b *testing.B, c *sim.Circuit, call func(*sim.Simulator)) {
	s, err := sim.NewSimulator(c.Cost, sim.Options{Engine: sim.StateVector})
	if err != nil {
		b.Skip(err)
	}
	defer s.Close()
	call(s)
	for b.Loop() {
		call(s)
	}
	b.ReportMetric(float64(b.Elapsed())/float64(b.N<<c.Cost.N()), "ns/amplitude")
	b.ReportMetric(float64(s.Bytes())/(1<<20), "MiB")
}

func BenchmarkSK(b *testing.B) {
	for _, n := range []int{10, 14, 18, 20, 22, 24, 28, 29} {
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			c, rng := typical(n), newRand()
			benchmarkVector(b, c, func(s *sim.Simulator) { must(s.Sample(b.Context(), c, 100, rng)) })
		})
	}
}

func BenchmarkProbabilities18(b *testing.B) {
	c := typical(18)
	benchmarkVector(b, c, func(s *sim.Simulator) { must(s.Probabilities(b.Context(), c)) })
}

func BenchmarkTruncated18(b *testing.B) {
	c, rng := typical(18), newRand()
	benchmarkVector(b, c, func(s *sim.Simulator) { must(sim.Truncated(s).Sample(b.Context(), c, 100, rng)) })
}

func BenchmarkShuffled18(b *testing.B) {
	c, rng := shuffled(typical(18), newRand()), newRand()
	benchmarkVector(b, c, func(s *sim.Simulator) { must(s.Sample(b.Context(), c, 100, rng)) })
}
