package sweep

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Race is the matched runs on one problem. While it is watched, they take turns a circuit at a time.
type Race struct {
	Problem    *ising.Problem
	Seed       uint64
	Contenders []Contender
	Memory     uint64 // the budget in bytes; 0 means all that is available
	Threads    int    // 0 means all cores

	// Truth, if set, is that of Problem, so that the race need not find it again.
	Truth *analysis.Truth
	// Unranked leaves out the rank density and the dyadic measures, which visit every state.
	Unranked bool
	// Diagnosed has each run count its circuits with an alarm.
	Diagnosed bool
	// KeepTallies gives each finished run its Tally, which holds every state that it proposed.
	KeepTallies bool

	// Store, if set, supplies the runs that it has cached, unless tallies are kept, and caches each other as
	// it ends. Truth must then be nil, or what [analysis.FindTruth] gives by default.
	Store *Store

	// Watch, if set, is given the measures so far, up to ten times a second, on
	// the goroutine that called Run. It may keep them.
	Watch func(runs []*Run)
}

// Run returns a run for each contender. Where their simulators do not fit in
// memory together, only one exists at a time.
func (race Race) Run(ctx context.Context) ([]*Run, error) {
	costs, err := race.costs(budgetOf(race.Memory))
	if err != nil {
		return nil, err
	}
	return race.run(ctx, race.newInstance(), costs)
}

func (race Race) newInstance() *instance {
	in := newInstance(race.Problem, race.ranked(), race.Threads)
	in.truth = race.Truth
	return in
}

// A lane is one contender of a race.
type lane struct {
	*runner             // nil if the run was cached
	result  func() *Run // a copy of its measures so far
	key     runKey
}

func (race Race) run(ctx context.Context, in *instance, costs []cost) ([]*Run, error) {
	id := ID{Case: Case{race.Problem.Name, race.Problem.N()}, Instance: 1, Seed: race.Seed}
	if f := race.Problem.Family; f != nil {
		id.Family, id.Instance = f.Name(), f.Instance
	}
	lanes := make([]lane, len(race.Contenders))
	for i, c := range race.Contenders {
		l := &lanes[i]
		id.Contender = c.Name
		if race.Store != nil {
			l.key = runKey{CodeVersion(), in.fingerprint(), c.Params, race.Seed, in.ranked, race.Diagnosed}
		}
		if race.Store != nil && !race.KeepTallies {
			if l.result = race.Store.cached(l.key, id); l.result != nil {
				continue
			}
		}
		r, err := newRunner(ctx, in, id, setup{Params: c.Params}, race.Threads)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, err)
		}
		defer r.search.Close()
		if l.runner, l.result = r, r.result; race.Diagnosed {
			r.watch = diagnose.NewWatch(race.Problem)
		}
	}
	if err := race.takeTurns(ctx, lanes, fitTogether(costs, budgetOf(race.Memory))); err != nil {
		return nil, err
	}
	if race.KeepTallies {
		for _, l := range lanes {
			l.run.Tally = l.tally
		}
	}
	return race.results(lanes)
}

func (race Race) ranked() bool { return !race.Unranked && race.Problem.N() <= DefaultRanksUpTo }

// costs sizes each contender, and refuses one that does not fit in the budget.
func (race Race) costs(budget uint64) (costs []cost, err error) {
	if race.Problem == nil || len(race.Contenders) == 0 {
		return nil, errors.New("a race needs a problem and at least one contender")
	}
	for _, contender := range race.Contenders {
		c, err := costOf(race.Problem, setup{Params: contender.Params}, race.ranked())
		if err != nil {
			return nil, fmt.Errorf("%s: %w", contender.Name, err)
		}
		if err := c.within(budget, contender.Name); err != nil {
			return nil, err
		}
		costs = append(costs, c)
	}
	return costs, nil
}

// Seconds estimates what the searches of the race take on one core once the truth
// is known, as [analysis.CostOf] counts it. It fails if one does not fit in memory.
func (race Race) Seconds(context.Context) (float64, error) {
	costs, err := race.costs(budgetOf(race.Memory))
	return searchSeconds(costs), err
}

func searchSeconds(costs []cost) (seconds float64) {
	for _, c := range costs {
		seconds += (c.Time - c.Setup).Seconds()
	}
	return seconds
}

func fitTogether(costs []cost, budget uint64) bool {
	var total float64
	for _, c := range costs {
		total += float64(c.Bytes)
	}
	return total <= sharedPart*float64(budget)
}

func (race Race) takeTurns(ctx context.Context, lanes []lane, together bool) error {
	var nextWatch time.Time
	for running := true; running; {
		running = false
		for _, l := range lanes {
			if l.runner == nil || l.done() {
				continue
			}
			if err := race.turn(ctx, l); err != nil {
				return fmt.Errorf("%s: %w", l.run.Contender, err)
			}
			if !together || l.done() {
				l.search.Close()
			}
			running = true
		}
		if start := time.Now(); race.Watch != nil && start.After(nextWatch) {
			runs, err := race.results(lanes)
			if err != nil {
				return err
			}
			race.Watch(runs)
			nextWatch = start.Add(max(100*time.Millisecond, 10*time.Since(start)))
		}
	}
	return nil
}

// turn is one circuit, or a whole run if nobody watches, so that an interruption loses only one.
func (race Race) turn(ctx context.Context, l lane) error {
	for !l.done() {
		if err := l.step(ctx); err != nil {
			return err
		}
		if race.Watch != nil && !l.done() {
			return nil
		}
	}
	if race.Store != nil {
		race.Store.cache(l.key, l.result())
	}
	return nil
}

func (race Race) results(lanes []lane) (runs []*Run, err error) {
	for _, l := range lanes {
		runs = append(runs, l.result())
	}
	if runs[0].Truth == analysis.BestKnown {
		err = rescore(race.Problem, runs)
	}
	return runs, err
}
