package cluster

import (
	"math/rand/v2"
	"slices"
)

// shortPaths is the response along paths of one or two couplings, and along the
// collective mode. Its time and memory are linear in the couplings, as it finds a
// path only when asked.
type shortPaths struct {
	*terms
	links   []complex128 // for each arc
	weights []float64    // for each arc, about its squared two-flip term
	running []float64    // a lottery over each qubit's arcs

	ends    lottery // over the qubits, for one end of a coupling
	centres lottery // and for the middle of two
}

func (p *shortPaths) load(t *terms) {
	p.terms = t
	arcs := len(t.neighbour)
	p.links, p.weights, p.running = resized(p.links, arcs), resized(p.weights, arcs), resized(p.running, arcs)
	p.ends, p.centres = p.ends[:0], p.centres[:0]
	for j, q := range t.qubit {
		var sum float64
		from, to := t.arcs(j)
		for arc := from; arc < to; arc++ {
			k := int(t.neighbour[arc])
			if k < j {
				p.links[arc], p.weights[arc] = p.links[t.reverse[arc]], p.weights[t.reverse[arc]]
			} else {
				p.links[arc] = t.link(arc)
				p.weights[arc] = norm(p.links[arc]*q.slope*t.qubit[k].slope) + t.secondPhaseWeight(j, arc)
			}
			sum += p.weights[arc]
			p.running[arc] = sum
		}
		// Either order gives the same pair.
		p.ends.add(sum / 2)
		p.centres.add(sum * sum / 2)
	}
}

func (p *shortPaths) indirect(group []int, into *couplings) {
	step := complex(0, p.mode.eigenvalue) * p.modeVarianceOutside(group)
	longer := step * step * p.modeResponse(group) // three couplings and more
	for a, j := range group {
		for b, k := range group[:a] {
			sum := longer * complex(p.mode.shape[j]*p.mode.shape[k], 0)
			p.eachBetween(j, k, func(one, other int) {
				between := int(p.neighbour[one])
				if !slices.Contains(group, between) {
					sum += p.links[one] * p.qubit[between].variance * p.links[other]
				}
			})
			into.between[a][b] = sum
		}
	}
}

func (p *shortPaths) pairWeight(j, k int) (weight float64) {
	if arc, ok := p.arc(j, k); ok {
		weight = p.weights[arc]
	}
	p.eachBetween(j, k, func(one, other int) { weight += p.weights[one] * p.weights[other] })
	return weight
}

func (p *shortPaths) pairTotal() float64 { return p.ends.total() + p.centres.total() }

func (p *shortPaths) drawPair(rng *rand.Rand) (j, k int) {
	if rng.Float64()*p.pairTotal() < p.centres.total() {
		centre := p.centres.draw(rng)
		return p.drawNeighbour(centre, rng), p.drawNeighbour(centre, rng)
	}
	j = p.ends.draw(rng)
	return j, p.drawNeighbour(j, rng)
}

func (p *shortPaths) drawNeighbour(j int, rng *rand.Rand) int {
	from, to := p.arcs(j)
	return int(p.neighbour[from+lottery(p.running[from:to]).draw(rng)])
}
