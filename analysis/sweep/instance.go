package sweep

import (
	"context"
	"sync"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// An instance finds, once, what all the runs on one problem are measured against.
type instance struct {
	problem *ising.Problem
	ranked  bool
	threads int

	fingerprint func() string

	mu    sync.Mutex
	truth *analysis.Truth
	ranks map[ordering]*analysis.Ranks
}

// An ordering holds the parameters that decide the operational total order.
type ordering struct{ epsilon, disorder, tolerance float64 }

func newInstance(problem *ising.Problem, ranked bool, threads int) *instance {
	return &instance{
		problem: problem, ranked: ranked, threads: threads, ranks: map[ordering]*analysis.Ranks{},
		fingerprint: sync.OnceValue(func() string { return Fingerprint(problem) }),
	}
}

// truthAndRanks returns the truth, and the ranks under p or nil if there are to be none.
func (in *instance) truthAndRanks(
	ctx context.Context, p search.Params,
) (_ *analysis.Truth, _ *analysis.Ranks, err error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.truth == nil {
		if in.truth, err = analysis.FindTruth(ctx, in.problem, analysis.TruthOptions{Threads: in.threads}); err != nil {
			return nil, nil, err
		}
	}
	key := ordering{p.StaticEpsilon, p.Disorder, p.EnergyTolerance}
	if in.ranked && in.ranks[key] == nil {
		in.ranks[key], err = analysis.FindRanks(ctx, search.OperationalModel(in.problem, p), analysis.RankOptions{Threads: in.threads})
	}
	return in.truth, in.ranks[key], err
}
