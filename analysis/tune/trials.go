// Package tune finds out which parameters are better, from matched replicates
// on the built-in simulator. It never uses an outside sampler.
//
// [Trials] say what to run on and what to measure. A [Comparison] of two settings
// gives a [Verdict] that stays valid while it is watched, a [Scan] gives a measure
// against one parameter, and a [Tuning] searches many parameters at once.
//
// Each has a Run method that reports as it goes, and a Watch function that is
// called from other goroutines, one call at a time. Apart from a time limit, no
// result depends on the number of threads.
package tune

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// Trials are an endless supply of replicates. Within one, every setting gets the
// same problem and random seed.
type Trials struct {
	// Give one Problem, on which only the random seed varies, or else Cases, which
	// take turns to give a new instance as they do in a sweep.
	Problem *ising.Problem
	Cases   []sweep.Case

	Truth   *analysis.Truth // of Problem; if nil, it is found first
	Measure string          // a key of [sweep.Measures]; "" means [DefaultMeasure], or [MeasureFor] the Problem
	Seed    uint64          // from which the replicates derive theirs

	Threads int    // 0 means all cores, and 1 leaves the others free
	Memory  uint64 // the budget in bytes; 0 means all that is available

	FreeCores func() int   // as in [sweep.Replicates]
	Store     *sweep.Store // if set, no search that it has is run again, so interrupted work carries on
}

// DefaultMeasure returns the key of a measure that tells settings apart at n
// variables. Coverage reaches 1 on small problems, and 0 on large ones.
func DefaultMeasure(n int) string {
	const smallestUnsaturated = 15
	switch {
	case n < smallestUnsaturated:
		return "top100_area"
	case analysis.Enumerable(n):
		return "top100_coverage"
	}
	return "mean_gap"
}

// MeasureFor is [DefaultMeasure] for one problem, with [GapMeasure] for a large one.
func MeasureFor(p *ising.Problem) string {
	if n := p.N() - p.SlackBits(); analysis.Enumerable(n) {
		return DefaultMeasure(n)
	}
	return GapMeasure(p)
}

// GapMeasure returns the key of a measure for searches that find none of the best states. A user's objective may hold
// penalties, which swell the scale of the relative gap until it hides any difference, so it is judged in its own units.
func GapMeasure(p *ising.Problem) string {
	if p.Family == nil && p.Kind != ising.MaxCut {
		return "best_gap"
	}
	return "mean_gap"
}

// companions pairs each measure at the end of a run with its mean over the run.
var companions = [][2]string{
	{"top1_coverage", "top1_area"}, {"top10_coverage", "top10_area"}, {"top100_coverage", "top100_area"},
	{"relative_gap", "mean_gap"},
}

func companionOf(m sweep.Measure) (companion sweep.Measure, ok bool) {
	for _, pair := range companions {
		if i := slices.Index(pair[:], m.Key); i >= 0 {
			companion, _ = sweep.FindMeasure(pair[1-i])
			return companion, true
		}
	}
	return companion, false
}

func (t Trials) defaultMeasure() string {
	if t.Problem != nil {
		return MeasureFor(t.Problem)
	}
	return DefaultMeasure(t.n())
}

// n returns the largest size.
func (t Trials) n() (n int) {
	if t.Problem != nil {
		return t.Problem.N()
	}
	for _, c := range t.Cases {
		n = max(n, c.N)
	}
	return n
}

// check returns the measure, if the trials and all the settings can be run.
func (t Trials) check(settings ...search.Params) (sweep.Measure, error) {
	if err := t.replicates().Check(); err != nil {
		return sweep.Measure{}, err
	}
	for _, p := range settings {
		if err := p.Validate(); err != nil {
			return sweep.Measure{}, err
		}
	}
	return sweep.FindMeasure(cmp.Or(t.Measure, t.defaultMeasure()))
}

func (t Trials) replicates() sweep.Replicates {
	return sweep.Replicates{
		Problem: t.Problem, Cases: t.Cases, Truth: t.Truth, Seed: t.Seed, Threads: t.Threads, Memory: t.Memory,
		Unranked: true, FreeCores: t.FreeCores, Store: t.Store,
	}
}

func contenders(settings ...search.Params) (list []sweep.Contender) {
	for _, p := range settings {
		list = append(list, sweep.Contender{Name: string(p.Mode), Params: p})
	}
	return list
}

func approximate(runs []*sweep.Run) bool {
	return slices.ContainsFunc(runs, func(r *sweep.Run) bool { return r.Approximate })
}

func reused(runs []*sweep.Run) (count int) {
	for _, r := range runs {
		if r.Reused {
			count++
		}
	}
	return count
}

func lacks(m sweep.Measure) error {
	return fmt.Errorf("%s is not measured in a mode without a controller; choose another measure", m.Key)
}

// Seconds estimates what one replicate of some settings takes on one core once the truth is known,
// as [analysis.CostOf] counts it. Settings that do not fit in memory give a [*sim.MemoryError].
func (t Trials) Seconds(_ context.Context, settings ...search.Params) (float64, error) {
	if _, err := t.check(settings...); err != nil {
		return 0, err
	}
	return t.replicates().Seconds(contenders(settings...))
}
