package cluster

import (
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// A response follows only the spins s of the first phase. But a qubit outside a
// group also feels the members' y, through the second phase, and passes that on.
// These relayed couplings are summed along paths of two couplings, and along the
// collective mode.

// relay finds a group's relayed couplings, and puts all but the mixed ones into
// its gates and turns. The members must have been detached.
func (w *worker) relay() {
	onward := w.modeResponse(w.members)
	through := onward * complex(0, w.mode.eigenvalue) * w.modeVarianceOutside(w.members) // two couplings and more
	if w.dense {
		w.outside = append(w.outside[:0], w.relays...)
		for _, j := range w.members {
			w.outside[j/kernel.OctetLanes][0].Set(j, 0)
			w.outside[j/kernel.OctetLanes][1].Set(j, 0)
		}
	}
	for a, j := range w.members {
		near := &w.qubit[j]
		for b, k := range w.members[:a] {
			far := &w.qubit[k]
			sy, ys, yy := w.twoSteps(j, k)
			sy += through * complex(w.mode.shape[j], 0) * far.push
			ys += through * complex(w.mode.shape[k], 0) * near.push
			yy += onward * near.push * far.push
			w.mixed[a][b], w.mixed[b][a] = sy, ys
			w.turns[a][b] *= 1 + yy
			w.gates[a].scaleEarly(1 - yy*far.meanY)
			w.gates[b].scaleEarly(1 - yy*near.meanY)
		}
		w.closeLoops(a, onward)
	}
}

// twoSteps sums the paths from one member to another through a single outsider.
func (w *worker) twoSteps(j, k int) (sy, ys, yy complex128) {
	if w.dense {
		clear(w.relayed[:])
		w.kernels.Relay(&w.relayed, w.row(j), w.row(k), w.outside, w.qubits())
		return w.relayed[0].Sum(), w.relayed[1].Sum(), w.relayed[2].Sum()
	}
	w.eachBetween(j, k, func(fromJ, fromK int) {
		between := int(w.neighbour[fromJ])
		if slices.Contains(w.members, between) {
			return
		}
		q, one, other := &w.qubit[between], &w.bonds[fromJ], &w.bonds[fromK]
		sy += timesI(one.tan, q.covariance*(other.turn-1))
		ys += timesI(other.tan, q.covariance*(one.turn-1))
		yy += q.varianceY * (one.turn - 1) * (other.turn - 1)
	})
	return sy, ys, yy
}

// closeLoops gives a member the paths that leave it and return along the
// collective mode. Belief propagation misses those.
func (w *worker) closeLoops(a int, onward complex128) {
	if !w.mode.collective() {
		return
	}
	j := w.members[a]
	q, shape, pull := &w.qubit[j], complex(w.mode.shape[j], 0), complex(0, w.mode.eigenvalue)
	variance, early := w.modeVarianceOutside(w.members), q.push
	for _, k := range w.members {
		if arc, ok := w.arc(j, k); ok {
			early -= w.pushThrough(arc)
		}
	}
	for y := range 2 {
		for z := range 2 {
			// What this path does to the mode, through the member's neighbours outside the group.
			push := pull*shape*variance*(complex(spin(z), 0)-w.mean[j]) + early*(complex(float64(y), 0)-q.meanY)
			w.gates[a][y][z] *= 1 + onward*push*push/2
		}
	}
}

func (t *table) scaleEarly(factor complex128) {
	t[1][0] *= factor
	t[1][1] *= factor
}

// applyMixed multiplies by 1 + mixed[a][b]·(s_a − ⟨s_a⟩)(y_b − ⟨y_b⟩). The state is
// over the y already, where s is the matrix that the member's gate makes of it.
func (w *worker) applyMixed(state []complex128) {
	const nearlySingular, faint = 1e-6, 1e-7
	for a, j := range w.members {
		if w.mixed[a][a] = 0; squaredLength(w.mixed[a][:len(w.members)]) < faint {
			continue
		}
		g := &w.gates[a]
		straight, crossed := g[0][0]*g[1][1], g[0][1]*g[1][0]
		if !(norm(straight-crossed) > nearlySingular*(norm(straight)+norm(crossed))) {
			continue
		}
		scale := inverse(straight - crossed)
		diagonal := (straight + crossed) * scale
		deviation := table{
			{-diagonal - w.mean[j], 2 * g[0][0] * g[0][1] * scale},
			{-2 * g[1][0] * g[1][1] * scale, diagonal - w.mean[j]},
		}
		fields, stride := w.mixedFields(a), 1<<a
		for others, field := range fields {
			at := withZero(others, stride)
			zero, one := field*state[at], field*state[at+stride]
			state[at] += deviation[0][0]*zero + deviation[0][1]*one
			state[at+stride] += deviation[1][0]*zero + deviation[1][1]*one
		}
	}
}

// mixedFields returns the field on member a's spin for each state of the other members.
func (w *worker) mixedFields(a int) []complex128 {
	fields := w.factors[0][:1]
	fields[0] = 0
	for b, k := range w.members {
		if b != a {
			fields[0] -= w.mixed[a][b] * w.qubit[k].meanY
		}
	}
	for b := range w.members {
		if b == a {
			continue
		}
		coupling, early := w.mixed[a][b], fields[len(fields):2*len(fields)]
		for s, field := range fields {
			early[s] = field + coupling
		}
		fields = fields[:2*len(fields)]
	}
	return fields
}
