package reference

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/sim/ising"
)

// A walker moves one state by single flips, keeping its energy and fields up to date.
type walker struct {
	ctx   context.Context
	model *fixed.Model
	rng   *rand.Rand
	best  elite
	work  int64

	spins, fields []int64
	energy        int64
	hash          uint64 // the XOR of keys[i] over the variables that are 1
	keys          []uint64
}

func newWalker(ctx context.Context, m *fixed.Model, k int, rng *rand.Rand) *walker {
	w := &walker{ctx: ctx, model: m, rng: rng, best: newElite(k)}
	start := ising.NewBits(m.N(), func(int) bool { return false })
	w.spins, w.energy = fixed.Spins(start), m.Energy(start)
	for i := range w.spins {
		w.fields = append(w.fields, m.Field(w.spins, i))
		w.keys = append(w.keys, rng.Uint64())
	}
	return w
}

// cost is the change in energy from flipping variable i.
func (w *walker) cost(i int) int64 { return 2 * w.spins[i] * w.fields[i] }

func (w *walker) flip(i int) {
	w.energy += w.cost(i)
	w.hash ^= w.keys[i]
	w.spins[i] = -w.spins[i]
	step, fields, links := 2*w.spins[i], w.fields, w.model.Links[i]
	for _, l := range links {
		fields[l.To] += step * l.Weight
	}
	w.work += int64(len(links))
}

// scatter moves to a uniformly random state.
func (w *walker) scatter() {
	for i := range w.spins {
		if w.rng.Uint64()&1 == 1 {
			w.flip(i)
		}
	}
}

// anneal makes Metropolis sweeps while the temperature falls geometrically with
// the work spent, then descends to a local minimum.
func (w *walker) anneal(hot float64, budget int64) {
	const (
		cooling  = 0.1 // the last temperature over the first
		hopeless = 12  // a rise of this many kT is not worth a random draw
	)
	for start := w.work; w.work-start < budget && w.ctx.Err() == nil; w.work += int64(len(w.spins)) {
		kT := hot * math.Pow(cooling, float64(w.work-start)/float64(budget))
		for i := range w.spins {
			if cost := float64(w.cost(i)); cost <= 0 || cost < hopeless*kT && cost < kT*w.rng.ExpFloat64() {
				w.flip(i)
			}
		}
	}
	for before := int64(math.MaxInt64); w.energy < before && w.ctx.Err() == nil; {
		before = w.energy
		for i := range w.spins {
			if w.cost(i) < 0 {
				w.flip(i)
			}
		}
	}
}

// tabu takes the best flip that was not made lately, or that beats the best
// energy of this walk (Glover, Kochenberger and Alidaee, 1998). Every neighbour
// on the way is offered to the elite.
func (w *walker) tabu(budget int64) {
	n := len(w.spins)
	freeAt := make([]int, n)
	record := w.energy
	for step, start := 0, w.work; (w.work-start < budget || step < 2) && w.ctx.Err() == nil; step++ {
		w.offerNeighbours()
		move, least := w.rng.IntN(n), int64(math.MaxInt64)
		// Scanning from a random variable breaks ties without favour.
		for left, i := n, move; left > 0; left-- {
			if cost := w.cost(i); cost < least && (freeAt[i] <= step || w.energy+cost < record) {
				move, least = i, cost
			}
			if i++; i == n {
				i = 0
			}
		}
		w.flip(move)
		record = min(record, w.energy)
		freeAt[move] = step + 2 + n/50 + w.rng.IntN(min(10, n/2+1))
		w.work += int64(2 * n)
	}
}

func (w *walker) offerNeighbours() {
	var here ising.Bits
	for i := range w.spins {
		energy := w.energy + w.cost(i)
		if energy >= w.best.cutoff || !w.best.isNew(w.hash^w.keys[i]) {
			continue
		}
		if here.Len() == 0 {
			here = ising.NewBits(len(w.spins), func(i int) bool { return w.spins[i] > 0 })
		}
		w.best.add(fixed.State{Bits: here.Flip(i), Energy: energy})
		w.work += int64(len(w.spins) / 16)
	}
}

// An elite keeps the k lowest states offered to it, among at most 2k.
type elite struct {
	k      int
	cutoff int64 // k states are known at or under this energy
	states []fixed.State
	seen   map[uint64]bool
}

func newElite(k int) elite { return elite{k: k, cutoff: math.MaxInt64, seen: map[uint64]bool{}} }

// isNew reports whether this is the first time that it is asked about a hash.
func (e *elite) isNew(hash uint64) bool {
	if e.seen[hash] {
		return false
	}
	e.seen[hash] = true
	return true
}

func (e *elite) add(s fixed.State) {
	if e.states = append(e.states, s); len(e.states) == 2*e.k {
		e.states = fixed.Lowest(e.states, e.k)
		e.cutoff = e.states[e.k-1].Energy
	}
}
