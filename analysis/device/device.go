// Package device checks the shots of an outside sampler against the ideal circuit, as the paper
// proposes for calibrating hardware, and names the likeliest fault.
//
// A [Check] simulates each circuit that the device ran. Whether the two differ is a sequential
// test, which raises a false alarm in at most 5 % of sound runs however long they are watched.
// How they differ is a fit of candidate faults to each qubit's share of 1s.
package device

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
)

// A Kind is a sort of fault.
type Kind string

// The kinds.
const (
	BitOrder    Kind = "bit-order"   // bits are reversed, swapped or shifted
	Inverted    Kind = "inverted"    // some bits read as their opposite
	Stuck       Kind = "stuck"       // some bits never change
	Readout     Kind = "readout"     // some bits are random, or biased to one value
	Stale       Kind = "stale"       // replies belong to earlier circuits, or repeat their own shots
	Angles      Kind = "angles"      // gates turn by the wrong angle, as in a wrong unit
	Couplings   Kind = "couplings"   // two-qubit gates are missing
	Drift       Kind = "drift"       // an error of the angles, or the noise, changes over the run
	Noise       Kind = "noise"       // every bit is wrong now and then
	Unexplained Kind = "unexplained" // none of the others fits
)

// Kinds lists them all.
func Kinds() []Kind { return slices.Sorted(maps.Keys(titles)) }

var titles = map[Kind]string{
	BitOrder: "The sampler's bits are in the wrong order", Inverted: "The sampler inverts bits",
	Stuck: "The sampler has stuck bits", Readout: "The sampler misreads bits",
	Stale: "The sampler's replies are stale or repeated", Angles: "The sampler's angles are wrong",
	Couplings: "The sampler leaves out couplings", Drift: "The sampler drifts", Noise: "The sampler is noisy",
	Unexplained: "The sampler's shots are not the circuit's",
}

// Title is the kind in a few words.
func (k Kind) Title() string { return titles[k] }

// A Fault is one way in which a device differs from the ideal circuit.
type Fault struct {
	Kind     Kind    `json:"kind"`
	Qubits   []int   `json:"qubits,omitzero"` // where it has any; qubit j is variable j
	Rate     float64 `json:"rate,omitzero"`   // of Noise: the fitted chance that a bit is wrong
	Evidence string  `json:"evidence"`
}

// A Report is what a check has found so far.
type Report struct {
	Faults []Fault `json:"faults"`              // likeliest first; empty until they differ and are fitted
	At     int     `json:"found_at,omitzero"`   // the circuit at which the difference became clear
	Latest int     `json:"latest,omitzero"`     // the last circuit that was compared
	Seen   int     `json:"circuits"`            // how many were
	Why    string  `json:"skipped,omitzero"`    // others were not, if there are any
	Flips  []Flip  `json:"flip_rates,omitzero"` // by qubit

	Approximate bool `json:"approximate,omitzero"` // the cluster engine stood for the ideal circuit
}

// A Flip is the share of all shots in which one qubit differed from the seed.
type Flip struct {
	Expected float64 `json:"expected"`
	Observed float64 `json:"observed"`
}

const (
	// longestExact is the most that an exact simulation of one circuit may take on one core.
	longestExact = 150 * time.Millisecond
	// It takes so many circuits to tell the gross faults apart, and a few since the difference became clear.
	namedAfter, namedLater = 8, 3
)

// An effort says how many ideal shots a reply is set beside: so many times its own, which count as no fewer than the
// paper's. A reply of more than the most is thinned.
type effort struct{ times, most int }

const usualShots = 100

// The approximate engine's shots cost more, and its own error hides what more of them would show.
var exactEffort, approximateEffort = effort{16, 1000}, effort{5, 250}

// A Check follows one branch of a run. It is not safe for concurrent use.
type Check struct {
	search    *search.Search
	threads   int
	engine    sim.Engine
	simulator *sim.Simulator // nil until it is needed

	report  Report // but for its flips
	fitted  int    // the circuits seen when they were last fitted
	namedAt int    // and those at which the first fit is due
	wagers  wagers
	history history
}

// NewCheck returns a check of the records of s, on a simulator of its own. Threads of 0 means all cores.
func NewCheck(s *search.Search, threads int) *Check { return &Check{search: s, threads: threads} }

