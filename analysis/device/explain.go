package device

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/sim/ising"
)

const perhapsChance = " A sound sampler raises an alarm in up to 1 run in 20."

// explain names the faults of shots that are known to differ, the one that explains most first.
func (c *Check) explain(ctx context.Context) (faults []Fault) {
	h := &c.history
	f, copies := fit{sightings: h.sightings, foundAt: c.report.At}, h.copies()
	for _, s := range h.sightings {
		f.shots = append(f.shots, max(s.shots/float64(copies), 1))
	}
	e := f.best(ctx, slices.Concat(readingFamilies(len(h.flips)), h.staleFamilies(), h.couplingFamilies(),
		angleFamilies(), []family{omissions()}))
	causes := slices.DeleteFunc(slices.Clone(e[:]), func(c *cause) bool { return c == nil })
	slices.SortStableFunc(causes, func(a, b *cause) int { return cmp.Compare(b.gain, a.gain) })
	for _, c := range causes {
		faults = append(faults, f.describe(c))
	}

	before, _ := f.misfit(explanation{})
	after, chance := f.misfit(e)
	left := either(before > 0, after/before, 1)
	mismatch := Fault{Kind: Unexplained, Evidence: fmt.Sprintf(
		"The qubits' counts of 1s are %.1f times as far from the ideal ones as chance puts them, and the known faults "+
			"explain %.0f %% of that.", math.Sqrt(max(1+before/chance, 0)), 100*min(max(1-left, 0), 1))}
	if before < chance/5 {
		mismatch.Evidence = "Each qubit's count of 1s is about right, so the difference is slight, or in how the bits " +
			"go together." + perhapsChance
	}
	if faults != nil && causes[0].gain < changeCost {
		faults[0].Evidence += " The evidence for that is slight." + perhapsChance
	}
	if faults == nil || slices.Contains([]slot{inAngles, inNoise, inReadout}, causes[0].slot) {
		if wild, found := c.wildAngles(ctx); found {
			return []Fault{wild}
		}
	}
	switch {
	case copies > 1 && (faults == nil || faults[0].Kind != Stuck && faults[0].Kind != Stale):
		return []Fault{{Kind: Stale, Evidence: fmt.Sprintf(
			"Every count is a multiple of %d, as if each shot were reported that many times.", copies)}}
	case faults != nil && faults[0].Kind == Unexplained:
	case faults == nil, after > chance/2 && left > 0.5, after > 3*chance && left > 0.07:
		return append([]Fault{mismatch}, faults[:min(len(faults), 1)]...)
	case after > chance && left > 0.1:
		return append(faults, mismatch)
	}
	return faults
}

// copies returns the factor that most replies' counts have in common.
func (h *history) copies() int {
	var factors []int
	for _, s := range h.sightings {
		factors = append(factors, s.copies)
	}
	slices.Sort(factors)
	return factors[len(factors)/2]
}

// wildAngles tells far too large angles from noise. Both leave each qubit at even odds, but under the
// right angles the shots are likelier than uniform ones, as in cross-entropy benchmarking.
func (c *Check) wildAngles(ctx context.Context) (fault Fault, found bool) {
	const circuits, decisive, evenOdds = 4, 20.0, 0.2
	sightings, n := c.history.sightings, len(c.history.flips)
	sightings = sightings[max(len(sightings)-circuits, 0):]
	lean := 0.0
	for _, s := range sightings {
		for _, share := range s.observed {
			lean += math.Abs(share-0.5) / float64(n*len(sightings))
		}
	}
	simulator, err := c.open()
	if lean > evenOdds || err != nil || c.report.Approximate {
		return fault, false
	}
	evidenceFor := func(change func(gates) gates) (nats float64) {
		for _, s := range sightings {
			var states []ising.Bits
			for _, shot := range s.reply[:min(len(s.reply), usualShots)] {
				states = append(states, shot.Bits)
			}
			chances, _ := simulator.ProbabilitiesOf(ctx, change(s.gates).circuit(), states) // none is no evidence
			for i, p := range chances {
				nats += float64(s.reply[i].Count) * math.Log(0.1+0.9*math.Ldexp(p, min(n, 1000)))
			}
		}
		return nats
	}
	best := decisive + max(evidenceFor(func(g gates) gates { return g }), 0)
	for _, t := range targets {
		for _, u := range units {
			if u.factor < math.Pi {
				continue
			}
			if nats := evidenceFor(func(g gates) gates { return t.scale(g, u.factor) }); nats > best {
				fault, found, best = Fault{Kind: Angles, Evidence: t.in(u)}, true, nats
			}
		}
	}
	return fault, found
}

func (f fit) describe(c *cause) Fault {
	if c.local {
		return f.describeLocal(c)
	}
	path := c.paths[0]
	sound := func(o int) bool { return o < 0 || c.options[o].apply == nil }
	onset := slices.IndexFunc(path, func(o int) bool { return !sound(o) })
	faulty := slices.DeleteFunc(slices.Clone(path), sound)
	option := c.options[faulty[len(faulty)-1]]
	if c.varies == intermittent {
		option = c.options[slices.Sorted(slices.Values(faulty))[len(faulty)/2]]
	}
	fault := Fault{c.kind, option.qubits, option.rate, option.text + f.since(onset)}
	switch {
	case c.varies == intermittent && len(faulty) < (len(path)-onset)*9/10:
		fault.Evidence = fmt.Sprintf("%s That holds for %d of %d, from about circuit %d.",
			option.text, len(faulty), len(path), f.dated(onset))
	case c.varies == gradual && (c.varied || onset > 0 && c.kind == Angles):
		fault = Fault{Kind: Drift, Evidence: "The error changes over the run. At its latest: " + option.text}
	}
	return fault
}

func (f fit) describeLocal(c *cause) Fault {
	fault, onset := Fault{Kind: c.kind, Qubits: c.qubits()}, len(f.sightings)
	var clauses []string
	for _, j := range fault.Qubits {
		o := c.paths[j][len(f.sightings)-1]
		onset = min(onset, slices.Index(c.paths[j], o))
		clauses = append(clauses, fmt.Sprint("qubit ", j, " ", c.options[o].text))
	}
	text := some(clauses)
	fault.Evidence = strings.ToUpper(text[:1]) + text[1:] + "." + f.since(onset)
	return fault
}

// dated is the circuit of a fault's first sighting, which the fit can put a little too late.
func (f fit) dated(onset int) int {
	const near = 3
	circuit := f.sightings[onset].circuit
	return either(circuit <= f.foundAt+near, min(circuit, f.foundAt), circuit)
}

func (f fit) since(onset int) string {
	return either(onset > 0 && f.dated(onset) > 1, fmt.Sprintf(" It began at about circuit %d.", f.dated(onset)), "")
}

// some lists the first few of some things.
func some(things []string) string {
	const most = 4
	if len(things) > most+1 {
		things = append(things[:most:most], fmt.Sprint(len(things)-most, " more"))
	}
	return english.WordSeries(things, "and")
}
