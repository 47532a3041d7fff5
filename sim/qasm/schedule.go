package qasm

import (
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// parallelRounds splits the couplings, which commute, into rounds that use no
// qubit twice. There is at most one round more than the largest degree.
func parallelRounds(cost ising.Model) [][]ising.Pair {
	weights := map[[2]int]float64{}
	var edges [][2]int
	for _, c := range cost.J {
		edge := [2]int{min(c.I, c.J), max(c.I, c.J)}
		if _, repeated := weights[edge]; !repeated {
			edges = append(edges, edge)
		}
		weights[edge] += c.Weight
	}
	edges = slices.DeleteFunc(edges, func(edge [2]int) bool { return weights[edge] == 0 })

	c := newColouring(cost.N(), edges)
	for _, edge := range edges {
		c.add(edge[0], edge[1])
	}
	rounds := make([][]ising.Pair, c.colours)
	for _, edge := range edges {
		round := c.colourOf[edge]
		rounds[round] = append(rounds[round], ising.Pair{I: edge[0], J: edge[1], Weight: weights[edge]})
	}
	return rounds
}

// A colouring gives edges that share a vertex different colours, by the method
// of Misra and Gries (1992).
type colouring struct {
	colours  int            // the largest degree, plus one
	across   []map[int]int  // for each vertex and colour in use there, the far end
	colourOf map[[2]int]int // keyed by the lower end first
}

func newColouring(n int, edges [][2]int) *colouring {
	degrees := make([]int, n)
	for _, edge := range edges {
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	c := &colouring{slices.Max(degrees) + 1, make([]map[int]int, n), map[[2]int]int{}}
	for v := range c.across {
		c.across[v] = map[int]int{}
	}
	return c
}

func (c *colouring) isFree(v, colour int) bool {
	_, used := c.across[v][colour]
	return !used
}

// freeAt returns the first colour that is free at both vertices, or c.colours.
func (c *colouring) freeAt(u, v int) (colour int) {
	for colour < c.colours && !(c.isFree(u, colour) && c.isFree(v, colour)) {
		colour++
	}
	return colour
}

func (c *colouring) paint(u, v, colour int) {
	c.across[u][colour], c.across[v][colour] = v, u
	c.colourOf[[2]int{min(u, v), max(u, v)}] = colour
}

func (c *colouring) erase(u, v int) (colour int) {
	colour = c.colourOf[[2]int{min(u, v), max(u, v)}]
	delete(c.across[u], colour)
	delete(c.across[v], colour)
	return colour
}

// add colours the edge from u to v, recolouring others where it must.
func (c *colouring) add(u, v int) {
	if colour := c.freeAt(u, v); colour < c.colours {
		c.paint(u, v, colour)
		return
	}
	// The fan: neighbours of u, each joined to it by a colour free at the one before.
	fan := []int{v}
	wanted := c.freeAt(v, v)
	for {
		next, used := c.across[u][wanted]
		if !used || slices.Contains(fan, next) {
			break
		}
		fan = append(fan, next)
		wanted = c.freeAt(next, next)
	}
	c.swapAlongPath(u, wanted, c.freeAt(u, u))

	// Shift colours down the fan, as far as a vertex at which wanted is free.
	i := 0
	for ; !c.isFree(fan[i], wanted); i++ {
		c.paint(u, fan[i], c.erase(u, fan[i+1]))
	}
	c.paint(u, fan[i], wanted)
}

// swapAlongPath exchanges two colours along the path that leaves v by the first
// and alternates between them.
func (c *colouring) swapAlongPath(v, first, second int) {
	colours := [2]int{first, second}
	path := []int{v}
	for step := 0; !c.isFree(path[step], colours[step%2]); step++ {
		path = append(path, c.across[path[step]][colours[step%2]])
	}
	for i := 1; i < len(path); i++ {
		c.erase(path[i-1], path[i])
	}
	for i := 1; i < len(path); i++ {
		c.paint(path[i-1], path[i], colours[i%2])
	}
}
