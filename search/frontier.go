package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// A Member is a state with its operational energy.
type Member struct {
	Bits   ising.Bits `json:"bits"`
	Energy float64    `json:"energy"`
}

// compare is the operational total order.
func (m Member) compare(other Member) int {
	if m.Energy != other.Energy {
		return cmp.Compare(m.Energy, other.Energy)
	}
	return m.Bits.Compare(other.Bits)
}

// firstFrontier fills the given states up to size with distinct uniform ones, or with all if there are fewer.
func firstFrontier(model ising.Model, given []ising.Bits, size int, rng *rand.Rand) []Member {
	if n := model.N(); n < 31 {
		size = min(size, 1<<n)
	}
	frontier := make([]Member, 0, size)
	seen := make(map[ising.Bits]bool, size)
	add := func(state ising.Bits) {
		if !seen[state] {
			seen[state] = true
			frontier = append(frontier, Member{state, model.Energy(state)})
		}
	}
	for _, state := range given {
		add(state)
	}
	for len(frontier) < size {
		add(ising.RandomBits(model.N(), rng))
	}
	slices.SortFunc(frontier, Member.compare)
	return slices.Clip(frontier[:size])
}

// mergeShots returns the size lowest of the frontier and the shots, which of
// those are new, and whether the worst member got better. It never writes to
// frontier, and returns that same slice if nothing joined.
func mergeShots(frontier []Member, shots []Shot, size int) (merged, joined []Member, contracted bool) {
	frontier = frontier[:min(len(frontier), size)]
	worst := frontier[len(frontier)-1]
	var entrants []Member
	for _, shot := range shots {
		m := Member{shot.Bits, shot.Energy}
		if len(frontier) == size && m.compare(worst) >= 0 {
			continue
		}
		if _, known := slices.BinarySearchFunc(frontier, m, Member.compare); !known {
			entrants = append(entrants, m)
		}
	}
	if entrants == nil {
		return frontier, nil, false
	}

	slices.SortFunc(entrants, Member.compare)
	merged, taken := lowestOf(frontier, entrants, size)
	return merged, entrants[:taken], merged[len(merged)-1].compare(worst) < 0
}

// lowestOf merges two sorted lists up to a size, and counts the entrants taken.
func lowestOf(frontier, entrants []Member, size int) (merged []Member, joined int) {
	merged = make([]Member, min(len(frontier)+len(entrants), size))
	for i := range merged {
		if len(frontier) == 0 || joined < len(entrants) && entrants[joined].compare(frontier[0]) < 0 {
			merged[i] = entrants[joined]
			joined++
		} else {
			merged[i], frontier = frontier[0], frontier[1:]
		}
	}
	return merged, joined
}

// A Seed is a frontier member drawn to condition a circuit.
type Seed struct {
	Member
	Place int `json:"place"` // in the frontier when it was drawn, from 1; 0 for a seed held fixed
}

// SeedWeights returns the chance that a draw picks each place of a frontier of
// the given size: a geometric decay, plus an even share of the tail beyond it.
func (p *Params) SeedWeights(size int) []float64 {
	weights := make([]float64, size)
	ratio := math.Pow(p.Tail, 1/float64(size))
	for j := range weights {
		weights[j] = (1-ratio)*math.Pow(ratio, float64(j)) + p.Tail/float64(size)
	}
	return weights
}

// drawSeeds picks a round's seeds with replacement, and orders them from high
// energy to low.
func drawSeeds(frontier []Member, p *Params, rng *rand.Rand) []Seed {
	size := float64(len(frontier))
	seeds := make([]Seed, p.SeedsPerRound)
	for i := range seeds {
		// ln(1 − p) is ln(q_tail) / N_F.
		j := int(size * math.Log1p(-rng.Float64()) / math.Log(p.Tail))
		if j >= len(frontier) {
			j = rng.IntN(len(frontier))
		}
		seeds[i] = Seed{frontier[j], j + 1}
	}
	slices.SortFunc(seeds, func(a, b Seed) int { return b.Place - a.Place })
	return seeds
}
