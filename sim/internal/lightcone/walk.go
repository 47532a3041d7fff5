package lightcone

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/qips-explorer/qips/sim/ising"
)

// A branch is a crowd part of the way through the circuit.
type branch struct {
	crowd       crowd
	next        int     // the pass to run
	outcomes    []uint8 // the register's bit for each qubit measured so far
	probability float64 // of those outcomes

	// A branch that waits without a register has it recomputed, bit for bit,
	// when its turn comes.
	register []vector
	norm     float64 // the register's squared length
}

// A walk explores the tree of outcomes of one circuit, depth first. Its workers
// share a stack of the branches that wait.
type walk struct {
	*Engine
	ctx   context.Context // ends when the caller cancels or a worker fails
	total float64         // the work of all the passes, times everyone

	mu      sync.Mutex
	changed sync.Cond
	waiting []branch
	open    int // branches that wait or are being walked
	lent    int // spare registers that waiting branches hold
	done    float64
}

// walk takes everyone to their outcomes. The calling goroutine is one of the
// workers, and it takes over the panic of any other.
func (e *Engine) walk(ctx context.Context, everyone crowd, progress func(float64)) error {
	ctx, stop := context.WithCancel(ctx)
	var others sync.WaitGroup
	defer others.Wait()
	defer stop()

	w := &walk{Engine: e, ctx: ctx, total: e.work * everyone.size(), open: 1}
	w.changed.L = &w.mu
	w.waiting = []branch{{crowd: everyone, outcomes: make([]uint8, e.plan.graph.vertices()), probability: 1}}
	context.AfterFunc(ctx, w.wake)

	var failure atomic.Pointer[any]
	for range e.budget.workers - 1 {
		others.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					failure.Store(&cause)
					stop()
				}
			}()
			w.serve(func(float64) {})
		})
	}
	w.serve(progress)
	others.Wait()
	if cause := failure.Load(); cause != nil {
		panic(*cause)
	}
	return ctx.Err()
}

func (w *walk) stopped() bool { return w.ctx.Err() != nil }

func (w *walk) wake() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.changed.Broadcast()
}

// serve follows branches until none is left.
func (w *walk) serve(progress func(float64)) {
	k := worker{walk: w, progress: progress}
	for {
		b, ok := w.take()
		if !ok {
			break
		}
		k.follow(&b)
		w.finish(&b)
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	w.recycle(k.likely)
	w.recycle(k.unlikely)
}

// take waits for a branch, unless the walk is over.
func (w *walk) take() (branch, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for len(w.waiting) == 0 && w.open > 0 && !w.stopped() {
		w.changed.Wait()
	}
	if w.open == 0 || w.stopped() {
		return branch{}, false
	}
	b := w.waiting[len(w.waiting)-1]
	w.waiting = w.waiting[:len(w.waiting)-1]
	if b.register != nil {
		w.lent--
	}
	return b, true
}

// postpone leaves a branch for later. It returns the branch's own register if
// there is no spare to replace it with, and otherwise nil.
func (w *walk) postpone(b branch) (unkept []vector) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.lent < w.budget.spares {
		w.lent++
	} else {
		unkept, b.register = b.register, nil
	}
	w.waiting = append(w.waiting, b)
	w.open++
	w.changed.Signal()
	return unkept
}

// finish closes a branch that has arrived, proved impossible or been stopped.
func (w *walk) finish(b *branch) {
	outcome := ising.NewBits(len(b.outcomes), func(qubit int) bool { return w.bit(qubit, int(b.outcomes[qubit])) })
	w.mu.Lock()
	defer w.mu.Unlock()
	if b.next == len(w.sweeps) {
		b.crowd.arrive(outcome, b.probability)
	}
	w.recycle(b.register)
	if w.open--; w.open == 0 {
		w.changed.Broadcast()
	}
}

// bit returns what is measured when a qubit's register bit has the given value.
func (w *walk) bit(qubit, value int) bool { return (value == 1) != w.flips[qubit] }

// register returns one that is not in use.
func (w *walk) register() []vector {
	w.mu.Lock()
	if last := len(w.registers) - 1; last >= 0 {
		defer w.mu.Unlock()
		free := w.registers[last]
		w.registers = w.registers[:last]
		return free
	}
	w.mu.Unlock()
	return make([]vector, w.plan.registerLength())
}

// recycle keeps a register for later use. The caller holds the lock.
func (w *walk) recycle(register []vector) {
	if register != nil {
		w.registers = append(w.registers, register)
	}
}

// advance adds to the work done, and returns its share of the total.
func (w *walk) advance(work float64) float64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done += work
	return min(w.done/w.total, 1)
}
