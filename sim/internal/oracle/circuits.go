package oracle

import (
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Wide returns a circuit on the given cost whose angles are spread over whole
// turns, so that every case of the mixers' decomposition occurs.
func Wide(cost ising.Model, rng *rand.Rand) *sim.Circuit {
	return scattered(cost, rng, math.Pi, [2]float64{0.9, -0.7})
}

// Typical returns a circuit like those of a search: near the canonical angles
// of a random seed state, with weak phases.
func Typical(cost ising.Model, rng *rand.Rand) *sim.Circuit {
	squares := 1.0
	for _, p := range cost.J {
		squares += p.Weight * p.Weight
	}
	for _, h := range cost.H {
		squares += h * h
	}
	gamma := 0.5 / math.Sqrt(squares)
	c := scattered(cost, rng, 0.4/math.Sqrt(float64(cost.N())), [2]float64{gamma, gamma})
	for j := range cost.H {
		c.Layers[0].Alpha[j] += math.Pi / 2
		c.Layers[0].Theta[j] += math.Pi / 4
		c.Layers[1].Alpha[j] += math.Pi / 2
		c.Layers[1].Theta[j] += math.Pi / 2 * float64(rng.IntN(2))
	}
	return c
}

func scattered(cost ising.Model, rng *rand.Rand, width float64, gammas [2]float64) *sim.Circuit {
	draw := func() []float64 {
		angles := make([]float64, cost.N())
		for j := range angles {
			angles[j] = width * (2*rng.Float64() - 1)
		}
		return angles
	}
	c := &sim.Circuit{Cost: cost}
	for l, gamma := range gammas {
		c.Layers[l] = sim.Layer{Gamma: gamma, Alpha: draw(), Theta: draw(), Phi: draw(), Delta: draw()}
	}
	return c
}

// Dense returns a cost with a normal weight on every variable and every pair.
func Dense(n int, rng *rand.Rand) ising.Model {
	cost := ising.Model{H: make([]float64, n)}
	for i := range n {
		cost.H[i] = rng.NormFloat64()
		for j := i + 1; j < n; j++ {
			cost.J = append(cost.J, ising.Pair{I: i, J: j, Weight: rng.NormFloat64()})
		}
	}
	return cost
}
