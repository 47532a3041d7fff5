package analysis

import (
	"hash/maphash"
	"slices"
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/sim/ising"
)

// A catalogue numbers the states that a search has seen, and holds the unperturbed
// energy of the solution that each stands for. It keeps the bitstrings of only the
// lowest few, so a state costs the same at any n.
type catalogue struct {
	*order
	seed     maphash.Seed
	ids      map[uint64]int32
	keys     []uint64
	energies []int64
	settled  map[int32]int32 // the number of its solution, for a state that is not one itself

	lowest []fixed.State // solutions by energy, then in order of arrival
	keep   int
}

func newCatalogue(o *order) *catalogue {
	const keep = 1024 // ample for a truth of the default length that arrives late
	return &catalogue{
		order: o, seed: maphash.MakeSeed(), ids: map[uint64]int32{}, settled: map[int32]int32{}, keep: keep,
	}
}

func (c *catalogue) keepAtLeast(count int) { c.keep = max(c.keep, count) }

// key is the state itself up to 64 variables. Beyond, it is a hash: the chance
// that any two of ten million states share one is three in a million.
func (c *catalogue) key(b ising.Bits) uint64 {
	if b.Len() <= 64 {
		return b.Index()
	}
	return maphash.Comparable(c.seed, b)
}

// learn returns the solution that b stands for, and its number.
func (c *catalogue) learn(b ising.Bits) (fixed.State, int32) {
	b = c.problem.Settle(b)
	id, _ := c.find(b, c.model.Energy)
	return fixed.State{Bits: b, Energy: c.energies[id]}, id
}

// number returns the numbers of b and of its solution, working out the energy from a solution near it if b is new.
func (c *catalogue) number(b ising.Bits, near fixed.State) (state, solution int32) {
	return c.find(b, func(settled ising.Bits) int64 { return near.Energy + c.model.Change(near.Bits, settled) })
}

// find returns the numbers of b and of its solution, entering them if they are new.
func (c *catalogue) find(b ising.Bits, energy func(settled ising.Bits) int64) (state, solution int32) {
	key := c.key(b)
	state, known := c.ids[key]
	if known {
		if solution, differs := c.settled[state]; differs {
			return state, solution
		}
		return state, state
	}
	state = int32(len(c.energies))
	c.ids[key], c.keys, c.energies = state, append(c.keys, key), append(c.energies, 0)
	if settled := c.problem.Settle(b); settled != b {
		solution, _ = c.find(settled, energy)
		c.settled[state], c.energies[state] = solution, c.energies[solution]
		return state, solution
	}
	c.energies[state] = energy(b)
	c.keepIfLow(fixed.State{Bits: b, Energy: c.energies[state]})
	return state, state
}

func (c *catalogue) keepIfLow(s fixed.State) {
	if len(c.lowest) == c.keep {
		if s.Energy >= c.lowest[c.keep-1].Energy {
			return
		}
		c.lowest = c.lowest[:c.keep-1]
	}
	at := sort.Search(len(c.lowest), func(i int) bool { return c.lowest[i].Energy > s.Energy })
	c.lowest = slices.Insert(c.lowest, at, s)
}

// bits returns the state with a given number. Past 64 variables, it is the empty
// bitstring for a state that is no longer among the lowest.
func (c *catalogue) bits(id int32) ising.Bits {
	if n := c.model.N(); n <= 64 {
		return ising.FromIndex(n, c.keys[id])
	}
	for _, s := range c.lowest {
		if s.Energy == c.energies[id] && c.key(s.Bits) == c.keys[id] {
			return s.Bits
		}
	}
	return ising.Bits{}
}
