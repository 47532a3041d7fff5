package sim

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
)

// An Engine is a method of simulation, or a rule for choosing one.
type Engine string

// The engines.
const (
	Auto        Engine = "auto"        // the cheaper exact engine for the graph
	StateVector Engine = "statevector" // any graph, in 8·2^n bytes
	LightCone   Engine = "lightcone"   // sparse graphs of any size
	Cluster     Engine = "cluster"     // approximate: any graph, if shots stay near one string
	Any         Engine = "any"         // as Auto where that fits and is quick, and otherwise Cluster
	Quick       Engine = "quick"       // as Auto where that costs little more than Cluster, and otherwise Cluster
)

// An engineEntry is all that the rest of the program knows of an engine.
type engineEntry struct {
	name  Engine
	about string
	open  func(graph ising.Model, opts Options) (backend, error)

	approximate       bool
	allowsStateVector bool
}

// engines is the table that every list, check and message follows. The first is the default.
var engines = []engineEntry{
	{name: Auto, about: "the cheaper exact engine", open: openAuto, allowsStateVector: true},
	{name: StateVector, about: "exact, for any graph up to about 30 qubits", open: openVector, allowsStateVector: true},
	{name: LightCone, about: "exact, for sparse graphs", open: openCone},
	{name: Cluster, about: "approximate, for any size", open: openCluster, approximate: true},
	{name: Any, about: "exact where that is quick, and otherwise cluster", open: openAny, allowsStateVector: true},
	{name: Quick, about: "exact only where that is about as quick as cluster", open: openQuick, allowsStateVector: true},
}

// A backend is an engine set up for one graph. It is given valid circuits of
// the right size, one at a time, and allocates when it is first used.
type backend interface {
	name() Engine
	bytes() uint64
	// cost estimates the nanoseconds that one core takes for a circuit of a search.
	cost(shots int) float64

	sample(ctx context.Context, c *Circuit, shots int, rng *rand.Rand) (Measurement, error)
	probabilities(ctx context.Context, c *Circuit) ([]float32, error)
	probabilitiesOf(ctx context.Context, c *Circuit, states []ising.Bits) ([]float64, error)
	release()
}

// Engines lists every engine, with the default first.
func Engines() []Engine {
	var names []Engine
	for _, entry := range engines {
		names = append(names, entry.name)
	}
	return names
}

// entry returns the zero entry for an unknown engine.
func (e Engine) entry() engineEntry {
	name := cmp.Or(e, engines[0].name)
	i := slices.IndexFunc(engines, func(entry engineEntry) bool { return entry.name == name })
	if i < 0 {
		return engineEntry{}
	}
	return engines[i]
}

// About says in a few words what the engine is for.
func (e Engine) About() string { return e.entry().about }

// Approximate reports whether the engine's results are. For [Any] and [Quick] that
// depends on the graph: ask the engine that [Simulator.Engine] returns.
func (e Engine) Approximate() bool { return e.entry().approximate }

// Label returns the name to show, which says so if the engine is approximate.
func (e Engine) Label() string {
	if e.Approximate() {
		return string(e) + " (approximate)"
	}
	return string(e)
}

// AllowsStateVector reports whether e is [StateVector], or may choose it.
func (e Engine) AllowsStateVector() bool { return e.entry().allowsStateVector }

func openBackend(graph ising.Model, opts Options) (backend, error) {
	if open := opts.Engine.entry().open; open != nil {
		return open(graph, opts)
	}
	var names []string
	for _, name := range Engines() {
		names = append(names, string(name))
	}
	return nil, fmt.Errorf("there is no engine %q; choose one of %s", opts.Engine, strings.Join(names, ", "))
}
