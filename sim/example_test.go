package sim_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"strings"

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

// A light cone measures a ring of a thousand qubits with only a few in memory.
func ExampleNewSimulator() {
	problem, err := ising.Family{Graph: "ring", Model: "sk", N: 1000, Instance: 1}.Generate()
	if err != nil {
		log.Fatal(err)
	}
	simulator, err := sim.NewSimulator(problem.Model(), sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer simulator.Close()
	fmt.Println(simulator.Engine())

	_, err = sim.NewSimulator(problem.Model(), sim.Options{Engine: sim.StateVector})
	if refusal, ok := errors.AsType[*sim.MemoryError](err); ok {
		fmt.Println("no room for", refusal.What)
	}
	// Output:
	// lightcone
	// no room for a state vector of 1000 qubits
}

// With mixers of angle zero the qubit stays in |+⟩, whatever its phase.
func ExampleReadCircuit() {
	const layer = `{"gamma": 0.3, "alpha": [0], "theta": [0], "phi": [0], "delta": [0]}`
	circuit, err := sim.ReadCircuit(strings.NewReader(`{"n": 1, "h": [1], "J": [], "layers": [` + layer + `,` + layer + `]}`))
	if err != nil {
		log.Fatal(err)
	}
	simulator, err := sim.NewSimulator(circuit.Cost, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer simulator.Close()
	probabilities, err := simulator.Probabilities(context.Background(), circuit)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f\n", probabilities)
	// Output: [0.500 0.500]
}
