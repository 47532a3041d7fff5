package sweep

import (
	"errors"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// topSizes are the K of the measures by round.
var topSizes = [...]int{1, 10, 100}

// A Run is what is kept of one search. [Measures] and [Summarize] read it.
type Run struct {
	ID
	Engine   sim.Engine        `json:"engine,omitempty"` // of its quantum circuits
	Truth    analysis.Basis    `json:"truth"`
	Optimum  float64           `json:"optimum"` // the objective at rank 1 of that truth
	Best     analysis.Solution `json:"best"`
	Circuits int               `json:"circuits"`

	// Approximate says that its shots were. Unchecked counts the circuits outside
	// the range in which the engine's error has been measured.
	Approximate bool `json:"approximate,omitempty"`
	Unchecked   int  `json:"unchecked,omitempty"`

	// Alarmed counts the circuits at which an alarm stood, in a [Race] that is Diagnosed.
	Alarmed int `json:"alarmed,omitempty"`

	Rounds      []Round   `json:"rounds"`
	CoverageByK []float64 `json:"coverage_by_k"` // at the end, from K = 1
	Detections  []int     `json:"detections"`    // at the end, from rank 1

	// Tally has the measures after every circuit. It is nil unless a [Race] was asked to keep it.
	Tally *analysis.Tally `json:"-"`
	// Reused says that a [Store] had the run, so that it was not searched again.
	Reused bool `json:"-"`

	counts runCounts
}

// runCounts are the raw material of measures and summaries. A part that does not
// apply to a run is nil.
type runCounts struct {
	Controller *controllerSums       `json:"controller,omitempty"` // if it judged any circuit
	Density    *analysis.RankDensity `json:"density,omitempty"`    // with ranks
	Dyadic     *analysis.Dyadic      `json:"dyadic,omitempty"`     // with ranks
	Spread     *rankSpread           `json:"spread,omitempty"`     // in a fixed-seed study
	Evidence   *evidence             `json:"evidence,omitempty"`   // where the truth is only best known

	// Runs of format version 1 have neither.
	Pace       *pace      `json:"pace,omitempty"`
	DyadicRule DyadicRule `json:"dyadic_rule,omitempty"` // with ranks
}

func (r *Run) lastRound() Round { return r.Rounds[len(r.Rounds)-1] }

// A Round holds a run's measures at the end of a round.
type Round struct {
	Proposals int     `json:"proposals"` // so far
	Distinct  int     `json:"distinct"`  // so far
	Excess    float64 `json:"excess"`    // the mean excess energy of this round's proposals alone

	// For K = 1, 10 and 100.
	Coverage     [3]float64 `json:"coverage"`
	HitRate      [3]float64 `json:"hit_rate"`
	Multiplicity [3]float64 `json:"multiplicity"`
}

func (r *Round) setTop(i int, top analysis.Top) {
	r.Coverage[i], r.Multiplicity[i] = top.Coverage, top.Multiplicity
	r.HitRate[i] = float64(top.Hits) / float64(r.Proposals)
}

// controllerSums are over the circuits that the controller judged.
type controllerSums struct {
	Judged    int     `json:"judged"`
	Qualified int     `json:"qualified"`
	Accepted  int     `json:"accepted"`
	Jittered  int     `json:"jittered"`
	NSeed     int     `json:"n_seed"`
	NUnique   int     `json:"n_unique"`
	S         float64 `json:"s"` // after each update
	T         float64 `json:"t"` // of each trial
}

// A rankSpread counts the proposals other than the seed by their rank r, in equal
// bins from 0 to 1 that include their upper ends.
type rankSpread struct {
	Linear [100]int `json:"linear"` // of r / 2^n
	Log    [100]int `json:"log"`    // of log₂(r) / n
}

// The evidence of a run is what it takes to score it again when other runs
// improve on its best-known list.
type evidence struct {
	Reference []ising.Bits `json:"reference"` // the list of the reference search
	Finds     []find       `json:"finds"`     // every proposal within the run's own list

	// Improved says that this run found a state that lowers the reference list,
	// and NewBest that it beat the list's first.
	Improved bool `json:"improved"`
	NewBest  bool `json:"new_best"`
}

// A find is a low state with the rounds that proposed it.
type find struct {
	Bits ising.Bits `json:"bits"`
	Hits [][2]int   `json:"hits"` // pairs of a round, from 1, and a count

	// With a pace.
	First   int      `json:"first,omitempty"`   // the first circuit that proposed it
	Returns [][2]int `json:"returns,omitempty"` // those of Hits in which it was the seed
}

// check makes sure that a run from a file is safe to pool and score.
func (r *Run) check() error {
	if len(r.Rounds) == 0 || slices.ContainsFunc(r.Rounds, func(r Round) bool { return r.Proposals < 1 || r.Distinct < 1 }) {
		return errors.New("its rounds are empty")
	}
	if r.Best.Bits.Len() != r.N || (r.counts.Evidence == nil) != (r.Truth == analysis.Exact) {
		return errors.New("its parts do not agree")
	}
	paced := r.counts.Pace != nil
	if paced && (len(r.counts.Pace.Rounds) != len(r.Rounds) || r.Circuits < 1 || r.Circuits > r.lastRound().Proposals) {
		return errors.New("its pace does not agree with its rounds")
	}
	if err := r.counts.DyadicRule.check(); err != nil {
		return err
	}
	if r.counts.Evidence == nil {
		return nil
	}
	for _, f := range r.counts.Evidence.Finds {
		stray := func(hit [2]int) bool { return hit[0] < 1 || hit[0] > len(r.Rounds) || hit[1] < 1 }
		misplaced := paced && (f.First < 1 || f.First > r.Circuits)
		if f.Bits.Len() != r.N || misplaced || slices.ContainsFunc(slices.Concat(f.Hits, f.Returns), stray) {
			return errors.New("a find does not belong to the run")
		}
	}
	return nil
}

// score takes the measures at the end of a tally.
func (r *Run) score(t *analysis.Tally) {
	r.Optimum = t.Truth().At(1).Objective
	r.CoverageByK, r.Detections = t.CoverageByK(t.Circuits()), nil
	for _, bar := range t.Bars(t.Circuits()) {
		r.Detections = append(r.Detections, bar.Count)
	}
}
