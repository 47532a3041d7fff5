package cluster

import (
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/ising"
)

// A graph lists each qubit's neighbours in order. An arc is a place in those
// lists, so a coupling has an arc at either end.
type graph struct {
	first     []int32 // the arcs of qubit j run from first[j] up to first[j+1]
	neighbour []int32 // the far end of each arc
	reverse   []int32 // the arc that leads back
	arcOf     []int32 // for each coupling of the model; a repeated pair shares its arc

	// The kernels see a qubit's arcs as a row of lanes. A dense graph's rows have
	// a lane for every qubit, so that any two line up.
	dense    bool
	lane     []uint32 // of each arc, counting through all rows
	backLane []uint32 // of its reverse
	firstRow []int32  // the octets of qubit j's row run from firstRow[j] up to firstRow[j+1]
}

func isDense(n, couplings int) bool { return 6*couplings >= n*n }

func newGraph(model ising.Model) *graph {
	n := model.N()
	lists := make([][]int32, n)
	for _, c := range model.J {
		lists[c.I] = append(lists[c.I], int32(c.J))
		lists[c.J] = append(lists[c.J], int32(c.I))
	}
	g := &graph{first: make([]int32, n+1), neighbour: make([]int32, 0, 2*len(model.J))}
	for j, list := range lists {
		slices.Sort(list)
		g.neighbour = append(g.neighbour, slices.Compact(list)...)
		g.first[j+1] = int32(len(g.neighbour))
	}
	g.reverse, g.arcOf = make([]int32, len(g.neighbour)), make([]int32, len(model.J))
	for k, c := range model.J {
		there, _ := g.arc(c.I, c.J)
		back, _ := g.arc(c.J, c.I)
		g.reverse[there], g.reverse[back] = int32(back), int32(there)
		g.arcOf[k] = int32(there)
	}
	g.layRows()
	return g
}

func (g *graph) layRows() {
	n := g.qubits()
	g.dense = isDense(n, len(g.neighbour)/2)
	g.lane, g.backLane = make([]uint32, len(g.neighbour)), make([]uint32, len(g.neighbour))
	g.firstRow = make([]int32, n+1)
	for j := range n {
		g.firstRow[j+1] = g.firstRow[j] + int32(kernel.OctetsFor(g.lanes(j)))
		from, to := g.arcs(j)
		for arc := from; arc < to; arc++ {
			place := arc - from
			if g.dense {
				place = int(g.neighbour[arc])
			}
			g.lane[arc] = uint32(int(g.firstRow[j])*kernel.OctetLanes + place)
			g.backLane[g.reverse[arc]] = g.lane[arc]
		}
	}
}

// lanes returns the length of qubit j's row.
func (g *graph) lanes(j int) int {
	if g.dense {
		return g.qubits()
	}
	return g.degree(j)
}

// describes reports whether g was made from a model with these couplings.
func (g *graph) describes(model ising.Model) bool {
	if g == nil || g.qubits() != model.N() || len(g.arcOf) != len(model.J) {
		return false
	}
	for k, c := range model.J {
		arc := g.arcOf[k]
		if arc < g.first[c.I] || arc >= g.first[c.I+1] || int(g.neighbour[arc]) != c.J {
			return false
		}
	}
	return true
}

func (g *graph) qubits() int { return len(g.first) - 1 }

// arcs returns the range of qubit j's arcs.
func (g *graph) arcs(j int) (from, to int) { return int(g.first[j]), int(g.first[j+1]) }

func (g *graph) degree(j int) int { return int(g.first[j+1] - g.first[j]) }

// arc finds the arc of qubit j that leads to k.
func (g *graph) arc(j, k int) (arc int, ok bool) {
	from, to := g.arcs(j)
	if to-from == g.qubits()-1 { // j is coupled to all others
		if k > j {
			return from + k - 1, true
		}
		return from + k, k != j
	}
	at, ok := slices.BinarySearch(g.neighbour[from:to], int32(k))
	return from + at, ok
}

// eachBetween calls do with the arcs that lead from j and from k to each neighbour of both.
func (g *graph) eachBetween(j, k int, do func(fromJ, fromK int)) {
	const lopsided = 8 // beyond this ratio of degrees, searching beats merging
	one, oneEnd := g.arcs(j)
	other, otherEnd := g.arcs(k)
	switch {
	case g.degree(j) > lopsided*g.degree(k):
		g.eachBetween(k, j, func(fromK, fromJ int) { do(fromJ, fromK) })
	case g.degree(k) > lopsided*g.degree(j):
		for ; one < oneEnd; one++ {
			if other, ok := g.arc(k, int(g.neighbour[one])); ok {
				do(one, other)
			}
		}
	default:
		for one < oneEnd && other < otherEnd {
			a, b := g.neighbour[one], g.neighbour[other]
			if a == b {
				do(one, other)
			}
			if a <= b {
				one++
			}
			if b <= a {
				other++
			}
		}
	}
}
