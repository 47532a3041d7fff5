package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// EnsembleOptions describe a fixed-seed study.
type EnsembleOptions struct {
	SeedRank uint64 // in the operational order, from 1
	Circuits int

	// Ranks are those of [search.OperationalModel]. If nil, they are found first.
	Ranks *Ranks

	// Search goes to [search.New]. With a Sampler, the shots are all that is known.
	Search search.Options

	// Shots takes every probability from the shots, which is quicker than exact ones.
	Shots bool

	// Accuracy, if positive, gives each Trial a Compact record that is this close.
	Accuracy float64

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
	Circuits, Qualified int

	// ShotsOnly is nil if every probability was exact, and otherwise says why not.
	ShotsOnly error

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

	// Mean is its mean probability. Past 26 variables, the circuits in which it
	// stayed under p_loc count as 0, so it may be low by that much.
	Mean float64
}

const (
	maxEnsemble        = 1_000_000
	maxSummedVariables = 26 // keeps the sum of every state's probability within 256 MiB
)

// RunEnsemble runs many steps of the proposer that p names from one seed state,
// with the controller adapting as in a search. The paper's study has p.Jitter off.
func RunEnsemble(ctx context.Context, problem *ising.Problem, p search.Params, seed uint64, opts EnsembleOptions) (*Ensemble, error) {
	if opts.Circuits < 1 || opts.Circuits > maxEnsemble {
		return nil, fmt.Errorf("an ensemble cannot have %d circuits; ask for 1 to %d", opts.Circuits, maxEnsemble)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	p.FixedSeed, p.StopAtGround = true, false
	p.Rounds = (opts.Circuits-1)/p.SeedsPerRound + 1 // so that hybrids and annealing span the study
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
	for range opts.Circuits {
		r, err := s.Step(ctx, state, p)
		if err == nil {
			err = st.add(ctx, r)
		}
		if err != nil {
			return nil, err
		}
		state = r.After
	}
	return st.finish(), nil
}

// A study is an Ensemble under way, with sums in place of means.
type study struct {
	EnsembleOptions
	search *search.Search
	probe  *Probe

	// cramped says that the search's simulator and the probe's must take turns in the memory.
	cramped bool

	sums       Ensemble
	peaks      map[ising.Bits]*Recurrence
	background []float32 // each state's summed probability while under p_loc
}

// start finds the seed state and returns the search's state that holds it.
func (st *study) start(ctx context.Context, p search.Params) (*search.State, error) {
	_, err := st.search.Engine()
	if err != nil {
		return nil, err
	}
	model := search.OperationalModel(st.search.Problem(), p)
	if st.Ranks == nil {
		if st.Ranks, err = FindRanks(ctx, model, RankOptions{Threads: st.Search.Threads}); err != nil {
			return nil, err
		}
	}
	bits, err := st.Ranks.State(ctx, st.SeedRank)
	if err != nil {
		return nil, err
	}
	const bytesPerState = 8 + 8 + 3*4 // two state vectors, and probabilities not yet collected
	st.cramped = sim.AvailableMemory() < bytesPerState*st.Ranks.States()
	st.sums.Seed = Peak{Bits: bits, Rank: Rank{Value: st.SeedRank}}
	st.sums.Mean, st.sums.Proposals = emptyProfile(st.Ranks.States()), emptyProfile(st.Ranks.States())
	state := *st.search.Start()
	state.Held = search.Member{Bits: bits, Energy: model.Energy(bits)}
	return &state, nil
}

// exact returns the probability of every state, or an error that may be ErrShotsOnly.
func (st *study) exact(ctx context.Context, r *search.Record) ([]float32, error) {
	switch err := checkIdeal(r); {
	case err != nil:
		return nil, err
	case st.Search.Sampler != nil:
		return nil, fmt.Errorf("%w: an outside device measured the circuits", ErrShotsOnly)
	case st.Shots:
		return nil, fmt.Errorf("%w: exact probabilities were not asked for", ErrShotsOnly)
	}
	if st.cramped {
		st.search.Close()
		defer st.probe.Close()
	}
	return st.probe.everyState(ctx, r)
}

func (st *study) add(ctx context.Context, r *search.Record) error {
	trial := Trial{Record: r, Qualified: r.Decision == nil || r.Decision.Qualified}
	var probabilities []float32
	var err error
	if trial.Qualified || st.Each != nil {
		if probabilities, err = st.describe(ctx, &trial); err != nil {
			return err
		}
	}
	st.sums.Circuits++
	if trial.Qualified {
		st.addPattern(trial.Pattern)
		st.addBackground(probabilities, trial.Pattern.Threshold)
	}
	if st.Each == nil {
		return nil
	}
	return st.Each(trial)
}

// describe fills in a trial, and returns its exact probabilities if it has any.
func (st *study) describe(ctx context.Context, trial *Trial) ([]float32, error) {
	r := trial.Record
	probabilities, err := st.exact(ctx, r)
	if errors.Is(err, ErrShotsOnly) {
		st.sums.ShotsOnly = cmp.Or(st.sums.ShotsOnly, err)
		trial.Pattern, err = ShotPattern(st.search.Problem(), st.Ranks, r), nil
	} else if err == nil {
		trial.Pattern, err = st.probe.spectrum().pattern(ctx, probabilities, r.Seed.Bits, localizationThreshold(r.Params.Shots))
	}
	if err == nil && st.Accuracy > 0 {
		trial.Compact, err = compress(*trial, st.Accuracy, func(threshold float64) (*Pattern, error) {
			return st.probe.spectrum().pattern(ctx, probabilities, r.Seed.Bits, threshold)
		})
	}
	return probabilities, err
}

func (st *study) addPattern(p *Pattern) {
	e := &st.sums
	e.Qualified++
	e.Seed.Probability += p.Seed.Probability
	e.Localized += p.Localized
	e.Extended += p.Extended
	e.NLocalized += float64(p.NLocalized())
	e.Downhill += p.Downhill
	e.Mean.add(p.Profile, 1)
	if p.Total() > 0 {
		e.Proposals.add(p.Profile, 1/p.Total())
	}
	for _, peak := range append(slices.Clip(p.Peaks), p.Seed) {
		if peak.Probability <= p.Threshold {
			continue
		}
		seen := cmp.Or(st.peaks[peak.Bits], &Recurrence{Peak: peak})
		seen.Probability = max(seen.Probability, peak.Probability)
		seen.Mean += peak.Probability
		st.peaks[peak.Bits] = seen
	}
}

func (st *study) addBackground(probabilities []float32, threshold float64) {
	if probabilities == nil || st.Ranks.N() > maxSummedVariables {
		return
	}
	if st.background == nil {
		st.background = make([]float32, len(probabilities))
	}
	for i, p := range probabilities {
		if float64(p) <= threshold {
			st.background[i] += p
		}
	}
}

func (st *study) finish() *Ensemble {
	e := st.sums
	share := 1 / float64(max(e.Qualified, 1))
	for _, sum := range []*float64{&e.Seed.Probability, &e.Localized, &e.Extended, &e.NLocalized, &e.Downhill} {
		*sum *= share
	}
	for _, profile := range []*Profile{&e.Mean, &e.Proposals} {
		mean := emptyProfile(st.Ranks.States())
		mean.add(*profile, share)
		*profile = mean
	}
	for _, peak := range st.peaks {
		if st.background != nil {
			peak.Mean += float64(st.background[peak.Bits.Index()])
		}
		peak.Mean *= share
		e.Peaks = append(e.Peaks, *peak)
	}
	slices.SortFunc(e.Peaks, func(a, b Recurrence) int {
		return cmp.Or(cmp.Compare(a.Rank.Value, b.Rank.Value), a.Bits.Compare(b.Bits))
	})
	e.Coverage = float64(len(e.Peaks)) / float64(st.Ranks.States())
	return &e
}
