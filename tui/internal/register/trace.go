package register

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// MostQubits is the size up to which Trace follows every amplitude. BenchmarkTrace shows what that costs.
const MostQubits = 22

const listed = 64 // strings of a snapshot

// A Snapshot is what can be said exactly of the state after an operator.
type Snapshot struct {
	Bloch     []r3.Vec    // of each qubit, with z = 1 for a sure 0; nil if not known
	Likeliest []Amplitude // in falling order; nil if not known
}

// An Amplitude is that of one string.
type Amplitude struct {
	Bits  ising.Bits
	Value complex128
}

// Trace returns the state after each of a circuit's operators. Past [MostQubits] it has only the Bloch
// vectors of layer 1, which have a closed form.
func Trace(ctx context.Context, c *sim.Circuit) (after [AtTheEnd]Snapshot, err error) {
	n := c.Cost.N()
	if n > MostQubits {
		if c.Shuffle == nil {
			after[0].Bloch, after[1].Bloch = firstLayer(c)
		}
		return after, nil
	}
	r := Evolve(c, 0)
	var states []int
	for operator := range after {
		if err := ctx.Err(); err != nil {
			return after, err
		}
		// A phase step changes no chance, so the list keeps its order where rounding would break ties anew.
		if operator == 0 {
			states = r.likeliest()
		}
		if r.apply(c, operator); operator%2 == 1 {
			states = r.likeliest()
		}
		for _, s := range states {
			after[operator].Likeliest = append(after[operator].Likeliest,
				Amplitude{ising.FromIndex(n, uint64(s)), r[s]})
		}
		for qubit := range n {
			after[operator].Bloch = append(after[operator].Bloch, r.bloch(qubit))
		}
	}
	return after, nil
}

func (r Register) likeliest() (states []int) {
	floor := 1e-12 // below which a chance is rounding error
	for s, amplitude := range r {
		if Chance(amplitude) <= floor {
			continue
		}
		at, _ := slices.BinarySearchFunc(states, s, func(a, b int) int {
			return cmp.Or(cmp.Compare(Chance(r[b]), Chance(r[a])), a-b)
		})
		if states = slices.Insert(states, at, s); len(states) > listed {
			floor, states = Chance(r[states[listed]]), states[:listed]
		}
	}
	return states
}

func (r Register) bloch(qubit int) r3.Vec {
	var across complex128
	var z float64
	half := 1 << qubit
	for block := 0; block < len(r); block += 2 * half {
		for s := block; s < block+half; s++ {
			across += cmplx.Conj(r[s]) * r[s+half]
			z += Chance(r[s]) - Chance(r[s+half])
		}
	}
	return r3.Vec{X: 2 * real(across), Y: 2 * imag(across), Z: z}
}

// firstLayer needs no amplitudes. In |+…+⟩ a qubit's neighbours are fair coins, so its field turns it about z
// and each coupling shrinks it by cos 2γJ. The mixer then turns it by 2α about its axis.
func firstLayer(c *sim.Circuit) (turned, mixed []r3.Vec) {
	layer := c.Layers[0]
	for qubit, neighbours := range c.Cost.Neighbours() {
		length := 1.0
		for _, other := range neighbours {
			length *= math.Cos(2 * layer.Gamma * other.Weight)
		}
		y, x := math.Sincos(2 * layer.Gamma * (c.Cost.H[qubit] + layer.Delta[qubit]))
		vector := r3.Vec{X: length * x, Y: length * y}
		flat := cmplx.Rect(math.Sin(layer.Theta[qubit]), layer.Phi[qubit])
		axis := r3.Vec{X: real(flat), Y: imag(flat), Z: math.Cos(layer.Theta[qubit])}
		turned, mixed = append(turned, vector), append(mixed, r3.Rotate(vector, 2*layer.Alpha[qubit], axis))
	}
	return turned, mixed
}
