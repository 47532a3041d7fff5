package lightcone

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// A stage is how far a qubit has come.
type stage uint8

const (
	outside stage = iota // not yet in the register, or measured and gone
	added                // in the register, before its first mixer
	mixed                // in the register, between its mixers
)

// A member is a qubit in the register.
type member struct {
	vertex int32
	stage  stage
}

// A cone is the register after some measurements. Its members say all that a
// search needs: an outside neighbour of an added qubit has yet to come, and one
// of a mixed qubit has gone.
type cone struct {
	members  []member
	measured uint64 // a hash of the set of measured qubits
	cost     int64
	last     int32 // its latest measurement, in the search's trail
}

// A move is one more measurement on a cone of the beam.
type move struct {
	cone, vertex int32
	cost, score  int64
}

// A footprint is one measurement on the trail that leads back to a cone's first.
type footprint struct {
	vertex, previous int32
}

// An orderSearch looks for a cheap measuring order. Costs are integers, so that
// every machine finds the same one.
type orderSearch struct {
	graph *graph
	keys  []uint64 // a random word for each vertex, to hash sets of them

	stages        []stage // of the cone being examined
	mixes, joined []int32 // the qubits that the latest reach mixed and added
	moves         []move
	trail         []footprint
	seen          map[uint64]bool
}

func newOrderSearch(g *graph) *orderSearch {
	s := &orderSearch{
		graph:  g,
		keys:   make([]uint64, g.vertices()),
		stages: make([]stage, g.vertices()),
		seen:   map[uint64]bool{},
	}
	source := rand.NewPCG(1, 1)
	for v := range s.keys {
		s.keys[v] = source.Uint64()
	}
	return s
}

// branches estimates how many different prefixes 100 shots have once done of n
// qubits are measured. A well-tuned search sees about 40 distinct outcomes.
func branches(done, n int) int64 { return int64(2 + 48*done/n) }

// order runs a beam search of the given breadth in each component. It reports
// false if it finds no order within MaxWidth.
func (s *orderSearch) order(components [][]int32, breadth int) (order []int32, cost int64, ok bool) {
	for _, component := range components {
		best, ok := s.search(component, len(order), breadth)
		if !ok {
			return nil, 0, false
		}
		start := len(order)
		for at := best.last; at >= 0; at = s.trail[at].previous {
			order = append(order, s.trail[at].vertex)
		}
		slices.Reverse(order[start:])
		cost += best.cost
	}
	return order, cost, true
}

// search returns the cheapest cone that it finds to have measured a whole
// component, given how many qubits of others come before.
func (s *orderSearch) search(component []int32, before, breadth int) (cone, bool) {
	s.trail = s.trail[:0]
	var beam, spent []cone
	for _, v := range component[:min(len(component), 4*breadth)] {
		beam = append(beam, cone{members: []member{{v, added}}, last: -1})
	}
	for done := range component {
		s.moves = s.moves[:0]
		for i := range beam {
			s.propose(int32(i), &beam[i], branches(before+done, s.graph.vertices()))
		}
		if len(s.moves) == 0 {
			return cone{}, false
		}
		beam, spent = s.advance(beam, spent[:0], breadth), beam
	}
	return beam[0], true
}

// propose lists the moves from a cone. One that adds no qubit cannot make any
// later register wider, so it is then the only move.
func (s *orderSearch) propose(index int32, c *cone, weight int64) {
	s.enter(c)
	defer s.leave(c)
	first := len(s.moves)
	for _, m := range c.members {
		s.reach(m.vertex)
		s.retreat()
		width := len(c.members) + len(s.joined) - 1
		if width > MaxWidth {
			continue
		}
		cost := c.cost + weight*int64(1+len(s.mixes))<<width
		next := move{index, m.vertex, cost, cost + weight<<width}
		if len(s.joined) == 0 {
			s.moves = append(s.moves[:first], next)
			return
		}
		s.moves = append(s.moves, next)
	}
}

// advance makes the best moves that lead to different cones, reusing next.
func (s *orderSearch) advance(beam, next []cone, breadth int) []cone {
	slices.SortFunc(s.moves, func(a, b move) int {
		if a.score != b.score {
			return cmp.Compare(a.score, b.score)
		}
		return cmp.Or(cmp.Compare(a.cone, b.cone), cmp.Compare(a.vertex, b.vertex))
	})
	clear(s.seen)
	for _, m := range s.moves {
		from := &beam[m.cone]
		measured := from.measured ^ s.keys[m.vertex]
		if s.seen[measured] {
			continue
		}
		s.seen[measured] = true
		next = slices.Grow(next, 1)[:len(next)+1]
		to := &next[len(next)-1]
		*to = cone{s.after(from, m.vertex, to.members[:0]), measured, m.cost, int32(len(s.trail))}
		s.trail = append(s.trail, footprint{m.vertex, from.last})
		if len(next) == breadth {
			break
		}
	}
	return next
}

// after appends to members those of c once v is measured.
func (s *orderSearch) after(c *cone, v int32, members []member) []member {
	s.enter(c)
	s.reach(v)
	for _, m := range c.members {
		if m.vertex != v {
			members = append(members, member{m.vertex, s.stages[m.vertex]})
		}
	}
	for _, u := range s.joined {
		members = append(members, member{u, s.stages[u]})
	}
	s.retreat()
	s.leave(c)
	return members
}

func (s *orderSearch) enter(c *cone) {
	for _, m := range c.members {
		s.stages[m.vertex] = m.stage
	}
}

func (s *orderSearch) leave(c *cone) {
	for _, m := range c.members {
		s.stages[m.vertex] = outside
	}
}

// reach mixes and adds what the measurement of the member v needs.
func (s *orderSearch) reach(v int32) {
	s.mixes, s.joined = s.mixes[:0], s.joined[:0]
	if s.stages[v] == added {
		s.mix(v)
	}
	for _, l := range s.graph.links[v] {
		if s.stages[l.to] == added {
			s.mix(l.to)
		}
	}
}

func (s *orderSearch) mix(v int32) {
	s.stages[v] = mixed
	s.mixes = append(s.mixes, v)
	for _, l := range s.graph.links[v] {
		if s.stages[l.to] == outside {
			s.stages[l.to] = added
			s.joined = append(s.joined, l.to)
		}
	}
}

// retreat undoes the latest reach.
func (s *orderSearch) retreat() {
	for _, v := range s.mixes {
		s.stages[v] = added
	}
	for _, v := range s.joined {
		s.stages[v] = outside
	}
}
