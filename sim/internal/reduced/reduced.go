// Package reduced rewrites a two-layer circuit in the form that the engines
// run: phases, real rotations of at most 45°, and flips of the measured bits.
//
// A mixer is Rz·Ry·Rz. Each Rz joins the phase next to it, and the last one
// changes no probability. A rotation beyond 45° is a smaller one followed by Z
// and X, and the X is carried to the end of the circuit.
package reduced

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// Angles are those of one layer of a circuit.
type Angles struct {
	Gamma                    float64
	Alpha, Theta, Phi, Delta []float64
}

// A Layer multiplies each state by exp(−i·Phase.Energy(state)), and then takes
// the amplitudes (x, y) of qubit j's 0 and 1 to (x − t·y, y + t·x)/√(1 + t²),
// where t = Tan[j] lies in [−1, 1].
type Layer struct {
	Phase ising.Model // its couplings are the cost's, in the same order
	Tan   []float64

	// Flip marks the qubits whose measured bit is the inverse of the register's
	// once this layer has run.
	Flip []bool
}

// A Circuit applies two layers to |+…+⟩. Its outcomes are the register's bits
// with those in the second layer's Flip inverted.
type Circuit [2]Layer

// New reduces the circuit that has the given cost and angles.
func New(cost ising.Model, layers [2]Angles) (c Circuit) {
	c.Set(cost, layers)
	return c
}

// Set is [New] in the memory of c's couplings.
func (c *Circuit) Set(cost ising.Model, layers [2]Angles) {
	n := cost.N()
	flipped, owed := make([]bool, n), make([]float64, n)
	for l, angles := range layers {
		sign := func(j int) float64 {
			if flipped[j] {
				return -1
			}
			return 1
		}
		layer := Layer{Phase: scaled(c[l].Phase.J, cost, angles.Gamma), Tan: make([]float64, n), Flip: make([]bool, n)}
		if slices.Contains(flipped, true) {
			for k, p := range cost.J {
				layer.Phase.J[k].Weight *= sign(p.I) * sign(p.J)
			}
		}
		for j := range n {
			m := decompose(angles.Alpha[j], angles.Theta[j], angles.Phi[j])
			layer.Phase.H[j] = sign(j) * wrap(layer.Phase.H[j]+wrap(angles.Gamma*angles.Delta[j])-m.before-owed[j])
			layer.Tan[j] = sign(j) * m.tan
			layer.Flip[j] = flipped[j] != m.flips
			owed[j] = m.after
		}
		c[l], flipped = layer, layer.Flip
	}
}

// Scaled returns the cost times gamma, with each coefficient as an angle in [−π, π].
func Scaled(cost ising.Model, gamma float64) ising.Model { return scaled(nil, cost, gamma) }

func scaled(room []ising.Pair, cost ising.Model, gamma float64) ising.Model {
	phase := ising.Model{H: make([]float64, cost.N()), J: slices.Grow(room[:0], len(cost.J))[:len(cost.J)]}
	for j, h := range cost.H {
		phase.H[j] = wrap(gamma * h)
	}
	for k, p := range cost.J {
		p.Weight = wrap(gamma * p.Weight)
		phase.J[k] = p
	}
	return phase
}

// wrap brings an angle into [−π, π], so that sums of angles keep their precision.
func wrap(angle float64) float64 {
	if -math.Pi <= angle && angle <= math.Pi {
		return angle
	}
	return wrapLarge(angle)
}

// wrapLarge is apart so that wrap, which runs for every coupling, is inlined.
func wrapLarge(angle float64) float64 { return math.Atan2(math.Sincos(angle)) }

// A mixer is exp(i·before·Z), a real rotation, X if it flips, and exp(i·after·Z).
type mixer struct {
	before, tan, after float64
	flips              bool
}

// negligible is the tangent below which a rotation is taken to be rounding
// error, such as cos(π/2), whose powers would otherwise become denormal.
const negligible = 1e-12

func decompose(alpha, theta, phi float64) mixer {
	sinAlpha, cosAlpha := math.Sincos(alpha)
	sinTheta, cosTheta := math.Sincos(theta)
	sinPhi, cosPhi := math.Sincos(phi)
	// The unitary's first column.
	stay, stayArg := cmplx.Polar(complex(cosAlpha, -sinAlpha*cosTheta))
	move, moveArg := cmplx.Polar(complex(sinAlpha*sinTheta*sinPhi, -sinAlpha*sinTheta*cosPhi))

	m := mixer{before: (stayArg + moveArg) / 2, after: (stayArg - moveArg) / 2, flips: move > stay}
	if m.flips {
		m.tan = -stay / move
		m.after += math.Pi / 2
	} else {
		m.tan = move / stay
	}
	if math.Abs(m.tan) < negligible {
		m.tan = 0
	}
	return m
}
