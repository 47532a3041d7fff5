package enumerate

import (
	"context"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
)

// A subtree is the states that share the variables fixed so far.
type subtree struct {
	first     Code  // its lowest code
	free      int   // it holds 2^free states
	low, high int64 // bounds on their energies
}

// A visitor belongs to one goroutine.
type visitor interface {
	// enter reports whether the states of s need a closer look.
	enter(s subtree) bool
	// block takes the energy of the state first|codes[i] for each i.
	block(first Code, codes []Code, energies []int64)
}

// A task is a subtree small enough that cancelling need not wait long for it.
const (
	minTaskBits  = 14
	maxTaskDepth = 12
)

// walk shows the tree to one visitor a worker, and returns those that took part.
func walk[V visitor](ctx context.Context, t *Tree, pool parallel.Pool, newVisitor func() V) ([]V, error) {
	depth := min(max(t.n()-minTaskBits, 0), maxTaskDepth)
	walkers := make([]*walker, pool.Workers())
	err := pool.Run(ctx, 1<<depth, func(worker, task int) {
		if walkers[worker] == nil {
			walkers[worker] = newWalker(t, newVisitor())
		}
		walkers[worker].run(depth, task)
	})
	var visitors []V
	for _, w := range walkers {
		if w != nil {
			visitors = append(visitors, w.visitor.(V))
		}
	}
	return visitors, err
}

type walker struct {
	*Tree
	visitor  visitor
	local    [MaxVariables + 1][MaxVariables]int64 // local[d] has the fields on the variables from depth d on
	energies [1 << blockBits]int64
}

func newWalker(t *Tree, v visitor) *walker {
	w := &walker{Tree: t, visitor: v}
	copy(w.local[0][:], t.fields)
	return w
}

// run visits the subtree whose first variables spell the task's number.
func (w *walker) run(depth, task int) {
	at := node{reach: sumAbs(w.fields)}
	for at.depth < depth {
		at = w.child(at, int64(task>>(depth-1-at.depth)&1))
	}
	w.descend(at)
}

type node struct {
	depth  int
	code   Code
	energy int64 // among the fixed variables
	reach  int64 // Σ|field| over the free ones
}

// child fixes the next variable, and leaves the fields that result in w.local.
func (w *walker) child(at node, bit int64) node {
	spin := 2*bit - 1
	row := w.couplings[at.depth]
	before, after := w.local[at.depth][1:][:len(row)], w.local[at.depth+1][:len(row)]
	var reach int64
	for i, coupling := range row {
		field := before[i] + spin*coupling
		after[i] = field
		reach += abs(field)
	}
	return node{at.depth + 1, at.code | w.masks[at.depth]*Code(bit), at.energy - spin*w.local[at.depth][0], reach}
}

func (w *walker) descend(at node) {
	if !w.visitor.enter(subtree{
		first: at.code,
		free:  w.n() - at.depth,
		low:   at.energy - at.reach + w.floor[at.depth],
		high:  at.energy + at.reach + w.ceiling[at.depth],
	}) {
		return
	}
	if at.depth == w.blockDepth() {
		w.visitor.block(at.code, w.blockCodes, w.evaluateBlock(at))
		return
	}
	// Following the field first finds low states, and so a tight cutoff, sooner.
	var favoured int64
	if w.local[at.depth][0] > 0 {
		favoured = 1
	}
	w.descend(w.child(at, favoured))
	w.descend(w.child(at, 1-favoured))
}

// evaluateBlock returns the energies under a node at the block's depth. The
// field terms are sums of an entry from each of two tables of eight.
func (w *walker) evaluateBlock(at node) []int64 {
	fields := &w.local[at.depth]
	low, high := signedSums(fields[0], fields[1], fields[2]), signedSums(fields[3], fields[4], fields[5])
	for i, h := range &high {
		base := at.energy + h
		in, out := (*[8]int64)(w.blockEnergies[8*i:]), (*[8]int64)(w.energies[8*i:])
		out[0], out[1] = base+low[0]+in[0], base+low[1]+in[1]
		out[2], out[3] = base+low[2]+in[2], base+low[3]+in[3]
		out[4], out[5] = base+low[4]+in[4], base+low[5]+in[5]
		out[6], out[7] = base+low[6]+in[6], base+low[7]+in[7]
	}
	return w.energies[:len(w.blockCodes)]
}

// signedSums returns −Σ field·spin for the eight states of three variables.
func signedSums(a, b, c int64) [8]int64 {
	return [8]int64{a + b + c, b + c - a, a + c - b, c - a - b, a + b - c, b - a - c, a - b - c, -a - b - c}
}
