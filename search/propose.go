package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Proposer returns exactly shots proposals for a seed; repeats count. It keeps
// a run reproducible by taking all its randomness from rng.
type Proposer func(ctx context.Context, seed ising.Bits, shots int, rng *rand.Rand) ([]ising.Bits, error)

// A turn is what a built-in proposer is given for one step. Its states are those
// of the register, which differ from the problem's under the shuffle ablation.
type turn struct {
	number int // of the circuit
	params *Params
	seed   Member
	score  scorer
	rng    *rand.Rand

	design    *design      // nil without a controller,
	circuit   *sim.Circuit // as is this
	flipCosts func() flipCosts
}

func (s *Search) turn(number int, p *Params, seed Member) turn {
	labels := s.labels()
	t := turn{
		number:    number,
		params:    p,
		seed:      Member{labels.register(seed.Bits), seed.Energy},
		score:     s.score(),
		rng:       stream(s.seed, forShots, number),
		flipCosts: s.flips,
	}
	if p.Shuffle {
		t.score = func(_ Member, state ising.Bits) float64 { return s.model.Energy(labels.problem(state)) }
	}
	return t
}

// scored groups the states of a proposer that sees no energies, and scores each once.
func (t turn) scored(states []ising.Bits) []Shot {
	shots := make([]Shot, len(states))
	for i, state := range states {
		shots[i] = Shot{Bits: state, Count: 1}
	}
	shots = grouped(shots)
	for i, shot := range shots {
		shots[i].Energy = t.score(t.seed, shot.Bits)
	}
	return shots
}

// seed returns the state that the step's proposals start from.
func (st *step) seed() Seed {
	s, before, next := st.search, st.Before, st.Proposer.proposer().seed
	switch {
	case st.Params.FixedSeed, next != nil && before.Circuit == 0:
		return Seed{Member: before.Held}
	case next != nil && before.proposer != "" && before.proposer != st.Proposer:
		return Seed{before.Frontier[0], 1} // a rule has begun a new chain
	case next != nil:
		seed := next(s.turn(before.Circuit, before.Params, before.Held))
		return Seed{Member: Member{s.labels().problem(seed.Bits), seed.Energy}}
	case st.Params.RuleSeed != "":
		seed, err := (&scope{Row: st.Row, search: s}).lowestScored()
		if err == nil {
			return seed
		}
		st.skip("rule_seed", err)
	}
	return st.queue()[0]
}

// propose makes and scores the shots of r.
func (s *Search) propose(ctx context.Context, r *Record, custom Proposer) ([]Shot, error) {
	entry := r.Proposer.proposer()
	t := s.turn(r.Circuit, r.Params, r.Seed.Member)
	t.design, t.circuit = entry.circuit, s.Circuit(r)

	var shots []Shot
	if entry.propose != nil {
		shots = entry.propose(t)
	} else {
		states, unchecked, err := s.sample(ctx, t, custom)
		if err == nil {
			err = checkProposals(states, r.Params.Shots, s.model.N())
		}
		if err != nil {
			return nil, err
		}
		shots, r.Unchecked = t.scored(states), unchecked
	}
	for i, shot := range shots {
		shots[i].Bits = s.labels().problem(shot.Bits)
	}
	return slices.Clone(grouped(shots)), nil // records are kept, so drop the spare capacity
}

func proposeBlind(t turn) []Shot {
	states := make([]ising.Bits, t.params.Shots)
	for i := range states {
		states[i] = ising.RandomBits(t.seed.Bits.Len(), t.rng)
	}
	return t.scored(states)
}

// sample returns one state for each shot of the caller's proposer or of a circuit.
func (s *Search) sample(ctx context.Context, t turn, custom Proposer) (states []ising.Bits, unchecked bool, err error) {
	if custom != nil {
		states, err = custom(ctx, t.seed.Bits, t.params.Shots, t.rng)
		return states, false, err
	}
	return s.measure(ctx, t)
}

// measure runs the quantum circuit of a turn.
func (s *Search) measure(ctx context.Context, t turn) (states []ising.Bits, unchecked bool, err error) {
	m, err := s.shotsOf(ctx, t)
	if err != nil {
		return nil, false, err
	}
	for _, count := range m.Counts {
		if count.Shots < 0 || count.Shots > t.params.Shots || count.Bits.Len() != s.model.N() {
			return nil, false, fmt.Errorf("the sampler gave %d shots of %q, for %d shots of %d bits",
				count.Shots, count.Bits, t.params.Shots, s.model.N())
		}
		for range count.Shots {
			states = append(states, count.Bits)
		}
	}
	addNoise(states, t.circuit.Cost, t.params, stream(s.seed, forNoise, t.number))
	return states, m.Unchecked, nil
}

func checkProposals(states []ising.Bits, shots, n int) error {
	if len(states) != shots {
		return fmt.Errorf("the number of proposals must be exactly %d, the shots, but was %d", shots, len(states))
	}
	for _, state := range states {
		if state.Len() != n {
			return fmt.Errorf("a proposal has length %d, but the problem has n = %d", state.Len(), n)
		}
	}
	return nil
}

// grouped sorts shots by bitstring and adds up repeats, in place.
func grouped(shots []Shot) []Shot {
	slices.SortFunc(shots, func(a, b Shot) int { return a.Bits.Compare(b.Bits) })
	distinct := shots[:0]
	for _, shot := range shots {
		if last := len(distinct) - 1; last >= 0 && distinct[last].Bits == shot.Bits {
			distinct[last].Count += shot.Count
		} else {
			distinct = append(distinct, shot)
		}
	}
	return distinct
}
