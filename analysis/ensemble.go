package analysis

import (
	"context"
	"fmt"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim/ising"
)

// EnsembleOptions describe a fixed-seed study.
type EnsembleOptions struct {
	SeedRank uint64 // in the operational order, from 1
	Circuits int    // up to a million

	// Ranks are those of [search.OperationalModel]. If nil, they are found first.
	Ranks *Ranks

	// SeedState, if set, is the seed in SeedRank's place. The study then uses no
	// ranks, so it runs at any size, but has no profiles or exact probabilities.
	SeedState ising.Bits

	// Search goes to [search.New]. With a Sampler, the shots are all that is known.
	Search search.Options

	// Accuracy, if positive, gives each Trial a Compact record that is this close.
	Accuracy float64

	// Driver, if set, makes the driver that runs the circuits from start, and so
	// decides where they are saved. The caller closes it.
	Driver func(s *search.Search, start *search.State) *drive.Driver

	// Earlier holds the first circuits of the same study, from its recording.
	// They are counted and not run again.
	Earlier []*search.Record

	// Each is told of every circuit in turn. Its error ends the study.
	Each func(Trial) error
}

// A Trial is one circuit of a fixed-seed study.
type Trial struct {
	Record  *search.Record
	Pattern *Pattern
	Compact *Compact // nil unless an accuracy was asked for

	// Qualified is the controller's judgement, and true where it takes no part.
	Qualified bool
}

// An Ensemble sums up the circuits of a fixed-seed study. Every average is over
// those that qualified, and is zero if none did.
type Ensemble struct {
	Seed                Peak // with the mean q_seed
	Circuits, Qualified int  // run, and retained

	// ShotsOnly is nil if every probability was computed, and otherwise says why not.
	ShotsOnly error

	OwnRules bool // a rule or a policy took the place of the paper's

	// Approximate says that the engine was. Unchecked counts the qualified
	// circuits that were outside the range in which its error has been measured.
	Approximate bool
	Unchecked   int

	Split              // the mean q_loc and q_ext
	NLocalized float64 // the mean n_loc
	Downhill   float64 // the mean probability below the seed's energy

	// Coverage is the share of all states that were above p_loc in at least one
	// qualified circuit. Peaks lists them by rank, the seed too.
	Coverage float64
	Peaks    []Recurrence

	// Mean is the mean profile, each of whose bands has the Max of any circuit.
	// Proposals is the same with each circuit first scaled to 1, so that its CDF
	// is the mean of their seed-excluded CDFs.
	Mean, Proposals Profile
}

// A Recurrence is a state with the largest probability that any circuit gave it.
type Recurrence struct {
	Peak

	// Mean is its mean probability. Past 26 variables or with an approximate engine,
	// the circuits in which it stayed under p_loc count as 0, so it may be low by that much.
	Mean float64
}

const maxEnsemble = 1_000_000

// RunEnsemble runs many steps of the proposer that p names from one seed state,
// with the controller adapting as in a search. The paper does not say whether its
// study has jitter; our reading is to turn p.Jitter off.
func RunEnsemble(ctx context.Context, problem *ising.Problem, p search.Params, seed uint64, opts EnsembleOptions) (*Ensemble, error) {
	if opts.Circuits < 1 || opts.Circuits > maxEnsemble {
		return nil, fmt.Errorf("an ensemble cannot have %d circuits; ask for 1 to %d", opts.Circuits, maxEnsemble)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p = p.ForFixedSeed(opts.Circuits)
	s, err := search.New(problem, p, seed, opts.Search)
	if err != nil {
		return nil, err
	}
	defer s.Close()
	st := &study{EnsembleOptions: opts, search: s, peaks: map[ising.Bits]*Recurrence{}}
	state, err := st.start(ctx, p)
	if err != nil {
		return nil, err
	}
	st.probe = NewProbe(s, st.Ranks, opts.Search.Threads)
	defer st.probe.Close()
	if err := st.run(ctx, state); err != nil {
		return nil, err
	}
	return st.finish(), nil
}
