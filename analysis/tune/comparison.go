package tune

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
)

// A Comparison runs pairs of searches until it can judge settings against a
// baseline. It stops at 40 pairs if it has found a difference or they all tied,
// and otherwise as soon after that as it finds one.
type Comparison struct {
	Trials
	Baseline, Settings search.Params

	MaxPairs int           // 0 means 200
	MaxTime  time.Duration // checked after each pair; 0 means no limit

	Watch func(Verdict) // if set, is told of each pair
}

const (
	enoughPairs     = 40
	defaultMaxPairs = 200
)

// Run returns the last verdict, which is valid even with an error such as that of ctx.
func (c Comparison) Run(ctx context.Context) (Verdict, error) { return c.run(ctx, enoughPairs) }

func (c Comparison) run(ctx context.Context, enough int) (Verdict, error) {
	// Any is Auto wherever that runs at all, so choosing between them is no change.
	engines := []sim.Engine{c.Baseline.Engine, c.Settings.Engine}
	if slices.Contains(engines, sim.Any) && slices.Contains(engines, sim.Auto) {
		c.Baseline.Engine, c.Settings.Engine = sim.Any, sim.Any
	}
	measure, err := c.check(c.Baseline, c.Settings)
	pairs := c.newPairs(measure)
	switch {
	case err != nil:
		return pairs.Verdict, err
	case c.MaxPairs < 0:
		return pairs.Verdict, fmt.Errorf("a comparison cannot have %d pairs; use 0 for the default", c.MaxPairs)
	case c.Baseline == c.Settings:
		pairs.Margin, pairs.Outcome, pairs.Tied, pairs.Done = 0, NoDifference, true, true
		return pairs.Verdict, nil
	}

	start, most := time.Now(), cmp.Or(c.MaxPairs, defaultMaxPairs)
	var unmeasured error
	err = c.replicates().Run(ctx, contenders(c.Baseline, c.Settings), 0, most, func(runs []*sweep.Run) bool {
		if unmeasured = pairs.add(runs[0], runs[1]); unmeasured != nil {
			return false
		}
		pairs.Approximate = pairs.Approximate || approximate(runs)
		count := pairs.Difference.Runs
		settled := count >= enough && (pairs.Decided() || pairs.Tied)
		pairs.Done = settled || count == most || c.MaxTime > 0 && time.Since(start) > c.MaxTime
		if c.Watch != nil {
			c.Watch(pairs.Verdict)
		}
		return !pairs.Done
	})
	return pairs.Verdict, cmp.Or(unmeasured, err)
}

// pairs keeps a verdict up to date with its samples.
type pairs struct {
	Verdict
	baseline, settings, differences []float64
}

func (c Comparison) newPairs(measure sweep.Measure) *pairs {
	return &pairs{Verdict: Verdict{
		Changes:        c.Settings.ChangesFrom(c.Baseline),
		Measure:        measure,
		Margin:         math.Inf(1),
		Outcome:        TooEarly,
		BaselineBudget: c.Baseline.Budget(c.n()) * c.Baseline.Shots,
		Budget:         c.Settings.Budget(c.n()) * c.Settings.Shots,
	}}
}

func (p *pairs) add(baseline, settings *sweep.Run) error {
	difference, ok := p.Measure.Difference(settings, baseline)
	if !ok {
		return lacks(p.Measure)
	}
	before, _ := p.Measure.Of(baseline)
	after, _ := p.Measure.Of(settings)
	p.Truth = settings.Truth
	p.record(before, after, difference)
	return nil
}

func (p *pairs) record(before, after, difference float64) {
	p.baseline, p.settings = append(p.baseline, before), append(p.settings, after)
	p.differences = append(p.differences, difference)

	p.Baseline, p.Settings = sweep.MeanOf(p.baseline), sweep.MeanOf(p.settings)
	p.Difference = sweep.MeanOf(p.differences)
	p.Margin = p.Difference.Margin()
	p.Tied = !slices.ContainsFunc(p.differences, func(d float64) bool { return d != 0 })
	p.Outcome = p.outcome()
}
