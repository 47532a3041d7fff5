package cluster

import (
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// allPaths is the whole linear response of the beliefs: every covariance, from
// the inverse of one matrix.
type allPaths struct {
	precision  triangle     // the inverse of the covariances
	covariance wideTriangle // negated, as invert leaves it
	weights    []float64
	pairs      lottery // over weights, which is laid out as a triangle
}

func (p *allPaths) load(t *terms) {
	n := t.qubits()
	p.precision, p.weights = zeroed(p.precision, rowStart(n)), zeroed(p.weights, rowStart(n))
	diagonal := make([]complex128, n)
	for j := range n {
		q, row := &t.qubit[j], rowStart(j)
		own := inverse(q.variance)
		from, to := t.arcs(j)
		for arc := from; arc < to && int(t.neighbour[arc]) < j; arc++ {
			k := int(t.neighbour[arc])
			link := t.link(arc)
			near, far := link*q.variance, link*t.qubit[k].variance
			direct := link * inverse(1-near*far)
			own, diagonal[k] = own+direct*far, diagonal[k]+direct*near
			p.precision[row+k], p.weights[row+k] = -direct, t.secondPhaseWeight(j, arc)
		}
		diagonal[j] = own
	}
	for j, value := range diagonal {
		p.precision[place(j, j)] = value
	}
	p.covariance.invert(p.precision, n, t.kernels)

	gains := make([]float64, n)
	p.pairs = resized(p.pairs, rowStart(n))
	var sum float64
	for j := range n {
		gains[j] = norm(t.qubit[j].slope) / norm(t.qubit[j].variance)
		weights, pairs, row := p.weights[rowStart(j):], p.pairs[rowStart(j):], p.covariance.rows[j]
		for k, gain := range gains[:j] {
			weights[k] += gains[j] * gain * norm(row[k/kernel.OctetLanes].At(k))
			sum += weights[k]
			pairs[k] = sum
		}
		pairs[j] = sum
	}
}

// indirect inverts the group's own covariances. That gives all of the coupling
// between two members, from which it takes the direct part.
func (p *allPaths) indirect(group []int, into *couplings) {
	own := triangle(into.cells[:0])
	for a, j := range group {
		for _, k := range group[:a+1] {
			own = append(own, -p.covariance.at(j, k))
		}
	}
	own.invert(into.column[:len(group)])
	for a, j := range group {
		for b, k := range group[:a] {
			into.between[a][b] = own[rowStart(a)+b] + p.precision[place(j, k)]
		}
	}
}

func (p *allPaths) pairWeight(j, k int) float64 { return p.weights[place(j, k)] }

func (p *allPaths) pairTotal() float64 { return p.pairs.total() }

func (p *allPaths) drawPair(rng *rand.Rand) (j, k int) {
	at := p.pairs.draw(rng)
	j = int((math.Sqrt(float64(8*at+1)) - 1) / 2)
	return j, at - rowStart(j)
}
