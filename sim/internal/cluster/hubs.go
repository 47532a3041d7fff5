package cluster

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
)

// hubs stand in where the expansion does badly. They are the circuit without the
// couplings that touch no hub: on each path of the hubs, the other qubits, the leaves,
// are then independent. That is exact however many of them flip.
//
// A circuit that is too broad for either method has no hubs, and leaves that flip at their
// mean-field rates. That is rough, but tells a controller what it needs: that shots scatter.
type hubs struct {
	*circuit
	hub    []int
	leaves []leaf

	// paths holds the amplitudes of the hubs alone, up to their second mixers. Its index
	// is y·states + z, where bit a of y and of z belongs to hub[a].
	paths  []complex128
	states int
	tables []complex128 // the leaves' memory
}

// A leaf's amplitude is last[flipped][0]·stay[z] + last[flipped][1]·move[z]·turn[y].
type leaf struct {
	qubit            int
	last             [2][2]float64
	stay, move, turn []complex128
}

// leastHubRate is that of the pairs that a hub flips.
const leastHubRate = 0.02

// mostHubPaths limits the hubs' paths times the qubits, which is the cost of a shot.
const mostHubPaths = 100_000

func mostHubs(n int) int { return min((bits.Len(uint(mostHubPaths/n))-1)/2, n) }

// choose takes as hubs the qubits that flip most pairs. It returns the rate of the pairs
// that are left out.
func (h *hubs) choose(c *circuit) (dropped float64) {
	h.circuit, h.hub = c, h.hub[:0]
	n := c.qubits()
	rates := make([]float64, n)
	for j, s := range c.strength {
		rates[j] = s.pairRate(c.early[j])
	}
	for len(h.hub) < mostHubs(n) {
		j := floats.MaxIdx(rates)
		if !(rates[j] > leastHubRate) {
			break
		}
		h.hub, rates[j] = append(h.hub, j), 0
		from, to := c.arcs(j)
		for arc := from; arc < to; arc++ {
			k := c.neighbour[arc]
			rates[k] = max(rates[k]-c.strengthOf(arc).pairRate(c.early[j]), 0)
		}
	}
	return floats.Sum(rates) / 2
}

// allocate makes room for the leaves of the chosen hubs.
func (h *hubs) allocate() {
	h.states = 1 << len(h.hub)
	h.tables, h.leaves = zeroed(h.tables, 3*h.states*h.qubits()), h.leaves[:0]
	for j := range h.qubits() {
		if !slices.Contains(h.hub, j) {
			own := h.tables[3*h.states*j:]
			stay, move, turn := own[:h.states], own[h.states:][:h.states], own[2*h.states:][:h.states]
			h.leaves = append(h.leaves, leaf{j, h.sites[j].last, stay, move, turn})
		}
	}
}

// scatter sets up a circuit that is too broad.
func (h *hubs) scatter(c *circuit) {
	h.circuit, h.hub, h.paths = c, h.hub[:0], append(h.paths[:0], 1)
	h.allocate()
	for j, rate := range c.flipRate {
		l := &h.leaves[j]
		l.last = [2][2]float64{{1, 0}, {0, 1}}
		l.stay[0], l.move[0], l.turn[0] = complex(math.Sqrt(1-rate), 0), complex(math.Sqrt(rate), 0), 1
	}
}

// load sets up the chosen hubs.
func (h *hubs) load() {
	h.allocate()
	for i := range h.leaves {
		l := &h.leaves[i]
		first := &h.sites[l.qubit].first
		h.fieldsOn(l.qubit, len(h.hub), l.stay, l.turn)
		for z, up := range l.stay {
			down := cmplx.Conj(up)
			l.stay[z], l.move[z] = first[0][0]*down+first[0][1]*up, first[1][0]*down+first[1][1]*up
		}
		scale := 1 / math.Sqrt(norm(l.amplitude(0, 0, 0))+norm(l.amplitude(1, 0, 0)))
		for flipped := range l.last {
			floats.Scale(scale, l.last[flipped][:])
		}
	}

	h.paths = slices.Repeat([]complex128{1}, h.states*h.states)
	ups, turns := make([]complex128, h.states), make([]complex128, h.states)
	for a, j := range h.hub {
		h.fieldsOn(j, a, ups, turns)
		site, before := &h.sites[j], 1<<a-1
		for path := range h.paths {
			y, z := path/h.states, path%h.states
			factor, up := site.first[y>>a&1][z>>a&1], ups[z&before]
			if z>>a&1 == 0 {
				up = cmplx.Conj(up)
			}
			if y>>a&1 == 1 {
				factor *= turns[y&before]
			}
			h.paths[path] *= factor * up
		}
	}
	normalise(h.paths)
}

// fieldsOn sets, for each state of the first few hubs, the factors that they put on
// qubit j: in the first phase if its bit is 1, and in the second if it has y = 1.
func (h *hubs) fieldsOn(j, few int, ups, turns []complex128) {
	ups[0], turns[0] = 1, 1
	for a, k := range h.hub[:few] {
		b := bond{turn: 1}
		if arc, ok := h.arc(j, k); ok {
			b = h.bonds[arc]
		}
		for s := range 1 << a {
			ups[s], ups[1<<a+s] = ups[s]*complex(1, -b.tan), ups[s]*complex(1, b.tan)
			turns[1<<a+s] = turns[s] * b.turn
		}
	}
}

func (l *leaf) amplitude(flipped, y, z int) complex128 {
	return scaled(l.last[flipped][0], l.stay[z]) + scaled(l.last[flipped][1], l.turn[y])*l.move[z]
}

// multiply sets each path of into to that of from, times the leaf's amplitude. The paths start at the given y.
func (l *leaf) multiply(into, from []complex128, flipped, y int) {
	states, row := len(l.stay), l.last[flipped]
	for ; len(from) > 0; into, from, y = into[states:], from[states:], y+1 {
		turn := scaled(row[1], l.turn[y])
		for z, stay := range l.stay {
			into[z] = from[z] * (scaled(row[0], stay) + turn*l.move[z])
		}
	}
}

// outcomes takes paths that include every leaf. In their memory it returns the amplitude
// of each set of flipped hubs.
func (h *hubs) outcomes(paths []complex128) []complex128 {
	for y := range h.states {
		paths[y] = cmplxs.Sum(paths[y*h.states:][:h.states])
	}
	for a, j := range h.hub {
		m := &h.sites[j].last
		gate := table{{complex(m[0][0], 0), complex(m[0][1], 0)}, {complex(m[1][0], 0), complex(m[1][1], 0)}}
		applyGate(paths[:h.states], 1<<a, &gate)
		cmplxs.ScaleReal(1/math.Hypot(m[0][0], m[0][1]), paths[:h.states])
	}
	return paths[:h.states]
}
