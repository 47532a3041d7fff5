package analysis

import "math"

// A FirstHit says how long a search took to propose an optimal state, or the
// best known. If it never did, all that is known is that it takes longer than
// Proposals: the time is censored.
type FirstHit struct {
	Reached   bool `json:"reached"`
	Proposals int  `json:"proposals"` // to the end of the circuit that did it, or else all so far
}

// FirstHit returns the time to the optimum as of a circuit. Without a truth it is not reached.
func (t *Tally) FirstHit(circuit int) FirstHit {
	circuit = t.clamp(circuit)
	if t.truth != nil {
		if found := t.detected().found[0]; len(found) > 0 && found[0].circuit <= circuit {
			return FirstHit{true, t.moment(found[0].circuit).proposals}
		}
	}
	return FirstHit{false, t.moment(circuit).proposals}
}

// A Gap is how far the best state so far lies above the truth's first, as a
// share of how far a uniform state does on average: 1 is no better than a guess
// and 0 is optimal. Scaling or shifting the objective does not change it.
type Gap struct {
	Final float64 `json:"final"`
	Mean  float64 `json:"mean"` // over the proposals so far
}

// Gap returns the relative gap as of a circuit. It is zero without a truth.
func (t *Tally) Gap(circuit int) Gap {
	if t.truth == nil {
		return Gap{}
	}
	circuit = t.clamp(circuit)
	var gap Gap
	for _, b := range t.bests {
		if b.circuit > circuit {
			break
		}
		now := t.relativeGap(b)
		gap.Mean += (now - gap.Final) * t.shareSince(b.circuit, circuit)
		gap.Final = now
	}
	return gap
}

// relativeGap relies on the mean energy of an Ising model being 0.
func (t *Tally) relativeGap(b best) float64 {
	if t.truth.levelOf(b.state()) == 0 {
		return 0
	}
	ground := t.truth.Energy(1)
	return ratio(max(t.states.model.Float(b.energy)-ground, 0), math.Abs(ground))
}

// shareSince returns the share of the proposals up to one circuit that came
// after an event in an earlier one. Shots have no order, so the event counts as
// halfway through its circuit.
func (t *Tally) shareSince(event, circuit int) float64 {
	if event == 0 {
		return 1
	}
	before := float64(t.moment(event-1).proposals+t.moment(event).proposals) / 2
	return 1 - ratio(before, float64(t.moment(circuit).proposals))
}

// coveredArea adds up shareSince for the first states found in a level, up to its slots.
func (t *Tally) coveredArea(found series, slots, circuit int) (area float64) {
	counted := 0
	for _, s := range found {
		if s.circuit > circuit || counted == slots {
			break
		}
		total := min(s.total, slots)
		area += float64(total-counted) * t.shareSince(s.circuit, circuit)
		counted = total
	}
	return area
}
