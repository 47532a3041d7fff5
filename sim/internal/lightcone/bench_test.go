package lightcone_test

import (
	"fmt"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
)

var benchmarks = []struct {
	graph string
	n     int
}{
	{"3-rrg", 28}, {"3-rrg", 44}, {"3-rrg", 50}, {"6-rrg", 24},
	{"ring", 1000}, {"ring", 4000}, {"ring", 16000}, {"triangular", 1000},
}

// One circuit with 100 shots. Those of a search mostly agree and share their
// work; with wide angles every shot differs, which is the worst case.
func BenchmarkSample(b *testing.B) {
	for _, bench := range benchmarks {
		graph, rng := model(bench.graph, bench.n, 1), seeded(1)
		for i, c := range []*sim.Circuit{oracle.Typical(graph, rng), oracle.Wide(graph, rng)} {
			b.Run(fmt.Sprintf("%s/n=%d/%s", bench.graph, bench.n, [...]string{"typical", "wide"}[i]), func(b *testing.B) {
				s, distinct := cone(b, graph), 0
				for b.Loop() {
					distinct += len(must(s.Sample(b.Context(), c, 100, rng)))
				}
				b.ReportMetric(float64(distinct)/float64(b.N), "outcomes")
			})
		}
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, bench := range benchmarks {
		graph := model(bench.graph, bench.n, 1)
		b.Run(fmt.Sprintf("%s/n=%d", bench.graph, bench.n), func(b *testing.B) {
			for b.Loop() {
				must(sim.NewSimulator(graph, sim.Options{})).Close()
			}
		})
	}
}
