package lightcone

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// A link is one end of an edge.
type link struct {
	to, edge int32
}

// A graph says which qubits are coupled. Repeated couplings share one edge.
type graph struct {
	links [][]link
	edges int
}

// newGraph reports false as soon as one vertex and its neighbours would
// overfill a register, so dense graphs cost next to nothing.
func newGraph(model ising.Model) (*graph, bool) {
	g := &graph{links: make([][]link, model.N())}
	for _, c := range model.J {
		if _, known := g.edge(c.I, c.J); known {
			continue
		}
		if max(len(g.links[c.I]), len(g.links[c.J])) == MaxWidth {
			return nil, false
		}
		g.links[c.I] = append(g.links[c.I], link{int32(c.J), int32(g.edges)})
		g.links[c.J] = append(g.links[c.J], link{int32(c.I), int32(g.edges)})
		g.edges++
	}
	return g, true
}

func (g *graph) vertices() int { return len(g.links) }

// edge returns the number of the edge between i and j, if there is one.
func (g *graph) edge(i, j int) (int, bool) {
	for _, l := range g.links[i] {
		if int(l.to) == j {
			return int(l.edge), true
		}
	}
	return 0, false
}

// components returns the connected components, largest first because few shots
// have parted ways by then. Each lists its vertices from its far end inwards:
// that is where to start on a long, thin graph.
func (g *graph) components() [][]int32 {
	var components [][]int32
	seen := make([]bool, g.vertices())
	for root := range g.links {
		if seen[root] {
			continue
		}
		seen[root] = true
		queue := []int32{int32(root)}
		for next := 0; next < len(queue); next++ {
			for _, l := range g.links[queue[next]] {
				if !seen[l.to] {
					seen[l.to] = true
					queue = append(queue, l.to)
				}
			}
		}
		slices.Reverse(queue)
		components = append(components, queue)
	}
	slices.SortStableFunc(components, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) })
	return components
}
