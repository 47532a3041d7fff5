package lab

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/sim/ising"
)

// costs is what each single flip would add to a state's energy.
func (l *Lab) costs(state int) []float64 {
	costs := make([]float64, l.N)
	for i := range costs {
		costs[i] = l.Energies[state^1<<i] - l.Energies[state]
	}
	return costs
}

// A Descent is part of a walk that always takes the best single flip.
type Descent struct {
	Energies []float64 // at the start and after each flip so far
	Length   int       // the flips of the whole walk
	Costs    []float64 // of each flip from here
	Stuck    bool      // none of them helps
	AtBest   bool
}

// Energy is where the walk has got to.
func (d Descent) Energy() float64 { return d.Energies[len(d.Energies)-1] }

// Descend takes so many steps of the walk that ends highest, of those from the hundred worst states.
func (l *Lab) Descend(steps int) Descent {
	var walk []int
	for _, start := range l.Ranked[len(l.Ranked)-100:] {
		other := l.descent(start)
		if walk == nil || l.Energies[other[len(other)-1]] >= l.Energies[walk[len(walk)-1]] {
			walk = other
		}
	}
	d := Descent{Length: len(walk) - 1}
	steps = min(steps, d.Length)
	d.Energies = mapped(walk[:steps+1], func(state int) float64 { return l.Energies[state] })
	d.Costs, d.Stuck = l.costs(walk[steps]), steps == d.Length
	d.AtBest = d.Energy() <= l.Best()+l.Problem.Tolerance()
	return d
}

func (l *Lab) descent(state int) []int {
	walk := []int{state}
	for {
		costs := l.costs(state)
		best := floats.MinIdx(costs)
		if costs[best] >= -l.Problem.Tolerance() {
			return walk
		}
		state ^= 1 << best
		walk = append(walk, state)
	}
}

// good lists the best tenth of all states, and any that tie with the last of them.
func (l *Lab) good() []int {
	limit := l.Energies[l.Ranked[len(l.Ranked)/10-1]] + l.Problem.Tolerance()
	count, _ := slices.BinarySearchFunc(l.Ranked, limit, func(state int, limit float64) int {
		return cmp.Compare(l.Energies[state], limit)
	})
	return l.Ranked[:max(count, 1)]
}

// Neighbours are the states at some distance from the ten best.
type Neighbours struct {
	Flips    int
	Energies []float64 // of the states that many flips away
	Blind    float64   // the share of all states that are good
	Limit    float64   // the energy of the last good state
	Good     []float64 // the share of good states at 1, 2, … flips, up to half the bits
}

// Share is that of good states at this distance.
func (n Neighbours) Share() float64 { return n.Good[n.Flips-1] }

// Around looks so many flips away from each of the ten best states.
func (l *Lab) Around(flips int) Neighbours {
	good := l.good()
	limit := l.Energies[good[len(good)-1]]
	n := Neighbours{Flips: flips, Limit: limit, Good: make([]float64, l.N/2)}
	n.Blind = float64(len(good)) / float64(len(l.Ranked))
	all := make([]float64, len(n.Good))
	for _, centre := range l.Ranked[:10] {
		for state, energy := range l.Energies {
			distance := bits.OnesCount(uint(state ^ centre))
			if distance == 0 || distance > len(all) {
				continue
			}
			all[distance-1]++
			if energy <= limit {
				n.Good[distance-1]++
			}
			if distance == flips {
				n.Energies = append(n.Energies, energy)
			}
		}
	}
	floats.Div(n.Good, all)
	return n
}

// Couplings lists the problem's, the strongest first.
func (l *Lab) Couplings() []ising.Pair {
	return slices.SortedStableFunc(slices.Values(l.Problem.Model().J), func(a, b ising.Pair) int {
		return cmp.Compare(math.Abs(b.Weight), math.Abs(a.Weight))
	})
}

// Pairs lists every pair of bits, the most strongly coupled first. An uncoupled pair has a weight of 0.
func (l *Lab) Pairs() []ising.Pair {
	pairs := l.Couplings()
	for j := range l.N {
		for i := range j {
			if !slices.ContainsFunc(pairs, func(c ising.Pair) bool { return c.I == i && c.J == j }) {
				pairs = append(pairs, ising.Pair{I: i, J: j})
			}
		}
	}
	return pairs
}

// Strongest is a variable's strongest coupling, or nil if it has none.
func (l *Lab) Strongest(variable int) *ising.Pair {
	for _, c := range l.Couplings() {
		if c.I == variable || c.J == variable {
			return &c
		}
	}
	return nil
}

// A Bond is what one coupling does in the good states, on average.
type Bond struct {
	ising.Pair
	Met         float64 // the share of them that meet its wish
	Apart, Both float64 // the cost of flipping each end alone, added up, and of flipping both at once
}

// Saving is what flipping both ends at once saves.
func (b Bond) Saving() float64 { return b.Apart - b.Both }

// Bonds are those of all the pairs, the strongest first, with one of them chosen.
type Bonds struct {
	Bond
	All []Bond
}

// Bonds chooses the coupling at a place in that order, from 0.
func (l *Lab) Bonds(place int) Bonds {
	mean := func(f func(state int) float64) float64 { return stat.Mean(mapped(l.good(), f), nil) }
	cost := func(flips int) float64 {
		return mean(func(state int) float64 { return l.Energies[state^flips] - l.Energies[state] })
	}
	all := mapped(l.Pairs(), func(c ising.Pair) Bond {
		agreement := mean(func(state int) float64 {
			return math.Copysign(1, c.Weight) * spin(state, c.I) * spin(state, c.J)
		})
		return Bond{c, (1 + agreement) / 2, cost(1<<c.I) + cost(1<<c.J), cost(1<<c.I | 1<<c.J)}
	})
	return Bonds{all[place], all}
}
