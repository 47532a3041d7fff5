package analysis

import (
	"math"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Exposure is what a series of circuits offered one state, as in the paper's
// Supplementary Notes 3, 5 and 6. The zero value is that of no circuits.
type Exposure struct {
	circuits int
	sum, max float64
	missed   float64 // the logarithm of the chance that no shot gave the state
}

// With returns the exposure after one more circuit, which gave the state the
// probability p. A circuit whose seed it was counts as 0 in Mean and Max.
func (e Exposure) With(r *search.Record, state ising.Bits, p float64) Exposure {
	e.circuits++
	e.missed += float64(r.Outcome.Shots) * math.Log1p(-min(p, 1))
	if state != r.Seed.Bits {
		e.sum, e.max = e.sum+p, max(e.max, p)
	}
	return e
}

// Mean returns the state's seed-excluded probability, averaged over the circuits.
func (e Exposure) Mean() float64 { return e.sum / float64(max(e.circuits, 1)) }

// Max returns its largest seed-excluded probability in any one circuit.
func (e Exposure) Max() float64 { return e.max }

// Detection returns P_D = 1 − Π (1 − p)^shots, the chance that some shot gave it.
func (e Exposure) Detection() float64 { return math.Abs(math.Expm1(e.missed)) }
