package lightcone

import (
	"context"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/memory"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Engine runs circuits on the graph of a [Plan], one at a time.
type Engine struct {
	plan     *Plan
	budget   Budget
	kernels  kernel.Set
	sweeps   []sweep
	work     float64 // of all the passes
	matrices []matrix
	flips    []bool // the qubits whose outcome is the inverse of the register's bit

	buffer    *memory.Buffer // holds the registers and the tables
	registers [][]kernel.Chunk
}

// A sweep is a pass with what it needs to run the current circuit.
type sweep struct {
	*pass
	contraction kernel.Contraction
	tables      []kernel.Chunk
	likelier    int // the outcome to compute first
}

// New allocates an engine for a plan and one of its budgets.
func New(plan *Plan, budget Budget, kernels kernel.Set) (*Engine, error) {
	buffer, err := memory.NewBuffer((budget.registers()*plan.registerPitch() + plan.tablesLength()) * int(chunkBytes))
	if err != nil {
		return nil, err
	}
	e := &Engine{plan: plan, budget: budget, kernels: kernels, buffer: buffer, matrices: make([]matrix, plan.graph.sources())}
	rest := memory.View[kernel.Chunk](buffer)
	carve := func(length int) (chunks []kernel.Chunk) {
		chunks, rest = rest[:length:length], rest[length:]
		return chunks
	}
	for range budget.registers() {
		e.registers = append(e.registers, carve(plan.registerPitch()))
	}
	e.sweeps = make([]sweep, len(plan.passes))
	for i := range plan.passes {
		p := &plan.passes[i]
		e.sweeps[i] = sweep{pass: p, contraction: p.contraction(), tables: carve(p.tablesLength())}
		e.work += p.work()
	}
	return e, nil
}

// Close gives the memory back. The engine must not be used afterwards.
func (e *Engine) Close() { e.buffer.Free() }

// A Job is a circuit to run.
type Job struct {
	Circuit  reduced.Circuit
	Progress func(done float64) // runs on the caller's goroutine
}

// Sample measures the circuit, and returns the distinct outcomes in any order.
func (e *Engine) Sample(ctx context.Context, job Job, count int, rng *rand.Rand) ([]Outcome, error) {
	var outcomes []Outcome
	err := e.run(ctx, job, &shots{count: count, source: *rand.NewPCG(rng.Uint64(), rng.Uint64()), outcomes: &outcomes})
	return outcomes, err
}

// ProbabilitiesOf returns the probabilities of the given outcomes.
func (e *Engine) ProbabilitiesOf(ctx context.Context, job Job, states []ising.Bits) ([]float64, error) {
	all := &forced{make([]int, len(states)), states, make([]float64, len(states))}
	for i := range all.members {
		all.members[i] = i
	}
	return all.probabilities, e.run(ctx, job, all)
}

// Probabilities returns those of all 2^n outcomes, by [ising.Bits.Index]. The
// caller must know that they fit in memory.
func (e *Engine) Probabilities(ctx context.Context, job Job) ([]float32, error) {
	probabilities := make([]float32, 1<<e.plan.graph.vertices())
	return probabilities, e.run(ctx, job, &everyState{len(probabilities), probabilities})
}

func (e *Engine) run(ctx context.Context, job Job, everyone group) error {
	if err := e.load(ctx, job.Circuit); err != nil {
		return err
	}
	if everyone.size() > 0 {
		if err := e.walk(ctx, everyone, job.Progress); err != nil {
			return err
		}
	}
	job.Progress(1)
	return nil
}

// load fills the tables from a circuit.
func (e *Engine) load(ctx context.Context, c reduced.Circuit) error {
	g := e.plan.graph
	for l, layer := range c {
		if err := g.fillMatrices(e.matrices, l, layer); err != nil {
			return err
		}
	}
	e.flips = c[1].Flip
	var t tensor
	for i := range e.sweeps {
		if err := ctx.Err(); err != nil {
			return err
		}
		s := &e.sweeps[i]
		t.multiply(s.pass, e.matrices)
		t.spread(s.pass, s.tables)
		if s.qubit != noQubit {
			s.likelier = likelier(&e.matrices[g.mixerSource(0, s.qubit)], &e.matrices[g.mixerSource(1, s.qubit)])
		}
	}
	return nil
}
