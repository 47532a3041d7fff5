package interference

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A request names a pattern: that of a record, perhaps as the sandbox alters it.
type request struct {
	subject
	record  *search.Record
	altered settings // zero outside the sandbox
}

// A view is all that the panes draw of one circuit. It never changes.
type view struct {
	*analysis.Pattern
	record  *search.Record
	problem *ising.Problem
	sandbox bool
	ideal   bool // the pattern is not that of whatever measured the circuit

	shotsOnly string                 // why only the shots are known
	shots     map[ising.Bits]int     // the circuit's counts; nil in the sandbox, which takes none
	exact     map[ising.Bits]float64 // of the likeliest states of an approximate pattern, if an exact engine fits
	values    map[ising.Bits]float64 // objectives of the seed and peaks

	better map[ising.Bits]bool // the peaks that beat the seed
	fit    analysis.Probit
	gap    float64
}

// exactPeaks is how many peaks of an approximate pattern an exact engine is asked about.
const exactPeaks = 100

var errOutside = fmt.Errorf("%w: an outside device measured the circuit", analysis.ErrShotsOnly)

func (q request) compute(ctx context.Context, probe *analysis.Probe) (*view, error) {
	v := &view{record: q.record, problem: q.search.Problem(), sandbox: q.altered != settings{}, ideal: q.outside}
	circuit, err := q.circuit(ctx)
	if err != nil {
		return nil, err
	}
	v.Pattern, err = q.pattern(ctx, probe, circuit)
	switch {
	case errors.Is(err, analysis.ErrShotsOnly):
		v.shotsOnly = strings.TrimPrefix(err.Error(), analysis.ErrShotsOnly.Error()+": ")
		v.Pattern, err = analysis.ShotPattern(v.problem, q.ranks, q.record), nil
	case err == nil && v.Approximate && !q.approximate:
		err = v.sharpen(ctx, probe, circuit)
	}
	if err != nil {
		return nil, err
	}
	if !v.sandbox {
		v.shots = map[ising.Bits]int{}
		for _, shot := range q.record.Shots {
			v.shots[shot.Bits] = shot.Count
		}
	}
	v.score()
	v.fit, v.gap = v.Profile.Probit()
	return v, nil
}

// circuit returns the record, or a copy with the sandbox's settings and the same random draws.
func (q request) circuit(ctx context.Context) (_ *search.Record, err error) {
	if q.altered == (settings{}) {
		return q.record, nil
	}
	r, decision := *q.record, *q.record.Decision
	r.Decision, decision.Trial, r.Params = &decision, q.altered.controls.Latents(), &q.altered.params
	if q.altered.seedRank > 0 && q.ranks != nil {
		r.Seed.Bits, err = q.ranks.State(ctx, q.altered.seedRank)
	}
	return &r, err
}

// pattern is exact if the run's engine is and every state can be ranked, and otherwise the cluster engine's.
func (s subject) pattern(ctx context.Context, probe *analysis.Probe, r *search.Record) (*analysis.Pattern, error) {
	if !s.approximate {
		pattern, err := probe.Pattern(ctx, r)
		if !errors.Is(err, analysis.ErrShotsOnly) || r.Params.Shuffle { // a shuffled cost has no couplings to follow
			return pattern, err
		}
	}
	return probe.ApproximatePattern(ctx, r)
}

func (s subject) probabilities(
	ctx context.Context, probe *analysis.Probe, r *search.Record, states []ising.Bits,
) ([]float64, error) {
	switch {
	case s.outside:
		return nil, errOutside
	case s.approximate:
		return probe.ApproximateProbabilities(ctx, r, states)
	}
	return probe.Probabilities(ctx, r, states)
}

// sharpen gives the seed and the likeliest peaks their exact probabilities, if those can be had.
func (v *view) sharpen(ctx context.Context, probe *analysis.Probe, circuit *search.Record) error {
	likeliest := v.Peaks[:min(len(v.Peaks), exactPeaks)]
	states := []ising.Bits{v.Seed.Bits}
	for _, peak := range likeliest {
		states = append(states, peak.Bits)
	}
	probabilities, err := probe.Probabilities(ctx, circuit, states)
	if errors.Is(err, analysis.ErrShotsOnly) {
		return nil
	}
	v.exact = map[ising.Bits]float64{}
	for i, p := range probabilities {
		v.exact[states[i]] = p
	}
	slices.SortStableFunc(likeliest, func(a, b analysis.Peak) int {
		return cmp.Compare(v.exact[b.Bits], v.exact[a.Bits])
	})
	return err
}

func (v *view) score() {
	model := v.problem.Model()
	seed := model.Energy(v.Seed.Bits)
	v.values = map[ising.Bits]float64{v.Seed.Bits: v.problem.ValueAt(seed)}
	v.better = map[ising.Bits]bool{}
	for _, peak := range v.Peaks {
		energy := model.Energy(peak.Bits)
		v.values[peak.Bits] = v.problem.ValueAt(energy)
		v.better[peak.Bits] = energy < seed-v.problem.Tolerance()
	}
}

// simulated says that the probabilities are an engine's, and not shares of the shots.
func (v *view) simulated() bool { return v.Exact || v.Approximate }

// probability is the best that is known of a peak.
func (v *view) probability(peak analysis.Peak) float64 {
	if p, ok := v.exact[peak.Bits]; ok {
		return p
	}
	return peak.Probability
}

func (v *view) states() float64 { return float64(v.Profile[len(v.Profile)-1].Last) }
