package search

import (
	"errors"
	"fmt"

	"github.com/qips-explorer/qips/sim/ising"
)

// maxShuffled keeps the two tables of a relabelling to 128 MiB.
const maxShuffled = 24

// A relabelling is the label-shuffling ablation. Proposers work on the states of
// a register, and each of those stands for an unrelated state of the problem.
// Records hold the problem's states, so that every measure reads them as usual.
// The zero value is the identity.
type relabelling struct {
	toProblem, toRegister []uint32
}

func checkShuffle(problem *ising.Problem, p Params, options Options) error {
	switch {
	case p.Shuffle && problem.N() > maxShuffled:
		return fmt.Errorf("shuffle keeps a table of all states, so n can be at most %d, not %d; turn it off, or use a smaller problem", maxShuffled, problem.N())
	case options.Sampler != nil && p.needsStateVector():
		return errors.New("shuffle and truncated need the built-in simulator; turn them off to use another sampler")
	}
	return nil
}

func newRelabelling(n int, p Params, seed uint64) relabelling {
	if !p.Shuffle {
		return relabelling{}
	}
	l := relabelling{make([]uint32, 1<<n), make([]uint32, 1<<n)}
	rng := stream(seed, forShuffle, 0)
	for i := range l.toProblem {
		j := rng.IntN(i + 1)
		l.toProblem[i], l.toProblem[j] = l.toProblem[j], uint32(i)
	}
	for register, state := range l.toProblem {
		l.toRegister[state] = uint32(register)
	}
	return l
}

func (l relabelling) register(state ising.Bits) ising.Bits   { return permute(l.toRegister, state) }
func (l relabelling) problem(register ising.Bits) ising.Bits { return permute(l.toProblem, register) }

func permute(table []uint32, b ising.Bits) ising.Bits {
	if table == nil {
		return b
	}
	return ising.FromIndex(b.Len(), uint64(table[b.Index()]))
}
