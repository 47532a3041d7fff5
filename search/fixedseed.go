package search

import "github.com/qips-explorer/qips/sim/ising"

// ForFixedSeed returns the parameters of a fixed-seed study of at least so many circuits.
// Its budget is just that long, so that hybrids and annealing span it, and it never stops
// early, since a seed that stays says nothing of progress.
func (p Params) ForFixedSeed(circuits int) Params {
	p.FixedSeed, p.StopAtGround, p.StopStaleRounds = true, false, 0
	p.Rounds = (circuits-1)/max(p.SeedsPerRound, 1) + 1
	return p
}

// Holding returns a copy of a state in which fixed_seed reuses the given seed.
func (s *Search) Holding(state *State, seed ising.Bits) (*State, error) {
	if err := s.checkState(state); err != nil {
		return nil, err
	}
	if err := s.problem.Check(seed); err != nil {
		return nil, err
	}
	held := *state
	held.Held = Member{seed, s.model.Energy(seed)}
	return &held, nil
}
