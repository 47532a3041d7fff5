package cluster

import (
	"context"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// The reference's amplitude is a sum over every qubit's path, with a factor for
// each qubit and each coupling: a partition function with complex weights.
// Belief propagation sums it, exactly so on a tree.

const (
	mostSweeps     = 60
	undampedSweeps = 12
	settled        = 3e-4 // the squared change of all qubits' means in a last sweep
)

// The moments of a qubit's paths, under weights that add up to 1.
type moments struct {
	s, y, sy complex128
}

func momentsOf(t *table) moments {
	scale := inverse(t[0][0] + t[0][1] + t[1][0] + t[1][1])
	sy := (t[1][1] - t[1][0]) * scale
	return moments{s: (t[0][1]-t[0][0])*scale + sy, y: (t[1][0] + t[1][1]) * scale, sy: sy}
}

func (t *table) multiply(by *table) {
	t[0][0] *= by[0][0]
	t[0][1] *= by[0][1]
	t[1][0] *= by[1][0]
	t[1][1] *= by[1][1]
}

// measured returns the paths' amplitudes after one row of the second mixer.
func (t *table) measured(row [2]float64) table {
	stay, move := complex(row[0], 0), complex(row[1], 0)
	return table{{t[0][0] * stay, t[0][1] * stay}, {t[1][0] * move, t[1][1] * move}}
}

// beliefs say how each qubit's surroundings weigh its paths while every other
// qubit gives its reference outcome.
type beliefs struct {
	circuit
	cavity  [][3]kernel.Octet // in each arc's lane, the moments of its far end without this coupling
	dressed []table           // a site's first table times all its messages
	mean    []complex128      // ⟨s⟩

	kernels kernel.Octets
	hand    [][3]kernel.Octet // the row of the qubit in hand: its messages, and then its own cavities
	product [4]kernel.Octet
	belief  [4]complex64
}

// propagate reports whether the beliefs have settled.
func (b *beliefs) propagate(ctx context.Context) bool {
	n := b.qubits()
	b.cavity, b.hand = zeroed(b.cavity, len(b.rows)), zeroed(b.hand, kernel.OctetsFor(n))
	b.dressed, b.mean = zeroed(b.dressed, n), zeroed(b.mean, n)
	for sweep := 0; sweep < mostSweeps && ctx.Err() == nil; sweep++ {
		var change float64
		for j := range n {
			change += b.update(j, sweep >= undampedSweeps)
		}
		if !finite(change) {
			return false
		}
		if sweep > 0 && change < settled {
			for j := range n {
				b.gather(j) // so that dividing by a message removes it exactly
			}
			return true
		}
	}
	return false
}

var ones = kernel.Octet{Re: [...]float32{1, 1, 1, 1, 1, 1, 1, 1}}

// gather multiplies the messages to qubit j.
func (b *beliefs) gather(j int) {
	p := &b.product
	*p = [...]kernel.Octet{ones, ones, ones, ones}
	b.kernels.Gather(p, b.hand, b.cavity[b.firstRow[j]:], b.row(j), b.lanes(j))
	first := &b.sites[j].first
	d00, d01, d10, d11 := first[0][0], first[0][1], first[1][0], first[1][1]
	for l := range min(b.lanes(j), kernel.OctetLanes) {
		d00, d01, d10, d11 = d00*p[0].At(l), d01*p[1].At(l), d10*p[2].At(l), d11*p[3].At(l)
	}
	b.dressed[j] = table{{d00, d01}, {d10, d11}}
}

// update passes on what qubit j has been told, and returns the squared change of its mean.
func (b *beliefs) update(j int, damped bool) float64 {
	b.gather(j)
	belief := b.dressed[j].measured(b.sites[j].last[0])
	own := momentsOf(&belief)
	b.belief = [...]complex64{complex64(1 - own.y), complex64(own.s - own.sy), complex64(own.y), complex64(own.sy)}
	b.kernels.Exclude(b.hand, &b.belief, b.lanes(j))
	from, to := b.arcs(j)
	const lanes = kernel.OctetLanes
	backs, first := b.backLane[from:to], uint32(b.firstRow[j])
	for i, lane := range b.lane[from:to] {
		next, l := &b.hand[lane/lanes-first], lane%lanes
		old, k := &b.cavity[backs[i]/lanes], backs[i]%lanes
		if damped {
			for m := range old {
				old[m].Set(int(k), (old[m].At(int(k))+next[m].At(int(l)))*0.5)
			}
			continue
		}
		old[0].Re[k], old[0].Im[k] = next[0].Re[l], next[0].Im[l]
		old[1].Re[k], old[1].Im[k] = next[1].Re[l], next[1].Im[l]
		old[2].Re[k], old[2].Im[k] = next[2].Re[l], next[2].Im[l]
	}
	before := b.mean[j]
	b.mean[j] = own.s
	return norm(own.s - before)
}

// include multiplies t by the message that comes along an arc.
func (b *beliefs) include(t *table, arc int) {
	bond, c, lane := &b.bonds[arc], &b.cavity[b.lane[arc]/kernel.OctetLanes], int(b.lane[arc])
	pull, even, odd := kernel.Message(bond.tan, bond.turn-1, c[0].At(lane), c[1].At(lane), c[2].At(lane))
	t[0][0] *= 1 - pull
	t[0][1] *= 1 + pull
	t[1][0] *= even - odd
	t[1][1] *= even + odd
}

// cavitySpin returns the ⟨s⟩ of the neighbour in a lane, without that coupling.
func (b *beliefs) cavitySpin(lane uint32) complex128 {
	return b.cavity[lane/kernel.OctetLanes][0].At(int(lane))
}
