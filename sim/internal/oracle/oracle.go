// Package oracle supports the engines' tests with a textbook simulator: float64,
// one gate at a time, and sharing no arithmetic with the engines.
package oracle

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Probabilities returns the probability of every outcome of c, indexed by
// [ising.Bits.Index].
func Probabilities(c *sim.Circuit) []float64 {
	n := c.Cost.N()
	state, cost := make([]complex128, 1<<n), make([]float64, 1<<n)
	for s := range state {
		state[s] = complex(math.Pow(2, -float64(n)/2), 0)
		source := uint64(s)
		if c.Shuffle != nil {
			source = uint64(c.Shuffle[s])
		}
		cost[s] = c.Cost.Energy(ising.FromIndex(n, source))
	}
	for _, layer := range c.Layers {
		for s := range state {
			state[s] *= cmplx.Rect(1, -layer.Gamma*cost[s])
		}
		for j := range n {
			apply(state, j, rotation(layer.Gamma*layer.Delta[j], 0, 0))
			apply(state, j, rotation(layer.Alpha[j], layer.Theta[j], layer.Phi[j]))
		}
	}
	p := make([]float64, len(state))
	for s, a := range state {
		p[s] = real(a)*real(a) + imag(a)*imag(a)
	}
	return p
}

// rotation is exp(−iα n·σ) = cos α − i sin α (n·σ).
func rotation(alpha, theta, phi float64) [2][2]complex128 {
	x, y, z := math.Sin(theta)*math.Cos(phi), math.Sin(theta)*math.Sin(phi), math.Cos(theta)
	c, s := complex(math.Cos(alpha), 0), complex(0, -math.Sin(alpha))
	return [2][2]complex128{
		{c + s*complex(z, 0), s * complex(x, -y)},
		{s * complex(x, y), c - s*complex(z, 0)},
	}
}

func apply(state []complex128, qubit int, gate [2][2]complex128) {
	bit := 1 << qubit
	for s := range state {
		if s&bit == 0 {
			x, y := state[s], state[s|bit]
			state[s], state[s|bit] = gate[0][0]*x+gate[0][1]*y, gate[1][0]*x+gate[1][1]*y
		}
	}
}

// Distance returns the total variation between two distributions.
func Distance(got []float32, want []float64) float64 {
	var sum float64
	for s, p := range want {
		sum += math.Abs(float64(got[s]) - p)
	}
	return sum / 2
}
