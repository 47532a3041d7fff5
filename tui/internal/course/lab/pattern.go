package lab

import (
	"cmp"
	"maps"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// A Pattern is the exact chance of every state at the end of a circuit.
type Pattern struct {
	Chances []float64
	Seed    int
	Level   float64 // from which a state is a peak: the shots should find it at least once

	Likeliest []int   // the states other than the seed, most likely first; at most 40
	Peaks     int     // how many of them reach Level
	Haze      float64 // the chance of all the rest
}

// Returns is the chance of the seed.
func (p *Pattern) Returns() float64 { return p.Chances[p.Seed] }

// patternOf sums up the chances of a circuit around a seed.
func (l *Lab) patternOf(chances []float64, seed int) *Pattern {
	p := &Pattern{Chances: chances, Seed: seed, Level: 1 / float64(l.Record.Params.Shots)}
	for state, chance := range chances {
		switch {
		case state == seed:
		case chance >= p.Level:
			p.Peaks++
		default:
			p.Haze += chance
		}
	}
	p.Likeliest = likeliest(chances, seed, 40)
	return p
}

// likeliest lists at most so many states that can occur, the likeliest first, leaving one out.
func likeliest(chances []float64, except, most int) (states []int) {
	for state, chance := range chances {
		if state != except && chance > 1e-7 {
			states = append(states, state)
		}
	}
	slices.SortStableFunc(states, func(a, b int) int { return cmp.Compare(chances[b], chances[a]) })
	return states[:min(len(states), most)]
}

// seed is that of the circuit being followed.
func (l *Lab) seed() int { return int(l.Record.Seed.Bits.Index()) }

// altered is the circuit that a record's random draws would have made after a change.
func (l *Lab) altered(r *search.Record, change func(*search.Record)) *sim.Circuit {
	record, decision, params := *r, *r.Decision, *r.Params
	record.Decision, record.Params = &decision, &params
	change(&record)
	return l.search.Circuit(&record)
}

func (l *Lab) patternWith(change func(*search.Record)) *Pattern {
	return l.patternOf(register.Evolve(l.altered(l.Record, change), register.AtTheEnd).Chances(), l.seed())
}

// Pattern is that of the circuit as it ran.
func (l *Lab) Pattern() *Pattern { return l.patternWith(func(*search.Record) {}) }

// Shaken is the pattern with another t and all else as it was, and at 0 that of the canonical circuit.
func (l *Lab) Shaken(t float64) *Pattern {
	return l.patternWith(func(r *search.Record) {
		r.Decision.Trial.T = search.Controls{T: t}.Latents().T
		if t == 0 {
			r.Decision.GammaFactor = 0 // t = 0 alone leaves a small γ
		}
	})
}

// Wiring is the canonical circuit around a seed.
type Wiring struct {
	Seed    int
	Qubit   int     // to point out, or −1
	Returns float64 // the chance of measuring the seed
}

// Wire builds that circuit around the state at a place of the frontier, from 1, or for 0 around the seed.
func (l *Lab) Wire(place, qubit int) Wiring {
	seed := l.Record.Seed.Bits
	if place > 0 {
		frontier := l.Record.Before.Frontier
		seed = frontier[min(place, len(frontier))-1].Bits
	}
	c := &sim.Circuit{Cost: l.Problem.Model(), Layers: search.Canonical(seed)}
	return Wiring{int(seed.Index()), qubit, register.Chance(register.Evolve(c, register.AtTheEnd)[seed.Index()])}
}

// A Sample is the shots of one circuit.
type Sample struct {
	Shots []search.Shot
	Seed  ising.Bits
}

// Returns counts the shots that are the seed.
func (s Sample) Returns() int {
	for _, shot := range s.Shots {
		if shot.Bits == s.Seed {
			return shot.Count
		}
	}
	return 0
}

// Flips is the mean number of bits flipped, in the shots that are not the seed.
func (s Sample) Flips() float64 {
	var flips, shots int
	for _, shot := range s.Shots {
		flips += shot.Count * bits.OnesCount64(shot.Bits.Index()^s.Seed.Index())
		shots += shot.Count
	}
	return float64(flips) / float64(max(shots-s.Returns(), 1))
}

// Measure returns the shots that the circuit gave in the run, or for a later attempt a new set of them.
func (l *Lab) Measure(attempt int) Sample {
	if attempt == 1 {
		return Sample{l.Record.Shots, l.Record.Seed.Bits}
	}
	states, counts := distuv.NewCategorical(l.Pattern().Chances, l.random(attempt)), map[int]int{}
	for range l.Record.Params.Shots {
		counts[int(states.Rand())]++
	}
	s := Sample{Seed: l.Record.Seed.Bits}
	for _, state := range slices.Sorted(maps.Keys(counts)) {
		s.Shots = append(s.Shots, search.Shot{Bits: l.Bits(state), Count: counts[state]})
	}
	return s
}
