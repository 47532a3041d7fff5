package cluster

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// An Engine runs one circuit at a time. No result depends on its number of threads.
type Engine struct {
	terms
	proposal
	ties
	chain

	hubs     hubs
	expanded bool // whether the expansion runs the circuit, or the hubs

	workers  []*worker
	progress func(float64)
}

// New returns an Engine that suits the given graph. It tells progress the share
// of each call that is done.
func New(graph ising.Model, threads int, kernels kernel.Set, progress func(float64)) *Engine {
	e := &Engine{progress: progress}
	e.kernels = kernels.Octets()
	e.response = &shortPaths{}
	if inverts(graph.N(), len(graph.J)) {
		e.response = &allPaths{}
	}
	for range threads {
		e.workers = append(e.workers, &worker{Engine: e, splits: splitSum{known: map[uint32]float64{}}})
	}
	return e
}

// The limits of the expansion.
const (
	mostMeanFlips = 7              // a shot; beyond this, shots almost never repeat
	mostRarity    = 7 + mostUndone // of the empty set among the proposal's draws, as a logarithm
)

// The hubs take a circuit if they leave less doubt than the expansion, within these limits.
const (
	leastDoubt  = 0.005 // under this the expansion does well, and costs less
	mostDropped = 0.7   // beyond this they miss half of the shots
)

// Load prepares a circuit for the calls that follow. It reports whether the
// circuit is in the range where the error has been measured.
func (e *Engine) Load(ctx context.Context, c reduced.Circuit) (checked bool, err error) {
	e.circuit.load(c)
	doubt := e.loadExpansion(ctx)
	e.expanded = finite(doubt)
	if doubt <= leastDoubt {
		return true, ctx.Err()
	}
	dropped := e.hubs.choose(&e.circuit)
	switch {
	case len(e.hubs.hub) > 0 && dropped < mostDropped && doubt > hubDoubt(dropped):
		e.expanded, doubt = false, hubDoubt(dropped)
		e.hubs.load()
	case !e.expanded:
		e.hubs.scatter(&e.circuit)
	}
	return doubt <= checkedDoubt, ctx.Err()
}

// loadExpansion returns its doubt, which is infinite if it has failed.
func (e *Engine) loadExpansion(ctx context.Context) (doubt float64) {
	if floats.Sum(e.flipRate) > mostMeanFlips || !e.propagate(ctx) {
		return math.Inf(1)
	}
	e.expand()
	e.proposal.load(&e.terms)
	if doubt = e.terms.doubt(); !finite(doubt) || !(math.Log(e.total) <= mostRarity) {
		return math.Inf(1)
	}
	e.ties.load(&e.circuit)
	e.chain = chainFor(doubt, e.mode.eigenvalue)
	for _, w := range e.workers {
		w.memo = memo{}
	}
	return doubt
}
