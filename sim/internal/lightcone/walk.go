package lightcone

import (
	"context"
	"slices"
	"sync"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

// A branch is a group part of the way through the circuit.
type branch struct {
	group       group
	next        int     // the pass to run
	outcomes    []uint8 // the register's bit for each qubit measured so far
	probability float64 // of those outcomes

	// A branch that waits without a register has it recomputed, bit for bit,
	// when its turn comes.
	register []kernel.Chunk
	norm     float64 // the register's squared length
}

// A walk explores the tree of outcomes of one circuit, depth first. Its workers
// share a stack of the branches that wait.
type walk struct {
	*Engine
	ctx   context.Context // ends when the caller cancels or a worker stops
	total float64         // the work of all the passes, times everyone

	mu      sync.Mutex
	changed sync.Cond
	waiting []branch
	free    [][]kernel.Chunk // registers, the one last used on top
	open    int              // branches that wait or are being walked
	lent    int              // spare registers that waiting branches hold
	done    float64
}

// walk takes everyone to their outcomes.
func (e *Engine) walk(ctx context.Context, everyone group, progress func(float64)) error {
	running, stop := context.WithCancel(ctx)
	defer stop()
	w := &walk{Engine: e, ctx: running, total: e.work * everyone.size(), free: slices.Clone(e.registers), open: 1}
	w.changed.L = &w.mu
	w.waiting = []branch{{group: everyone, outcomes: make([]uint8, e.plan.graph.vertices()), probability: 1}}
	silent := func(float64) {}
	return parallel.For(ctx, e.budget.workers, e.budget.workers, func(number, _ int) {
		// However one worker ends, even by a panic, the others must not wait for it.
		defer w.wake()
		defer stop()
		k := worker{walk: w, progress: silent}
		if number == 0 {
			k.progress = progress
		}
		for b, ok := w.take(); ok; b, ok = w.take() {
			k.follow(&b)
			w.finish(&b)
		}
	}, silent)
}

func (w *walk) stopped() bool { return w.ctx.Err() != nil }

func (w *walk) wake() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.changed.Broadcast()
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
func (w *walk) postpone(b branch) (unkept []kernel.Chunk) {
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
		b.group.arrive(outcome, b.probability)
	}
	w.free = append(w.free, b.register)
	w.open--
}

// bit returns what is measured when a qubit's register bit has the given value.
func (w *walk) bit(qubit, value int) bool { return (value == 1) != w.flips[qubit] }

// register returns one that is not in use. The budget has enough for each
// worker and for every spare that is lent.
func (w *walk) register() []kernel.Chunk {
	w.mu.Lock()
	defer w.mu.Unlock()
	register := w.free[len(w.free)-1]
	w.free = w.free[:len(w.free)-1]
	return register
}

// advance adds to the work done, and returns its share of the total.
func (w *walk) advance(work float64) float64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.done += work
	return min(w.done/w.total, 1)
}
