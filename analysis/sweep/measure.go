package sweep

import (
	"fmt"
	"math"
)

// A Measure is one number about a run.
type Measure struct {
	Key   string // in JSON and CSV, such as "top10_coverage"
	Title string

	// Exactly one of these is set. NaN means that the run has no such value.
	atRound func(r *Run, round Round) float64
	ofRun   func(r *Run) float64
}

// Of returns the measure at the end of a run, if the run has it.
func (m Measure) Of(r *Run) (value float64, ok bool) {
	switch {
	case len(r.Rounds) == 0:
		return 0, false
	case m.atRound != nil:
		value = m.atRound(r, r.lastRound())
	default:
		value = m.ofRun(r)
	}
	return value, !math.IsNaN(value)
}

// Measures lists every measure, in the order of the tables.
func Measures() (all []Measure) {
	byRound := func(key, title string, value func(*Run, Round) float64) {
		all = append(all, Measure{Key: key, Title: title, atRound: value})
	}
	for i, k := range topSizes {
		key, title := fmt.Sprintf("top%d_", k), fmt.Sprintf("top-%d ", k)
		byRound(key+"coverage", title+"coverage", func(_ *Run, r Round) float64 { return r.Coverage[i] })
		byRound(key+"hit_rate", title+"hit rate", func(_ *Run, r Round) float64 { return r.HitRate[i] })
		byRound(key+"multiplicity", title+"multiplicity", func(_ *Run, r Round) float64 { return r.Multiplicity[i] })
	}
	byRound("proposals", "proposals", func(_ *Run, r Round) float64 { return float64(r.Proposals) })
	byRound("distinct", "distinct states", func(_ *Run, r Round) float64 { return float64(r.Distinct) })
	byRound("space_coverage", "Hilbert-space coverage", func(run *Run, r Round) float64 { return math.Ldexp(float64(r.Distinct), -run.N) })
	byRound("excess_energy", "mean excess energy", func(_ *Run, r Round) float64 { return r.Excess })

	return append(all,
		Measure{Key: "best_gap", Title: "gap of the best state", ofRun: func(r *Run) float64 { return math.Abs(r.Best.Objective - r.Optimum) }},
		perJudged("qualified", "qualified", func(c *controllerSums) float64 { return float64(c.Qualified) }),
		perJudged("accepted", "accepted", func(c *controllerSums) float64 { return float64(c.Accepted) }),
		perJudged("jittered", "jittered", func(c *controllerSums) float64 { return float64(c.Jittered) }),
		perJudged("s", "S", func(c *controllerSums) float64 { return c.S }),
		perJudged("t", "t", func(c *controllerSums) float64 { return c.T }),
		perJudged("n_seed", "n_seed", func(c *controllerSums) float64 { return float64(c.NSeed) }),
		perJudged("n_unique", "n_unique", func(c *controllerSums) float64 { return float64(c.NUnique) }),
	)
}

func perJudged(key, title string, sum func(*controllerSums) float64) Measure {
	return Measure{Key: key, Title: title, ofRun: func(r *Run) float64 {
		if r.counts.Controller == nil || r.counts.Controller.Judged == 0 {
			return math.NaN()
		}
		return sum(r.counts.Controller) / float64(r.counts.Controller.Judged)
	}}
}
