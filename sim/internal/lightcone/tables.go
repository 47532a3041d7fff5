package lightcone

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
)

// A matrix holds the values of a factor, by its variables a and b.
type matrix [2][2]complex128

// A circuit's matrices are listed a layer at a time: the mixers, then the phases.
func (g *graph) sources() int { return 2 * (g.vertices() + g.edges) }

func (g *graph) mixerSource(layer, qubit int) int32 {
	return int32(layer*(g.vertices()+g.edges) + qubit)
}

func (g *graph) phaseSource(layer, edge int) int32 {
	return g.mixerSource(layer, g.vertices()+edge)
}

// fillMatrices evaluates the factors of one layer.
func (g *graph) fillMatrices(matrices []matrix, l int, layer reduced.Layer) error {
	for qubit, tan := range layer.Tan {
		one := cmplx.Rect(1/math.Sqrt(1+tan*tan), layer.Phase.H[qubit])
		zero, t := cmplx.Conj(one), complex(tan, 0)
		matrices[g.mixerSource(l, qubit)] = matrix{{zero, t * zero}, {-t * one, one}}
	}
	angles := make([]float64, g.edges)
	for _, c := range layer.Phase.J {
		if edge, ok := g.edge(c.I, c.J); ok {
			angles[edge] += c.Weight
		} else if c.Weight != 0 {
			return fmt.Errorf("the circuit couples qubits %d and %d, but the simulator's graph does not; make a simulator for this circuit's graph", c.I, c.J)
		}
	}
	for edge, angle := range angles {
		same := cmplx.Rect(1, angle)
		differ := cmplx.Conj(same)
		matrices[g.phaseSource(l, edge)] = matrix{{same, differ}, {differ, same}}
	}
	return nil
}

// likelier returns the outcome that a qubit would favour without its couplings.
// A wrong guess costs one pass and changes no probability.
func likelier(first, second *matrix) int {
	var zero complex128
	for between := range 2 {
		zero += (first[0][between] + first[1][between]) * second[between][0]
	}
	if real(zero)*real(zero)+imag(zero)*imag(zero) >= 1 {
		return 0
	}
	return 1
}

// A tensor is room for the product of a pass's factors, and then empty cells.
type tensor [2 * emptyCell]complex128

// multiply fills t with the product of the factors, a variable at a time, and
// sums over the hidden ones.
func (t *tensor) multiply(p *pass, matrices []matrix) {
	t[0] = complex(p.weight, 0)
	for bit := range uint8(p.visible + p.hidden) {
		low, high := t[:1<<bit], t[1<<bit:2<<bit]
		copy(high, low)
		for _, f := range p.factors {
			if max(f.a, f.b) != bit {
				continue
			}
			m := matrices[f.source]
			if f.a == bit {
				m[0][1], m[1][0] = m[1][0], m[0][1]
			}
			other := min(f.a, f.b) & 15
			for i := range low {
				values := &m[i>>other&1]
				low[i] *= values[0]
				high[i] *= values[1]
			}
		}
	}
	for size := 1 << (p.visible + p.hidden - 1); size >= 1<<p.visible; size /= 2 {
		for i, value := range t[size : 2*size] {
			t[i] += value
		}
	}
}

// spread copies the tensor to the tables of a pass, one outcome after the other.
func (t *tensor) spread(p *pass, tables []kernel.Chunk) {
	var starts [emptyCell]uint16
	count := 1
	double := func(stride int) {
		for i, start := range starts[:count] {
			starts[count+i] = start + uint16(stride)
		}
		count *= 2
	}
	for _, stride := range p.controls {
		double(stride)
	}
	if p.qubit != noQubit {
		double(1 << (p.visible - 1))
	}
	for r, start := range starts[:count] {
		for k := range p.cells {
			to := &tables[r*len(p.cells)+k]
			for lane, cell := range &p.cells[k] {
				value := t[(start+cell)%uint16(len(t))]
				to.Re[lane], to.Im[lane] = float32(real(value)), float32(imag(value))
			}
		}
	}
}
