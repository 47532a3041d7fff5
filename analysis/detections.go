package analysis

import (
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
)

// A series is a count that grows over the circuits, stored only where it changes.
type series []step

type step struct{ circuit, total int }

func (s *series) add(circuit, count int) {
	last := len(*s) - 1
	switch {
	case last < 0:
		*s = append(*s, step{circuit, count})
	case (*s)[last].circuit == circuit:
		(*s)[last].total += count
	default:
		*s = append(*s, step{circuit, (*s)[last].total + count})
	}
}

// at returns the count after a circuit, and how much of it that circuit added.
func (s series) at(circuit int) (total, added int) {
	i := sort.Search(len(s), func(i int) bool { return s[i].circuit > circuit }) - 1
	switch {
	case i < 0:
		return 0, 0
	case s[i].circuit < circuit:
		return s[i].total, 0
	case i == 0:
		return s[i].total, s[i].total
	}
	return s[i].total, s[i].total - s[i-1].total
}

// detections indexes a tally's shots by the levels and ranks of one truth.
type detections struct {
	truth  *Truth
	states *catalogue

	hits, returns []forkedSeries // for each level: proposals, and those that were the seed
	found         []series       // and distinct states

	listed  []Solution     // the truth's states
	rankOf  map[uint64]int // the place in listed of each key
	shown   []Solution     // the state that each bar counts, once it has been hit
	counts  []forkedSeries // for each bar
	finds   map[int32]find // for each state that is low enough to look up
	cutBars int            // bars taken in the level that the list cuts
}

// A find is where a state stands in the truth, and the circuit that first proposed it.
type find struct {
	circuit int
	level   int // one past the last if it is above them all
	bar     int // noBar where its level had none left
}

const noBar = -1

// detected returns the index for the truth in use, which must not be nil.
func (t *Tally) detected() *detections {
	if t.detections == nil {
		t.detections = newDetections(t.truth, t.states)
		for circuit := 1; circuit <= t.Circuits(); circuit++ {
			t.detections.add(circuit, t.shotsOf(circuit), t.moment(circuit).seed)
		}
	}
	return t.detections
}

func newDetections(truth *Truth, states *catalogue) *detections {
	d := &detections{
		truth: truth, states: states,
		hits: make([]forkedSeries, len(truth.levels)), found: make([]series, len(truth.levels)),
		returns: make([]forkedSeries, len(truth.levels)),
		shown:   make([]Solution, truth.Len()), counts: make([]forkedSeries, truth.Len()),
		rankOf: map[uint64]int{}, finds: map[int32]find{},
	}
	for i := range truth.Len() {
		d.listed = append(d.listed, truth.At(i+1))
		d.rankOf[states.key(d.listed[i].Bits)] = i
	}
	return d
}

func (d *detections) add(circuit int, shots []shot, seed int32) {
	ceiling := d.truth.ceiling()
	for _, s := range shots {
		energy := d.states.energies[s.state]
		if energy > ceiling {
			continue
		}
		f, known := d.finds[s.state]
		if !known {
			f = find{circuit, d.truth.levelOf(fixed.State{Bits: d.states.bits(s.state), Energy: energy}), noBar}
			if f.level < len(d.found) {
				d.found[f.level].add(circuit, 1)
				f.bar = d.assignBar(s.state, d.truth.levels[f.level])
			}
			d.finds[s.state] = f
		}
		if f.level == len(d.found) {
			continue
		}
		d.hits[f.level].add(circuit, int(s.count))
		if s.state == seed {
			d.returns[f.level].add(circuit, int(s.count))
		}
		if f.bar != noBar {
			d.counts[f.bar].add(circuit, int(s.count))
		}
	}
}

// assignBar gives a state its own rank's bar or, in a cut level, the next free one.
func (d *detections) assignBar(id int32, l level) int {
	if !l.cut {
		bar, ok := d.rankOf[d.states.keys[id]]
		if !ok {
			return noBar
		}
		d.shown[bar] = d.listed[bar]
		return bar
	}
	if d.cutBars == l.slots {
		return noBar
	}
	bar := l.first + d.cutBars
	d.cutBars++
	d.shown[bar].Objective = d.listed[bar].Objective
	d.shown[bar].Bits = d.states.bits(id)
	return bar
}
