package analysis

import (
	"slices"

	"github.com/qips-explorer/qips/search"
)

// Top holds the paper's measures of how well a search found the K lowest states.
type Top struct {
	K int `json:"k"` // as asked, but at most the length of the truth

	// Found counts each level's distinct states that were proposed, up to the
	// level's slots among the first K.
	Found int `json:"found"`
	// Hits counts the proposals no higher than the K-th energy.
	Hits int `json:"hits"`

	Coverage     float64 `json:"coverage"`     // Found / K
	HitRate      float64 `json:"hit_rate"`     // Hits / proposals
	Multiplicity float64 `json:"multiplicity"` // Hits / distinct states hit; 0 without a hit
}

// Top returns the top-K measures after a circuit. They are zero without a truth.
func (t *Tally) Top(k, circuit int) Top {
	if t.truth == nil || k < 1 {
		return Top{}
	}
	circuit = t.clamp(circuit)
	d, top, distinct := t.detected(), Top{K: min(k, t.truth.Len())}, 0
	for i, l := range t.truth.levels {
		if l.first >= top.K {
			break
		}
		found, _ := d.found[i].at(circuit)
		hits, _ := d.hits[i].at(circuit)
		top.Found += min(found, l.slots, top.K-l.first)
		top.Hits += hits
		distinct += found
	}
	top.Coverage = ratio(top.Found, top.K)
	top.HitRate = ratio(top.Hits, t.moments[circuit].proposals)
	top.Multiplicity = ratio(top.Hits, distinct)
	return top
}

// CoverageByK returns the top-K coverage after a circuit for every K from 1 to
// the length of the truth: the paper's Figure 1b. It is nil without a truth.
func (t *Tally) CoverageByK(circuit int) []float64 {
	if t.truth == nil {
		return nil
	}
	coverage, covered := make([]float64, 0, t.truth.Len()), 0
	for i, l := range t.truth.levels {
		found, _ := t.detected().found[i].at(circuit)
		for slot := range l.slots {
			if slot < found {
				covered++
			}
			coverage = append(coverage, ratio(covered, l.first+slot+1))
		}
	}
	return coverage
}

// A Bar is one rank of the paper's Figure 2.
type Bar struct {
	Solution
	Count int // detections so far
	Added int // those of them made by this circuit
	First int // the circuit that first detected it, or 0 if none has yet
}

// Bars returns the detections at each rank of the truth after a circuit, or nil
// without a truth. A level that the list cuts short shows the states that were
// found first, so the share of bars that are filled is the coverage.
func (t *Tally) Bars(circuit int) []Bar {
	if t.truth == nil {
		return nil
	}
	circuit = t.clamp(circuit)
	d := t.detected()
	bars := make([]Bar, len(d.listed))
	for i, counts := range d.counts {
		bars[i].Solution = d.listed[i]
		if count, added := counts.at(circuit); count > 0 {
			bars[i] = Bar{d.shown[i], count, added, counts[0].circuit}
		}
	}
	if l := t.truth.lastLevel(); l.cut {
		d.nameMissed(bars[l.first:], l.first)
	}
	return bars
}

// nameMissed gives the empty bars of a cut level, which starts at the given
// place, listed states that its filled bars do not show.
func (d *detections) nameMissed(bars []Bar, first int) {
	filled := slices.IndexFunc(bars, func(b Bar) bool { return b.Count == 0 })
	if filled < 0 {
		return
	}
	taken := make([]bool, len(bars))
	for _, b := range bars[:filled] {
		if place, ok := d.rankOf[d.states.key(b.Bits)]; ok {
			taken[place-first] = true
		}
	}
	missed := bars[filled:]
	for i := 0; len(missed) > 0; i++ {
		if !taken[i] {
			missed[0].Solution, missed = d.listed[first+i], missed[1:]
		}
	}
}

// A Summary is the result of a search, as `qips run --json` prints it.
type Summary struct {
	N                 int         `json:"n"`
	Mode              search.Mode `json:"mode"` // of the last circuit
	Circuits          int         `json:"circuits"`
	Proposals         int         `json:"proposals"`
	Distinct          int         `json:"distinct"`
	QualificationRate float64     `json:"qualification_rate"` // the share of all circuits that qualified
	Best              Solution    `json:"best"`
	Truth             Basis       `json:"truth,omitempty"`
	Top               map[int]Top `json:"top,omitempty"` // for K = 1, 10 and 100
}

// Summary returns the result after a circuit. Without a truth it has no Top.
func (t *Tally) Summary(circuit int) Summary {
	totals := t.Totals(circuit)
	s := Summary{
		N: t.problem.N(), Mode: t.moments[totals.Circuits].mode,
		Circuits: totals.Circuits, Proposals: totals.Proposals, Distinct: totals.Distinct,
		QualificationRate: ratio(totals.Qualified, totals.Circuits),
		Best:              totals.Best,
	}
	if t.truth != nil {
		s.Truth = t.truth.Basis()
		s.Top = map[int]Top{1: t.Top(1, circuit), 10: t.Top(10, circuit), 100: t.Top(100, circuit)}
	}
	return s
}
