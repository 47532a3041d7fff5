package device

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// A coupling flips its two ends together more often than chance would. These are the shares of that excess
// which are tried: none, all, and those of a wrong angle.
var strengths = [...]float64{0, 1, 0.15, 0.3, 0.5, 0.75, 1.5, 2.5, 4}

// pairEvidence is the log-likelihood of one coupling's paired flips at each of the strengths.
type pairEvidence [len(strengths)]float64

// add takes one circuit, in which the count is about Poisson.
func (e *pairEvidence) add(k int, c ising.Pair, device, ideal flipCounts) {
	chance := func(f flipCounts) float64 { return f.qubits[c.I] * f.qubits[c.J] / f.shots }
	excess := max(ideal.couplings[k]-chance(ideal), 0) * device.shots / ideal.shots
	const floor = 0.03 // so that no count is impossible
	for i, strength := range strengths {
		mean := chance(device) + strength*excess + floor
		e[i] += device.couplings[k]*math.Log(mean) - mean
	}
}

// someMissing is the option of leaving out the couplings whose ends flip together only by chance. Its evidence
// is in nats, against all having one strength, as they would under a wrong angle.
func (h *history) someMissing() (o option, evidence float64) {
	alike, mixed, odds := math.Inf(-1), math.Inf(-1), 0.0
	for i := range strengths {
		sum := 0.0
		for _, e := range h.pairs {
			sum += e[i] - e[1]
		}
		alike = max(alike, sum)
	}
	for _, share := range []float64{0.02, 0.1, 0.3, 0.5, 0.7, 0.9} {
		sum := 0.0
		for _, e := range h.pairs {
			top := max(e[0], e[1])
			sum += top - e[1] + math.Log(share*math.Exp(e[0]-top)+(1-share)*math.Exp(e[1]-top))
		}
		if sum > mixed {
			mixed, odds = sum, math.Log(share/(1-share))
		}
	}

	const sure = 5 // nats
	missing := func(k int) float64 { return h.pairs[k][0] - h.pairs[k][1] + odds }
	var surest []int
	for k := range h.pairs {
		if missing(k) > sure {
			surest = append(surest, k)
		}
	}
	slices.SortStableFunc(surest, func(a, b int) int { return cmp.Compare(missing(b), missing(a)) })
	var names []string
	ends := make([]int, len(h.flips))
	for _, k := range surest {
		c := h.sightings[0].gates.couplings[k]
		names = append(names, fmt.Sprintf("%d–%d", c.I, c.J))
		ends[c.I]++
		ends[c.J]++
	}
	text := "The shots fit some of the couplings being left out."
	if names != nil {
		text = fmt.Sprintf("Roughly %d of the %d couplings seem to be left out, since their ends flip together only "+
			"by chance. The surest: %s.", len(names), len(h.pairs), some(names))
	}
	for _, s := range h.sightings {
		delete(s.altered, h.lastMissing) // each fit means other couplings, even by the same text
	}
	h.lastMissing = text
	o = altered(text, func(g gates) gates {
		g.couplings = slices.Clone(g.couplings)
		for k := range g.couplings {
			g.couplings[k].Weight /= math.Sqrt(1 + math.Exp(missing(k))) // its effect goes as its square
		}
		return g
	})
	for j, count := range ends {
		if count > 0 && 2*count > len(names) { // it is common to most of them
			o.qubits = append(o.qubits, j)
		}
	}
	return o, mixed - alike
}

func (h *history) couplingFamilies() []family {
	noCX := altered("The shots fit every cx being left out.", func(g gates) gates { g.noCX = true; return g })
	none := altered("The shots fit every coupling being left out.", func(g gates) gates { return g.scaled(0, 1, 1, 1) })
	all := family{slot: inCouplings, kind: Couplings, options: []option{none, noCX}}
	for l := range 2 {
		all.options = append(all.options, altered(fmt.Sprintf("The shots fit layer %d having no couplings.", l+1),
			func(g gates) gates { g.gamma[l] = 0; return g }))
	}
	some, evidence := h.someMissing()
	return []family{all, {slot: inCouplings, kind: Couplings, options: []option{some}, prior: evidence - choiceCost}}
}
