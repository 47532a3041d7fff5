// Package scan walks the energies of all states in the order of their indices,
// beside a vector of probabilities, at two additions a state and with no table
// of that size.
package scan

import (
	"context"

	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

const (
	rowBits = 11
	// Sums are kept for each part and added in order, so threads change nothing.
	maxParts = 8
)

// A Scanner cuts the states of a model into rows that share their high bits.
// It is read-only.
type Scanner struct {
	model *fixed.Model
	low   int
	first []int64 // the energies of row 0
}

// New prepares a model of at most 63 variables.
func New(model *fixed.Model) *Scanner {
	s := &Scanner{model: model, low: min(model.N(), rowBits)}
	s.first = make([]int64, 1<<s.low)
	for i := range s.first {
		s.first[i] = model.Energy(ising.FromIndex(model.N(), uint64(i)))
	}
	return s
}

// row fills in the energies of the states from the index start on. They differ
// from those of row 0 by a function that is linear in the low bits.
func (s *Scanner) row(start uint64, energies []int64) {
	energies[0] = s.model.Energy(ising.FromIndex(s.model.N(), start)) - s.first[0]
	for i := range s.low {
		var slope int64
		for _, link := range s.model.Links[i] {
			slope -= 4 * link.Weight * int64(start>>link.To&1)
		}
		clearBit, setBit := energies[:1<<i], energies[1<<i:2<<i]
		for k, energy := range clearBit {
			setBit[k] = energy + slope
		}
	}
	for k, energy := range s.first {
		energies[k] += energy
	}
}

// Fold calls visit for every row, with the index of its first state, and returns
// the accumulators, each from fresh, among which the rows were divided.
func Fold[T any](ctx context.Context, s *Scanner, threads int, fresh func() T, visit func(into T, start uint64, energies []int64)) ([]T, error) {
	rows := uint64(1) << (s.model.N() - s.low)
	parts := make([]T, min(rows, maxParts))
	each := rows / uint64(len(parts))
	err := parallel.Pool{Threads: threads}.Run(ctx, len(parts), func(_, part int) {
		parts[part] = fresh()
		energies := make([]int64, len(s.first))
		for row := uint64(0); row < each && ctx.Err() == nil; row++ {
			start := (uint64(part)*each + row) << s.low
			s.row(start, energies)
			visit(parts[part], start, energies)
		}
	})
	return parts, err
}
