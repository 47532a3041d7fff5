package search

import "github.com/qips-explorer/qips/sim/ising"

// State is a search between two circuits. It is immutable, and any earlier
// State can be stepped again to fork a run.
type State struct {
	Circuit int     // circuits done
	Params  *Params // of the last circuit, or those that the search began with

	Frontier   []Member // the elite states, lowest energy first; see also [State.Abridged]
	Queue      []Seed   // the seeds left in this round
	Controller Controller

	// Held is the seed to reuse under the fixed_seed ablation; see [Search.Holding].
	Held Member

	ContractedAt int  // the last circuit that contracted the frontier, or 0
	AtGround     bool // the stop_at_ground check has succeeded

	// Ruled says that some circuit so far had a rule or a policy, so that the run is not the paper's.
	Ruled bool
	// Policy is what the run's policy has learnt. It is nil until it has learnt something.
	Policy Policy

	proposer Mode            // of the last circuit
	service  *serviceLog     // of the frontier's members
	shared   *sharedFrontier // nil unless the state is abridged
}

// A Stop says why a search has ended.
type Stop string

// The reasons to stop. Running means that there is none.
const (
	Running     Stop = ""
	BudgetSpent Stop = "budget"
	Stale       Stop = "stale"  // too many rounds in a row did not contract the frontier
	GroundFound Stop = "ground" // the ground state, or the best one known
)

// Stop says whether a search with these parameters ends at s.
func (s *State) Stop(p Params) Stop {
	betweenRounds := len(s.Queue) == 0
	switch {
	case p.StopAtGround && s.AtGround:
		return GroundFound
	case s.Circuit >= p.Budget(s.Frontier[0].Bits.Len()):
		return BudgetSpent
	case p.StopStaleRounds > 0 && betweenRounds && (s.Circuit-s.ContractedAt)/p.SeedsPerRound >= p.StopStaleRounds:
		return Stale
	}
	return Running
}

// A Shot is one distinct proposal, with how often it was made.
type Shot struct {
	Bits   ising.Bits `json:"bits"`
	Count  int        `json:"count"`
	Energy float64    `json:"energy"` // operational
}

// A Record holds all that one step decided. It is immutable. A step is called a
// circuit whatever its proposer.
type Record struct {
	Circuit  int // from 1
	Round    int // from 1
	Proposer Mode
	Params   *Params  // shared by the records between two changes
	Changes  []Change // what changed just before this circuit

	Drawn []Seed // the round's seeds, if this circuit opens a round; a rule may pass them over
	Seed  Seed

	Shots   []Shot // in bitstring order
	Outcome Outcome

	// Unchecked says that an approximate engine drew the shots from a circuit
	// outside the range in which its error has been measured.
	Unchecked bool

	// Decision is nil where the controller took no part: where the Proposer
	// is not [Mode.Controlled].
	Decision *Decision

	Joined     int  // states that entered the frontier
	Contracted bool // the frontier's worst member got better
	AtGround   bool // stop_at_ground is on, and the frontier holds the ground state

	Before, After *State
}

// Restore rebuilds a stored record that followed the state before, with no
// simulator. It takes Proposer, Params, Drawn, Seed, Shots, Unchecked, Decision and
// AtGround from stored, and derives the rest.
func Restore(before *State, stored Record) *Record {
	r := &stored
	r.number(before)
	r.link(r.harvest())
	r.conclude()
	return r
}

// complete reports whether r is one that a step has made or restored, and neither nil nor empty.
func (r *Record) complete() bool {
	return r != nil && r.Params != nil && r.Before != nil && r.After != nil
}

// number places r after a state.
func (r *Record) number(before *State) {
	r.Before, r.Circuit = before, before.Circuit+1
	r.Round = before.Circuit/r.Params.SeedsPerRound + 1
	r.Changes = nil
	if *r.Params == *before.Params {
		r.Params = before.Params
	} else {
		r.Changes = r.Params.ChangesFrom(*before.Params)
	}
}

// harvest counts the shots, and returns the frontier that they leave and those who joined it.
func (r *Record) harvest() (frontier, joined []Member) {
	r.Outcome = Outcome{NUnique: len(r.Shots)}
	for _, shot := range r.Shots {
		r.Outcome.Shots += shot.Count
		if shot.Bits == r.Seed.Bits {
			r.Outcome.NSeed = shot.Count
		}
	}
	frontier, joined, r.Contracted = mergeShots(r.Before.Members(), r.Shots, r.Params.FrontierSize())
	r.Joined = len(joined)
	return frontier, joined
}

// queue returns the round's seeds from this circuit's on.
func (r *Record) queue() []Seed {
	if len(r.Drawn) > 0 {
		return r.Drawn
	}
	return r.Before.Queue
}

// link sets the state that follows r, as far as the shots decide it.
func (r *Record) link(frontier, joined []Member) {
	after := *r.Before
	after.Circuit, after.Params = r.Circuit, r.Params
	after.setFrontier(frontier, joined)
	after.Held, after.AtGround = r.Seed.Member, r.AtGround
	if queue := r.queue(); len(queue) > 0 {
		after.Queue = queue[1:]
	}
	after.proposer, after.Ruled = r.Proposer, after.Ruled || r.Params.Ruled()
	after.service = after.service.after(r, frontier, joined)
	if r.Contracted {
		after.ContractedAt = r.Circuit
	}
	r.After = &after
}

// conclude hands on what the controller and the policy have made of r.
func (r *Record) conclude() {
	if r.Decision != nil {
		r.After.Controller = r.Decision.Next
	}
	// A recording opens without its policy; only a step needs one.
	if policy, _ := r.Before.policy(r.Params); policy != nil {
		if next := policy.Learn(r); next != nil {
			r.After.Policy = next
		}
	}
}

// Qualified reports whether the circuit qualified or, for a step with no decision, lies in the paper's window.
func (r *Record) Qualified() bool {
	if r.Decision != nil {
		return r.Decision.Qualified
	}
	return r.Params.Window(r.Outcome.Shots).Qualifies(r.Outcome)
}

// TooNarrow reports whether the circuit failed to qualify for want of distinct states. Under
// rule_qualify, that is a miss with fewer than the middle of the paper's window.
func (r *Record) TooNarrow() bool {
	w := r.Params.Window(r.Outcome.Shots)
	if r.Params.RuleQualify != "" && r.Outcome.NSeed >= w.SeedMin {
		w.UniqueMin = (w.UniqueMin + w.UniqueMax + 1) / 2
	}
	return !r.Qualified() && r.Outcome.NUnique < w.UniqueMin
}
