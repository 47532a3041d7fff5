package lightcone_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/lightcone"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 7)) }

// model returns a spin glass with random fields on a named graph.
func model(graph string, n, instance int) ising.Model {
	couplings := must(ising.Family{Graph: graph, Model: "sk", N: n, Instance: instance}.Generate()).Model().J
	return ising.Model{H: fields(n, seeded(uint64(instance))), J: couplings}
}

func fields(n int, rng *rand.Rand) []float64 {
	h := make([]float64, n)
	for i := range h {
		h[i] = rng.NormFloat64()
	}
	return h
}

func simulator(t testing.TB, graph ising.Model, opts sim.Options) *sim.Simulator {
	s, err := sim.NewSimulator(graph, opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func cone(t testing.TB, graph ising.Model) *sim.Simulator {
	return simulator(t, graph, sim.Options{Engine: sim.LightCone})
}

func plan(t testing.TB, graph ising.Model) *lightcone.Plan {
	p, ok := lightcone.NewPlan(graph, math.Inf(1))
	if !ok {
		t.Fatalf("there is no plan for %d qubits", graph.N())
	}
	return p
}

func engine(t *testing.T, p *lightcone.Plan, budget lightcone.Budget, kernels kernel.Set) *lightcone.Engine {
	e := must(lightcone.New(p, budget, kernels))
	t.Cleanup(e.Close)
	return e
}

func job(c *sim.Circuit) lightcone.Job {
	layers := [2]reduced.Angles{reduced.Angles(c.Layers[0]), reduced.Angles(c.Layers[1])}
	return lightcone.Job{Circuit: reduced.New(c.Cost, layers), Progress: func(float64) {}}
}

// restrict returns the circuit on the given qubits alone, numbered in that order.
func restrict(c *sim.Circuit, qubits []int) *sim.Circuit {
	pick := func(values []float64) (picked []float64) {
		for _, q := range qubits {
			picked = append(picked, values[q])
		}
		return picked
	}
	part := &sim.Circuit{Cost: ising.Model{H: pick(c.Cost.H)}}
	for l, layer := range c.Layers {
		part.Layers[l] = sim.Layer{Gamma: layer.Gamma, Alpha: pick(layer.Alpha), Theta: pick(layer.Theta), Phi: pick(layer.Phi), Delta: pick(layer.Delta)}
	}
	number := map[int]int{}
	for i, q := range qubits {
		number[q] = i
	}
	for _, p := range c.Cost.J {
		i, hasI := number[p.I]
		j, hasJ := number[p.J]
		if hasI && hasJ {
			part.Cost.J = append(part.Cost.J, ising.Pair{I: i, J: j, Weight: p.Weight})
		}
	}
	return part
}

func project(state ising.Bits, qubits []int) ising.Bits {
	return ising.NewBits(len(qubits), func(i int) bool { return state.At(qubits[i]) })
}

func projectCounts(counts []sim.Count, qubits []int) (projected []sim.Count) {
	for _, c := range counts {
		projected = append(projected, sim.Count{Bits: project(c.Bits, qubits), Shots: c.Shots})
	}
	return projected
}

func outcomes(counts []sim.Count) (states []ising.Bits) {
	for _, c := range counts {
		states = append(states, c.Bits)
	}
	return states
}
