package cluster

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// largestGroup is the most qubits that are simulated together.
const largestGroup = 10

// A worker finds amplitudes. It holds one thread's scratch.
type worker struct {
	*Engine
	members  []int
	gates    [mostFlips]table
	tans     [mostFlips][mostFlips]float64
	turns    square
	mixed    [largestGroup][largestGroup]complex128 // between one member's s and another's y
	indirect couplings
	state    [1 << largestGroup]complex128
	factors  [2][1 << (largestGroup - 1)]complex128

	outside [][2]kernel.Octet // the relays of a dense graph, without the members'
	relayed [3]kernel.Octet
	pulls   []float64 // on each qubit, while companions are chosen; otherwise 0
	suitors []int     // the qubits that have one

	splits splitSum
	memo   memo
	trials [mostSteps]trial

	hubScratch hubScratch
}

// odds returns the probability of flipping a sorted set of qubits, over the reference's.
func (w *worker) odds(flips []int) float64 {
	odds := 1.0
	switch {
	case len(flips) == 0:
	case len(flips) <= largestGroup:
		odds = w.groupOdds(flips)
	default:
		odds = w.largeOdds(flips)
	}
	if !finite(odds) {
		return 0
	}
	return odds
}

// largeOdds is for more flips than a group has room for.
func (w *worker) largeOdds(flips []int) float64 {
	if w.mode.collective() {
		if odds, ok := w.crowdOdds(flips); ok {
			return odds
		}
	}
	odds := 1.0
	for _, group := range w.divide(flips) {
		odds *= w.groupOdds(group)
	}
	return odds
}

// divide cuts too many flips into groups that are taken to be independent. It
// keeps the pairs with the largest terms together.
func (w *worker) divide(flips []int) [][]int {
	type pair struct {
		a, b   int
		weight float64
	}
	var pairs []pair
	groups, home := make([][]int, len(flips)), make([]int, len(flips))
	for a, j := range flips {
		groups[a], home[a] = []int{j}, a
		for b, k := range flips[:a] {
			if weight := w.response.pairWeight(j, k); weight > 0 {
				pairs = append(pairs, pair{a, b, weight})
			}
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int { return cmp.Compare(q.weight, p.weight) })
	for _, p := range pairs {
		stays, goes := home[p.a], home[p.b]
		if stays == goes || len(groups[stays])+len(groups[goes]) > largestGroup {
			continue
		}
		groups[stays], groups[goes] = append(groups[stays], groups[goes]...), nil
		for a := range home {
			if home[a] == goes {
				home[a] = stays
			}
		}
	}
	return slices.DeleteFunc(groups, func(group []int) bool { return group == nil })
}

// groupOdds runs the circuit on a state vector of the flipped qubits and their
// companions alone. The others act through their messages and indirect couplings.
func (w *worker) groupOdds(flips []int) float64 {
	w.members = append(w.members[:0], flips...)
	w.addCompanions()
	w.response.indirect(w.members, &w.indirect)
	w.detach()
	state := w.firstPhase()
	w.relay()
	for a := range w.members {
		applyGate(state, 1<<a, &w.gates[a])
	}
	w.applyMixed(state)
	w.secondPhase(state)
	return norm(w.outcome(state, len(flips))) / norm(w.outcome(state, 0))
}

// firstPhase returns the members' state after the first layer's couplings.
func (w *worker) firstPhase() []complex128 {
	w.state[0] = 1
	for a := range w.members {
		// The factor that member a brings to each state of those before it, by its own bit.
		down, up := &w.factors[0], &w.factors[1]
		down[0], up[0] = 1, 1
		for b := range a {
			pair, half := w.pairFactor(a, b), 1<<b
			for s := range half {
				down[half+s], up[half+s] = down[s]*pair[0][1], up[s]*pair[1][1]
				down[s], up[s] = down[s]*pair[0][0], up[s]*pair[1][0]
			}
		}
		half := 1 << a
		for s, amplitude := range w.state[:half] {
			w.state[s], w.state[half+s] = amplitude*down[s], amplitude*up[s]
		}
	}
	return w.state[:1<<len(w.members)]
}

// detach sets the members' gates, without the messages between them, and their bonds.
func (w *worker) detach() {
	for a, j := range w.members {
		w.gates[a] = table{{1, 1}, {1, 1}} // the product of those messages, until the end
		for b, k := range w.members[:a] {
			w.tans[a][b], w.turns[a][b] = 0, 1
			if arc, ok := w.arc(j, k); ok {
				w.tans[a][b], w.turns[a][b] = w.bonds[arc].tan, w.bonds[arc].turn
				w.include(&w.gates[a], arc)
				w.include(&w.gates[b], int(w.reverse[arc]))
			}
		}
	}
	for a, j := range w.members {
		gate, dressed := &w.gates[a], &w.dressed[j]
		for y := range gate {
			gate[y][0], gate[y][1] = dressed[y][0]*inverse(gate[y][0]), dressed[y][1]*inverse(gate[y][1])
		}
	}
}

// pairFactor returns the first phase's factor on members a and b, indexed by their bits.
func (w *worker) pairFactor(a, b int) (pair [2][2]complex128) {
	j, k := w.members[a], w.members[b]
	tan, indirect := w.tans[a][b], w.indirect.between[a][b]
	alike, unlike := complex(1, tan), complex(1, -tan)
	down, up := indirect*(-1-w.mean[j]), indirect*(1-w.mean[j])
	otherDown, otherUp := -1-w.mean[k], 1-w.mean[k]
	pair[0][0], pair[0][1] = alike*(1+down*otherDown), unlike*(1+down*otherUp)
	pair[1][0], pair[1][1] = unlike*(1+up*otherDown), alike*(1+up*otherUp)
	return pair
}

// withZero returns the index of a state of the other qubits, with a 0 for the one of the given stride.
func withZero(others, stride int) int { return others + others&^(stride-1) }

// applyGate takes the qubit of the given stride from z to y.
func applyGate(state []complex128, stride int, gate *table) {
	for others := range len(state) / 2 {
		at := withZero(others, stride)
		zero, one := state[at], state[at+stride]
		state[at], state[at+stride] = gate[0][0]*zero+gate[0][1]*one, gate[1][0]*zero+gate[1][1]*one
	}
}

// secondPhase applies the turn of every two members that have y = 1.
func (w *worker) secondPhase(state []complex128) {
	total, own := &w.factors[0], &w.factors[1]
	total[0] = 1
	for a := range w.members {
		own[0] = 1
		for b := range a {
			half := 1 << b
			for s := range half {
				own[half+s] = own[s] * w.turns[a][b]
			}
		}
		half := 1 << a
		for s := range half {
			turn := total[s] * own[s]
			state[half+s] *= turn
			if half < len(total) {
				total[half+s] = turn
			}
		}
	}
}

// outcome returns the amplitude with which the first few members flip and the rest do not.
func (w *worker) outcome(state []complex128, flipped int) complex128 {
	for a, j := range slices.Backward(w.members) {
		row := w.sites[j].last[0]
		if a < flipped {
			row = w.sites[j].last[1]
		}
		half := 1 << a
		summed := w.factors[0][:half]
		for s := range summed {
			stay, move := state[s], state[half+s]
			summed[s] = complex(row[0]*real(stay)+row[1]*real(move), row[0]*imag(stay)+row[1]*imag(move))
		}
		state = summed
	}
	return state[0]
}
