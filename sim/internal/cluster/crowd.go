package cluster

import (
	"math"
	"math/cmplx"
)

// A crowd is a set of flips too large for a state vector, whose members are all
// coupled alike. If the first phase couples a and b by w_a·w_b, it is a mean over
// one Gaussian field, in which they are independent (Hubbard and Stratonovich).
// The second phase is taken to depend only on a signed count of the y.
type crowd struct {
	charges [mostFlips]complex128 // the w
	against [mostFlips]bool       // this member's y counts as −1
	turn    float64               // the mean angle of a pair that counts alike
}

const (
	fitSweeps   = 4
	worstMisfit = 0.6 // the share of the couplings' squares that the charges may leave

	// The trapezoid rule is exact to 1e-8 for a Gaussian times a polynomial of degree mostFlips.
	fieldStep  = 0.7
	fieldNodes = 15 // on each side
)

// crowdOdds is like groupOdds, but fails if the members are not coupled alike.
func (w *worker) crowdOdds(flips []int) (odds float64, ok bool) {
	w.members = append(w.members[:0], flips...)
	w.response.indirect(w.members, &w.indirect)
	w.detach()
	w.centreCouplings()
	var c crowd
	if !c.fitCharges(len(flips), &w.indirect.between) {
		return 0, false
	}
	c.fitTurn(len(flips), &w.turns)

	var amplitudes [2]complex128 // with none flipped, and with all
	var paths [mostFlips][2]complex128
	turns := c.countTurns(len(flips))
	nodes := min(fieldNodes, int((math.Sqrt(float64(len(flips)))+4)/fieldStep))
	for node := -nodes; node <= nodes; node++ {
		field := fieldStep * float64(node)
		for a, j := range w.members {
			down, up := c.charges[a]*(-1-w.mean[j]), c.charges[a]*(1-w.mean[j])
			down, up = cmplx.Exp(down*(complex(field, 0)-down/2)), cmplx.Exp(up*(complex(field, 0)-up/2))
			gate := &w.gates[a]
			paths[a] = [2]complex128{gate[0][0]*down + gate[0][1]*up, gate[1][0]*down + gate[1][1]*up}
		}
		density := complex(math.Exp(-field*field/2), 0)
		for flipped := range amplitudes {
			amplitudes[flipped] += density * w.sumCounts(&c, &paths, turns, flipped)
		}
	}
	return norm(amplitudes[1]) / norm(amplitudes[0]), true
}

// centreCouplings adds each direct coupling to the indirect one, and leaves in the
// gates what that changes for single members.
func (w *worker) centreCouplings() {
	var fields [mostFlips]complex128
	for a, j := range w.members {
		for b, k := range w.members[:a] {
			direct := complex(0, math.Atan(w.tans[a][b]))
			w.indirect.between[a][b] += direct
			fields[a] += direct * w.mean[k]
			fields[b] += direct * w.mean[j]
		}
	}
	for a := range w.members {
		up := cmplx.Exp(fields[a])
		down := inverse(up)
		w.gates[a].multiply(&table{{down, up}, {down, up}})
	}
}

// fitCharges fits by alternating least squares, and reports whether the fit is close.
func (c *crowd) fitCharges(members int, couplings *square) bool {
	charges := c.charges[:members]
	start := cmplx.Sqrt(couplings[1][0])
	for a := 1; a < members; a++ {
		charges[a] = couplings[a][0] * inverse(start)
	}
	for range fitSweeps {
		for a := range charges {
			var overlap complex128
			var length float64
			for b, other := range charges {
				if b != a {
					overlap += couplings[max(a, b)][min(a, b)] * cmplx.Conj(other)
					length += norm(other)
				}
			}
			charges[a] = overlap * complex(1/length, 0)
		}
	}
	var whole, misfit float64
	for a, charge := range charges {
		for b, other := range charges[:a] {
			whole += norm(couplings[a][b])
			misfit += norm(couplings[a][b] - charge*other)
		}
	}
	return misfit < worstMisfit*whole
}

// fitTurn takes each member's sign from its turn with the first.
func (c *crowd) fitTurn(members int, turns *square) {
	var sum complex128
	for a := 1; a < members; a++ {
		c.against[a] = imag(turns[a][0]) < 0
		for b := 1; b < a; b++ {
			turn := turns[a][b]
			if c.against[a] != c.against[b] {
				turn = cmplx.Conj(turn)
			}
			sum += turn
		}
	}
	c.turn = cmplx.Phase(sum)
	c.against[0] = c.turn < 0
}

// countTurns returns the second phase for each count, from the lowest. Last comes
// the factor on each y = 1 that takes back its square.
func (c *crowd) countTurns(members int) []complex128 {
	count := 0
	for _, against := range c.against[:members] {
		if against {
			count--
		}
	}
	turns := make([]complex128, 0, members+2)
	for range members + 1 {
		turns = append(turns, phase(c.turn*float64(count*count)/2))
		count++
	}
	return append(turns, phase(-c.turn/2))
}

// sumCounts returns the amplitude of independent members under the second phase and mixer.
func (w *worker) sumCounts(c *crowd, paths *[mostFlips][2]complex128, turns []complex128, flipped int) complex128 {
	var byCount [mostFlips + 1]complex128
	byCount[0] = 1
	own := turns[len(turns)-1]
	for a, j := range w.members {
		row := w.sites[j].last[flipped]
		same, more := complex(row[0], 0)*paths[a][0], complex(row[1], 0)*paths[a][1]*own
		if c.against[a] {
			same, more = more, same
		}
		for count := a + 1; count > 0; count-- {
			byCount[count] = byCount[count]*same + byCount[count-1]*more
		}
		byCount[0] *= same
	}
	var sum complex128
	for count, amplitude := range byCount[:len(w.members)+1] {
		sum += amplitude * turns[count]
	}
	return sum
}
