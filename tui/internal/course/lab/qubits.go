package lab

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// A Qubit is the amplitudes of 0 and 1.
type Qubit [2]complex128

// Tilted is the qubit at an angle, in degrees, from the top of the Bloch circle.
func Tilted(degrees float64) Qubit {
	sin, cos := math.Sincos(radians(degrees) / 2)
	return Qubit{complex(cos, 0), complex(sin, 0)}
}

// Turned is |+⟩ with the arrow of 1 turned by so many degrees.
func Turned(degrees float64) Qubit {
	return Qubit{math.Sqrt2 / 2, cmplx.Rect(math.Sqrt2/2, radians(degrees))}
}

// Chance is that of measuring 0 or 1.
func (q Qubit) Chance(outcome int) float64 { return register.Chance(q[outcome]) }

// Length is that of an outcome's arrow.
func (q Qubit) Length(outcome int) float64 { return cmplx.Abs(q[outcome]) }

// A Sum is the two arrows that a mixer adds into one amplitude.
type Sum [2]complex128

// Total is that amplitude.
func (s Sum) Total() complex128 { return s[0] + s[1] }

// Chance is its length squared.
func (s Sum) Chance() float64 { return register.Chance(s.Total()) }

// sumInto is what a mixer adds up for one outcome: first the arrow of one of the qubit's values, which is
// seen to point to the right, and then that of the other.
func sumInto(outcome int, g [2][2]complex128, q Qubit, first int) Sum {
	lead, other := g[outcome][first]*q[first], g[outcome][1-first]*q[1-first]
	view := cmplx.Rect(1, -cmplx.Phase(lead))
	return Sum{lead * view, other * view}
}

// Mixed is a qubit that has passed the search's first mixer.
type Mixed struct{ Zero, One Sum }

// Mix sends a qubit through that mixer.
func Mix(q Qubit) Mixed {
	g := register.Gate(search.Canonical(ising.FromIndex(1, 0))[0], 0)
	return Mixed{sumInto(0, g, q, 0), sumInto(1, g, q, 0)}
}

// A Pair is two qubits and one coupling, after a phase step and the first mixer. Its arrays are in the
// order 00, 10, 01, 11.
type Pair struct {
	Gamma, J float64      // γ is in degrees
	Arrows   []complex128 // between the two
	Chances  []float64
}

// Couple runs that circuit.
func Couple(gamma, j float64) Pair {
	c := &sim.Circuit{
		Cost:   ising.Model{H: []float64{0, 0}, J: []ising.Pair{{I: 0, J: 1, Weight: j}}},
		Layers: search.Canonical(ising.FromIndex(2, 0)),
	}
	c.Layers[0].Gamma = radians(gamma)
	return Pair{gamma, j, register.Evolve(c, register.AfterPhase1), register.Evolve(c, register.AfterMixer1).Chances()}
}

// Into lists the four arrows that the mixers add up for an outcome, in the order 00, 10, 11, 01.
func (p Pair) Into(outcome int) (arrows []complex128) {
	g := register.Gate(search.Canonical(ising.FromIndex(1, 0))[0], 0)
	for _, state := range []int{0b00, 0b01, 0b11, 0b10} {
		// Every arrow also turns by half a circle, which is left out.
		arrows = append(arrows, -g[bit(outcome, 0)][bit(state, 0)]*g[bit(outcome, 1)][bit(state, 1)]*p.Arrows[state])
	}
	return arrows
}

// Angle is γJ, in degrees.
func (p Pair) Angle() float64 { return p.Gamma * p.J }

// Both is the chance that both bits flip.
func (p Pair) Both() float64 { return p.Chances[0b11] }

// One is the chance that just one does.
func (p Pair) One() float64 { return p.Chances[0b01] + p.Chances[0b10] }

// mixOthers applies a mixer to all qubits but one. It returns that one's amplitudes where the others spell a state.
func mixOthers(r register.Register, layer sim.Layer, qubit, state int) Qubit {
	for other := range layer.Alpha {
		if other != qubit {
			r.Mix(layer, other)
		}
	}
	return Qubit{r[state&^(1<<qubit)], r[state|1<<qubit]}
}
