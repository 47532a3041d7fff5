package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim/ising"
)

// maxSummedVariables keeps the sum of every state's probability within 256 MiB.
const maxSummedVariables = 26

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
	engine, err := st.search.Engine()
	if err != nil {
		return nil, err
	}
	st.sums.Approximate, st.sums.OwnRules = engine.Approximate(), p.Ruled()
	unranked := st.SeedState.Len() > 0
	if st.Accuracy > 0 && (unranked || engine.Approximate()) {
		return nil, errors.New("compact records need ranks and an exact engine; leave Accuracy at 0")
	}
	if unranked {
		st.Ranks, st.sums.Seed = nil, Peak{Bits: st.SeedState}
		err = checkStates(st.search.Problem(), st.SeedState)
	} else {
		err = st.rank(ctx, search.OperationalModel(st.search.Problem(), p))
	}
	if err != nil {
		return nil, err
	}
	return st.search.Holding(st.search.Start(), st.sums.Seed.Bits)
}

// rank finds the ranks if need be, and the seed state among them.
func (st *study) rank(ctx context.Context, model ising.Model) (err error) {
	if st.Ranks == nil {
		if st.Ranks, err = FindRanks(ctx, model, RankOptions{Threads: st.Search.Threads}); err != nil {
			return err
		}
	}
	if err := checkRanks(st.search.Problem(), st.Ranks); err != nil {
		return err
	}
	bits, err := st.Ranks.State(ctx, st.SeedRank)
	if err != nil {
		return err
	}
	st.cramped = !patternFits(float64(st.Ranks.States()), 2)
	st.sums.Seed = Peak{Bits: bits, Rank: Rank{Value: st.SeedRank}}
	st.sums.Mean, st.sums.Proposals = emptyProfile(st.Ranks.States()), emptyProfile(st.Ranks.States())
	return nil
}

// run counts the earlier circuits, and then runs the rest.
func (st *study) run(ctx context.Context, state *search.State) error {
	driver := drive.New(st.search, drive.Options{})
	if st.Driver != nil {
		driver = st.Driver(st.search, state)
	}
	rounds := strconv.Itoa(state.Params.Rounds)
	for _, r := range st.Earlier[:min(len(st.Earlier), st.Circuits)] {
		if r == nil || r.Circuit != state.Circuit+1 || r.Seed.Bits != st.sums.Seed.Bits {
			return fmt.Errorf("the earlier circuits are not those of a study from the seed rank %d", st.SeedRank)
		}
		if err := st.add(ctx, r); err != nil {
			return err
		}
		state = r.After
	}
	// A study may go on for longer than it was first meant to.
	plan := search.Schedule{{Circuit: state.Circuit + 1, Key: "rounds", Value: rounds}}
	for state.Circuit < st.Circuits {
		r, err := driver.Step(ctx, state, plan)
		if err == nil {
			err = st.add(ctx, r)
		}
		if err != nil {
			return err
		}
		state = r.After
	}
	return nil
}

// exact returns the probability of every state, or an error that may be ErrShotsOnly.
func (st *study) exact(ctx context.Context, r *search.Record) ([]float32, error) {
	switch err := checkIdeal(r); {
	case err != nil:
		return nil, err
	case st.Search.Sampler != nil:
		return nil, fmt.Errorf("%w: an outside device measured the circuits", ErrShotsOnly)
	case st.Ranks == nil:
		return nil, fmt.Errorf("%w: %w", ErrShotsOnly, ErrNoRanks)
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
func (st *study) describe(ctx context.Context, trial *Trial) (_ []float32, err error) {
	r := trial.Record
	if st.sums.Approximate && checkIdeal(r) == nil {
		trial.Pattern, err = st.probe.ApproximatePattern(ctx, r)
		return nil, err
	}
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
	if p.Unchecked {
		e.Unchecked++
	}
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
	if probabilities == nil || st.Ranks.model.N() > maxSummedVariables {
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
		for i := range *profile {
			(*profile)[i].Localized *= share
			(*profile)[i].Extended *= share
		}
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
	e.Coverage = math.Ldexp(float64(len(e.Peaks)), -e.Seed.Bits.Len())
	return &e
}
