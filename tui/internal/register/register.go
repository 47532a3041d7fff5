// Package register follows a circuit's state through its four operators. Package sim cannot: its engines
// fold the operators together, and keep no true phases. A state is its ising.Bits.Index.
package register

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Register is the amplitude of every state, part-way through a circuit.
type Register []complex128

// A circuit's operators are phase 1, mixer 1, phase 2 and mixer 2. These count how many have acted.
const (
	AfterPhase1     = 1
	AfterMixer1     = 2
	BeforeLastMixer = 3
	AtTheEnd        = 4
)

// Evolve takes |+…+⟩ through the first operators of a circuit.
func Evolve(c *sim.Circuit, operators int) Register {
	r := make(Register, 1<<c.Cost.N())
	for s := range r {
		r[s] = complex(math.Sqrt(1/float64(len(r))), 0)
	}
	for operator := range operators {
		r.apply(c, operator)
	}
	return r
}

func (r Register) apply(c *sim.Circuit, operator int) {
	layer := c.Layers[operator/2]
	if operator%2 == 0 {
		r.turn(c, layer)
		return
	}
	for qubit := range layer.Alpha {
		r.Mix(layer, qubit)
	}
}

// turn applies a phase step, exp(−iγ(K + Σ δ Z)). Since Z = −s, δ is a field.
func (r Register) turn(c *sim.Circuit, layer sim.Layer) {
	costs, fields := Energies(c.Cost), Energies(ising.Model{H: layer.Delta})
	for s := range r {
		cost := costs[s]
		if c.Shuffle != nil {
			cost = costs[c.Shuffle[s]]
		}
		r[s] *= cmplx.Rect(1, -layer.Gamma*(cost+fields[s]))
	}
}

// Gate is a layer's mixer on one qubit, exp(−iα n·σ).
func Gate(layer sim.Layer, qubit int) [2][2]complex128 {
	sin, cos := math.Sincos(layer.Alpha[qubit])
	stay := complex(cos, -sin*math.Cos(layer.Theta[qubit]))
	cross := -1i * cmplx.Rect(sin*math.Sin(layer.Theta[qubit]), layer.Phi[qubit])
	return [2][2]complex128{{stay, -cmplx.Conj(cross)}, {cross, cmplx.Conj(stay)}}
}

// Mix applies a layer's mixer to one qubit.
func (r Register) Mix(layer sim.Layer, qubit int) {
	g, half := Gate(layer, qubit), 1<<qubit
	for block := 0; block < len(r); block += 2 * half {
		zeros, ones := r[block:block+half], r[block+half:block+2*half]
		for i, zero := range zeros {
			one := ones[i]
			zeros[i] = g[0][0]*zero + g[0][1]*one
			ones[i] = g[1][0]*zero + g[1][1]*one
		}
	}
}

// Chances are those of measuring each state.
func (r Register) Chances() []float64 {
	chances := make([]float64, len(r))
	for state, amplitude := range r {
		chances[state] = Chance(amplitude)
	}
	return chances
}

// Chance is an amplitude's length squared.
func Chance(amplitude complex128) float64 {
	return real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude)
}

// Energies lists the energy of every state, each from the state without its highest 1.
func Energies(model ising.Model) []float64 {
	n := model.N()
	table := make([]float64, 1<<n)
	table[0] = model.Energy(ising.FromIndex(n, 0))
	for i, neighbours := range model.Neighbours() {
		for s := range 1 << i {
			pull := model.H[i]
			for _, other := range neighbours {
				pull += other.Weight * float64(2*(s>>other.Variable&1)-1)
			}
			table[s|1<<i] = table[s] - 2*pull
		}
	}
	return table
}
