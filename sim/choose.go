package sim

import (
	"errors"
	"fmt"
	"math"

	"github.com/qips-explorer/qips/sim/internal/lightcone"
	"github.com/qips-explorer/qips/sim/ising"
)

func chooseBackend(graph ising.Model, opts Options) (backend, error) {
	switch opts.Engine {
	case "", Auto:
		return cheaperBackend(graph, opts)
	case StateVector:
		return newVectorBackend(graph.N(), opts)
	case LightCone:
		return anyConeBackend(graph, opts)
	}
	return nil, fmt.Errorf("there is no engine %q; choose %s, %s or %s", opts.Engine, Auto, StateVector, LightCone)
}

// vectorCost estimates the nanoseconds that one core takes for 100 shots from a
// state vector, on the scale of [lightcone.Plan.Cost].
func vectorCost(n int) float64 { return 12_000 + math.Ldexp(0.08*float64(n), n) }

// cheaperBackend compares costs that depend on the graph alone, so one seed
// gives one run on any machine where the cheaper engine fits.
func cheaperBackend(graph ising.Model, opts Options) (backend, error) {
	n := graph.N()
	vector, vectorErr := newVectorBackend(n, opts)
	if vectorErr != nil {
		cone, coneErr := anyConeBackend(graph, opts)
		if coneErr != nil {
			return nil, jointRefusal(vectorErr, coneErr)
		}
		return cone, nil
	}
	if plan, ok := lightcone.NewPlan(graph, vectorCost(n)); ok && plan.Cost() < vectorCost(n) {
		if cone, err := newConeBackend(plan, n, opts); err == nil {
			return cone, nil
		}
	}
	return vector, nil
}

// anyConeBackend returns the light cone, whatever it costs.
func anyConeBackend(graph ising.Model, opts Options) (backend, error) {
	plan, ok := lightcone.NewPlan(graph, math.Inf(1))
	if !ok {
		what := fmt.Sprintf("the narrowest light cone found holds over %d qubits at once, and even one of %d", lightcone.MaxWidth, lightcone.MaxWidth+1)
		return nil, &MemoryError{what, lightcone.TooWideBytes, AvailableMemory()}
	}
	return newConeBackend(plan, graph.N(), opts)
}

// jointRefusal says what each engine would need. Its amount is the smaller.
func jointRefusal(vectorErr, coneErr error) error {
	var smaller, larger *MemoryError
	if !errors.As(vectorErr, &smaller) || !errors.As(coneErr, &larger) {
		return vectorErr
	}
	if larger.Needed < smaller.Needed {
		smaller, larger = larger, smaller
	}
	smaller.What = fmt.Sprintf("no exact engine fits: %s; %s", larger.need(), smaller.What)
	return smaller
}
