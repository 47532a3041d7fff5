package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis/internal/branch"
	"github.com/qips-explorer/qips/analysis/internal/enumerate"
	"github.com/qips-explorer/qips/analysis/internal/fixed"
	"github.com/qips-explorer/qips/analysis/internal/parallel"
	"github.com/qips-explorer/qips/analysis/internal/reference"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Enumerable reports whether a problem of n variables gets an [Exact] truth and
// has [Ranks]. The limit, 36, is about a minute on two cores for the worst problems.
// For a truth, slack bits do not count.
func Enumerable(n int) bool { return n <= enumerate.MaxVariables }

const (
	defaultK = 100
	maxK     = 1 << 20
)

// TruthOptions adjust [FindTruth]. The zero value is ready to use.
type TruthOptions struct {
	K       int     // states to list, up to 2^20; 0 means 100
	Effort  float64 // multiplies the work of the reference search; 0 means 1, which is seconds
	Threads int     // 0 means every core; the result does not depend on it

	// Progress, if set, is told the share of the work that is done. It is called
	// from other goroutines, one at a time.
	Progress func(done float64)
}

func (opts TruthOptions) check(ctx context.Context, problem *ising.Problem) error {
	switch {
	case opts.K < 0 || opts.K > maxK:
		return fmt.Errorf("cannot list the lowest %d states; ask for 1 to %d", opts.K, maxK)
	case !(opts.Effort >= 0) || math.IsInf(opts.Effort, 0):
		return fmt.Errorf("the effort is %v, but must be a positive number, such as 1", opts.Effort)
	case ctx == nil:
		return errors.New("the context is nil; give context.Background() if there is no other")
	}
	return problem.Check()
}

// FindTruth lists the K best solutions of a problem, or all if there are fewer.
// Where the problem is [Enumerable] the list is exact, unless rounding leaves a
// doubt that is too much work to resolve. Any other list comes from a
// deterministic classical search and is marked [BestKnown]. If that search
// cannot hold so many states, the error is a [*sim.MemoryError].
func FindTruth(ctx context.Context, problem *ising.Problem, opts TruthOptions) (*Truth, error) {
	if err := opts.check(ctx, problem); err != nil {
		return nil, err
	}
	t := &Truth{order: newOrder(problem), k: cmp.Or(opts.K, defaultK), basis: Exact}
	pool := parallel.Pool{Threads: opts.Threads, Progress: opts.Progress}
	methods := []func(context.Context, parallel.Pool) error{t.byEnergy, t.byBranching}
	if t.redundant() {
		slices.Reverse(methods)
	}
	for _, method := range methods {
		if err := method(ctx, pool); err != nil {
			return nil, err
		}
		if t.states == nil {
			continue
		}
		if t.restsOnRoundedNumbers() {
			t.basis = BestKnown
		}
		if pool.Progress != nil {
			pool.Progress(1)
		}
		return t, nil
	}
	t.basis = BestKnown
	if err := t.bySearch(ctx, cmp.Or(opts.Effort, 1), pool); err != nil {
		return nil, err
	}
	return t, nil
}

// restsOnRoundedNumbers also knows an LP file in a recording that holds only its penalised objective.
func (t *Truth) restsOnRoundedNumbers() bool {
	p := t.problem
	if p.Rounded || t.sharp || p.Format != "lp" || branch.Applies(p) {
		return p.Rounded
	}
	blur := math.Abs(p.ValueAt(p.Tolerance()) - p.ValueAt(0))
	return blur > 1e-9*max(math.Abs(t.At(1).Objective), 1)
}

