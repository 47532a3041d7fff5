package sweep

import (
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim"
)

// A Group says which runs were pooled.
type Group struct {
	Family    string         `json:"family,omitempty"` // "" for several
	N         int            `json:"n"`
	SeedRank  uint64         `json:"seed_rank,omitempty"`
	Contender string         `json:"contender"`
	Truth     analysis.Basis `json:"truth"`
}

func groupOf(r *Run) Group { return Group{r.Family, r.N, r.SeedRank, r.Contender, r.Truth} }

// A Summary pools runs of one contender at one size.
type Summary struct {
	Group
	Runs    int          `json:"runs"`
	Engines []sim.Engine `json:"engines,omitempty"`

	// The runs with approximate shots, and their circuits outside the engine's checked range.
	// Unreliable counts the runs with too many of those, as [analysis.Totals.Unreliable] has it.
	Approximate int `json:"approximate_runs,omitempty"`
	Unchecked   int `json:"unchecked_circuits,omitempty"`
	Unreliable  int `json:"unreliable_runs,omitempty"`

	// Keyed as in [Measures]. A run that stopped early keeps its last values.
	Measures map[string]Stat   `json:"measures"`
	ByRound  map[string][]Stat `json:"by_round"`

	// Version1 counts the runs stored in format version 1. They have no part in
	// ToOptimum, or in the new hit rates, areas, relative gaps and times.
	Version1  int            `json:"version1_runs,omitempty"`
	ToOptimum *TimeToOptimum `json:"to_optimum,omitempty"`

	CoverageByK []Stat `json:"coverage_by_k"`
	Detections  []Stat `json:"detections"`

	Dyadic     []Landmark            `json:"dyadic,omitempty"`
	DyadicRule DyadicRule            `json:"dyadic_rule,omitempty"`
	Density    *analysis.RankDensity `json:"density,omitempty"`

	// In a fixed-seed study, the seed-excluded CDF at 0.01, 0.02 … 1 of r / 2^n,
	// and of log₂(r) / n.
	CDF    []Stat `json:"cdf,omitempty"`
	LogCDF []Stat `json:"log_cdf,omitempty"`

	// Runs that lowered the reference search's best-known list, or beat its first.
	Improved int `json:"improved,omitempty"`
	NewBest  int `json:"new_best,omitempty"`
}

// Summarize pools one or more runs of a contender at one size.
func Summarize(runs []*Run) Summary {
	s := Summary{Runs: len(runs), Measures: map[string]Stat{}, ByRound: map[string][]Stat{}}
	if len(runs) == 0 {
		return s
	}
	s.Group = groupOf(runs[0])
	for _, r := range runs {
		s.count(r)
	}
	for _, m := range measures {
		s.addMeasure(m, runs)
	}
	s.CoverageByK = meanCurve(runs, func(r *Run) []float64 { return r.CoverageByK })
	s.Detections = meanCurve(runs, func(r *Run) (counts []float64) {
		for _, count := range r.Detections {
			counts = append(counts, float64(count))
		}
		return counts
	})
	s.ToOptimum = timeToOptimum(runs)
	s.addDyadic(runs)
	if spread := slices.DeleteFunc(slices.Clone(runs), func(r *Run) bool { return r.counts.Spread == nil }); len(spread) > 0 {
		s.CDF = meanCurve(spread, func(r *Run) []float64 { return cumulative(r.counts.Spread.Linear[:]) })
		s.LogCDF = meanCurve(spread, func(r *Run) []float64 { return cumulative(r.counts.Spread.Log[:]) })
	}
	return s
}

// count adds what is summed instead of averaged.
func (s *Summary) count(r *Run) {
	if r.Family != s.Family {
		s.Family = ""
	}
	if at, known := slices.BinarySearch(s.Engines, r.Engine); !known && r.Engine != "" {
		s.Engines = slices.Insert(s.Engines, at, r.Engine)
	}
	s.Approximate += one(r.Approximate)
	s.Unchecked += r.Unchecked
	if c := r.counts.Controller; c != nil {
		s.Unreliable += one(analysis.Totals{Judged: c.Judged, Unchecked: r.Unchecked}.Unreliable())
	}
	s.Version1 += one(r.counts.Pace == nil)
	if r.counts.Density != nil {
		if s.Density == nil {
			s.Density = new(analysis.RankDensity)
		}
		s.Density.Merge(r.counts.Density)
	}
	if r.counts.Evidence != nil {
		s.Improved += one(r.counts.Evidence.Improved)
		s.NewBest += one(r.counts.Evidence.NewBest)
	}
}

func (s *Summary) addMeasure(m Measure, runs []*Run) {
	var values []float64
	for _, r := range runs {
		if value, ok := m.Of(r); ok {
			values = append(values, value)
		}
	}
	if values == nil {
		return
	}
	s.Measures[m.Key] = MeanOf(values)
	if m.atRound == nil {
		return
	}
	s.ByRound[m.Key] = meanCurve(runs, func(r *Run) (curve []float64) {
		if _, ok := m.Of(r); !ok {
			return nil
		}
		for round := range r.Rounds {
			curve = append(curve, m.atRound(r, round))
		}
		return curve
	})
}

// meanCurve averages curves point by point. A short one holds its last value.
func meanCurve(runs []*Run, curveOf func(*Run) []float64) (means []Stat) {
	var curves [][]float64
	longest := 0
	for _, r := range runs {
		if curve := curveOf(r); len(curve) > 0 {
			curves, longest = append(curves, curve), max(longest, len(curve))
		}
	}
	values := make([]float64, len(curves))
	for at := range longest {
		for i, curve := range curves {
			values[i] = curve[min(at, len(curve)-1)]
		}
		means = append(means, MeanOf(values))
	}
	return means
}

// cumulative returns the running share of counts, or nil if there are none.
func cumulative(counts []int) []float64 {
	shares, total := make([]float64, len(counts)), 0.0
	for i, count := range counts {
		total += float64(count)
		shares[i] = total
	}
	if total == 0 {
		return nil
	}
	for i := range shares {
		shares[i] /= total
	}
	return shares
}
