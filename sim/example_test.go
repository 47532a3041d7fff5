package sim_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// At the canonical angles a circuit returns its seed state, here 101. A phase
// from the cost then moves probability to the states that its couplings reach.
func Example() {
	const right = math.Pi / 2
	zero, halfTurn := []float64{0, 0, 0}, []float64{right, right, right}
	circuit := &sim.Circuit{
		Cost: ising.Model{H: zero, J: []ising.Pair{{I: 0, J: 1, Weight: 1}}},
		Layers: [2]sim.Layer{
			{Alpha: halfTurn, Theta: []float64{right / 2, right / 2, right / 2}, Phi: zero, Delta: zero},
			{Alpha: halfTurn, Theta: []float64{right, 0, right}, Phi: zero, Delta: zero},
		},
	}
	simulator, err := sim.NewSimulator(circuit.Cost, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer simulator.Close()

	counts, err := simulator.Sample(context.Background(), circuit, 100, rand.New(rand.NewPCG(1, 2)))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(counts)

	circuit.Layers[0].Gamma = math.Pi / 6
	probabilities, err := simulator.Probabilities(context.Background(), circuit)
	if err != nil {
		log.Fatal(err)
	}
	for index, p := range probabilities {
		if p > 1e-6 {
			fmt.Printf("%v %.2f\n", ising.FromIndex(3, uint64(index)), p)
		}
	}
	// Output:
	// [{101 100}]
	// 101 0.75
	// 011 0.25
}
