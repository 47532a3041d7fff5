// Package search is Quantum Interference Proposal Search, as Supplementary
// Note 10 of D. J. Jacobs, "Quantum Interference as a Proposal Mechanism for
// Combinatorial Optimization", defines it.
//
// The search is a state machine that its caller drives: [Search.Step] takes a
// [State] and [Params] and returns a [Record] of all that it decided, with the
// next State. [Search.Records] steps until the search ends.
//
// # Other rules
//
// [Stages] lists what a circuit does, equation by equation. A formula in one of the Rule
// fields of [Params] takes the place of an equation; a [Policy] is a controller or
// a proposer in Go, with a memory of its own.
//
// # What a seed guarantees
//
// Every random stream derives from the seed, its purpose and the circuit number.
// One problem, seed and history of parameters therefore give one run, whatever
// the thread count, and stepping an earlier State again repeats what followed it.
// Another release, engine or processor may round differently and give another,
// equally valid, run.
package search

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"sync"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// Options connects a search to its surroundings. The zero value simulates
// circuits on all cores.
type Options struct {
	Threads  int                // for the simulator; 0 means all cores
	Progress func(done float64) // called from 0 to 1 during a long circuit

	// Engine, if not "", is used whatever the parameters would choose. It lets a
	// recorded run go on with the engine that it began with.
	Engine sim.Engine

	// Start lists states to put in the first frontier, in place of as many random
	// ones. If they are more than it holds, it takes the lowest.
	Start []ising.Bits

	Sampler  sim.Sampler // measures circuits in the simulator's place
	Proposer Proposer    // makes every proposal, whatever the mode

	// GroundEnergy returns the lowest energy of the problem's model. It is called
	// only for stop_at_ground, which needs it; the search learns nothing else from it.
	GroundEnergy func(context.Context) (float64, error)
}

// A Search is the fixed part of a run: a problem, a seed, and what is derived
// from them once. It is safe for concurrent use.
type Search struct {
	problem *ising.Problem
	seed    uint64
	options Options
	start   *State
	model   ising.Model // operational

	// Built on first use, because not every mode needs them.
	score  func() scorer
	cost   func() *costOperator
	labels func() relabelling
	flips  func() flipCosts
	device device

	objectives memo[ising.Bits, float64] // of frontier members, for rule_seed
}

// New sets up a search. It builds no simulator yet: [Search.Engine] says at once
// whether one fits.
func New(problem *ising.Problem, p Params, seed uint64, options Options) (*Search, error) {
	if err := problem.Check(options.Start...); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.Validate(), p.checkHeldBits(problem.N()), checkShuffle(problem, p, options)); err != nil {
		return nil, err
	}
	model := OperationalModel(problem, p)
	frontier := firstFrontier(model, options.Start, p.FrontierSize(), stream(seed, forFrontier, 0))
	return &Search{
		problem: problem,
		seed:    seed,
		options: options,
		start:   &State{Params: &p, Frontier: frontier, Controller: newController(&p), Held: frontier[0]},
		model:   model,
		score:   sync.OnceValue(func() scorer { return incrementalScorer(model) }),
		cost:    sync.OnceValue(func() *costOperator { return newCostOperator(model, p, seed) }),
		labels:  sync.OnceValue(func() relabelling { return newRelabelling(model.N(), p, seed) }),
		flips: sync.OnceValue(func() flipCosts {
			return measureFlipCosts(problem.Model(), problem.Tolerance(), stream(seed, forFlipCosts, 0))
		}),
	}, nil
}

// Problem returns the problem being searched.
func (s *Search) Problem() *ising.Problem { return s.problem }

// Seed returns the run's random seed.
func (s *Search) Seed() uint64 { return s.seed }

// Start returns the state before the first circuit.
func (s *Search) Start() *State { return s.start }

// ReferenceEnergy returns E_ref, which turns energy into phase.
func (s *Search) ReferenceEnergy() float64 { return s.cost().eRef }

// Step runs the circuit that follows before, even past the budget. The
// parameters may differ from the last circuit's unless they need a restart.
// After an error, such as a [*RuleError], before is as it was and can be stepped again.
func (s *Search) Step(ctx context.Context, before *State, p Params) (*Record, error) {
	if err := s.checkCall(ctx, before); err != nil {
		return nil, err
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.CanFollow(*before.Params), p.checkHeldBits(s.model.N())); err != nil {
		return nil, err
	}
	st := &step{search: s, Row: Row{&Record{Params: &p}, s.problem}}
	r := st.Record
	r.number(before)
	if err := st.choose(); err != nil {
		return nil, err
	}

	// Nothing may fail after the shots, which a device charges for. A rule that does leaves them in its error.
	ground, err := s.groundEnergy(ctx, &p)
	if err != nil {
		return nil, err
	}
	if r.Shots, err = s.propose(ctx, r, st.custom); err != nil {
		return nil, err
	}
	frontier, joined := r.harvest()
	if p.StopAtGround {
		r.AtGround = s.problem.Model().Energy(frontier[0].Bits) <= ground+s.problem.Tolerance()
	}
	r.link(frontier, joined)
	if r.Decision != nil {
		st.judge()
	}
	r.conclude()
	if st.failure != nil {
		st.failure.Finished = r
		return nil, st.failure
	}
	return r, nil
}

// A step is a record while it is being filled in, in the order of [Stages].
type step struct {
	Row
	search  *Search
	custom  Proposer   // the caller's or a policy's, if one makes this step's proposals
	failure *RuleError // the first
}

// choose makes every choice that comes before the shots.
func (st *step) choose() error {
	s, r, p := st.search, st.Record, st.Params
	usual := p.proposerAt(r.Circuit, p.Budget(s.model.N()))
	r.Proposer = Mode(ruled(st, "rule_proposer", p.RuleProposer, string(usual)))
	if st.custom = s.options.Proposer; st.custom != nil {
		r.Proposer = Custom
	}
	if len(r.Before.Queue) == 0 {
		r.Drawn = drawSeeds(r.Before.Members(), p, stream(s.seed, forSeeds, r.Round))
	}
	r.Seed = st.seed()

	policy, err := r.Before.policy(p)
	if r.Proposer.Controlled() || policy != nil {
		st.plan()
	}
	if st.failure != nil {
		return st.failure
	}
	if policy != nil {
		err = st.follow(policy)
	}
	if err == nil && r.Decision != nil {
		r.Decision.Scales = r.Proposer.proposer().circuit.scales(p, r.Decision, s.model.N())
	}
	return err
}

// Records steps from a state until the search stops, or until the first error,
// which is the last thing that it yields.
func (s *Search) Records(ctx context.Context, from *State, p Params) iter.Seq2[*Record, error] {
	return func(yield func(*Record, error) bool) {
		err := s.checkCall(ctx, from)
		if err == nil {
			err = p.CanFollow(*from.Params)
		}
		if err != nil {
			yield(nil, err)
			return
		}
		for state := from; state.Stop(p) == Running; {
			r, err := s.Step(ctx, state, p)
			if !yield(r, err) || err != nil {
				return
			}
			state = r.After
		}
	}
}

// groundEnergy returns the energy that stop_at_ground waits for, if that is on.
func (s *Search) groundEnergy(ctx context.Context, p *Params) (float64, error) {
	switch {
	case !p.StopAtGround:
		return 0, nil
	case s.options.GroundEnergy == nil:
		return 0, errors.New("stop_at_ground needs the ground energy; set Options.GroundEnergy")
	}
	return s.options.GroundEnergy(ctx)
}
