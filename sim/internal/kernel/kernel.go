// Package kernel holds the inner loops of the engines, once for each
// instruction set. The portable [Set] is the definition of each. AVX2 and
// AVX-512 do the same operations in the same order, so they agree to the bit.
package kernel

import (
	"fmt"
	"os"
	"strings"
	"sync"
)

// A chunk spans this many qubits, and so holds this many amplitudes.
const (
	LaneBits = 4
	Lanes    = 1 << LaneBits
)

// MaxFused is the most qubits that one pass over memory rotates.
const MaxFused = 3

// A Chunk is the amplitudes of the states that differ in the lowest four qubits.
type Chunk struct{ Re, Im [Lanes]float32 }

// At returns amplitude i of a run of chunks.
func At(chunks []Chunk, i int) complex64 {
	c := &chunks[i>>LaneBits]
	return complex(c.Re[i&(Lanes-1)], c.Im[i&(Lanes-1)])
}

// A Turn rotates the four qubits within a chunk. For each, it holds what share
// of its partner every lane gains. The zero Turn changes nothing.
type Turn [LaneBits][Lanes]float32

// NewTurn returns the Turn with the first four tangents.
func NewTurn(tan []float32) (turn Turn) {
	for q := range turn {
		for lane := range Lanes {
			turn[q][lane] = tan[q] * float32(2*(lane>>q&1)-1)
		}
	}
	return turn
}

// A Phase is the chunks Table[i]·Lanes·At(Scalars, i), multiplied lane by lane.
type Phase struct {
	Table   []Chunk
	Lanes   *Chunk
	Scalars []Chunk
}

// An Outlet is a place for chunks, in pieces that start Pitch chunks apart. The
// zero Outlet takes none.
type Outlet struct {
	To           []Chunk
	Piece, Pitch int

	// Stream allows stores that bypass the cache. To must then be aligned to 64
	// bytes, and another thread may read it only after an atomic operation here.
	Stream bool
}

// Copy writes src to the outlet.
func (o Outlet) Copy(src []Chunk) {
	for i := 0; o.To != nil && i*o.Piece < len(src); i++ {
		copy(o.To[i*o.Pitch:], src[i*o.Piece:min((i+1)*o.Piece, len(src))])
	}
}

// A kernel prefetches one chunk for this many that it works on.
const (
	MultiplyAhead = 2
	RotateAhead   = 8
)

// A Set is the kernels in one instruction set. To rotate a qubit by a tangent t
// is to take each pair of amplitudes (x, y) to (x − t·y, y + t·x). Lengths are
// powers of two.
type Set interface {
	// Name is the value of QIPS_KERNELS that selects the Set.
	Name() string

	// Generate fills dst with the phase, and turns each chunk. It first saves
	// what dst held in the outlet, so that the stores overlap the arithmetic.
	Generate(dst []Chunk, phase Phase, turn *Turn, outlet Outlet)

	// Multiply multiplies data by the phase. Meanwhile it may prefetch ahead,
	// which is a [MultiplyAhead]-th as long.
	Multiply(data []Chunk, phase Phase, ahead []Chunk)

	// Rotate rotates from one to [MaxFused] neighbouring qubits, lowest first.
	// The lowest pairs chunks that are leg apart. Meanwhile it may prefetch ahead,
	// which is a [RotateAhead]-th as long.
	Rotate(data []Chunk, leg int, tan []float32, ahead []Chunk)

	// Norms divides src into len(dst) equal runs and writes their squared norms.
	Norms(dst []float32, src []Chunk)

	// Square turns each chunk, and writes the squared modulus of each amplitude.
	Square(dst []float32, src []Chunk, turn *Turn)

	// Contract writes the chunks of c times scale, however many they are, and
	// returns their squared norm.
	Contract(dst, src, table []Chunk, c *Contraction, scale float32) float32

	// Octets returns the cluster engine's kernels.
	Octets() Octets
}

// A Scaler is a [Set] for processors that can add while they multiply.
type Scaler interface {
	// RotateScaled is Rotate for amplitudes that have been multiplied by the tangent
	// of each qubit that is 1. It takes the squared tangents, and each pair (x, y) to
	// (x − y, y + t²·x), which is half the multiplications.
	RotateScaled(data []Chunk, leg int, squares []float32, ahead []Chunk)
}

// Supported lists the sets that this processor runs, fastest first.
func Supported() []Set { return append(vectorSets(), portable{}) }

// Active returns the set that the environment variable QIPS_KERNELS names, or
// else the fastest. If it names no supported set, there is an error too.
func Active() (Set, error) { return active() }

var active = sync.OnceValues(func() (Set, error) { return named(os.Getenv("QIPS_KERNELS")) })

func named(name string) (Set, error) {
	sets := Supported()
	var names []string
	for _, set := range sets {
		if name == "" || strings.EqualFold(name, set.Name()) {
			return set, nil
		}
		names = append(names, set.Name())
	}
	return sets[0], fmt.Errorf("QIPS_KERNELS is %q, but the kernels that run here are %s; choose one, or unset it", name, strings.Join(names, ", "))
}