// Close gives the simulator's memory back. A later call builds another.
func (c *Check) Close() {
	if c.simulator != nil {
		c.simulator.Close()
		c.simulator = nil
	}
}

// Add compares the next record. One that cannot be compared is skipped, and the report says why,
// since a check must never end a run that is paid for. Only a misuse or the end of ctx is an error.
func (c *Check) Add(ctx context.Context, r *search.Record) error {
	switch {
	case c.search == nil || r == nil || r.Params == nil || r.Seed.Bits.Len() != c.search.Problem().N():
		return errors.New("a check needs a search and one of its records")
	case !r.Proposer.Measures() || r.Decision == nil:
		return nil
	case r.Params.ReadoutError > 0 || r.Params.GateError > 0 || r.Params.Shuffle:
		c.report.Why = "modelled noise or shuffling has changed the sampler's shots"
		return nil
	}
	p, err := c.measure(ctx, r)
	if err != nil {
		if ctx.Err() == nil {
			c.report.Why = fmt.Sprint("the ideal circuit could not be simulated: ", err)
		}
		return ctx.Err()
	}
	c.report.Seen++
	c.report.Latest, c.report.Approximate = r.Circuit, p.approximate
	seen := c.history.add(r, p)
	if c.report.At == 0 && c.wagers.settle(p, seen) {
		c.report.At, c.namedAt = r.Circuit, max(namedAfter, c.report.Seen+namedLater)
	}
	return nil
}

// Due reports whether a fit may have news: the shots differ from the ideal ones, and enough have been seen to
// say how, or many more than at the last fit.
func (c *Check) Due() bool {
	const longestWait = 25 // circuits
	return c.report.At > 0 && c.report.Seen >= max(c.namedAt, c.fitted+min(c.fitted/3, longestWait))
}

// Fit names the faults anew if the shots differ, which takes a second or so, and more on a large dense problem.
func (c *Check) Fit(ctx context.Context) error {
	if c.report.At > 0 && c.fitted < c.report.Seen {
		if faults := c.explain(ctx); ctx.Err() == nil {
			c.report.Faults, c.fitted = faults, c.report.Seen
		}
	}
	return ctx.Err()
}

// Report has the faults of the last [Check.Fit].
func (c *Check) Report() Report {
	report := c.report
	report.Faults, report.Flips = append([]Fault{}, report.Faults...), c.history.flipRates()
	return report
}

func (c *Check) open() (_ *sim.Simulator, err error) {
	graph := c.search.Problem().Model()
	if c.engine == "" {
		c.engine = sim.Cluster
		// One thread decides, so that the threads change no result.
		if exact, err := sim.NewSimulator(graph, sim.Options{Engine: sim.Any, Threads: 1}); err == nil {
			c.engine = either(exact.Estimate(exactEffort.times*usualShots) <= longestExact, exact.Engine(), sim.Cluster)
			exact.Close()
		}
	}
	if c.simulator == nil {
		c.simulator, err = sim.NewSimulator(graph, sim.Options{Engine: c.engine, Threads: c.threads})
	}
	return c.simulator, err
}

// measure draws ideal shots of a record's circuit.
func (c *Check) measure(ctx context.Context, r *search.Record) (p pair, err error) {
	simulator, err := c.open()
	if err != nil {
		return p, err
	}
	const stream = 0x1dea1 << 32 // apart from any that a sampler is handed
	rng := rand.New(rand.NewPCG(c.search.Seed(), stream+uint64(r.Circuit)))
	p.approximate = simulator.Engine().Approximate()
	effort := either(p.approximate, approximateEffort, exactEffort)
	var replied []sim.Count
	for _, shot := range r.Shots {
		replied = append(replied, sim.Count{Bits: shot.Bits, Shots: shot.Count})
	}
	p.device = shuffled(replied, r.Seed.Bits, rng)
	p.device = p.device[:min(len(p.device), effort.most)]

	p.circuit = c.search.Circuit(r)
	m, err := simulator.Measure(ctx, p.circuit, effort.times*max(len(p.device), usualShots), rng)
	p.ideal, p.unchecked = shuffled(m.Counts, r.Seed.Bits, rng), m.Unchecked
	return p, err
}
