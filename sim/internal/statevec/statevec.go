package statevec

import (
	"context"
	"math"
	"unsafe"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/memory"
	"github.com/qips-explorer/qips/sim/internal/parallel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
)

// MaxQubits is the largest size, whose amplitudes take 8 TiB.
const MaxQubits = 40

// totalNorm is the squared norm of the state after the sweeps. It is far from
// both ends of float32's range, and lets norms be added as 64-bit integers,
// whose sum does not depend on the order.
const totalNorm = 1 << 60

const chunkBytes = int(unsafe.Sizeof(kernel.Chunk{}))

// A Job is one circuit to run.
type Job struct {
	Circuit  reduced.Circuit
	Shuffle  *Shuffle // nil for a quadratic cost
	Progress func(done float64)
}

// An Engine runs circuits of one size, one at a time.
type Engine struct {
	layout
	kernels kernel.Set
	workers []*worker

	buffer  *memory.Buffer
	state   []kernel.Chunk
	touched bool // every page of the state is backed by memory

	// The circuit that is loaded.
	phases    [2]*phaseTable
	tan       [2][]float32 // by qubit
	rowTurn   rotation     // the first layer's, by bit of a row
	tileTurns [2]rotation  // by bit of a tile
	rowUnits  []float64    // what undoes the scaling of each row's squared moduli
	turns     [2]kernel.Turn
	flips     [2]int
	amplitude float64 // of every state at the start
	unit      float64 // turns a final squared modulus into a probability
	shuffle   shuffledCost

	report func(done float64)
	done   float64
}

// newShape pads n up to one chunk, and drops the threads that would be idle.
func newShape(n, threads int) (l layout, workers int) {
	l = newLayout(max(n, kernel.LaneBits))
	return l, min(threads, l.rows())
}

// mappedChunks counts the state's chunks, and a row for each worker.
func (l layout) mappedChunks(workers int) int { return l.tiles()*l.pitch() + workers*chunks(l.row) }

// Bytes returns the memory that an Engine needs.
func Bytes(n, threads int) uint64 {
	l, workers := newShape(n, threads)
	tables := (workers + 2) * (32<<l.block + 32*l.rows() + 1<<max(l.row, l.tile())) // an upper bound
	return uint64(l.mappedChunks(workers)*chunkBytes + tables)
}

// New allocates an Engine for n qubits.
func New(n, threads int, kernels kernel.Set) (*Engine, error) {
	l, workers := newShape(n, threads)
	buffer, err := memory.NewBuffer(l.mappedChunks(workers) * chunkBytes)
	if err != nil {
		return nil, err
	}
	e := &Engine{layout: l, kernels: kernels, buffer: buffer, state: memory.View[kernel.Chunk](buffer)}
	for range workers {
		rest := len(e.state) - chunks(l.row)
		e.workers = append(e.workers, newWorker(e, e.state[rest:]))
		e.state = e.state[:rest:rest]
	}
	e.phases[0] = newPhaseTable(l.rowOrder(), l.block, l.row)
	e.phases[1] = newPhaseTable(l.tileOrder(), l.block, l.tile())
	for layer := range e.tan {
		e.tan[layer], e.tileTurns[layer].by = make([]float32, l.n), make([]float32, l.tile())
	}
	e.rowTurn.by, e.rowUnits = make([]float32, l.row), make([]float64, l.rows())
	return e, nil
}

// Close releases the memory. The Engine cannot be used again.
func (e *Engine) Close() {
	e.buffer.Free()
	e.shuffle.free()
}

// load takes in a circuit. Rotations leave out their cosines, so the starting
// amplitude makes up for those of the sweeps, and unit for the rest.
func (e *Engine) load(c reduced.Circuit) {
	swept, finished := math.Ldexp(1, e.n), 1.0
	for i, layer := range c {
		e.flips[i] = 0
		for qubit := range e.n {
			// The first layer turns a padding qubit from |+⟩ to |0⟩, where it stays.
			t := float32(i - 1)
			if qubit < len(layer.Tan) {
				t = float32(layer.Tan[qubit])
				if layer.Flip[qubit] {
					e.flips[i] |= 1 << qubit
				}
			}
			e.tan[i][qubit] = t
			if growth := 1 + float64(t)*float64(t); i == 0 || qubit >= e.row {
				swept *= growth
			} else {
				finished *= growth
			}
		}
		e.turns[i] = kernel.NewTurn(e.tan[i])
	}
	e.amplitude, e.unit = math.Sqrt(totalNorm/swept), 1/(totalNorm*finished)
	for layer, scales := range e.planRotations() {
		e.phases[layer].set(c[layer].Phase, scales[:e.n])
	}
}

// sweep runs both sweeps of a job, which take the given share of its time.
func (e *Engine) sweep(ctx context.Context, job Job, share float64) error {
	e.report, e.done = job.Progress, 0
	if !e.touched {
		share /= 2
		if err := e.touch(ctx, share); err != nil {
			return err
		}
	}
	e.load(job.Circuit)
	for _, w := range e.workers {
		clear(w.rowNorms)
		w.unsaved = kernel.Outlet{}
	}
	if err := e.loadShuffle(ctx, job.Shuffle, 0); err != nil {
		return err
	}
	if err := e.inBatches(ctx, 0.45*share, e.rows(), (*worker).writeRow); err != nil {
		return err
	}
	for _, w := range e.workers {
		w.unsaved.Copy(w.scratch)
	}
	if err := e.loadShuffle(ctx, job.Shuffle, 1); err != nil {
		return err
	}
	return e.inBatches(ctx, 0.55*share, e.tiles(), (*worker).transformTile)
}

// touch takes the page faults of a new state in steps that can be cancelled.
// The first row alone would otherwise reach every huge page in one kernel call.
func (e *Engine) touch(ctx context.Context, share float64) error {
	const page, step = 4096 / chunkBytes, 2 << 20 / chunkBytes
	err := e.each(ctx, share, (len(e.state)+step-1)/step, func(_ *worker, task int) {
		for i := task * step; i < min((task+1)*step, len(e.state)); i += page {
			e.state[i].Re[0] = 0
		}
	})
	e.touched = err == nil
	return err
}

// each runs tasks on the workers, as the given share of the job's progress.
func (e *Engine) each(ctx context.Context, share float64, tasks int, do func(w *worker, task int)) error {
	err := parallel.For(ctx, len(e.workers), tasks,
		func(worker, task int) { do(e.workers[worker], task) },
		func(done float64) { e.report(e.done + share*done) })
	e.done += share
	return err
}

// inBatches is each for the rows or tiles of the whole state. A worker takes
// neighbours, which share pages, for about a millisecond at a time.
func (e *Engine) inBatches(ctx context.Context, share float64, count int, do func(w *worker, i int)) error {
	const batchBits = 19
	tasks := min(count, max(1<<e.n>>batchBits, 16*len(e.workers)))
	return e.each(ctx, share, tasks, func(w *worker, task int) {
		for i := task * count / tasks; i < (task+1)*count/tasks; i++ {
			do(w, i)
		}
	})
}

// finish runs the last stage of a job.
func (e *Engine) finish(ctx context.Context, tasks int, do func(w *worker, task int)) error {
	err := e.each(ctx, 1-e.done, tasks, do)
	if err == nil {
		e.report(1)
	}
	return err
}
