package problemfile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// maxTerms is the most lines of data that a problem within the limits needs.
const maxTerms = 2*ising.MaxCouplings + ising.MaxVariables

// A content is what a reader found, before the options give it a meaning.
type content interface {
	define(s *source) (ising.Definition, error)
}

// A polynomial is the content of a file that holds an objective. Its Vartype is
// empty where the file does not say.
type polynomial struct {
	ising.Objective
	labels   []string
	mirrored bool // a pair is expected both ways, as in a matrix
}

func newPolynomial(n int, sense ising.Sense, vartype ising.Vartype) *polynomial {
	return &polynomial{Objective: ising.Objective{Sense: sense, Vartype: vartype, Linear: make([]float64, n)}}
}

// add adds a pair's weight, or a linear one where i = j.
func (p *polynomial) add(i, j int, weight float64) {
	if i == j {
		p.Linear[i] += weight
	} else if weight != 0 {
		p.Quadratic = append(p.Quadratic, ising.Pair{I: i, J: j, Weight: weight})
	}
}

func (p *polynomial) define(s *source) (ising.Definition, error) {
	opts, objective := s.opts, p.Objective
	objective.Vartype = cmp.Or(p.Vartype, opts.Vartype)
	switch {
	case opts.As != "":
		return ising.Definition{}, fmt.Errorf("--as %s applies to graphs (gset, dimacs, edgelist), but this file holds an objective; leave the flag out", opts.As)
	case objective.Vartype == "":
		return ising.Definition{}, &AmbiguousError{reason: "it does not say whether its variables are bits or spins", Candidates: eitherVartype(opts)}
	case opts.Vartype != "" && opts.Vartype != objective.Vartype:
		return ising.Definition{}, fmt.Errorf("its variables are %s, which contradicts --vartype %s; leave the flag out (it is for coo and matrix files)", objective.Vartype, opts.Vartype)
	}
	objective.Sense = s.sense(p.Sense)
	if !p.mirrored && hasRepeats(objective.Quadratic) {
		s.note("Added up the weights of pairs that are listed more than once.")
	}
	return ising.Definition{Objective: objective, Labels: p.labels}, nil
}

func eitherVartype(opts Options) []Candidate {
	bits, spins := opts, opts
	bits.Vartype, spins.Vartype = ising.Binary, ising.Spin
	return []Candidate{{bits, "a QUBO over 0 and 1"}, {spins, "an Ising model over -1 and +1"}}
}

// sense returns the sense to use for a file whose own is given.
func (s *source) sense(own ising.Sense) ising.Sense {
	if s.opts.Sense == "" || s.opts.Sense == own {
		return own
	}
	s.note("%s overrides the file's sense, which is %s.", Options{Sense: s.opts.Sense}.Flags(), own)
	return s.opts.Sense
}

// A pairKey names two variables in either order.
type pairKey [2]int32

func keyOf(i, j int) pairKey { return pairKey{int32(min(i, j)), int32(max(i, j))} }

func hasRepeats(pairs []ising.Pair) bool {
	keys := make([]uint64, len(pairs))
	for k, p := range pairs {
		key := keyOf(p.I, p.J)
		keys[k] = uint64(key[0])<<32 | uint64(key[1])
	}
	slices.Sort(keys)
	return len(slices.Compact(keys)) < len(pairs)
}
