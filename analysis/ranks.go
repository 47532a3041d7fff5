package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"sort"

	"github.com/qips-explorer/qips/analysis/internal/enumerate"
	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/sim/ising"
)

// ErrNoRanks is wrapped by the error of [FindRanks] for a problem that is not [Enumerable].
var ErrNoRanks = errors.New("ranks need every state to be enumerated")

const (
	defaultExactRanks = 1 << 20
	maxSortedStates   = 1 << 24 // the most that is ever held and sorted, at 16 bytes each
)

// RankOptions adjust [FindRanks]. The zero value is ready to use.
type RankOptions struct {
	Exact    int                // how many of the lowest ranks are exact, up to 2^24; 0 means 2^20
	Threads  int                // as in [TruthOptions]
	Progress func(done float64) // as in [TruthOptions]
}

// A Rank is a place in the order of all states, from 1 for the lowest. The true
// rank is certain to be within Error of Value, so an Error of 0 means exact.
type Rank struct {
	Value uint64 `json:"value"`
	Error uint64 `json:"error"`
}

// String prints an exact rank as "12" and any other as "~1200 ±30".
func (r Rank) String() string {
	if r.Error == 0 {
		return fmt.Sprint(r.Value)
	}
	return fmt.Sprintf("~%d ±%d", r.Value, r.Error)
}

// Ranks places states in the total order of a model: by its Energy, then by
// bitstring. It never changes and is safe for concurrent use.
type Ranks struct {
	model     *fixed.Model
	tree      *enumerate.Tree
	lowest    []enumerate.Entry
	histogram *enumerate.Histogram // nil if lowest has every state
	threads   int
}

// FindRanks orders the states of a model: it lists the lowest, and counts the
// rest in a histogram. For a [search.OperationalModel] that is exactly the
// search's order. In other models, states apart only by rounding may swap.
func FindRanks(ctx context.Context, model ising.Model, opts RankOptions) (*Ranks, error) {
	if !Enumerable(model.N()) {
		return nil, fmt.Errorf("%w, which takes too long past %d variables, and this problem has %d; use energies instead",
			ErrNoRanks, enumerate.MaxVariables, model.N())
	}
	if err := checkModel(model); err != nil {
		return nil, err
	}
	if opts.Exact < 0 || opts.Exact > maxSortedStates {
		return nil, fmt.Errorf("cannot keep %d exact ranks; ask for 1 to %d", opts.Exact, maxSortedStates)
	}
	r := &Ranks{model: fixed.New(model), threads: opts.Threads}
	pool := parallel.Pool{Threads: opts.Threads, Progress: opts.Progress}
	var err error
	if r.tree, err = enumerate.NewTree(ctx, r.model, pool); err != nil {
		return nil, err
	}
	exact := cmp.Or(opts.Exact, defaultExactRanks)
	if uint64(exact) >= r.States() {
		r.lowest, err = r.tree.Lowest(ctx, exact, pool)
	} else if r.lowest, err = r.tree.Lowest(ctx, exact, pool.Stage(0, 0.2)); err == nil {
		r.histogram, err = r.tree.Histogram(ctx, r.sample(), pool.Stage(0.2, 1))
	}
	if err != nil {
		return nil, err
	}
	return r, nil
}

// sample returns energies that show where the levels lie, in the low tail too.
func (r *Ranks) sample() []int64 {
	rng := rand.New(rand.NewPCG(1, 1))
	energies := make([]int64, min(1<<15, r.States()))
	for i := range energies {
		energies[i] = r.model.Energy(ising.RandomBits(r.model.N(), rng))
	}
	for i := 0; i < len(r.lowest); i += 64 {
		energies = append(energies, r.lowest[i].Energy)
	}
	return energies
}

// States returns 2^n, the highest rank.
func (r *Ranks) States() uint64 { return 1 << r.model.N() }

// Listed returns how many of the lowest states are listed. Their ranks are
// exact, and [Ranks.State] returns them at once.
func (r *Ranks) Listed() uint64 { return uint64(len(r.lowest)) }

// Of returns the rank of b, which must have a bit for each variable.
func (r *Ranks) Of(b ising.Bits) Rank {
	entry := enumerate.Entry{Energy: r.model.Energy(b), Code: enumerate.Encode(b)}
	if !r.lowest[len(r.lowest)-1].Before(entry) {
		at := sort.Search(len(r.lowest), func(i int) bool { return !r.lowest[i].Before(entry) })
		return Rank{Value: uint64(at) + 1}
	}
	under, through := r.histogram.Bracket(entry.Energy)
	first := max(under, r.Listed()) + 1
	middle := first + (through-first)/2
	return Rank{middle, through - middle}
}

// State returns exactly the state at a rank from 1 to States. Past those that
// are Listed, it enumerates again and sorts the rank's bin of the histogram.
func (r *Ranks) State(ctx context.Context, rank uint64) (ising.Bits, error) {
	if rank < 1 || rank > r.States() {
		return ising.Bits{}, fmt.Errorf("there is no rank %d; with %d variables ranks run from 1 to %d", rank, r.model.N(), r.States())
	}
	if rank <= r.Listed() {
		return r.lowest[rank-1].Code.Bits(r.model.N()), nil
	}
	from, to := r.histogram.Locate(rank)
	if under, through := r.histogram.Bracket(from); through-under > maxSortedStates {
		return ising.Bits{}, fmt.Errorf("rank %d lies among %d states of almost one energy, too many to sort; choose a rank up to %d",
			rank, through-under, r.Listed())
	}
	below, entries, err := r.tree.Window(ctx, from, to, parallel.Pool{Threads: r.threads})
	if err != nil {
		return ising.Bits{}, err
	}
	return entries[rank-1-below].Code.Bits(r.model.N()), nil
}
