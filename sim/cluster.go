package sim

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/cluster"
	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// clusterBackend is the [Cluster] engine.
type clusterBackend struct {
	graph  ising.Model
	engine *cluster.Engine
	opts   Options
	layers reduced.Circuit // kept for its memory
}

func openCluster(graph ising.Model, opts Options) (backend, error) {
	kernels, _ := kernel.Active() // NewSimulator has reported any error
	b := &clusterBackend{graph: graph, engine: cluster.New(graph, opts.Threads, kernels, opts.Progress), opts: opts}
	what := fmt.Sprintf("the cluster engine with %d couplings", len(graph.J))
	return b, checkMemory(what, b.bytes())
}

func (b *clusterBackend) name() Engine { return Cluster }

func (b *clusterBackend) bytes() uint64 { return cluster.Bytes(b.graph, b.opts.Threads) }

func (b *clusterBackend) cost(shots int) float64 { return cluster.Cost(b.graph, shots) }

func (b *clusterBackend) release() { b.engine, b.layers = nil, reduced.Circuit{} }

func (b *clusterBackend) load(ctx context.Context, c *Circuit) (checked bool, err error) {
	if c.Shuffle != nil {
		return false, errors.New("the cluster engine cannot run shuffled labels; use the engine statevector")
	}
	b.layers.Set(c.Cost, c.angles())
	return b.engine.Load(ctx, b.layers)
}

func (b *clusterBackend) sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) (Measurement, error) {
	checked, err := b.load(ctx, c)
	if err != nil {
		return Measurement{}, err
	}
	outcomes, err := b.engine.Sample(ctx, shots, rng)
	m := Measurement{Unchecked: !checked}
	for state, count := range outcomes {
		m.Counts = append(m.Counts, Count{state, count})
	}
	return m, err
}

func (b *clusterBackend) probabilities(ctx context.Context, c *Circuit) ([]float32, error) {
	if err := checkMemory(listingDescription(b.graph.N()), tableBytes(4, b.graph.N())); err != nil {
		return nil, err
	}
	if _, err := b.load(ctx, c); err != nil {
		return nil, err
	}
	return b.engine.Probabilities(ctx)
}

func (b *clusterBackend) probabilitiesOf(ctx context.Context, c *Circuit, states []ising.Bits) ([]float64, error) {
	if _, err := b.load(ctx, c); err != nil {
		return nil, err
	}
	return b.engine.ProbabilitiesOf(ctx, states)
}

func (b *clusterBackend) peaks(ctx context.Context, c *Circuit, least float64) ([]Outcome, error) {
	if _, err := b.load(ctx, c); err != nil {
		return nil, err
	}
	states, err := b.engine.Candidates(ctx, least)
	if err != nil {
		return nil, err
	}
	probabilities, err := b.engine.ProbabilitiesOf(ctx, states)
	outcomes := make([]Outcome, len(probabilities))
	for i, p := range probabilities {
		outcomes[i] = Outcome{states[i], p}
	}
	return outcomes, err
}
