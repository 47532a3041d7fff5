package sweep

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
)

// A runner steps one contender on one instance, and measures it.
type runner struct {
	run     Run // the parts that grow with each circuit
	params  search.Params
	samples int

	search *search.Search
	driver *drive.Driver
	state  *search.State
	tally  *analysis.Tally
	ranks  *analysis.Ranks
	finds  *findLog
	watch  *diagnose.Watch // or nil
}

func newRunner(ctx context.Context, in *instance, id ID, how setup, threads int) (*runner, error) {
	p := how.Params
	truth, ranks, err := in.truthAndRanks(ctx, p)
	if err != nil {
		return nil, err
	}
	ground := func(context.Context) (float64, error) { return truth.Energy(1), nil }
	s, err := search.New(in.problem, p, id.Seed, search.Options{Threads: threads, GroundEnergy: ground})
	if err != nil {
		return nil, err
	}
	r := &runner{run: Run{ID: id, Truth: truth.Basis()}, params: p, samples: how.samples, search: s, state: s.Start(), ranks: ranks}
	r.driver = drive.New(s, drive.Options{})
	r.tally = analysis.NewTally(in.problem, r.state)
	r.tally.SetTruth(truth)
	if err := r.tally.Err(); err != nil {
		return nil, err
	}
	if truth.Basis() == analysis.BestKnown {
		r.finds = newFindLog(in.problem, truth)
	}
	if ranks != nil {
		r.run.counts.Density, r.run.counts.Dyadic = new(analysis.RankDensity), new(analysis.Dyadic)
		r.run.counts.DyadicRule = cmp.Or(how.dyadicRule, ByLevel)
	}
	if id.SeedRank > 0 {
		if err := r.hold(ctx, id.SeedRank); err != nil {
			return nil, err
		}
	}
	r.run.Engine, err = s.Engine()
	r.run.Approximate = p.Approximate(r.run.Engine)
	return r, err
}

// hold makes the state at a rank the only seed.
func (r *runner) hold(ctx context.Context, rank uint64) error {
	seed, err := r.ranks.State(ctx, rank)
	if err != nil {
		return err
	}
	r.run.counts.Spread = new(rankSpread)
	r.state, err = r.search.Holding(r.state, seed)
	return err
}

func (r *runner) done() bool { return r.state.Stop(r.params) != search.Running }

func (r *runner) step(ctx context.Context) error {
	record, err := r.driver.Step(ctx, r.state, nil)
	if err != nil {
		return err
	}
	measured := record
	if r.samples > 0 {
		// The same state gives the same circuit, so this only measures it more often.
		wide := r.params
		wide.Shots = r.samples
		measured, err = r.search.Step(ctx, r.state, wide)
		if failed, ok := errors.AsType[*search.RuleError](err); ok && failed.Finished != nil {
			measured = failed.Finished // only its shots are used, and no rule was written for so many
		} else if err != nil {
			return err
		}
	}
	r.state = record.After
	r.run.Unchecked += one(record.Unchecked)
	if record.Decision != nil {
		r.addDecision(record)
	}
	if r.watch != nil {
		r.watch.Add(record)
		r.run.Alarmed = r.watch.Alarmed()
	}
	r.tally.Add(measured)
	if r.finds != nil {
		r.finds.add(measured, r.tally.Truth())
	}
	if r.ranks != nil {
		r.addRanks(measured)
	}
	return r.tally.Err()
}

func (r *runner) addDecision(record *search.Record) {
	if r.run.counts.Controller == nil {
		r.run.counts.Controller = new(controllerSums)
	}
	c, d := r.run.counts.Controller, record.Decision
	c.Judged++
	c.Qualified += one(d.Qualified)
	c.Accepted += one(d.Verdict.Accepted)
	c.Jittered += one(d.Jitter.Used)
	c.NSeed += record.Outcome.NSeed
	c.NUnique += record.Outcome.NUnique
	c.S += d.Next.S
	c.T += d.Trial.Controls().T
}

func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (r *runner) addRanks(record *search.Record) {
	var ranked analysis.RankedCircuit
	if r.run.counts.DyadicRule == ByLevel {
		ranked = r.ranks.CircuitWithLevels(record, r.search.Problem())
	} else {
		ranked = r.ranks.Circuit(record)
	}
	r.run.counts.Density.Add(ranked)
	r.run.counts.Dyadic.Add(ranked)
	spread := r.run.counts.Spread
	if spread == nil {
		return
	}
	bin := func(u float64) int { return max(int(math.Ceil(u*float64(len(spread.Log))))-1, 0) }
	for i, shot := range ranked.Shots {
		if rank := float64(shot.Rank.Value); record.Shots[i].Bits != record.Seed.Bits {
			spread.Linear[bin(math.Ldexp(rank, -ranked.N))] += shot.Count
			spread.Log[bin(math.Log2(rank)/float64(ranked.N))] += shot.Count
		}
	}
}

// result returns the measures so far, which later steps do not change.
func (r *runner) result() *Run {
	run, t := r.run, r.tally
	run.counts = run.counts.snapshot()
	run.Circuits, run.Best = t.Circuits(), t.Totals(t.Circuits()).Best
	run.score(t)
	last := 0
	for _, end := range t.RoundEnds() {
		totals := t.Totals(end)
		round := Round{Proposals: totals.Proposals, Distinct: totals.Distinct}
		for circuit := last + 1; circuit <= end; circuit++ {
			round.Excess += t.Excess(circuit).Mean / float64(end-last)
		}
		for i, k := range topSizes {
			round.setTop(i, t.Top(k, end))
		}
		run.Rounds, last = append(run.Rounds, round), end
	}
	budget := t.Totals(t.Circuits()).Proposals
	if r.done() {
		budget = r.params.Budget(run.N) * cmp.Or(r.samples, r.params.Shots)
	}
	run.counts.Pace = newPace(t, budget)
	if r.finds != nil {
		run.counts.Evidence = r.finds.evidence(t.Truth())
	}
	return &run
}

// snapshot copies the parts that grow with each circuit.
func (c runCounts) snapshot() runCounts {
	c.Controller, c.Density, c.Spread = clone(c.Controller), clone(c.Density), clone(c.Spread)
	if c.Dyadic != nil {
		c.Dyadic = &analysis.Dyadic{Landmarks: slices.Clone(c.Dyadic.Landmarks)}
	}
	return c
}

func clone[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}
