// Package enumerate answers exact questions about all 2^n states of a model,
// without a table of that size.
//
// It fixes one variable after another, depth first, and skips a subtree whose
// lower bound is too high. The bound is that of Hartwig, Daske and Kobe (1984):
// the energy among the fixed variables, less the size of the field on each free
// one, plus the ground energy of the couplings among the free ones, which is
// found beforehand by the same method.
package enumerate

import (
	"context"
	"math/bits"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

// MaxVariables is the size at which visiting every state, as the worst models
// require, takes about a minute on two cores.
const MaxVariables = 36

const (
	blockBits = 6 // the last variables are evaluated together, from a table
	topDepth  = 6 // bounds this near the root cost more to find than they save
)

// A Code is a state with variable 0 in its top bit, so codes sort as bitstrings do.
type Code uint64

// Encode returns the code of b.
func Encode(b ising.Bits) Code { return Code(bits.Reverse64(b.Index())) }

// Index returns the state with variable i in bit i.
func (c Code) Index() uint64 { return bits.Reverse64(uint64(c)) }

// Bits returns the state as n bits.
func (c Code) Bits(n int) ising.Bits { return ising.FromIndex(n, c.Index()) }

// A Tree is a model laid out for enumeration, with its variables in the order
// in which they are fixed. It is read-only.
type Tree struct {
	fields    []int64
	couplings [][]int64 // couplings[d] joins depth d to each deeper variable
	masks     []Code    // the bit that each depth sets

	// floor[d] and ceiling[d] bound the energy of the couplings from depth d on.
	floor, ceiling []int64

	// The states of the last variables: the energy of their couplings, and their bits.
	blockEnergies [1 << blockBits]int64
	blockCodes    []Code
}

// NewTree prepares a model of at most MaxVariables.
func NewTree(ctx context.Context, m *fixed.Model, pool parallel.Pool) (*Tree, error) {
	n := m.N()
	t := &Tree{floor: make([]int64, n+1), ceiling: make([]int64, n+1)}
	order := branchingOrder(m)
	depthOf := make([]int, n)
	for depth, variable := range order {
		depthOf[variable] = depth
	}
	for depth, variable := range order {
		row := make([]int64, n-1-depth)
		for _, l := range m.Links[variable] {
			if below := depthOf[l.To] - depth - 1; below >= 0 {
				row[below] += l.Weight
			}
		}
		t.fields = append(t.fields, m.H[variable])
		t.couplings = append(t.couplings, row)
		t.masks = append(t.masks, 1<<(63-variable))
	}
	t.tabulateBlock()
	return t, t.findBounds(ctx, parallel.Pool{Threads: pool.Threads})
}

// branchingOrder takes next the variable most strongly tied to those already
// fixed, which makes the bounds bite early. Uncoupled variables come last.
func branchingOrder(m *fixed.Model) []int {
	pull := make([]int64, m.N())
	for i, links := range m.Links {
		for _, l := range links {
			pull[i] += abs(l.Weight) / 16
		}
	}
	var order []int
	taken := make([]bool, m.N())
	for range m.N() {
		next := -1
		for i := range pull {
			if !taken[i] && (next < 0 || pull[i] > pull[next]) {
				next = i
			}
		}
		order, taken[next] = append(order, next), true
		for _, l := range m.Links[next] {
			pull[l.To] += abs(l.Weight)
		}
	}
	return order
}

func (t *Tree) n() int { return len(t.fields) }

// blockDepth is the depth at which branching ends.
func (t *Tree) blockDepth() int { return max(t.n()-blockBits, 0) }

func (t *Tree) tabulateBlock() {
	first := t.blockDepth()
	size := t.n() - first
	for state := range 1 << size {
		spin := func(i int) int64 { return int64(state>>i&1)*2 - 1 }
		var energy int64
		var code Code
		for i := range size {
			code |= t.masks[first+i] * Code(state>>i&1)
			for below, w := range t.couplings[first+i] {
				energy -= w * spin(i) * spin(i+1+below)
			}
		}
		t.blockEnergies[state] = energy
		t.blockCodes = append(t.blockCodes, code)
	}
}

// findBounds works up from the deepest variable, so that each search for a
// floor can use the floors below it.
func (t *Tree) findBounds(ctx context.Context, pool parallel.Pool) error {
	for depth := t.n() - 1; depth >= 0; depth-- {
		row := sumAbs(t.couplings[depth])
		t.ceiling[depth] = t.ceiling[depth+1] + row
		t.floor[depth] = t.floor[depth+1] - row
		if depth < topDepth || depth > t.blockDepth() || row == 0 {
			continue
		}
		ground, err := t.couplingsFrom(depth).Lowest(ctx, 1, pool)
		if err != nil {
			return err
		}
		t.floor[depth] = ground[0].Energy
	}
	return nil
}

// couplingsFrom returns the model of the variables from depth on, without fields.
func (t *Tree) couplingsFrom(depth int) *Tree {
	sub := *t
	sub.fields = make([]int64, t.n()-depth)
	sub.couplings, sub.masks = t.couplings[depth:], t.masks[depth:]
	sub.floor, sub.ceiling = t.floor[depth:], t.ceiling[depth:]
	return &sub
}

func abs(x int64) int64 { return max(x, -x) }

func sumAbs(values []int64) (sum int64) {
	for _, v := range values {
		sum += abs(v)
	}
	return sum
}
