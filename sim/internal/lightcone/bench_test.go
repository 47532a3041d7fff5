package lightcone_test

import (
	"fmt"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
)

// Random graphs of one size differ in width, so each size has two.
var benchmarks = []struct {
	graph       string
	n, instance int
}{
	{"3-rrg", 28, 1}, {"3-rrg", 28, 2}, {"3-rrg", 50, 1}, {"3-rrg", 50, 2},
	{"ring", 1000, 1}, {"ring", 4000, 1}, {"ring", 16000, 1},
}

// One circuit with 100 shots. Those of a search mostly agree and share their
// work; with wide angles every shot differs, which is the worst case.
func BenchmarkSample(b *testing.B) {
	for _, bench := range benchmarks {
		graph, rng := model(bench.graph, bench.n, bench.instance), seeded(1)
		for i, c := range []*sim.Circuit{oracle.Typical(graph, rng), oracle.Wide(graph, rng)} {
			b.Run(fmt.Sprintf("%s/n=%d/instance=%d/%s", bench.graph, bench.n, bench.instance, [...]string{"typical", "wide"}[i]), func(b *testing.B) {
				s, distinct := simulator(b, graph, sim.Options{}), 0
				for b.Loop() {
					distinct += len(must(s.Sample(b.Context(), c, 100, rng)))
				}
				b.ReportMetric(float64(distinct)/float64(b.N), "outcomes")
				b.ReportMetric(float64(plan(b, graph).Width()), "width")
			})
		}
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, bench := range benchmarks {
		graph := model(bench.graph, bench.n, bench.instance)
		b.Run(fmt.Sprintf("%s/n=%d/instance=%d", bench.graph, bench.n, bench.instance), func(b *testing.B) {
			for b.Loop() {
				must(sim.NewSimulator(graph, sim.Options{})).Close()
			}
		})
	}
}
