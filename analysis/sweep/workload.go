package sweep

import (
	"context"
	"sync"
	"sync/atomic"
)

// A workload is the state of one call of Run.
type workload struct {
	*Sweep
	instances []func() (*instance, error) // for each task; dropped as it starts, to free the ranks
	simulated atomic.Int64                // unfinished runs that can use several cores

	claiming sync.Mutex
	busy     chan struct{} // a token for each core in use

	reporting sync.Mutex
	progress  func(done float64, saved int)
	seconds   float64
	finished  int
}

func newWorkload(s *Sweep, progress func(float64, int)) *workload {
	w := &workload{Sweep: s, progress: progress, busy: make(chan struct{}, s.options.Cores)}
	var open func() (*instance, error)
	for i, t := range s.tasks {
		if i == 0 || s.plan.Problem == nil && t.instance() != s.tasks[i-1].instance() {
			open = sync.OnceValues(func() (*instance, error) {
				problem, err := s.plan.problemOf(t.ID)
				return newInstance(problem, s.plan.ranked(t.N), s.options.Cores), err
			})
		}
		w.instances = append(w.instances, open)
		if t.Simulator > 0 {
			w.simulated.Add(1)
		}
	}
	return w
}

func (w *workload) do(ctx context.Context, i int) error {
	t, open := w.tasks[i], w.instances[i]
	w.instances[i] = nil
	in, err := open()
	if err != nil {
		return err
	}
	p := w.plan.setup(t.Contender)
	c, err := costOf(in.problem, p, in.ranked) // a light cone differs by instance
	if err != nil {
		return err
	}
	if err := c.within(w.options.Memory, "the run"); err != nil {
		return err
	}
	cores := c.cores(w.options.Cores, w.options.Memory)
	if t.Simulator > 0 {
		cores = max(cores, w.options.Cores/int(w.simulated.Load()))
		defer w.simulated.Add(-1)
	}
	defer w.claim(cores)()

	r, err := newRunner(ctx, in, t.ID, p, cores)
	if err != nil {
		return err
	}
	defer r.search.Close()
	if err := w.finish(ctx, r, t.seconds, p.Budget(t.N)); err != nil {
		return err
	}
	if err := w.folder.write(r.result()); err != nil {
		return err
	}
	w.report(0, 1)
	return nil
}

// finish steps r to its end, and reports a share of its estimated seconds for each circuit.
func (w *workload) finish(ctx context.Context, r *runner, seconds float64, circuits int) error {
	for left := seconds; !r.done(); {
		if err := r.step(ctx); err != nil {
			return err
		}
		spent := seconds / float64(circuits)
		if r.done() {
			spent = left
		}
		left -= spent
		w.report(spent, 0)
	}
	return nil
}

// claim waits for cores. Every holder ends soon after a cancellation, so the wait does too.
func (w *workload) claim(cores int) (release func()) {
	w.claiming.Lock()
	defer w.claiming.Unlock()
	for range cores {
		w.busy <- struct{}{}
	}
	return func() {
		for range cores {
			<-w.busy
		}
	}
}

func (w *workload) report(seconds float64, finished int) {
	if w.progress == nil {
		return
	}
	w.reporting.Lock()
	defer w.reporting.Unlock()
	w.seconds += seconds
	w.finished += finished
	w.progress(min(w.seconds/w.estimate.CoreSeconds, 1), w.finished)
}
