package lightcone

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/kernel"
)

// A layout says which variable each bit of an amplitude's address holds.
type layout struct {
	// lanes pick an amplitude within a chunk. Where the register is too narrow
	// to fill one, it holds noVariable, and amplitudes with that bit set are 0.
	lanes [kernel.LaneBits]variable
	high  []variable // pick the chunk, least significant first
}

var emptyLayout = layout{lanes: [...]variable{noVariable, noVariable, noVariable, noVariable}}

func (l layout) has(v variable) bool {
	return slices.Contains(l.lanes[:], v) || slices.Contains(l.high, v)
}

// stride returns how many chunks apart the two values of v lie.
func (l layout) stride(v variable) int {
	if at := slices.Index(l.high, v); at >= 0 {
		return 1 << at
	}
	return 0
}

func (l layout) width() int {
	width := len(l.high)
	for _, v := range l.lanes {
		if v != noVariable {
			width++
		}
	}
	return width
}

// after returns the layout once s has run, given the step at which each
// variable is summed. Moving a variable into a lane doubles the work of the
// step, so a free lane takes a new one if there is any, and of those the one
// that stays longest. The other new variables go to the bottom of the address,
// where the inputs that they share are still in the first-level cache.
func (l layout) after(s step, summedAt []int) layout {
	var joining, staying []variable
	for _, v := range s.variables() {
		if !l.has(v) && v.moment() != measuredMoment && !slices.Contains(s.summed, v) {
			joining = append(joining, v)
		}
	}
	for _, v := range l.high {
		if !slices.Contains(s.summed, v) {
			staying = append(staying, v)
		}
	}
	takeLongest := func(from *[]variable) variable {
		longest := slices.MaxFunc(*from, func(a, b variable) int { return cmp.Compare(summedAt[a], summedAt[b]) })
		*from = slices.DeleteFunc(*from, func(v variable) bool { return v == longest })
		return longest
	}
	next := layout{lanes: l.lanes}
	for slot, v := range l.lanes {
		switch {
		case v != noVariable && !slices.Contains(s.summed, v):
		case len(joining) > 0:
			next.lanes[slot] = takeLongest(&joining)
		case len(staying) > 0:
			next.lanes[slot] = takeLongest(&staying)
		default:
			next.lanes[slot] = noVariable
		}
	}
	next.high = slices.Concat(joining, staying)
	return next
}

// subsetSums returns the sum of every subset of the strides, where bit i of the
// subset's number selects stride i.
func subsetSums(strides []int) []int {
	sums := make([]int, 1, 1<<len(strides))
	for _, stride := range strides {
		for _, sum := range sums {
			sums = append(sums, sum+stride)
		}
	}
	return sums
}
