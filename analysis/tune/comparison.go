package tune

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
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

	// Confirm guards against the luck of the best of many comparisons, which all meet the same baseline runs.
	// Settings that do better are only [Promising]: the count then starts again, on replicates of their own.
	Confirm bool

	MaxPairs int           // of each count; 0 means 200
	MaxTime  time.Duration // checked after each pair; 0 means no limit

	Watch func(Verdict) // if set, is told of each pair
}

const (
	enoughPairs     = 40
	defaultMaxPairs = 200

	// Fresh pairs come from one of many blocks of replicates, above those of any first look and below a tuning's.
	firstFresh, freshBlocks, freshBlock = firstTrained / 2, 2000, 256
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

	start := time.Now()
	if err := c.count(ctx, pairs, enough, start); err != nil || pairs.Done {
		return pairs.Verdict, err
	}
	fresh := c.newPairs(measure)
	fresh.begin(pairs.Verdict, c.firstFresh())
	if err = c.count(ctx, fresh, enough, start); fresh.Races == nil {
		return pairs.Verdict, err
	}
	return fresh.Verdict, err
}

// Of judges pairs that have been run, each the baseline's run and then that of the settings.
// With Confirm they are a first look.
func (c Comparison) Of(races [][]*sweep.Run) (Verdict, error) {
	measure, err := c.check()
	pairs := c.newPairs(measure)
	for i := 0; i < len(races) && err == nil; i++ {
		if len(races[i]) != 2 {
			return pairs.Verdict, fmt.Errorf("a pair cannot have %d runs", len(races[i]))
		}
		err = pairs.add(races[i])
	}
	return pairs.Verdict, err
}

// count runs pairs until they are done, or until a first look is promising.
func (c Comparison) count(ctx context.Context, p *pairs, enough int, start time.Time) error {
	most := cmp.Or(c.MaxPairs, defaultMaxPairs)
	var unmeasured error
	err := c.replicates().Run(ctx, contenders(c.Baseline, c.Settings), p.FirstRace, most, func(runs []*sweep.Run) bool {
		if unmeasured = p.add(runs); unmeasured != nil {
			return false
		}
		count, toConfirm := p.Difference.Runs, p.Outcome == Promising
		late := c.MaxTime > 0 && time.Since(start) > c.MaxTime
		settled := count >= enough && (p.Decided() || p.Tied) || count == most
		p.Done = late || settled && !toConfirm
		if p.FirstLook.Runs > 0 && !p.Decided() && (!settled || p.Outcome == TooEarly) {
			p.Outcome = Promising
		}
		if c.Watch != nil {
			c.Watch(p.Verdict)
		}
		return !p.Done && !toConfirm
	})
	return cmp.Or(unmeasured, err)
}

// firstFresh depends on the settings, so that each winner has its own luck, and the same one every time.
func (c Comparison) firstFresh() int {
	h := fnv.New32a()
	fmt.Fprint(h, c.Settings.ChangesFrom(c.Baseline))
	return firstFresh + int(h.Sum32()%freshBlocks)*freshBlock
}

// pairs keeps a verdict up to date with its samples.
type pairs struct {
	Verdict
	baseline, settings, differences []float64

	firstLook bool   // they can show settings to be promising, but not better
	companion *pairs // or nil
}

func (c Comparison) newPairs(measure sweep.Measure) *pairs {
	p := &pairs{firstLook: c.Confirm, Verdict: Verdict{
		Changes:        c.Settings.ChangesFrom(c.Baseline),
		Measure:        measure,
		Margin:         math.Inf(1),
		Outcome:        TooEarly,
		BaselineBudget: c.Baseline.Budget(c.n()) * c.Baseline.Shots,
		Budget:         c.Settings.Budget(c.n()) * c.Settings.Shots,
	}}
	if other, ok := companionOf(measure); ok {
		p.companion = new(*p)
		p.companion.Measure = other
	}
	return p
}

// begin makes these the fresh pairs that follow a first look.
func (p *pairs) begin(look Verdict, firstRace int) {
	p.firstLook, p.FirstLook, p.FirstRace, p.Reused = false, look.Difference, firstRace, look.Reused
	if p.companion != nil {
		p.companion.begin(*look.Companion, firstRace)
	}
}

func (p *pairs) add(runs []*sweep.Run) error {
	baseline, settings := runs[0], runs[1]
	difference, ok := p.Measure.Difference(settings, baseline)
	if !ok {
		return lacks(p.Measure)
	}
	before, _ := p.Measure.Of(baseline)
	after, _ := p.Measure.Of(settings)
	p.Truth, p.Approximate = settings.Truth, p.Approximate || approximate(runs)
	p.Races, p.Reused = append(slices.Clip(p.Races), runs), p.Reused+reused(runs)
	p.record(before, after, difference)
	if p.companion != nil && p.companion.add(runs) == nil {
		p.Companion = new(p.companion.Verdict)
	}
	return nil
}

func (p *pairs) record(before, after, difference float64) {
	p.baseline, p.settings = append(p.baseline, before), append(p.settings, after)
	p.differences = append(p.differences, difference)

	p.Baseline, p.Settings = sweep.MeanOf(p.baseline), sweep.MeanOf(p.settings)
	p.Difference = sweep.MeanOf(p.differences)
	p.Margin = p.Difference.Margin()
	p.Tied = !slices.ContainsFunc(p.differences, func(d float64) bool { return d != 0 })
	if p.Outcome = p.outcome(); p.Outcome == Better && p.firstLook {
		p.Outcome = Promising
	}
}
