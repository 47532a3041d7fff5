package lab

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// Walks are chains of circuits from a middling state, each built around one shot of the last.
type Walks struct {
	Each [][]float64 // the energy of each walk's seed, circuit by circuit
	Mean []float64
}

// Start is the energy that they begin at.
func (w Walks) Start() float64 { return w.Mean[0] }

// End is their mean energy over the later half.
func (w Walks) End() float64 {
	later := w.Mean[len(w.Mean)/2:]
	return floats.Sum(later) / float64(len(later))
}

// Walk keeps the best of so many shots of each circuit.
func (l *Lab) Walk(ctx context.Context, among int) (Walks, error) {
	const walks, steps = 24, 30
	p := l.Params
	p.FixedSeed = true
	s, err := search.New(l.Problem, p, l.RandomSeed(), search.Options{Threads: 1})
	if err != nil {
		return Walks{}, err
	}
	defer s.Close()

	driver, rng, state := drive.New(s, drive.Options{}), l.random(0), s.Start()
	w := Walks{Mean: make([]float64, steps+1)}
	for range walks {
		seed := l.middling()
		path := []float64{l.Energies[seed]}
		for range steps {
			if state, err = s.Holding(state, l.Bits(seed)); err != nil {
				return Walks{}, err
			}
			record, err := driver.Step(ctx, state, nil)
			if err != nil {
				return Walks{}, err
			}
			shots := everyShot(record)
			rng.Shuffle(len(shots), func(i, j int) { shots[i], shots[j] = shots[j], shots[i] })
			seed = slices.MinFunc(shots[:min(among, len(shots))], func(a, b int) int {
				return cmp.Compare(l.Energies[a], l.Energies[b])
			})
			state, path = record.After, append(path, l.Energies[seed])
		}
		w.Each = append(w.Each, path)
		floats.AddScaled(w.Mean, 1.0/walks, path)
	}
	return w, nil
}

func everyShot(r *search.Record) (states []int) {
	for _, shot := range r.Shots {
		states = append(states, slices.Repeat([]int{int(shot.Bits.Index())}, shot.Count)...)
	}
	return states
}

// Moves are the flips that the followed circuit has chosen before its last mixer, and what they do to a seed.
type Moves struct {
	Seed     int
	Flips    []int     // the likeliest states before the last mixer, all 0s aside: a 1 is a bit to flip
	Chances  []float64 // of each
	Costs    []float64 // what each adds to the seed's energy
	Downhill float64   // the share of the shots other than the seed that are better than it
}

// Reseed builds the followed circuit around the state of a rank, from 1.
func (l *Lab) Reseed(rank int) Moves {
	m := Moves{Seed: l.Ranked[rank-1]}
	circuit := l.altered(l.Record, func(r *search.Record) { r.Seed.Bits = l.Bits(m.Seed) })
	before := register.Evolve(circuit, register.BeforeLastMixer).Chances()
	m.Flips = likeliest(before, 0, 40)
	m.Chances = mapped(m.Flips, func(flips int) float64 { return before[flips] })
	m.Costs = mapped(m.Flips, func(flips int) float64 { return l.Energies[m.Seed^flips] - l.Energies[m.Seed] })
	m.Downhill = l.downhill(register.Evolve(circuit, register.AtTheEnd).Chances(), m.Seed)
	return m
}

// downhill is the share of the chance, the seed's aside, that lies on better states.
func (l *Lab) downhill(chances []float64, seed int) float64 {
	var better, others float64
	for state, chance := range chances {
		if state != seed {
			others += chance
		}
		if l.Energies[state] < l.Energies[seed]-l.Problem.Tolerance() {
			better += chance
		}
	}
	return better / max(others, 1e-300)
}

// A Steering is the steered circuit around a middling seed, with one bit pointed out.
type Steering struct {
	Costs    []float64 // of flipping each bit
	Chances  []float64 // that the bit flips, and no other
	Downhill float64   // the share of the shots other than the seed that are better than it

	Bit    int
	Routes Sum // it flips in the last mixer, or in the first
}

// Cost is that of the bit pointed out.
func (s Steering) Cost() float64 { return s.Costs[s.Bit] }

// Steer sets the steered circuit's Φ, in degrees. It points out the bit at a place in order of cost, from 0.
func (l *Lab) Steer(degrees float64, place int) Steering {
	const t = 0.3 // near where the controller holds it
	seed := l.middling()
	circuit := l.altered(l.Record, func(r *search.Record) {
		*r.Params = search.Defaults()
		r.Params.Mode, r.Params.SteerPhase = search.Steered, search.Degrees(degrees)
		r.Proposer, r.Seed.Bits = search.Steered, l.Bits(seed)
		*r.Decision = search.Decision{Trial: search.Controls{T: t}.Latents(), GammaFactor: 1}
	})
	s := Steering{Costs: l.costs(seed)}
	s.Bit = ordered(s.Costs)[place]

	state, last := register.Evolve(circuit, register.BeforeLastMixer), circuit.Layers[1]
	arriving := mixOthers(state, last, s.Bit, seed)
	s.Routes = sumInto(1-bit(seed, s.Bit), register.Gate(last, s.Bit), arriving, bit(seed, s.Bit))
	state.Mix(last, s.Bit)
	s.Chances = mapped(count(l.N), func(i int) float64 { return register.Chance(state[seed^1<<i]) })
	s.Downhill = l.downhill(state.Chances(), seed)
	return s
}
