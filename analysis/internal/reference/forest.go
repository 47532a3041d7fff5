package reference

import "slices"

// relaxForests repeatedly picks a random set of variables whose couplings form
// no loop, and sets them to their best values given all the others (Hamze and
// de Freitas, 2004; Selby, 2014). That moves whole domains, which single flips
// do only by slow diffusion.
func (w *walker) relaxForests(budget int64) {
	n := len(w.spins)
	f := &forest{walker: w, nodes: make([]treeNode, n)}
	for start := w.work; w.work-start < budget && w.ctx.Err() == nil; {
		f.grow()
		f.relax()
	}
}

type forest struct {
	*walker
	nodes   []treeNode // for each variable
	members []int      // each after its parent
	fringe  []int      // variables that have had exactly one neighbour join
}

type treeNode struct {
	inside  bool
	touches int // neighbours inside
	parent  int
	tension int64 // 2·J·s·s on the link to the parent; 0 at a root
	cost    int64 // of flipping this variable, and whatever below it should follow
	flipped bool
}

// grow adds, in random order, variables that have at most one neighbour inside.
func (f *forest) grow() {
	clear(f.nodes)
	f.members = f.members[:0]
	n := len(f.nodes)
	for left, root := n, f.rng.IntN(n); left > 0; left, root = left-1, (root+1)%n {
		f.fringe = append(f.fringe, root)
		for len(f.fringe) > 0 {
			pick, last := f.rng.IntN(len(f.fringe)), len(f.fringe)-1
			i := f.fringe[pick]
			f.fringe[pick], f.fringe = f.fringe[last], f.fringe[:last]
			if !f.nodes[i].inside && f.nodes[i].touches <= 1 {
				f.join(i)
			}
		}
	}
	f.work += int64(4 * n)
}

func (f *forest) join(i int) {
	f.nodes[i].inside, f.nodes[i].cost = true, f.cost(i)
	f.members = append(f.members, i)
	for _, l := range f.model.Links[i] {
		next := &f.nodes[l.To]
		if next.touches++; next.touches == 1 && !next.inside {
			next.parent, next.tension = i, 2*l.Weight*f.spins[i]*f.spins[l.To]
			f.fringe = append(f.fringe, l.To)
		}
	}
	f.work += int64(len(f.model.Links[i]))
}

// relax is dynamic programming: costs pass up from the leaves, then choices
// pass down. Two linked flips cost 2·tension less than the sum of each alone.
func (f *forest) relax() {
	for _, i := range slices.Backward(f.members) {
		node := f.nodes[i]
		f.nodes[node.parent].cost += min(0, node.cost-2*node.tension) - min(0, node.cost)
	}
	for _, i := range f.members {
		node := &f.nodes[i]
		cost := node.cost
		if f.nodes[node.parent].flipped {
			cost -= 2 * node.tension
		}
		// Taking half the free flips lets the state drift across plateaus.
		if node.flipped = cost < 0 || cost == 0 && f.rng.Uint64()&1 == 1; node.flipped {
			f.flip(i)
		}
	}
}
