package device_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// miswired is a device whose qubit 2 reads as its opposite.
type miswired struct{ *sim.Simulator }

func (m miswired) Sample(ctx context.Context, c *sim.Circuit, shots int, rng *rand.Rand) ([]sim.Count, error) {
	counts, err := m.Simulator.Sample(ctx, c, shots, rng)
	for i := range counts {
		counts[i].Bits = counts[i].Bits.Flip(2)
	}
	return counts, err
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func ExampleCheck() {
	ctx, problem := context.Background(), must(must(ising.NamedFamily("sk", 10, 1)).Generate())
	simulator := must(sim.NewSimulator(problem.Model(), sim.Options{}))
	defer simulator.Close()
	s := must(search.New(problem, search.Defaults(), 1, search.Options{Sampler: miswired{simulator}}))

	check := device.NewCheck(s, 0)
	defer check.Close()
	for r, err := range s.Records(ctx, s.Start(), search.Defaults()) {
		if check.Add(ctx, must(r, err)) != nil || check.Due() {
			break
		}
	}
	if err := check.Fit(ctx); err != nil {
		log.Fatal(err)
	}
	report := check.Report()
	fmt.Println(report.Latest, report.Faults[0].Kind, report.Faults[0].Qubits)
	// Output: 8 inverted [2]
}
