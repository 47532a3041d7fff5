package cluster

import (
	"math"
	"math/cmplx"

	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/reduced"
	"github.com/qips-explorer/qips/sim/ising"
)

// A table has a value for each path of one qubit through the circuit, indexed
// [y][z]. Its bit under the first phase is z, and y is 1 if its bit under the
// second differs from the likelier one, the middle bit.
type table [2][2]complex128

// A site is what the circuit does to one qubit while all others keep their middle bits.
type site struct {
	first table         // the amplitude of each path, up to the second mixer
	last  [2][2]float64 // the second mixer, indexed [flipped][y]
}

// A bond is what a coupling does.
type bond struct {
	tan  float64    // the first phase multiplies by 1 + i·tan·s·s′, where s = 2z − 1
	turn complex128 // the second multiplies by this when both ends have y = 1
}

// A strength adds up the squares of a qubit's couplings, in each phase. One of the second
// counts as often as the neighbour has y = 1.
type strength struct{ first, second float64 }

func (s strength) total() float64 { return s.first + s.second }

// pairRate is that of the pairs that such couplings flip, for a qubit with this chance of y = 1.
func (s strength) pairRate(early float64) float64 { return s.first + s.second*early }

func (c *circuit) strengthOf(arc int) strength {
	b := &c.bonds[arc]
	return strength{b.tan * b.tan, norm(b.turn-1) * c.early[c.neighbour[arc]]}
}

// A circuit is a reduced circuit, seen from its likeliest outcome.
type circuit struct {
	*graph
	sites []site
	bonds []bond         // for each arc
	rows  []kernel.Bonds // the same, for the kernels

	reference ising.Bits // each qubit's likelier outcome
	flipRate  []float64  // each qubit's chance of the other one, from mean fields
	early     []float64  // and of y = 1
	strength  []strength

	angles [][2]float64 // for each arc, the two layers' coupling angles
}

// A bloch is the state of one qubit: its ⟨Z⟩, and ⟨X⟩ + i⟨Y⟩.
type bloch struct {
	z         float64
	coherence complex128
}

// rotated applies a reduced mixer.
func (b bloch) rotated(tan float64) bloch {
	cos, sin := (1-tan*tan)/(1+tan*tan), 2*tan/(1+tan*tan)
	x, y := real(b.coherence), imag(b.coherence)
	return bloch{b.z*cos - x*sin, complex(x*cos+b.z*sin, y)}
}

// likelier returns the bit that a measurement more often gives: the sign of z, with no branch to mispredict.
func (b bloch) likelier() int {
	return int(math.Float64bits(b.z) >> 63)
}

func spin(bit int) float64 { return float64(2*bit - 1) }

// mixer returns a reduced mixer's matrix, without its cosine.
func mixer(tan float64) [2][2]float64 { return [2][2]float64{{1, -tan}, {tan, 1}} }

func (c *circuit) load(layers reduced.Circuit) {
	if !c.describes(layers[0].Phase) {
		c.graph = newGraph(layers[0].Phase)
		c.rows = zeroed(c.rows, int(c.firstRow[c.qubits()]))
	}
	n := c.qubits()
	fields := c.loadBonds(layers)
	middle := make([]bloch, n)
	c.early, c.strength = zeroed(c.early, n), zeroed(c.strength, n)
	for j := range middle {
		middle[j] = c.afterFirstPhase(j, fields[j]).rotated(layers[0].Tan[j])
		c.early[j] = max(1-math.Abs(middle[j].z), 0) / 2
	}

	c.sites, c.flipRate = zeroed(c.sites, n), zeroed(c.flipRate, n)
	outcomes := make([]int, n)
	for j := range n {
		end := c.afterSecondPhase(j, layers[1].Phase.H[j], middle).rotated(layers[1].Tan[j])
		outcomes[j], c.flipRate[j] = end.likelier(), max(1-math.Abs(end.z), 0)/2

		bit := middle[j].likelier()
		earlyPhase := c.centre(j, layers[1].Phase.H[j], middle)
		one, two := mixer(layers[0].Tan[j]), mixer(layers[1].Tan[j])
		fieldPhase := phase(fields[j])
		for y, factor := range [2]complex128{1, earlyPhase} {
			c.sites[j].first[y][0] = factor * complex(one[bit^y][0], 0) * cmplx.Conj(fieldPhase)
			c.sites[j].first[y][1] = factor * complex(one[bit^y][1], 0) * fieldPhase
			c.sites[j].last[0][y] = two[outcomes[j]][bit^y]
			c.sites[j].last[1][y] = two[outcomes[j]^1][bit^y]
		}
	}
	c.reference = ising.NewBits(n, func(j int) bool { return (outcomes[j] == 1) != layers[1].Flip[j] })
}

