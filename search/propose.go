package search

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// A Proposer returns exactly shots proposals for a seed; repeats count. It keeps
// a run reproducible by taking all its randomness from rng.
type Proposer func(ctx context.Context, seed ising.Bits, shots int, rng *rand.Rand) ([]ising.Bits, error)

// propose makes and scores the shots of r.
func (s *Search) propose(ctx context.Context, r *Record) ([]Shot, error) {
	labels, score := s.labels(), s.score()
	seed := Member{labels.register(r.Seed.Bits), r.Seed.Energy}
	if r.Params.Shuffle {
		score = func(_ Member, state ising.Bits) float64 { return s.model.Energy(labels.problem(state)) }
	}
	rng := stream(s.seed, forShots, r.Circuit)

	var shots []Shot
	if r.Proposer == Classical {
		shots = kickAndRepair(seed, score, r.Params, rng) // scores as it goes
	} else {
		states, err := s.sample(ctx, r, seed.Bits, rng)
		if err == nil {
			err = checkProposals(states, r.Params.Shots, s.model.N())
		}
		if err != nil {
			return nil, err
		}
		for _, state := range states {
			shots = append(shots, Shot{Bits: state, Count: 1})
		}
		shots = grouped(shots)
		for i, shot := range shots {
			shots[i].Energy = score(seed, shot.Bits)
		}
	}
	for i, shot := range shots {
		shots[i].Bits = labels.problem(shot.Bits)
	}
	return slices.Clone(grouped(shots)), nil // records are kept, so drop the spare capacity
}

// sample returns one state for each shot of a proposer that sees no energies.
func (s *Search) sample(ctx context.Context, r *Record, seed ising.Bits, rng *rand.Rand) ([]ising.Bits, error) {
	shots := r.Params.Shots
	switch r.Proposer {
	case Custom:
		return s.options.Proposer(ctx, seed, shots, rng)
	case PairFlip:
		return pairFlip(s.Circuit(r), seed, shots, rng), nil
	case Blind:
		states := make([]ising.Bits, shots)
		for i := range states {
			states[i] = ising.RandomBits(seed.Len(), rng)
		}
		return states, nil
	}
	return s.measure(ctx, r, rng)
}

// measure runs the quantum circuit of r.
func (s *Search) measure(ctx context.Context, r *Record, rng *rand.Rand) ([]ising.Bits, error) {
	sampler, err := s.sampler()
	if err != nil {
		return nil, err
	}
	circuit := s.Circuit(r)
	counts, err := sampler.Sample(ctx, circuit, r.Params.Shots, rng)
	if err != nil {
		return nil, err
	}
	var states []ising.Bits
	for _, count := range counts {
		if count.Shots < 0 || count.Shots > r.Params.Shots || count.Bits.Len() != s.model.N() {
			return nil, fmt.Errorf("the sampler gave %d shots of %q, for %d shots of %d bits", count.Shots, count.Bits, r.Params.Shots, s.model.N())
		}
		for range count.Shots {
			states = append(states, count.Bits)
		}
	}
	addNoise(states, circuit.Cost, r.Params, stream(s.seed, forNoise, r.Circuit))
	return states, nil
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
