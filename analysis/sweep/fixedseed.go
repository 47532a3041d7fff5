package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A setup is how a contender is run.
type setup struct {
	search.Params
	samples int // shots measured from each circuit, where those are not the search's own

	dyadicRule DyadicRule
}

// setup adapts a contender's parameters to a fixed-seed study, if this is one.
func (p Plan) setup(contender string) setup {
	const distributions = 100 // from each seed, in the paper
	s := setup{Params: p.contender(contender).Params, dyadicRule: p.DyadicRule}
	if len(p.SeedRanks) == 0 {
		return s
	}
	s.Params = s.ForFixedSeed(cmp.Or(s.Rounds*s.SeedsPerRound, distributions))
	s.Jitter = s.Jitter && slices.Contains(p.Jittered, contender)
	if !s.Mode.Walks() {
		s.samples = p.Samples
		return s
	}
	// One long step would wander off and forget its seed, so take many of the usual length.
	steps := (p.Samples + s.Shots - 1) / s.Shots
	if s.Set("seeds_per_round", fmt.Sprint(s.SeedsPerRound*steps)) != nil {
		s.Rounds *= steps
	}
	return s
}

func (p Plan) checkFixedSeed() error {
	if len(p.SeedRanks) == 0 {
		if p.Samples != 0 {
			return errors.New("samples belong to a fixed-seed study; give its seed ranks too")
		}
		if len(p.Jittered) > 0 {
			return errors.New("only a fixed-seed study lists its jittered contenders; give its seed ranks too")
		}
		return nil
	}
	for _, name := range p.Jittered {
		if !slices.Contains(p.contenderNames(), name) {
			return fmt.Errorf("%q is to be jittered, but is not a contender; add it, or leave it out", name)
		}
	}
	if err := new(search.Params).Set("shots", fmt.Sprint(p.Samples)); err != nil {
		return fmt.Errorf("samples are counted as shots, and %w", err)
	}
	for _, c := range p.Contenders {
		if c.Params.Mode.Hybrid() {
			return fmt.Errorf("a fixed-seed study measures one proposer at a time, but %s is a hybrid; leave it out", c.Name)
		}
		if c.Params.RuleProposer != "" {
			return fmt.Errorf("a fixed-seed study measures one proposer at a time, "+
				"but %s has rule_proposer; leave it out", c.Name)
		}
	}
	for _, c := range p.Cases {
		if !p.ranked(c.N) {
			return fmt.Errorf("a fixed-seed study needs ranks, which this sweep does not find at n = %d; use smaller sizes or raise ranks-up-to (36 at most)", c.N)
		}
		for _, rank := range p.SeedRanks {
			if rank < 1 || c.N > 0 && rank > 1<<c.N {
				return fmt.Errorf("there is no seed rank %d at n = %d; ranks run from 1 to 2^n", rank, c.N)
			}
		}
	}
	return nil
}
