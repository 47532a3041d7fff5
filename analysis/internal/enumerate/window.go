package enumerate

import (
	"context"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
)

// Count returns the number of states whose energy is at most limit.
func (t *Tree) Count(ctx context.Context, limit int64, pool parallel.Pool) (uint64, error) {
	below, _, err := t.Window(ctx, limit+1, limit, pool)
	return below, err
}

// Window counts the states under the energy from, and lists in order those from
// there up to and including the energy to.
func (t *Tree) Window(ctx context.Context, from, to int64, pool parallel.Pool) (below uint64, inside []Entry, err error) {
	windows, err := walk(ctx, t, pool, func() *window { return &window{from: from, to: to} })
	if err != nil {
		return 0, nil, err
	}
	for _, w := range windows {
		below += w.below
		inside = append(inside, w.inside...)
	}
	sortEntries(inside)
	return below, inside, nil
}

type window struct {
	from, to int64
	below    uint64
	inside   []Entry
	_        [64]byte // keeps two workers' counters out of one cache line
}

func (w *window) enter(s subtree) bool {
	if s.high < w.from {
		w.below += 1 << s.free
		return false
	}
	return s.low <= w.to
}

func (w *window) block(first Code, codes []Code, energies []int64) {
	from, width := w.from, uint64(w.to+1-w.from)
	var below uint64
	for i, energy := range energies {
		offset := uint64(energy - from)
		below += offset >> 63
		if offset < width {
			w.inside = append(w.inside, Entry{energy, first | codes[i]})
		}
	}
	w.below += below
}
