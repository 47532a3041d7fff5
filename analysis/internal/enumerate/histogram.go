package enumerate

import (
	"context"
	"math/bits"
	"slices"
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
)

const (
	coarseBits = 12
	fineBits   = 6
	binCount   = 1 << (coarseBits + fineBits)
)

// A Histogram counts all 2^n states in bins of rising energy. Each of 4096 equal
// bands has 64 bins. Where a band holds one slightly perturbed level, its bins
// close in on that level, so that degeneracy does not put it all in one.
type Histogram struct {
	origin int64
	shift  uint8
	bands  [1 << coarseBits]band
	under  []uint64 // under[i] is the number of states in the bins before i
}

// A band's bins are 2^shift wide and start at origin. The outer two take the rest.
type band struct {
	origin int64
	shift  uint8
}

// shiftFor returns the least shift that brings width under 2^binBits.
func shiftFor(width int64, binBits int) uint8 {
	return uint8(max(bits.Len64(uint64(width))-binBits, 0))
}

// Histogram visits every state. The energies in sample only place the bins:
// the counts are exact whatever they are.
func (t *Tree) Histogram(ctx context.Context, sample []int64, pool parallel.Pool) (*Histogram, error) {
	reach := sumAbs(t.fields)
	h := &Histogram{origin: t.floor[0] - reach}
	h.shift = shiftFor(t.ceiling[0]+reach-h.origin, coarseBits)
	h.placeBins(sample)
	counters, err := walk(ctx, t, pool, func() *counter { return &counter{Histogram: h} })
	if err != nil {
		return nil, err
	}
	h.under = make([]uint64, binCount+1)
	for bin := range binCount {
		h.under[bin+1] = h.under[bin]
		for _, c := range counters {
			h.under[bin+1] += c.counts[bin]
		}
	}
	return h, nil
}

func (h *Histogram) placeBins(sample []int64) {
	byBand := make([][]int64, len(h.bands))
	for _, energy := range sample {
		i := h.band(energy)
		byBand[i] = append(byBand[i], energy)
	}
	const enough = 4 // fewer could be close by chance
	for i, energies := range byBand {
		width := int64(1) << h.shift
		h.bands[i] = band{h.origin + int64(i)*width, shiftFor(width-1, fineBits)}
		if len(energies) < enough {
			continue
		}
		if low, high := slices.Min(energies), slices.Max(energies); high-low < width>>fineBits {
			h.bands[i] = band{low, shiftFor(high-low, fineBits)}
		}
	}
}

func (h *Histogram) band(energy int64) int64 {
	return (energy - h.origin) >> (h.shift & 63) & (1<<coarseBits - 1)
}

// bin takes an energy that some state could have.
func (h *Histogram) bin(energy int64) int64 {
	i := h.band(energy)
	b := &h.bands[i]
	return i<<fineBits | min(max((energy-b.origin)>>(b.shift&63), 0), 1<<fineBits-1)
}

// Bracket returns the number of states in the bins under that of an energy, and
// the number up to and including its own.
func (h *Histogram) Bracket(energy int64) (under, through uint64) {
	bin := h.bin(energy)
	return h.under[bin], h.under[bin+1]
}

// Locate returns the energies that bound the bin of the state at a rank from 1.
func (h *Histogram) Locate(rank uint64) (from, to int64) {
	bin := int64(sort.Search(binCount, func(i int) bool { return h.under[i+1] >= rank }))
	return h.start(bin), h.start(bin+1) - 1
}

// start returns the lowest energy that falls in the given bin or a later one.
func (h *Histogram) start(bin int64) int64 {
	low, high := h.origin, h.origin+1<<(h.shift+coarseBits)
	for low < high {
		if middle := low + (high-low)/2; h.bin(middle) < bin {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

type counter struct {
	*Histogram
	counts [binCount]uint64
}

func (c *counter) enter(s subtree) bool {
	if s.low == s.high {
		c.counts[c.bin(s.low)] += 1 << s.free
	}
	return s.low != s.high
}

func (c *counter) block(_ Code, _ []Code, energies []int64) {
	h := c.Histogram
	for _, energy := range energies {
		c.counts[h.bin(energy)&(binCount-1)]++
	}
}
