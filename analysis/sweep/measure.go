package sweep

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/search/suggest"
)

// A Direction says which way a measure is better. Multiplying a change in the
// measure by it gives a gain.
type Direction int

// The directions. A measure that only describes a run has Neither.
const (
	Lower   Direction = -1
	Neither Direction = 0
	Higher  Direction = 1
)

// A Measure is one number about a run.
type Measure struct {
	Key    string // in JSON and CSV, such as "top10_coverage"
	Title  string
	Better Direction

	// Exactly one of these is set. NaN means that the run has no such value.
	atRound func(r *Run, round int) float64
	ofRun   func(r *Run) float64

	// ceiling, if set, is the highest value that a run could have shown.
	ceiling func(r *Run) float64
}

// Of returns the measure at the end of a run, if the run has it.
func (m Measure) Of(r *Run) (value float64, ok bool) {
	switch {
	case len(r.Rounds) == 0:
		return 0, false
	case m.atRound != nil:
		value = m.atRound(r, len(r.Rounds)-1)
	default:
		value = m.ofRun(r)
	}
	return value, !math.IsNaN(value)
}

// Difference returns the measure of a run less that of its baseline, if both
// have it. Censored times are both cut at the smaller budget, or else the
// shorter run would gain by giving up sooner. A difference within rounding is 0.
func (m Measure) Difference(r, baseline *Run) (difference float64, ok bool) {
	a, inRun := m.Of(r)
	b, inBaseline := m.Of(baseline)
	if !inRun || !inBaseline {
		return 0, false
	}
	if m.ceiling != nil {
		ceiling := min(m.ceiling(r), m.ceiling(baseline))
		a, b = min(a, ceiling), min(b, ceiling)
	}
	const rounding = 1e-12
	if math.Abs(a-b) <= rounding*math.Abs(b) {
		return 0, true
	}
	return a - b, true
}

// Measures lists every measure, in the order of the tables.
func Measures() []Measure { return slices.Clone(measures) }

// FindMeasure returns the measure with a key.
func FindMeasure(key string) (Measure, error) {
	var keys []string
	for _, m := range measures {
		if m.Key == key {
			return m, nil
		}
		keys = append(keys, m.Key)
	}
	return Measure{}, fmt.Errorf("there is no measure %q; the nearest is %q", key, suggest.Nearest(key, keys))
}

// measures describes each measure once. New ones go at the end, since this is
// the order of the columns of runs.csv.
var measures = slices.Concat(
	forEachTop(func(i int) []Measure {
		return []Measure{
			byRound("coverage", "coverage", Higher, func(r Round) float64 { return r.Coverage[i] }),
			byRound("hit_rate", "hit rate", Higher, func(r Round) float64 { return r.HitRate[i] }),
			byRound("multiplicity", "multiplicity", Higher, func(r Round) float64 { return r.Multiplicity[i] }),
		}
	}),
	[]Measure{
		byRound("proposals", "proposals", Neither, func(r Round) float64 { return float64(r.Proposals) }),
		byRound("distinct", "distinct states", Neither, func(r Round) float64 { return float64(r.Distinct) }),
		{Key: "space_coverage", Title: "Hilbert-space coverage", atRound: spaceCoverage},
		byRound("excess_energy", "mean excess energy", Lower, func(r Round) float64 { return r.Excess }),
		{Key: "best_gap", Title: "gap of the best state", Better: Lower, ofRun: bestGap},

		perJudged("qualified", "qualified", func(c *controllerSums) float64 { return float64(c.Qualified) }),
		perJudged("accepted", "accepted", func(c *controllerSums) float64 { return float64(c.Accepted) }),
		perJudged("jittered", "jittered", func(c *controllerSums) float64 { return float64(c.Jittered) }),
		perJudged("s", "S", func(c *controllerSums) float64 { return c.S }),
		perJudged("t", "t", func(c *controllerSums) float64 { return c.T }),
		perJudged("n_seed", "n_seed", func(c *controllerSums) float64 { return float64(c.NSeed) }),
		perJudged("n_unique", "n_unique", func(c *controllerSums) float64 { return float64(c.NUnique) }),
	},
	forEachTop(func(i int) []Measure {
		return []Measure{
			paceByRound("new_hit_rate", "new hit rate", Higher, func(r paceRound) float64 { return r.NewHitRate[i] }),
			ofPace("area", "coverage area", Higher, func(p *pace) float64 { return p.Area[i] }),
		}
	}),
	[]Measure{
		ofPace("proposals_to_optimum", "proposals to optimum", Lower, (*pace).cappedTime).cappedAtBudget(),
		paceByRound("relative_gap", "relative gap", Lower, func(r paceRound) float64 { return r.Gap }),
		ofPace("mean_gap", "mean relative gap", Lower, func(p *pace) float64 { return p.MeanGap }),
	},
)

// forEachTop names the measures of each K after it.
func forEachTop(measuresOf func(i int) []Measure) (all []Measure) {
	for i, k := range topSizes {
		for _, m := range measuresOf(i) {
			m.Key, m.Title = fmt.Sprintf("top%d_%s", k, m.Key), fmt.Sprintf("top-%d %s", k, m.Title)
			all = append(all, m)
		}
	}
	return all
}

func spaceCoverage(r *Run, round int) float64 {
	return math.Ldexp(float64(r.Rounds[round].Distinct), -r.N)
}

func bestGap(r *Run) float64 { return math.Abs(r.Best.Objective - r.Optimum) }

func byRound(key, title string, better Direction, value func(Round) float64) Measure {
	return Measure{Key: key, Title: title, Better: better, atRound: func(r *Run, round int) float64 {
		return value(r.Rounds[round])
	}}
}

func paceByRound(key, title string, better Direction, value func(paceRound) float64) Measure {
	return Measure{Key: key, Title: title, Better: better, atRound: func(r *Run, round int) float64 {
		if r.counts.Pace == nil {
			return math.NaN()
		}
		return value(r.counts.Pace.Rounds[round])
	}}
}

func ofPace(key, title string, better Direction, value func(*pace) float64) Measure {
	return Measure{Key: key, Title: title, Better: better, ofRun: func(r *Run) float64 {
		if r.counts.Pace == nil {
			return math.NaN()
		}
		return value(r.counts.Pace)
	}}
}

func (m Measure) cappedAtBudget() Measure {
	m.ceiling = func(r *Run) float64 { return float64(r.counts.Pace.Budget) }
	return m
}

func perJudged(key, title string, sum func(*controllerSums) float64) Measure {
	return Measure{Key: key, Title: title, ofRun: func(r *Run) float64 {
		if r.counts.Controller == nil || r.counts.Controller.Judged == 0 {
			return math.NaN()
		}
		return sum(r.counts.Controller) / float64(r.counts.Controller.Judged)
	}}
}
