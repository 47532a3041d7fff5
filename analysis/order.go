package analysis

import (
	"cmp"
	"context"
	"math/bits"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/enumerate"
	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/sim/ising"
)

// A totalOrder is the search's order, by float64 energy and then by bitstring.
// Fixed-point energies further apart than margin decide it without the floats.
type totalOrder struct {
	model     ising.Model
	fixed     *fixed.Model
	margin    int64
	symmetric bool
}

func newTotalOrder(model ising.Model) totalOrder {
	// Each term of a float64 sum rounds by at most half a unit in its last place.
	const perTerm = fixed.Range >> 53
	return totalOrder{
		model:     model,
		fixed:     fixed.New(model),
		margin:    perTerm * int64(model.N()+len(model.J)),
		symmetric: !slices.ContainsFunc(model.H, func(h float64) bool { return h != 0 }),
	}
}

func (o totalOrder) energy(e enumerate.Entry) float64 {
	return o.model.Energy(e.Code.Bits(o.model.N()))
}

// twins reports whether a and b are inverses that no field tells apart.
func (o totalOrder) twins(a, b enumerate.Entry) bool {
	return o.symmetric && bits.OnesCount64(uint64(a.Code^b.Code)) == o.model.N()
}

func (o totalOrder) compare(a, b enumerate.Entry) int {
	switch {
	case a.Energy-b.Energy > o.margin || b.Energy-a.Energy > o.margin:
		return cmp.Compare(a.Energy, b.Energy)
	case a.Code == b.Code || o.twins(a, b):
		return cmp.Compare(a.Code, b.Code)
	}
	return cmp.Or(cmp.Compare(o.energy(a), o.energy(b)), cmp.Compare(a.Code, b.Code))
}

// settle turns entries sorted in fixed point into the total order.
func (o totalOrder) settle(ctx context.Context, entries []enumerate.Entry) error {
	for len(entries) > 0 {
		size := 1
		for size < len(entries) && entries[size].Energy-entries[size-1].Energy <= o.margin {
			size++
		}
		if size > 2 || size == 2 && !o.twins(entries[0], entries[1]) {
			if err := ctx.Err(); err != nil {
				return err
			}
			o.sortClose(entries[:size])
		}
		entries = entries[size:]
	}
	return nil
}

// sortClose sorts by the float64 energies, evaluating each once.
func (o totalOrder) sortClose(entries []enumerate.Entry) {
	type keyed struct {
		enumerate.Entry
		energy float64
	}
	keys := make([]keyed, len(entries))
	for i, e := range entries {
		keys[i] = keyed{e, o.energy(e)}
	}
	slices.SortFunc(keys, func(a, b keyed) int {
		return cmp.Or(cmp.Compare(a.energy, b.energy), cmp.Compare(a.Code, b.Code))
	})
	for i, k := range keys {
		entries[i] = k.Entry
	}
}