// byEnergy enumerates the model. It lists nothing if too many states are too near in energy to rank them all.
func (t *Truth) byEnergy(ctx context.Context, pool parallel.Pool) error {
	if !Enumerable(t.model.N()) {
		return nil
	}
	tree, err := enumerate.NewTree(ctx, t.model, pool)
	if err != nil {
		return err
	}
	// The tree can count a level only if energies alone tell what belongs to it.
	countable, wanted := t.sharp && !t.ambiguousIntegers(), t.k+1
	if !countable || t.redundant() {
		wanted = 2*wanted + 64
	}
	for most := max(wanted, 1<<17); wanted <= most; wanted *= 16 {
		entries, err := tree.Lowest(ctx, wanted, pool.Stage(0, 0.5))
		if err != nil {
			return err
		}
		var states []fixed.State
		for _, e := range entries {
			if b := e.Code.Bits(t.model.N()); t.problem.Settle(b) == b {
				states = append(states, fixed.State{Bits: b, Energy: e.Energy})
			}
		}
		states, unseen := t.sorted(states), entries[len(entries)-1].Energy
		if len(entries) == wanted && (len(states) <= t.k || !countable && unseen-states[t.k].Energy <= t.width) {
			pool.Progress = nil // it would start again from 0
			continue
		}
		t.list(states)
		if t.levels[0].cut && countable {
			t.optima, err = tree.Count(ctx, states[0].Energy+t.width, pool.Stage(0.5, 1))
		}
		return err
	}
	return nil
}

// byBranching lists nothing if the problem is too large for it.
func (t *Truth) byBranching(ctx context.Context, _ parallel.Pool) error {
	if !canBranch(t.problem) {
		return nil
	}
	best, err := branch.Best(ctx, t.problem, t.k+1, false)
	if best != nil {
		t.list(t.sorted(t.statesOf(best.Solutions)))
		t.optima = best.Optima
	}
	return err
}

func canBranch(p *ising.Problem) bool { return Enumerable(p.N()-p.SlackBits()) && branch.Applies(p) }

func (t *Truth) bySearch(ctx context.Context, effort float64, pool parallel.Pool) error {
	// The default list takes less than this at any size, and is never refused.
	const trifle = 32 << 20
	// A longer list has room for the states that stand for the same solution, and for those that rounding misplaces.
	wanted := t.k + 1
	if t.redundant() {
		wanted = 8 * (max(t.k, defaultK) + 1)
	} else if !t.sharp {
		wanted = max(t.k, defaultK) + 1
	}
	for ; ; wanted *= 8 {
		needed, available := reference.Bytes(t.model.N(), wanted), sim.AvailableMemory()
		if needed > max(available, trifle) {
			what := fmt.Sprintf("a search for the lowest %d states", t.k)
			return &sim.MemoryError{What: what, Needed: needed, Available: available}
		}
		states, err := reference.Search(ctx, t.model, wanted, effort, pool)
		if err != nil {
			return err
		}
		full := len(states) == wanted
		for i := 0; i < len(states) && t.redundant(); i++ {
			states[i] = t.state(states[i].Bits)
		}
		if t.list(t.sorted(states)); t.Len() == t.k || !full || wanted > maxK/8 {
			return nil
		}
		pool.Progress = nil
	}
}

// FindFeasible is [FindTruth] for the feasible solutions alone. An [Exact] list that is
// empty proves that there are none. A list may be short if most good states are infeasible.
func FindFeasible(ctx context.Context, problem *ising.Problem, opts TruthOptions) ([]ising.Bits, Basis, error) {
	if err := opts.check(ctx, problem); err != nil {
		return nil, "", err
	}
	wanted := cmp.Or(opts.K, defaultK)
	if problem.Kind == "" && canBranch(problem) && !problem.Rounded {
		best, err := branch.Best(ctx, problem, wanted, true)
		if err != nil {
			return nil, "", err
		}
		if best != nil {
			return best.Solutions, Exact, nil
		}
	}
	longest := min(max(256*wanted, 1<<12), maxK)
	for opts.K = min(4*wanted+defaultK, maxK); ; opts.K, opts.Progress = longest, nil {
		truth, err := FindTruth(ctx, problem, opts)
		if err != nil {
			return nil, "", err
		}
		var feasible []ising.Bits
		for _, s := range truth.states[:truth.Len()] {
			if len(feasible) < wanted && problem.Feasible(s.Bits) {
				feasible = append(feasible, s.Bits)
			}
		}
		switch {
		case len(feasible) == wanted || truth.Len() < opts.K || opts.K == longest && feasible != nil:
			return feasible, truth.basis, nil
		case opts.K == longest:
			return nil, BestKnown, nil
		}
	}
}
