package sim

import (
	"errors"
	"fmt"

	"github.com/qips-explorer/qips/sim/internal/lightcone"
	"github.com/qips-explorer/qips/sim/ising"
)

// openAuto compares costs that depend on the graph alone, so one seed gives one
// run on any machine where the cheaper engine fits.
func openAuto(graph ising.Model, opts Options) (backend, error) {
	vector, vectorErr := openVector(graph, opts)
	if vectorErr != nil {
		cone, coneErr := openCone(graph, opts)
		if coneErr != nil {
			return nil, jointRefusal(vectorErr, coneErr)
		}
		return cone, nil
	}
	if cone, ok := coneWithin(vectorCost(graph.N()), graph, opts); ok {
		return cone, nil
	}
	return vector, nil
}

// openAny goes as far as the paper's largest problems.
func openAny(graph ising.Model, opts Options) (backend, error) { return openUpTo(29, graph, opts) }

// openQuick stops where a state vector takes about twice as long as the cluster engine.
func openQuick(graph ising.Model, opts Options) (backend, error) { return openUpTo(21, graph, opts) }

// openUpTo takes an exact engine that fits, if it costs no more than a state vector of so many qubits.
func openUpTo(qubits int, graph ising.Model, opts Options) (backend, error) {
	if graph.N() <= qubits {
		if _, err := openVector(graph, opts); err == nil {
			return openAuto(graph, opts)
		}
	}
	if cone, ok := coneWithin(vectorCost(qubits), graph, opts); ok {
		return cone, nil
	}
	return openCluster(graph, opts)
}

// coneWithin returns the light cone if it fits, and costs less than the limit.
func coneWithin(limit float64, graph ising.Model, opts Options) (backend, bool) {
	plan, ok := lightcone.NewPlan(graph, limit)
	if !ok || plan.Cost() >= limit {
		return nil, false
	}
	cone, err := newConeBackend(plan, graph.N(), opts)
	return cone, err == nil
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
