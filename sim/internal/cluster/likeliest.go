package cluster

import (
	"context"
	"encoding/binary"
	"math"

	"github.com/qips-explorer/qips/sim/ising"
)

// Candidates returns outcomes of the loaded circuit, among which are nearly all
// that have at least the given probability. The expansion's are those that a long run
// of the proposal repeats, so only one that interference lifts tenfold is often missed.
func (e *Engine) Candidates(ctx context.Context, least float64) (candidates []ising.Bits, err error) {
	const expectedDraws = 20 // of an outcome at the limit, if nothing interferes
	if !e.expanded {
		err := e.hubs.eachAbove(ctx, least, func(flips []int, _ float64) {
			candidates = append(candidates, e.reference.Flip(flips...))
		})
		return candidates, err
	}
	candidates = []ising.Bits{e.reference}
	seen := map[string]int{}
	var key []byte
	rng, buffer := stream(0, 0), make([]int, mostFlips)
	for draw := range int(math.Ceil(expectedDraws / least)) {
		if draw%(1<<12) == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		flips, ok := e.draw(buffer, rng)
		if !ok || len(flips) == 0 {
			continue
		}
		key = key[:0]
		for _, j := range flips {
			key = binary.AppendUvarint(key, uint64(j))
		}
		seen[string(key)]++
		if seen[string(key)] == 2 {
			candidates = append(candidates, e.reference.Flip(flips...))
		}
	}
	return candidates, nil
}
