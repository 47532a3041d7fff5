package sim

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/lightcone"
	"github.com/qips-explorer/qips/sim/ising"
)

// coneBackend is the [LightCone] engine.
type coneBackend struct {
	plan   *lightcone.Plan
	budget lightcone.Budget
	engine *lightcone.Engine // nil until it is first used

	// vector runs what the light cone cannot: a shuffled cost. Unless the light
	// cone was asked for by name it also lists all probabilities, being quicker.
	vector *vectorBackend
}

func newConeBackend(plan *lightcone.Plan, n int, opts Options) (*coneBackend, error) {
	c := &coneBackend{
		plan: plan,
		// Extra registers only save time, so they leave half of the memory alone.
		budget: plan.Budget(opts.Threads, AvailableMemory()/2),
		vector: &vectorBackend{n: n, opts: opts},
	}
	if err := checkMemory(c.description(), c.bytes()); err != nil {
		return nil, err
	}
	return c, nil
}

func (b *coneBackend) name() Engine { return LightCone }

func (b *coneBackend) description() string {
	return fmt.Sprintf("a light cone that holds %d of the %d qubits at once", b.plan.Width(), b.vector.n)
}

func (b *coneBackend) bytes() uint64 { return b.budget.Bytes }

func (b *coneBackend) release() {
	if b.engine != nil {
		b.engine.Close()
		b.engine = nil
	}
	b.vector.release()
}

// prepare allocates the engine, and puts c in its terms.
func (b *coneBackend) prepare(c *Circuit) (lightcone.Job, error) {
	if b.engine == nil {
		if err := checkMemory(b.description(), b.bytes()); err != nil {
			return lightcone.Job{}, err
		}
		kernels, _ := kernel.Active() // NewSimulator has checked it
		var err error
		if b.engine, err = lightcone.New(b.plan, b.budget, kernels); err != nil {
			return lightcone.Job{}, err
		}
	}
	return lightcone.Job{Circuit: c.reduce(), Progress: b.vector.opts.Progress}, nil
}

func (b *coneBackend) sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) ([]Count, error) {
	if c.Shuffle != nil {
		return b.vector.sample(ctx, c, shots, rng)
	}
	job, err := b.prepare(c)
	if err != nil {
		return nil, err
	}
	outcomes, err := b.engine.Sample(ctx, job, shots, rng)
	counts := make([]Count, len(outcomes))
	for i, o := range outcomes {
		counts[i] = Count(o)
	}
	return counts, err
}

func (b *coneBackend) probabilities(ctx context.Context, c *Circuit) ([]float32, error) {
	if c.Shuffle != nil || b.vector.opts.Engine != LightCone {
		return b.vector.probabilities(ctx, c)
	}
	if err := checkMemory(listingDescription(b.vector.n), tableBytes(4, b.vector.n)); err != nil {
		return nil, err
	}
	job, err := b.prepare(c)
	if err != nil {
		return nil, err
	}
	return b.engine.Probabilities(ctx, job)
}

func (b *coneBackend) probabilitiesOf(ctx context.Context, c *Circuit, states []ising.Bits) ([]float64, error) {
	if c.Shuffle != nil {
		return b.vector.probabilitiesOf(ctx, c, states)
	}
	job, err := b.prepare(c)
	if err != nil {
		return nil, err
	}
	return b.engine.ProbabilitiesOf(ctx, job, states)
}
