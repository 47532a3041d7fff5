package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"runtime"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
)

// Options say how much of a plan to run, and on what. None changes a result.
// The zero value runs it all, on every core and the available memory.
type Options struct {
	Shard, Shards int    // take part Shard, from 1, of this many
	Cores         int    // 0 means all
	Memory        uint64 // the budget in bytes
}

// A Sweep is the part of a plan that a folder lacks.
type Sweep struct {
	folder   folder
	plan     Plan
	options  Options
	tasks    []task
	estimate Estimate
}

type task struct {
	ID
	cost
	seconds float64 // with its share of the instance's setup
	turn    int     // its instance's place in the plan, which decides its shard
}

// Prepare checks a plan, and works out which of its runs dir lacks. It writes
// nothing. A folder that holds a sweep with other settings is refused.
func Prepare(ctx context.Context, dir string, plan Plan, options Options) (*Sweep, error) {
	if plan.Problem != nil {
		if err := plan.Problem.Check(); err != nil {
			return nil, err
		}
	}
	plan = plan.withProblemCase()
	if err := plan.checkShape(); err != nil {
		return nil, err
	}
	if err := plan.checkFixedSeed(); err != nil {
		return nil, err
	}
	if err := options.complete(); err != nil {
		return nil, err
	}
	s := &Sweep{folder: folder{dir: dir}, plan: plan, options: options}
	if err := s.adopt(); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	if err := s.findTasks(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

func (o *Options) complete() error {
	if o.Shard == 0 && o.Shards == 0 {
		o.Shard, o.Shards = 1, 1
	}
	switch {
	case o.Shard < 1 || o.Shard > o.Shards:
		return fmt.Errorf("there is no shard %d of %d; shards are numbered from 1, as in 1/4", o.Shard, o.Shards)
	case o.Cores < 0:
		return fmt.Errorf("a sweep cannot run on %d cores; use 0 for all", o.Cores)
	}
	all := runtime.GOMAXPROCS(0)
	o.Cores, o.Memory = min(cmp.Or(o.Cores, all), all), budgetOf(o.Memory)
	return nil
}

// adopt takes over the folder's own copy of the plan, whose order decides the shards.
func (s *Sweep) adopt() error {
	f, stored, err := openFolder(s.folder.dir)
	if err != nil {
		return err
	}
	if f.store != nil {
		return fmt.Errorf("%s is a finding, whose runs are in the store; repeat the command that 'qips log' gives", f.dir)
	}
	if d := stored.mismatch(s.plan); d != "" {
		return fmt.Errorf("%s holds a sweep with other settings: %s; use another folder, or the same settings", f.dir, d)
	}
	s.folder, s.plan = f, stored
	return nil
}

// findTasks deals whole instances to the shards in turn, so that each gets its
// share of every size and no instance is enumerated twice.
func (s *Sweep) findTasks(ctx context.Context) error {
	ids := s.plan.ids()
	perInstance := len(ids) / len(s.plan.Cases) / s.plan.Instances
	sharing := perInstance // the runs that have one truth
	if s.plan.Problem != nil {
		sharing = len(ids)
	}
	costs := estimator{plan: s.plan, typical: map[ID]cost{}}
	e := Estimate{Cores: s.options.Cores}
	for i, id := range ids {
		if i/perInstance%s.options.Shards != s.options.Shard-1 {
			continue
		}
		e.Runs++
		if _, err := s.folder.read(id); !errors.Is(err, fs.ErrNotExist) {
			if err != nil {
				return err
			}
			continue
		}
		c, err := costs.cost(id)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if e.Missing == 0 || s.tasks[e.Missing-1].instance() != id.instance() {
			e.Instances++
		}
		t := task{id, c, c.secondsAmong(sharing), i / perInstance}
		s.tasks = append(s.tasks, t)
		e.Missing++
		e.CoreSeconds += t.seconds
		e.LargestRun = max(e.LargestRun, c.Bytes)
		e.Memory = max(e.Memory, c.Bytes*uint64(e.Cores/c.cores(e.Cores, s.options.Memory)))
	}
	s.estimate = e
	return nil
}

// Estimate returns what [Sweep.Run] will take.
func (s *Sweep) Estimate() Estimate { return s.estimate }

// LongestShard returns the core-seconds of the slowest part, if the whole plan
// is split into one or more shards.
func (s *Sweep) LongestShard(shards int) (longest float64) {
	seconds := map[int]float64{}
	for _, t := range s.tasks {
		shard := t.turn % max(shards, 1)
		seconds[shard] += t.seconds
		longest = max(longest, seconds[shard])
	}
	return longest
}

// CheckMemory returns a [*sim.MemoryError] if a missing run is too large for the budget.
func (s *Sweep) CheckMemory() error {
	for _, t := range s.tasks {
		if err := t.within(s.options.Memory, t.String()); err != nil {
			return err
		}
	}
	return nil
}

// Save creates the folder with the plan in it, for [ReadPlan]. Run does so too.
func (s *Sweep) Save() error {
	if err := createFolder(s.folder.dir, s.plan); err != nil {
		return err
	}
	return s.adopt() // another process may have got there first
}

// Run does the missing runs, saving each as it ends. If it fails or is
// cancelled, only the runs in flight are lost.
//
// Unless it is nil, progress is told the share of the estimated work that is done
// and the number of runs saved, from other goroutines but one at a time.
func (s *Sweep) Run(ctx context.Context, progress func(done float64, saved int)) error {
	if err := s.CheckMemory(); err != nil {
		return err
	}
	if err := s.Save(); err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	w := newWorkload(s, progress)
	return parallel.Pool{Threads: s.options.Cores}.Run(ctx, len(s.tasks), func(_, i int) {
		if err := w.do(ctx, i); err != nil {
			stop(fmt.Errorf("%s: %w", s.tasks[i], err))
		}
	})
}
