package analysis

import (
	"slices"
	"sort"
)

// Fork returns a tally of the circuits up to one, to which other records can be
// added. It shares their data with t, so it costs only what is added to it. It
// starts with t's truth. Tallies that share a past must not be used concurrently.
func (t *Tally) Fork(circuit int) *Tally {
	circuit = t.clamp(circuit)
	at := t.moment(circuit)
	at.shotsEnd = 0
	fork := &Tally{
		problem: t.problem, states: t.states, moments: []moment{at},
		bests: upTo(t.bests, circuit), feasibleBests: upTo(t.feasibleBests, circuit),
		parent: t.holderOf(circuit), forkedAt: circuit, forkProposedAt: map[int32]int32{}, truth: t.truth,
	}
	if t.truth != nil {
		fork.detections = t.detected().fork(circuit)
	}
	return fork
}

// holderOf returns the tally, among t and those that it forked from, that has a circuit's data.
func (t *Tally) holderOf(circuit int) *Tally {
	for t.parent != nil && circuit <= t.forkedAt {
		t = t.parent
	}
	return t
}

func (t *Tally) moment(circuit int) moment {
	t = t.holderOf(circuit)
	return t.moments[circuit-t.forkedAt]
}

// proposedBy reports whether a state was proposed in a circuit or before it.
func (t *Tally) proposedBy(id int32, circuit int) bool {
	for ; t.parent != nil; t = t.parent {
		if first, ok := t.forkProposedAt[id]; ok {
			return int(first) <= circuit
		}
		circuit = min(circuit, t.forkedAt)
	}
	return int(id) < len(t.proposedAt) && t.proposedAt[id] > 0 && int(t.proposedAt[id]) <= circuit
}

func (t *Tally) noteProposal(id int32, circuit int) {
	if t.parent != nil {
		t.forkProposedAt[id] = int32(circuit)
		return
	}
	for int(id) >= len(t.proposedAt) {
		t.proposedAt = append(t.proposedAt, 0)
	}
	t.proposedAt[id] = int32(circuit)
}

// fork returns the index as it stood after a circuit.
func (d *detections) fork(circuit int) *detections {
	fork := *d
	fork.hits, fork.returns = forkEach(d.hits, circuit), forkEach(d.returns, circuit)
	fork.counts, fork.found = forkEach(d.counts, circuit), nil
	for _, found := range d.found {
		fork.found = append(fork.found, found.upTo(circuit))
	}
	fork.shown, fork.finds, fork.cutBars = slices.Clone(d.shown), map[int32]find{}, 0
	last := d.truth.lastLevel()
	for id, f := range d.finds {
		if f.circuit > circuit {
			continue
		}
		fork.finds[id] = f
		if last.cut && f.bar >= last.first {
			fork.cutBars++
		}
	}
	return &fork
}

// upTo returns the steps up to a circuit. Adding to them leaves s as it is.
func (s series) upTo(circuit int) series {
	return slices.Clip(s[:sort.Search(len(s), func(i int) bool { return s[i].circuit > circuit })])
}

// A forkedSeries is a series whose early steps lie in those that it forked from.
type forkedSeries struct {
	past []series // oldest first; none is empty
	own  series   // counts from 0
}

func forkEach(all []forkedSeries, circuit int) []forkedSeries {
	forks := make([]forkedSeries, len(all))
	for i, s := range all {
		for _, part := range append(slices.Clip(s.past), s.own) {
			if shared := part.upTo(circuit); len(shared) > 0 {
				forks[i].past = append(forks[i].past, shared)
			}
		}
	}
	return forks
}

func (s *forkedSeries) add(circuit, count int) { s.own.add(circuit, count) }

func (s *forkedSeries) at(circuit int) (total, added int) {
	total, added = s.own.at(circuit)
	for _, part := range s.past {
		partTotal, partAdded := part.at(circuit)
		total, added = total+partTotal, added+partAdded
	}
	return total, added
}

// first is the circuit of the first step, of which there must be one.
func (s *forkedSeries) first() int {
	if len(s.past) > 0 {
		return s.past[0][0].circuit
	}
	return s.own[0].circuit
}
