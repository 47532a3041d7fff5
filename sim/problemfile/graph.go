package problemfile

import (
	"cmp"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A repeatRule says what an edge means when it is listed again.
type repeatRule int

const (
	directed repeatRule = iota // an edge and its way back count once, and parallel ones add up
	adding
	replacing
	once
)

// edges returns the graph's edges, and the terms that make up their weights.
func (r *reading) edges(kind ising.Kind) (edges []ising.Pair, counted []term) {
	places, from := map[uint64]int{}, []int{} // of an edge in edges, and of its first term in counted
	join := func(t term) {
		place, repeated := places[t.key()]
		switch {
		case !repeated:
			textfile.Limit(int(t.line), "edges", len(edges)+1, ising.MaxCouplings)
			places[t.key()], from = len(edges), append(from, len(counted))
			edges = append(edges, ising.Pair{I: int(min(t.i, t.j)), J: int(max(t.i, t.j)), Weight: t.weight})
			counted = append(counted, t)
		case r.repeats == replacing:
			edges[place].Weight, counted[from[place]] = t.weight, t
			r.tally(int(t.line), "A repeated edge replaced the earlier one, as in networkx")
		case r.repeats == once && edges[place].Weight != t.weight:
			textfile.Fail(int(t.line), "this edge was listed before with the weight %s; give it one weight",
				formatNumber(edges[place].Weight))
		case r.repeats == once:
			r.tally(int(t.line), "Counted an edge once that is listed again or both ways")
		default:
			edges[place].Weight, counted = edges[place].Weight+t.weight, append(counted, t)
			r.tally(int(t.line), "Added the weight of a parallel or repeated edge to the earlier one")
		}
	}
	var backward []term
	for _, t := range r.terms {
		switch {
		case !t.isPair():
			r.tally(int(t.line), "Ignored an edge from a vertex to itself")
		case r.repeats == directed && t.i > t.j:
			backward = append(backward, t)
		default:
			join(t)
		}
	}
	forward, back := len(edges), map[int]float64{}
	for _, t := range backward {
		if place, known := places[t.key()]; known && place < forward {
			back[place] += t.weight
		} else {
			join(t)
		}
	}
	for place, e := range edges[:forward] {
		if weight, mutual := back[place]; mutual && kind == ising.MaxCut && !nearlyEqual(e.Weight, weight) {
			textfile.Fail(0, "the edge between %s and %s weighs %s one way and %s the other, so a cut has no one "+
				"weight for it; make the graph undirected, with the sum of the two or their mean",
				textfile.Quote(r.labels[e.I]), textfile.Quote(r.labels[e.J]), formatNumber(e.Weight),
				formatNumber(weight))
		}
	}
	if r.repeats == directed && len(back) < len(edges) {
		r.note("Ignored the directions of the edges. One that goes both ways counts once.")
	}
	return edges, counted
}

func (r *reading) poseGraph() (def ising.Definition) {
	if !r.graph {
		r.note("Read the pairs as an adjacency matrix.")
	}
	kind, sense := cmp.Or(r.opts.As, r.kind, ising.MaxCut), ising.Maximize
	edges, counted := r.edges(kind)
	var terms []term
	if kind == ising.MaxCut {
		if len(r.weights) > 0 {
			r.note("Ignored the vertex weights, which play no part in a cut.")
		}
		terms = make([]term, 0, 3*len(counted))
		for _, e := range counted {
			terms = append(terms, term{e.i, none, e.line, e.weight}, term{e.j, none, e.line, e.weight},
				term{e.i, e.j, e.line, -2 * e.weight})
		}
		sense = r.senseOf(sense)
	} else if terms = r.setTerms(kind, edges); r.opts.Sense == ising.Minimize {
		textfile.Fail(0, "--minimize does not apply to --as %s, which seeks the largest set; leave it out, "+
			"or add --as maxcut", kind)
	}
	def, _ = objectiveOf(len(r.labels), terms, sense, ising.Binary)
	def.Labels, def.Kind, def.Edges = r.labels, kind, edges
	return def
}

// conflictPenalty is the paper's λ, in units of the heaviest vertex. Anything
// above 1 makes it pay to drop one end of a conflict.
const conflictPenalty = 6

// setTerms are the weights of the chosen vertices, less a penalty for each pair that
// cannot be in an independent set, or a clique, together.
func (r *reading) setTerms(kind ising.Kind, edges []ising.Pair) []term {
	if slices.ContainsFunc(edges, func(e ising.Pair) bool { return e.Weight != 1 }) {
		r.note("Ignored the edge weights, which count only with --as maxcut.")
	}
	var set content
	var heaviest float64
	for i, label := range r.labels {
		weight, given := r.weights[label]
		if !given {
			weight = 1
		}
		set.add(0, i, none, weight)
		heaviest = max(heaviest, math.Abs(weight))
	}
	penalty, n := conflictPenalty*cmp.Or(heaviest, 1), len(r.labels)
	if kind == ising.IndependentSet {
		r.note("Posed as a maximum independent set: each edge inside the set costs %.12g.", penalty)
		for _, e := range edges {
			set.add(0, e.I, e.J, -penalty)
		}
		return set.terms
	}
	r.note("Posed as a maximum clique: each chosen pair with no edge costs %.12g.", penalty)
	if gaps := n*(n-1)/2 - len(edges); gaps > ising.MaxCouplings {
		textfile.Fail(0, "--as clique needs a coupling for each of the %d pairs with no edge, "+
			"which is past the limit of %d; use a smaller graph", gaps, ising.MaxCouplings)
	}
	joined := map[[2]int]bool{}
	for _, e := range edges {
		joined[[2]int{e.I, e.J}] = true
	}
	for i := range n {
		for j := i + 1; j < n; j++ {
			if !joined[[2]int{i, j}] {
				set.add(0, i, j, -penalty)
			}
		}
	}
	return set.terms
}