// loadBonds sets each bond, with exp(2iθ₂) in place of its turn, and returns the
// first layer's fields. A first-layer angle beyond 45° is a smaller one and a
// right angle in both fields, so no tangent exceeds 1.
func (c *circuit) loadBonds(layers reduced.Circuit) (fields []float64) {
	c.angles = zeroed(c.angles, len(c.neighbour))
	for l, layer := range layers {
		for k, coupling := range layer.Phase.J {
			arc := c.arcOf[k]
			c.angles[min(arc, c.reverse[arc])][l] += coupling.Weight
		}
	}
	fields = append(fields, layers[0].Phase.H...)
	c.bonds = resized(c.bonds, len(c.neighbour))
	for arc, back := range c.reverse {
		if int(back) < arc {
			c.angles[arc], c.bonds[arc] = c.angles[back], c.bonds[back]
			continue
		}
		angle := c.angles[arc][0]
		if math.Abs(angle) > math.Pi/4 {
			whole := math.Round(angle/(math.Pi/2)) * math.Pi / 2
			angle -= whole
			fields[c.neighbour[arc]] += whole
			fields[c.neighbour[back]] += whole
		}
		c.bonds[arc] = bond{tangent(angle), phase(2 * c.angles[arc][1])}
	}
	return fields
}

// afterFirstPhase returns the exact state of qubit j.
func (c *circuit) afterFirstPhase(j int, field float64) bloch {
	from, to := c.arcs(j)
	length := 1.0
	for _, b := range c.bonds[from:to] {
		length *= (1 - b.tan*b.tan) / (1 + b.tan*b.tan)
	}
	return bloch{coherence: complex(length, 0) * phase(2*field)}
}

// afterSecondPhase returns the state of qubit j, as if the qubits were independent.
func (c *circuit) afterSecondPhase(j int, field float64, middle []bloch) bloch {
	coherence := middle[j].coherence * phase(2*field)
	from, to := c.arcs(j)
	for arc := from; arc < to; arc++ {
		turn := c.bonds[arc].turn
		coherence *= complex(real(turn), -imag(turn)*middle[c.neighbour[arc]].z)
	}
	return bloch{middle[j].z, coherence}
}

// centre rewrites the second phase around the middle bits. It finishes the turns
// of qubit j's bonds, and returns the phase that j gets for having y = 1 alone.
func (c *circuit) centre(j int, field float64, middle []bloch) complex128 {
	own := spin(middle[j].likelier())
	var sum strength
	from, to := c.arcs(j)
	for arc := from; arc < to; arc++ {
		other := spin(middle[c.neighbour[arc]].likelier())
		field += c.angles[arc][1] * other
		b, lane := &c.bonds[arc], c.lane[arc]
		half := complex(real(b.turn), imag(b.turn)*own*other)
		b.turn = half * half
		octet := &c.rows[lane/kernel.OctetLanes]
		octet.Tan[lane%kernel.OctetLanes] = float32(b.tan)
		octet.Extra.Set(int(lane), b.turn-1)
		s := c.strengthOf(arc)
		sum.first, sum.second = sum.first+s.first, sum.second+s.second
	}
	c.strength[j] = sum
	return phase(-2 * own * field)
}

func (c *circuit) row(j int) []kernel.Bonds { return c.rows[c.firstRow[j]:c.firstRow[j+1]] }
