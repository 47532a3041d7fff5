package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

// Replicates are an endless series of matched races, numbered from 0. The number
// and Seed alone decide a race's problem and random seed, so its results do not
// depend on the threads, or on which other races are run.
type Replicates struct {
	// Give one Problem, on which only the random seed varies, or else Cases, which
	// take turns to give the instances and seeds that they have in a [Plan].
	Problem *ising.Problem
	Cases   []Case
	Truth   *analysis.Truth // of Problem; if nil, it is found first
	Seed    uint64

	Threads int    // 0 means all cores, and 1 leaves the others free
	Memory  uint64 // the budget in bytes; 0 means all that is available

	Unranked, KeepTallies bool // as in a [Race]
	// Watch, if set, is the Watch of each race. Those that run side by side call it concurrently.
	Watch func(number int, runs []*Run)

	truths map[int]*analysis.Truth // of the instances of Cases, by number
}

// Check says why there can be no races, or returns nil.
func (r Replicates) Check() error {
	switch {
	case (r.Problem == nil) == (len(r.Cases) == 0):
		return errors.New("trials need either a problem or cases; give one of them")
	case r.Threads < 0:
		return fmt.Errorf("trials cannot run on %d threads; use 0 for all cores", r.Threads)
	case r.Problem != nil:
		return r.Problem.Check()
	}
	return nil
}

// WithTruths finds the truths of count races from the first, for several calls of Run to share.
func (r Replicates) WithTruths(ctx context.Context, first, count int) (Replicates, error) {
	options := analysis.TruthOptions{Threads: r.Threads}
	err := r.Check()
	if err == nil && r.Problem != nil && r.Truth == nil {
		r.Truth, err = analysis.FindTruth(ctx, r.Problem, options)
	}
	if err != nil || r.Problem != nil {
		return r, err
	}
	truths := map[int]*analysis.Truth{}
	for number := first; number < first+count; number++ {
		race, err := r.race(number, nil)
		if err == nil {
			truths[number], err = analysis.FindTruth(ctx, race.Problem, options)
		}
		if err != nil {
			return r, err
		}
	}
	r.truths = truths
	return r, nil
}

func (r Replicates) race(number int, contenders []Contender) (race Race, err error) {
	if number < 0 {
		return race, fmt.Errorf("there is no race %d; they are numbered from 0", number)
	}
	race = Race{Contenders: contenders, Unranked: r.Unranked, KeepTallies: r.KeepTallies, Memory: r.Memory}
	if r.Watch != nil {
		race.Watch = func(runs []*Run) { r.Watch(number, runs) }
	}
	if r.Problem != nil {
		const numberBits = 21 // keeps a seed exact in JSON
		race.Problem, race.Truth = r.Problem, r.Truth
		race.Seed = InstanceSeed(r.Seed, Case{}, 0)<<numberBits + uint64(number)
		return race, nil
	}
	c, instance := r.Cases[number%len(r.Cases)], 1+number/len(r.Cases)
	race.Seed, race.Truth = InstanceSeed(r.Seed, c, instance), r.truths[number]
	race.Problem, err = c.generate(instance)
	return race, err
}

// costs sizes each contender on count races from the first, and refuses one that does not fit in the budget.
func (r Replicates) costs(contenders []Contender, first, count int, budget uint64) (all [][]cost, err error) {
	if err := r.Check(); err != nil {
		return nil, err
	}
	for number := first; number < first+count; number++ {
		race, err := r.race(number, contenders)
		if err != nil {
			return nil, err
		}
		costs, err := race.costs(budget)
		if err != nil {
			return nil, err
		}
		all = append(all, costs)
	}
	return all, nil
}

// kinds is the number of races after which the cases repeat.
func (r Replicates) kinds() int { return max(len(r.Cases), 1) }

// Seconds is [Race.Seconds] for the average race.
func (r Replicates) Seconds(contenders []Contender) (float64, error) {
	costs, err := r.costs(contenders, 0, r.kinds(), budgetOf(r.Memory))
	return searchSeconds(slices.Concat(costs...)) / float64(r.kinds()), err
}

// Run does count races from the first, side by side as far as the cores and the memory allow. It
// gives their runs to use in order, one race at a time and from other goroutines, until use
// returns false. A core starts no other race until the one that it finished has been dealt with.
func (r Replicates) Run(ctx context.Context, contenders []Contender, first, count int, use func([]*Run) bool) error {
	cores, budget := parallel.Pool{Threads: r.Threads}.Workers(), budgetOf(r.Memory)
	costs, err := r.costs(contenders, first, min(max(count, 1), r.kinds()), budget)
	if err == nil && r.Problem != nil {
		r, err = r.WithTruths(ctx, first, count)
	}
	if err != nil || count <= 0 {
		return err
	}
	atOnce := min(cores, count)
	for _, c := range slices.Concat(costs...) {
		atOnce = min(atOnce, cores/c.cores(cores, budget))
	}
	r.Memory = budget / uint64(atOnce)

	return inOrder(ctx, atOnce, count, use, func(ctx context.Context, i int) ([]*Run, error) {
		race, err := r.race(first+i, contenders)
		if err != nil {
			return nil, err
		}
		race.Threads = cores / atOnce
		if i < len(costs) { // sizing again would add a tenth to a short race
			return race.run(ctx, fitTogether(costs[i], race.Memory))
		}
		return race.Run(ctx)
	})
}

// inOrder does some tasks side by side, and hands their results to use as if they had taken turns.
func inOrder(
	ctx context.Context, atOnce, tasks int, use func([]*Run) bool, do func(context.Context, int) ([]*Run, error),
) error {
	if ctx == nil {
		return errors.New("the context is nil; give context.Background() if there is no other")
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		mu      sync.Mutex
		waiting = map[int][]*Run{}
		next    int
		enough  = errors.New("enough")
	)
	err := parallel.Pool{Threads: atOnce}.Run(ctx, tasks, func(_, task int) {
		runs, err := do(ctx, task)
		if err != nil {
			stop(err)
			return
		}
		mu.Lock()
		defer mu.Unlock()
		waiting[task] = runs
		for ; waiting[next] != nil && ctx.Err() == nil; next++ {
			if !use(waiting[next]) {
				stop(enough)
			}
			delete(waiting, next)
		}
	})
	if errors.Is(err, enough) {
		return nil
	}
	return err
}
