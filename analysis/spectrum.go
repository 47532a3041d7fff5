package analysis

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/enumerate"
	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/scan"
	"github.com/qips-explorer/qips/sim/ising"
)

// A spectrum turns the probabilities of all states into a Pattern, in a few
// passes and with no sort of that size. It is read-only.
type spectrum struct {
	ranks   *Ranks
	empty   Profile
	threads int

	problem     *fixed.Model
	tolerance   int64
	unperturbed *scan.Scanner

	// For the states past those that ranks lists, if there are any.
	operational *scan.Scanner
	bandOf      *enumerate.Classes
}

func newSpectrum(problem *ising.Problem, ranks *Ranks, threads int) *spectrum {
	s := &spectrum{ranks: ranks, empty: emptyProfile(ranks.States()), threads: threads, problem: fixed.New(problem.Model())}
	s.tolerance = s.problem.Units(problem.Tolerance())
	s.unperturbed = scan.New(s.problem)
	if ranks.histogram != nil {
		s.operational = scan.New(ranks.model)
		s.bandOf = ranks.histogram.Classes(func(under, through uint64) uint16 {
			return uint16(s.empty.locate((max(under, ranks.Listed()) + 1 + through) / 2))
		})
	}
	return s
}

// pattern splits probabilities, which are indexed by state, at a threshold.
func (s *spectrum) pattern(ctx context.Context, probabilities []float32, seed ising.Bits, threshold float64) (*Pattern, error) {
	found, err := s.survey(ctx, probabilities, seed, threshold)
	if err != nil {
		return nil, err
	}
	p := &Pattern{Exact: true, Threshold: threshold, Downhill: found.downhill}
	p.Seed = Peak{Bits: seed, Probability: float64(probabilities[seed.Index()])}
	for _, state := range found.leaders {
		p.Leading = append(p.Leading, state.probability)
		if state.probability > threshold && state.index != seed.Index() {
			p.Peaks = append(p.Peaks, Peak{Bits: ising.FromIndex(seed.Len(), state.index), Probability: state.probability})
		}
	}
	p.Leading = cumulativeMass(p.Leading)
	if p.Profile, err = s.background(ctx, probabilities, seed.Index(), threshold); err != nil {
		return nil, err
	}
	p.placePeaks(s.ranks)
	return p, nil
}

type leader struct {
	index       uint64
	probability float64
}

// A survey holds the likeliest states seen so far, and the mass below the seed.
type survey struct {
	leaders   []leader
	threshold float64
	floor     float64 // a state must be likelier than this to matter
	room      int
	downhill  float64
}

// prune sorts the leaders and keeps those above the threshold, or leadingStates if that is more.
func (v *survey) prune() {
	slices.SortFunc(v.leaders, func(a, b leader) int {
		return cmp.Or(cmp.Compare(b.probability, a.probability), cmp.Compare(a.index, b.index))
	})
	keep := len(v.leaders)
	for keep > leadingStates && v.leaders[keep-1].probability <= v.threshold {
		keep--
		v.floor = v.leaders[keep].probability
	}
	v.leaders, v.room = v.leaders[:keep], 2*keep
}

func (s *spectrum) survey(ctx context.Context, probabilities []float32, seed ising.Bits, threshold float64) (*survey, error) {
	limit := s.problem.Energy(seed) - s.tolerance
	fresh := func() *survey { return &survey{threshold: threshold, room: 2 * leadingStates} }
	parts, err := scan.Fold(ctx, s.unperturbed, s.threads, fresh, func(v *survey, start uint64, energies []int64) {
		var downhill float64
		for i, p := range probabilities[start:][:len(energies)] {
			downhill += float64(p) * float64(-((energies[i] - limit) >> 63))
			if float64(p) > v.floor {
				v.leaders = append(v.leaders, leader{start + uint64(i), float64(p)})
			}
		}
		v.downhill += downhill
		if len(v.leaders) > v.room {
			v.prune()
		}
	})
	if err != nil {
		return nil, err
	}
	all := fresh()
	for _, part := range parts {
		all.leaders = append(all.leaders, part.leaders...)
		all.downhill += part.downhill
	}
	all.prune()
	return all, nil
}

// background sums the extended component over each band. Listed states go by
// their exact rank, and the others by the middle of their bin of the histogram.
func (s *spectrum) background(ctx context.Context, probabilities []float32, seed uint64, threshold float64) (Profile, error) {
	count := func(band *Band, index uint64) {
		if p := float64(probabilities[index]); p <= threshold && index != seed {
			band.Extended += p
			if p > band.Max {
				band.Max = p
			}
		}
	}
	profile, listed := slices.Clone(s.empty), s.ranks.lowest
	for i := 0; i < len(profile) && profile[i].First <= s.ranks.Listed(); i++ {
		for _, entry := range listed[profile[i].First-1 : min(profile[i].Last, s.ranks.Listed())] {
			count(&profile[i], entry.Code.Index())
		}
	}
	if s.bandOf == nil {
		return profile, nil
	}

	last := listed[len(listed)-1]
	fresh := func() Profile { return slices.Clone(s.empty) }
	parts, err := scan.Fold(ctx, s.operational, s.threads, fresh, func(part Profile, start uint64, energies []int64) {
		for i, energy := range energies {
			index := start + uint64(i)
			if energy > last.Energy || energy == last.Energy && enumerate.Code(bits.Reverse64(index)) > last.Code {
				count(&part[s.bandOf.Of(energy)], index)
			}
		}
	})
	for _, part := range parts {
		profile.add(part, 1)
	}
	return profile, err
}
