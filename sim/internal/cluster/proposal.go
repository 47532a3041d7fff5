package cluster

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// The largest sets that are proposed.
const (
	mostFlips        = 48
	mostSplit        = 18 // as singles and pairs,
	mostSplitInBurst = 12 // or if bursts can give the larger ones
)

// singleFloor is the share of the mean one-flip weight that every qubit gets on
// top of its own. A flip whose own term cancels can still occur beside others.
const singleFloor = 0.05

// mostUndone limits the rate of the singles that are added for a strong second phase. Each
// makes the empty set rarer.
const mostUndone = 0.5

// A proposal draws sets of flips as if nothing interfered: singles and pairs
// arrive independently, at rates that are their squared terms. Now and then it
// draws a burst instead.
type proposal struct {
	response response
	weights  []float64 // of each single
	singles  lottery
	burst    burst

	total     float64 // the weight of all draws, those that fail included
	mostSplit int
}

func (p *proposal) load(t *terms) {
	p.response.load(t)
	p.weights, p.singles = resized(p.weights, t.qubits()), p.singles[:0]
	var allUndone float64
	sum := p.response.pairTotal()
	for j := range t.qubit {
		p.weights[j] = t.undone(j)
		sum, allUndone = sum+norm(t.qubit[j].one), allUndone+p.weights[j]
	}
	floor, share := singleFloor*sum/float64(t.qubits()), min(mostUndone/allUndone, 1)
	for j, undone := range p.weights {
		p.weights[j] = norm(t.qubit[j].one) + floor + share*undone
		p.singles.add(p.weights[j])
	}
	p.burst.load(t)
	p.total, p.mostSplit = math.Exp(p.rate())+p.burst.sizes.total(), mostSplit
	if len(p.burst.sizes) > 0 {
		p.mostSplit = mostSplitInBurst
	}
}

// undone is the weight that a single gets for its neighbours with y = 1. They turn the early
// part of its flip, which may undo its cancelling. A pair that has flipped is sure to do so, and
// in a triangle the three ways to have a pair and a single add in phase. That term is fitted to
// steered circuits on cliques, whose triples would be proposed some 30 times too seldom.
func (t *terms) undone(j int) float64 {
	const weakTurn = 0.1 // below which a triangle adds nothing to speak of
	turn := func(arc int) float64 { return norm(t.bonds[arc].turn - 1) }
	strongest, most := 0, weakTurn
	from, to := t.arcs(j)
	for arc := from; arc < to; arc++ {
		if turn(arc) > most {
			strongest, most = arc, turn(arc)
		}
	}
	var triangle float64 // the weakest side of the best one
	if most > weakTurn {
		t.eachBetween(j, int(t.neighbour[strongest]), func(one, other int) {
			triangle = max(triangle, min(turn(one), turn(other)))
		})
	}
	return norm(t.qubit[j].early) * (t.strength[j].second + 2*triangle*triangle)
}

// rate is the mean number of singles and pairs in a draw.
func (p *proposal) rate() float64 { return p.singles.total() + p.response.pairTotal() }

// draw returns a sorted set in the memory of flips, with a probability of its
// weight over the total. It fails if a qubit comes twice, or too many come.
func (p *proposal) draw(flips []int, rng *rand.Rand) (drawn []int, ok bool) {
	most := p.mostSplit
	if len(p.burst.sizes) > 0 && rng.Float64()*p.total < p.burst.sizes.total() {
		flips, most = p.burst.draw(flips[:0], rng), mostFlips
	} else {
		flips = p.arrivals(flips[:0], rng)
	}
	slices.Sort(flips)
	distinct := slices.Compact(flips)
	return distinct, len(distinct) == len(flips) && len(flips) <= most
}

// arrivals appends singles and pairs.
func (p *proposal) arrivals(flips []int, rng *rand.Rand) []int {
	rate := p.rate()
	for arrival := rng.ExpFloat64(); arrival < rate; arrival += rng.ExpFloat64() {
		if rng.Float64()*rate < p.singles.total() {
			flips = append(flips, p.singles.draw(rng))
			continue
		}
		j, k := p.response.drawPair(rng)
		flips = append(flips, j, k)
	}
	return flips
}

// A splitSum adds up, over all ways to split a set into singles and pairs, the
// product of their weights: a loop hafnian.
type splitSum struct {
	weights [mostSplit][mostSplit]float64 // [a][b] for b < a, and the singles on the diagonal
	known   map[uint32]float64            // the sums of large subsets
}

// weight returns the proposal's weight for a set of at most mostFlips.
func (s *splitSum) weight(p *proposal, flips []int) float64 {
	if len(flips) > p.mostSplit {
		return p.burst.weight(flips)
	}
	for a, j := range flips {
		s.weights[a][a] = p.weights[j]
		for b, k := range flips[:a] {
			s.weights[a][b] = p.response.pairWeight(j, k)
		}
	}
	if len(s.known) > 0 {
		clear(s.known)
	}
	return s.sum(1<<len(flips)-1) + p.burst.weight(flips)
}

func (s *splitSum) sum(subset uint32) float64 {
	const worthKeeping = 7 // members
	members, first, last := bits.OnesCount32(subset), bits.TrailingZeros32(subset), bits.Len32(subset)-1
	switch members {
	case 0:
		return 1
	case 1:
		return s.weights[last][last]
	case 2:
		return s.weights[last][last]*s.weights[first][first] + s.weights[last][first]
	case 3:
		middle := bits.TrailingZeros32(subset & (subset - 1))
		a, b, c := &s.weights[first], &s.weights[middle], &s.weights[last]
		return c[last]*(b[middle]*a[first]+b[first]) + c[middle]*a[first] + c[first]*b[middle]
	}
	large := members >= worthKeeping
	if large {
		if sum, ok := s.known[subset]; ok {
			return sum
		}
	}
	rest := subset &^ (1 << last)
	sum := s.weights[last][last] * s.sum(rest)
	for partners := rest; partners != 0; partners &= partners - 1 {
		partner := bits.TrailingZeros32(partners)
		if weight := s.weights[last][partner]; weight > 0 {
			sum += weight * s.sum(rest&^(1<<partner))
		}
	}
	if large {
		s.known[subset] = sum
	}
	return sum
}
