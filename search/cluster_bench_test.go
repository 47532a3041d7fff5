package search_test

import (
	"math/rand/v2"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// BenchmarkCluster times the circuits that a search runs once its controller has
// settled, qualified or not, with 100 shots each. The flag -cpu sets the threads.
func BenchmarkCluster(b *testing.B) {
	const settling, timed = 120, 40
	for _, c := range []struct {
		name, family string
		n            int
	}{
		{"SK/100", "sk", 100},
		{"SK/250", "sk", 250},
		{"48-RRG/800", "48-rrg:maxcut", 800}, // the size and couplings of G1
		{"3-RRG/1000", "maxcut3", 1000},
		{"3-RRG/10000", "maxcut3", 10_000},
		{"uniform/100", "complete:maxcut", 100},
	} {
		b.Run(c.name, func(b *testing.B) {
			problem := member(c.family, c.n, 1)
			s, records := clusterRun(b, problem, "rounds=8")
			var circuits []*sim.Circuit
			for _, r := range records[settling:][:timed] {
				circuits = append(circuits, s.Circuit(r))
			}
			benchmarkCircuits(b, problem, circuits)
		})
	}
}

func benchmarkCircuits(b *testing.B, problem *ising.Problem, circuits []*sim.Circuit) {
	simulator := check(sim.NewSimulator(problem.Model(), sim.Options{Engine: sim.Cluster}))
	defer simulator.Close()
	rng := rand.New(rand.NewPCG(1, 2))
	for b.Loop() {
		for _, c := range circuits {
			check(simulator.Sample(b.Context(), c, 100, rng))
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N*len(circuits)), "ms/circuit")
	b.ReportMetric(float64(simulator.Estimate(100).Microseconds())/1000, "ms-estimated")
	b.ReportMetric(float64(simulator.Bytes())/(1<<20), "MiB")
}
