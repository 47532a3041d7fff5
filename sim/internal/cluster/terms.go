package cluster

import (
	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// terms are the one-flip terms, and what the two-flip terms are made from.
type terms struct {
	beliefs
	qubit  []qubitTerms
	relays [][2]kernel.Octet // of a dense graph: i·covariance and varianceY, as a row

	mode         mode
	modeVariance complex128 // the qubits' variances, weighted by their shares of the mode
}

// qubitTerms are relative to the reference's amplitude.
type qubitTerms struct {
	one      complex128 // the amplitude of this flip alone
	early    complex128 // the part of it that has y = 1
	slope    complex128 // its covariance with s
	variance complex128 // 1 − ⟨s⟩²

	meanY      complex128
	varianceY  complex128
	covariance complex128 // of s and y
	push       complex128 // how far y = 1 moves the collective mode, through the neighbours
}

// leastVariance stands in for a variance of 0, which has no inverse.
const leastVariance = 1e-7

func (t *terms) expand() {
	t.qubit, t.relays = zeroed(t.qubit, t.qubits()), zeroed(t.relays, kernel.OctetsFor(t.qubits()))
	t.mode.find(&t.circuit)
	t.modeVariance = 0
	for j := range t.qubit {
		kept := t.dressed[j].measured(t.sites[j].last[0])
		flipped := t.dressed[j].measured(t.sites[j].last[1])
		scale := inverse(kept[0][0] + kept[0][1] + kept[1][0] + kept[1][1])
		down, up := (flipped[0][0]+flipped[1][0])*scale, (flipped[0][1]+flipped[1][1])*scale
		mean, own := t.mean[j], momentsOf(&kept)
		q := qubitTerms{
			one:      up + down,
			early:    (flipped[1][0] + flipped[1][1]) * scale,
			slope:    up*(1-mean) - down*(1+mean),
			variance: 1 - mean*mean,

			meanY:      own.y,
			varianceY:  own.y * (1 - own.y),
			covariance: own.sy - own.s*own.y,
		}
		if t.dense {
			t.relays[j/kernel.OctetLanes][0].Set(j, timesI(1, q.covariance))
			t.relays[j/kernel.OctetLanes][1].Set(j, q.varianceY)
		}
		if norm(q.variance) < leastVariance*leastVariance {
			q.variance = leastVariance
		}
		t.qubit[j] = q
		t.modeVariance += complex(t.mode.shape[j]*t.mode.shape[j], 0) * q.variance
	}
	if t.mode.collective() {
		t.findPushes()
	}
}

func (t *terms) findPushes() {
	for j := range t.qubit {
		from, to := t.arcs(j)
		for arc := from; arc < to; arc++ {
			t.qubit[j].push += t.pushThrough(arc)
		}
	}
}

func (t *terms) pushThrough(arc int) complex128 {
	k := t.neighbour[arc]
	return complex(t.mode.shape[k], 0) * t.qubit[k].covariance * (t.bonds[arc].turn - 1)
}

func (t *terms) modeVarianceOutside(group []int) complex128 {
	variance := t.modeVariance
	for _, j := range group {
		variance -= complex(t.mode.shape[j]*t.mode.shape[j], 0) * t.qubit[j].variance
	}
	return variance
}

// modeResponse sums the collective mode's paths of one coupling and more that
// avoid a group. It is 0 if the mode is not collective.
func (t *terms) modeResponse(group []int) complex128 {
	if !t.mode.collective() {
		return 0
	}
	pull := complex(0, t.mode.eigenvalue)
	return pull * inverse(1-pull*t.modeVarianceOutside(group))
}

// link returns the covariance that a coupling gives its ends' spins, over both their variances.
func (t *terms) link(arc int) complex128 {
	tan := t.bonds[arc].tan
	near, far := t.cavitySpin(t.backLane[arc]), t.cavitySpin(t.lane[arc])
	nearPull, farPull := timesI(tan, near), timesI(tan, far)
	both := 1 + nearPull*far
	return timesI(tan, both*both*inverse((1-nearPull*nearPull)*(1-farPull*farPull)))
}

// secondPhaseWeight is the squared two-flip term that the second phase adds to an arc of qubit j.
func (t *terms) secondPhaseWeight(j, arc int) float64 {
	return norm(t.bonds[arc].turn-1) * norm(t.qubit[j].early) * norm(t.qubit[t.neighbour[arc]].early)
}
