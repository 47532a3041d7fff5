// Package statevec simulates a reduced circuit on a full state vector.
package statevec

import (
	"context"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Job is one circuit to run.
type Job struct {
	Circuit  reduced.Circuit
	Shuffle  *Shuffle // nil for a quadratic cost
	Progress func(done float64)
}

// A Shuffle adds the phase exp(−i·Gamma[layer]·Cost(Source[state])) to each layer.
type Shuffle struct {
	Cost   ising.Model
	Gamma  [2]float64
	Source []uint32
}

// An Engine runs circuits of one size, one at a time.
type Engine struct{ state []complex64 }

// Bytes returns the memory that an Engine needs.
func Bytes(n, threads int) uint64 { return 8 << n }

// New allocates an Engine for n qubits.
func New(n, threads int) (*Engine, error) { return &Engine{make([]complex64, 1<<n)}, nil }

// Close releases the memory.
func (e *Engine) Close() { e.state = nil }

func energy(m ising.Model, s int) (e float64) {
	for _, p := range m.J {
		e -= p.Weight * float64(1-2*((s>>p.I^s>>p.J)&1))
	}
	for j, h := range m.H {
		e -= h * float64(2*(s>>j&1)-1)
	}
	return e
}

// Probabilities writes the probability of every outcome to p.
func (e *Engine) Probabilities(ctx context.Context, job Job, p []float32) error {
	for s := range e.state {
		e.state[s] = complex(float32(1/math.Sqrt(float64(len(p)))), 0)
	}
	flips := 0
	for l, layer := range job.Circuit {
		around := layer.Phase.Neighbours()
		angle, s := energy(layer.Phase, 0), 0
		for k := range e.state {
			if k > 0 {
				j := bits.TrailingZeros(uint(k))
				field := layer.Phase.H[j]
				for _, a := range around[j] {
					field += a.Weight * float64(2*(s>>a.Variable&1)-1)
				}
				angle += 2 * field * float64(2*(s>>j&1)-1)
				s ^= 1 << j
			}
			total := angle
			if sh := job.Shuffle; sh != nil {
				total += sh.Gamma[l] * energy(sh.Cost, int(sh.Source[s^flips]))
			}
			e.state[s] *= complex64(cmplx.Rect(1, -total))
		}
		flips = 0
		for j, t := range layer.Tan {
			if err := ctx.Err(); err != nil {
				return err
			}
			if layer.Flip[j] {
				flips |= 1 << j
			}
			c, s := float32(1/math.Hypot(1, t)), float32(t/math.Hypot(1, t))
			for base := 0; base < len(p); base += 2 << j {
				for i := base; i < base+1<<j; i++ {
					x, y := e.state[i], e.state[i+1<<j]
					e.state[i] = complex(c*real(x)-s*real(y), c*imag(x)-s*imag(y))
					e.state[i+1<<j] = complex(c*real(y)+s*real(x), c*imag(y)+s*imag(x))
				}
			}
		}
		job.Progress(float64(l+1) / 2)
	}
	for s, a := range e.state {
		p[s^flips] = real(a)*real(a) + imag(a)*imag(a)
	}
	return nil
}

// ProbabilitiesOf returns the probabilities of the outcomes with the given indices.
func (e *Engine) ProbabilitiesOf(ctx context.Context, job Job, states []uint64) ([]float64, error) {
	p, chosen := make([]float32, len(e.state)), make([]float64, len(states))
	err := e.Probabilities(ctx, job, p)
	for i, s := range states {
		chosen[i] = float64(p[s])
	}
	return chosen, err
}

// A Count says how many shots gave the outcome with an index.
type Count struct {
	Index uint64
	Shots int
}

// Sample measures the circuit the given number of times.
func (e *Engine) Sample(ctx context.Context, job Job, shots int, rng *rand.Rand) ([]Count, error) {
	p := make([]float32, len(e.state))
	if err := e.Probabilities(ctx, job, p); err != nil {
		return nil, err
	}
	var left, sum float64
	for _, q := range p {
		left += float64(q)
	}
	next := func(u float64) float64 { return left - (left-u)*math.Pow(rng.Float64(), 1/float64(shots)) }
	var counts []Count
	u := next(0)
	for s, q := range p {
		sum += float64(q)
		k := 0
		for ; shots > 0 && u < sum; u = next(u) {
			k++
			shots--
		}
		if k > 0 {
			counts = append(counts, Count{uint64(s), k})
		}
	}
	return counts, nil
}
