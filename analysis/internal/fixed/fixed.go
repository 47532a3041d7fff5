// Package fixed holds an Ising model in 64-bit fixed point. Integer sums do not
// depend on their order, so a state has one energy however it is reached: by
// enumeration, by a walk of single flips, or on any number of threads.
package fixed

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// limit is above every |energy|, and leaves room in an int64 for differences.
const limit = 1 << (precision + 1)

// precision is the number of bits given to the sum of all |coefficients|, seven
// more than a float64 has.
const precision = 60

// A Link is the far end of a coupling.
type Link struct {
	To     int
	Weight int64
}

// A Model is E = −Σ J s s − Σ h s in whole units. It is read-only.
type Model struct {
	H     []int64
	Links [][]Link // each coupling is listed at both of its ends

	exponent int // a unit is 2^exponent
}

// New rounds m to fixed point.
func New(m ising.Model) *Model {
	var total float64
	for _, h := range m.H {
		total += math.Abs(h)
	}
	for _, c := range m.J {
		total += math.Abs(c.Weight)
	}
	_, exponent := math.Frexp(total)
	f := &Model{H: make([]int64, m.N()), Links: make([][]Link, m.N()), exponent: exponent - precision}
	for i, h := range m.H {
		f.H[i] = f.Units(h)
	}
	for _, c := range m.J {
		w := f.Units(c.Weight)
		f.Links[c.I] = append(f.Links[c.I], Link{c.J, w})
		f.Links[c.J] = append(f.Links[c.J], Link{c.I, w})
	}
	return f
}

// N returns the number of variables.
func (m *Model) N() int { return len(m.H) }

// Units converts an energy, saturating beyond any that a state has.
func (m *Model) Units(energy float64) int64 {
	return int64(max(-limit, min(limit, math.Round(math.Ldexp(energy, -m.exponent)))))
}

// Float is the inverse of Units.
func (m *Model) Float(units int64) float64 { return math.Ldexp(float64(units), m.exponent) }

// Symmetric reports whether every state has the energy of its inverse.
func (m *Model) Symmetric() bool {
	return !slices.ContainsFunc(m.H, func(h int64) bool { return h != 0 })
}

// Spins returns b as a ±1 for each variable.
func Spins(b ising.Bits) []int64 {
	spins := make([]int64, b.Len())
	for i := range spins {
		spins[i] = spin(b, i)
	}
	return spins
}

func spin(b ising.Bits, i int) int64 { return int64(b.Spin(i)) }

// Energy returns E for the state b.
func (m *Model) Energy(b ising.Bits) int64 {
	spins := Spins(b)
	var twice int64
	for i, s := range spins {
		twice -= s * (m.H[i] + m.Field(spins, i))
	}
	return twice / 2
}

// Field returns h + Σ J s at variable i. Flipping it adds 2·s·Field to the energy.
func (m *Model) Field(spins []int64, i int) int64 {
	field := m.H[i]
	for _, l := range m.Links[i] {
		field += l.Weight * spins[l.To]
	}
	return field
}

// Change returns Energy(to) − Energy(from), visiting only the couplings of the
// variables that differ.
func (m *Model) Change(from, to ising.Bits) int64 {
	var change int64
	for i := range from.Diff(to) {
		// A neighbour that flips too cancels out of the sum of its two spins.
		twice := 2 * m.H[i]
		for _, l := range m.Links[i] {
			twice += l.Weight * (spin(from, l.To) + spin(to, l.To))
		}
		change += spin(from, i) * twice
	}
	return change
}

// A State is a bitstring with its energy.
type State struct {
	Bits   ising.Bits
	Energy int64
}

// Compare orders states by energy, then by bitstring.
func Compare(a, b State) int {
	switch {
	case a.Energy < b.Energy:
		return -1
	case a.Energy > b.Energy:
		return 1
	}
	return a.Bits.Compare(b.Bits)
}

// Lowest returns the k lowest distinct states in order. It reuses the slice.
func Lowest(states []State, k int) []State {
	slices.SortFunc(states, Compare)
	states = slices.Compact(states)
	return states[:min(k, len(states))]
}
