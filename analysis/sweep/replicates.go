package sweep

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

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

	// FreeCores, if set, says how many of the Threads may start a race now. It is called concurrently.
	FreeCores func() int

	Unranked, Diagnosed, KeepTallies bool   // as in a [Race]
	Store                            *Store // likewise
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
	race.Store, race.Diagnosed = r.Store, r.Diagnosed
	if r.Watch != nil {
		race.Watch = func(runs []*Run) { r.Watch(number, runs) }
	}
	if r.Problem != nil {
		race.Problem, race.Truth, race.Seed = r.Problem, r.Truth, replicateSeed(r.Seed, number)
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
// returns false.
func (r Replicates) Run(ctx context.Context, contenders []Contender, first, count int, use func([]*Run) bool) error {
	cores, budget := parallel.Pool{Threads: r.Threads}.Workers(), budgetOf(r.Memory)
	costs, err := r.costs(contenders, first, min(max(count, 1), r.kinds()), budget)
	if err != nil || count <= 0 {
		return err
	}
	atOnce := min(cores, count)
	for _, c := range slices.Concat(costs...) {
		atOnce = min(atOnce, cores/c.cores(cores, budget))
	}
	r.Memory = budget / uint64(atOnce)
	threads := cores / atOnce
	var shared *instance
	if r.Problem != nil {
		shared = Race{Problem: r.Problem, Truth: r.Truth, Unranked: r.Unranked, Threads: cores}.newInstance()
	}
	mayStart := func(worker int) bool { return r.FreeCores == nil || worker*threads < r.FreeCores() }

	return inOrder(ctx, atOnce, count, mayStart, use, func(ctx context.Context, i int) ([]*Run, error) {
		race, err := r.race(first+i, contenders)
		if err != nil {
			return nil, err
		}
		race.Threads = threads
		switch {
		case shared != nil:
			return race.run(ctx, shared, costs[0])
		case i < len(costs): // sizing again would add a tenth to a short race
			return race.run(ctx, race.newInstance(), costs[i])
		}
		return race.Run(ctx)
	})
}

// inOrder does some tasks side by side, and hands their results to use as if they had taken turns.
// A worker takes no task until it may start, so one that waits holds up no other.
func inOrder(
	ctx context.Context, workers, tasks int,
	mayStart func(worker int) bool, use func([]*Run) bool, do func(context.Context, int) ([]*Run, error),
) error {
	const patience = 50 * time.Millisecond
	if ctx == nil {
		return errors.New("the context is nil; give context.Background() if there is no other")
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var (
		taken   atomic.Int64
		mu      sync.Mutex
		waiting = map[int][]*Run{}
		next    int
		enough  = errors.New("enough")
	)
	deliver := func(task int, runs []*Run) {
		mu.Lock()
		defer mu.Unlock()
		waiting[task] = runs
		for ; waiting[next] != nil && ctx.Err() == nil; next++ {
			if !use(waiting[next]) {
				stop(enough)
			}
			delete(waiting, next)
		}
	}
	err := parallel.Pool{Threads: workers}.Run(ctx, workers, func(_, worker int) {
		defer taken.Store(int64(tasks)) // so that the others end after a panic too
		for ctx.Err() == nil && int(taken.Load()) < tasks {
			if !mayStart(worker) {
				time.Sleep(patience)
				continue
			}
			task := int(taken.Add(1)) - 1
			if task >= tasks {
				return
			}
			if runs, err := do(ctx, task); err != nil {
				stop(err)
			} else {
				deliver(task, runs)
			}
		}
	})
	if errors.Is(err, enough) {
		return nil
	}
	return err
}
