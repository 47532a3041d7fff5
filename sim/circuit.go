package sim

import (
	"context"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Layer is the phase exp(−iγ(K + Σ δ Z)) followed by the mixer exp(−iα n·σ)
// on each qubit, where the axis n has polar angle θ and azimuth φ. Angles are
// radians, and each slice has one for each qubit. Z is +1 on bit 0.
type Layer struct {
	Gamma float64   `json:"gamma"`
	Alpha []float64 `json:"alpha"`
	Theta []float64 `json:"theta"`
	Phi   []float64 `json:"phi"`
	Delta []float64 `json:"delta"`
}

// A Circuit applies two layers to |+…+⟩ and measures every qubit.
type Circuit struct {
	Cost   ising.Model // the normalised cost K
	Layers [2]Layer

	// Shuffle, if not nil, is a permutation of all 2^n state indices: the state
	// with index s takes the cost of state Shuffle[s]. Such a cost is not
	// quadratic, so only the state vector can run it, and it has no file form.
	Shuffle []uint32

	// Note, if any, says what kind of circuit this is, in a comment of its OpenQASM.
	Note string
}

// reduce puts c in the form that both engines run.
func (c *Circuit) reduce() reduced.Circuit { return reduced.New(c.Cost, c.angles()) }

func (c *Circuit) angles() [2]reduced.Angles {
	return [2]reduced.Angles{reduced.Angles(c.Layers[0]), reduced.Angles(c.Layers[1])}
}

// A Count says how many shots gave one bitstring.
type Count struct {
	Bits  ising.Bits
	Shots int
}

// A Sampler measures circuits: a [Simulator], or a device.
type Sampler interface {
	// Sample measures c the given number of times and returns the distinct
	// outcomes in bitstring order.
	Sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error)
}
