// Package lightcone samples two-layer circuits on sparse graphs exactly, with a
// register far narrower than the circuit.
//
// The outcome of a qubit depends only on the qubits within two couplings of it.
// So it can be measured once those have joined the register, and it then leaves.
// A [Plan] fixes, for one graph, the measuring order and the passes over the
// register. An [Engine] fills the passes' tables from a circuit and walks the
// tree of outcomes, in which shots that agree so far share one register.
package lightcone

import (
	"math"

	"github.com/qips-explorer/qips/sim/ising"
)

// MaxWidth is the most qubits that a register can hold.
const MaxWidth = 34

// A Plan says how to run any circuit on one graph. It depends on nothing else.
type Plan struct {
	graph  *graph
	passes []pass
	width  int
}

// The effort of planning. The work of a beam search is its breadth times the
// number of qubits.
const (
	firstBreadth = 4
	mostWork     = 50_000
	costPerWork  = 300 // so that a search takes as long as some twenty circuits
	hopeless     = 50  // how much dearer than its rival the first order may be
)

// NewPlan plans for the couplings of a graph, whatever their weights. It reports
// false if it finds no plan within [MaxWidth], or plainly none whose
// [Plan.Cost] could be less than rival, which may be infinite.
func NewPlan(model ising.Model, rival float64) (*Plan, bool) {
	n := model.N()
	if rival < leastCost(n) {
		return nil, false
	}
	g, ok := newGraph(model)
	if !ok {
		return nil, false
	}
	search, components := newOrderSearch(g), g.components()
	order, cost, ok := search.order(components, firstBreadth)
	if !ok {
		cost = math.MaxInt64
	} else if float64(cost)*orderCost > hopeless*rival {
		return nil, false
	}
	if breadth := int(min(cost/costPerWork, mostWork)) / n; breadth > firstBreadth {
		if better, betterCost, found := search.order(components, breadth); found && betterCost < cost {
			order, ok = better, true
		}
	}
	if !ok {
		return nil, false
	}
	return assemble(g, schedule(g, order))
}

// assemble lays out the register after each step, and compiles the passes.
func assemble(g *graph, steps []step) (*Plan, bool) {
	summedAt := make([]int, moments*g.vertices())
	for i, s := range steps {
		for _, v := range s.summed {
			summedAt[v] = i
		}
	}
	p := &Plan{graph: g, passes: make([]pass, len(steps))}
	in := emptyLayout
	for i, s := range steps {
		out := in.after(s, summedAt)
		if p.width = max(p.width, out.width()); p.width > MaxWidth {
			return nil, false
		}
		p.passes[i], in = compile(s, in, out), out
	}
	return p, true
}

// Width returns the most qubits that the register holds.
func (p *Plan) Width() int { return p.width }
