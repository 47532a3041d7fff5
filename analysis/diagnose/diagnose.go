// Package diagnose names trouble in a search's feedback controller, in plain
// words, with its evidence, its likeliest cause and the settings that should mend it.
//
// [At] judges one moment from the circuits just before it. A [Watch] judges
// every moment of a run and keeps the history of each [Alarm]. [Try] runs an
// advised fix on a fork.
//
// A symptom is read from the records alone, with no ground truth. Its cause is
// then sought among the parameters that have been moved from their defaults. That
// is a first guess, which gives way to evidence: [OnDevice] puts a sampler's fault
// in its place, and [Finding.Blamed] the outcome of paired runs. Thresholds and
// wording may change between releases; a [Kind] keeps its name.
package diagnose

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Kind is one of the things that go wrong.
type Kind string

// The diagnoses.
const (
	Wandering Kind = "wandering"     // the chain accepts trials however bad
	Collapsed Kind = "collapsed"     // few circuits qualify
	Stuck     Kind = "stuck"         // the chain accepts almost nothing
	Pinned    Kind = "pinned"        // the step size stays at a clamp
	Starved   Kind = "starved"       // one layer has almost none of the phase
	LockedOut Kind = "jitter-locked" // jitter has no chance
	Stagnant  Kind = "stagnant"      // the frontier has stopped improving
	Device    Kind = "device"        // an outside sampler's shots are not the ideal circuit's
)

// A Finding is one diagnosis at one moment.
type Finding struct {
	Kind Kind `json:"kind"`

	// Alarm is false of a symptom that healthy runs show too, such as a frontier
	// that is still because the search has converged.
	Alarm bool `json:"-"`

	// Title and Evidence describe the symptom, and do not give away its cause.
	Title    string `json:"title"`
	Evidence string `json:"evidence"`

	Parameter string `json:"parameter"` // the likeliest cause; empty if no parameter is one
	Advice    string `json:"advice"`    // why, and what to do
	Fix       Fix    `json:"fix,omitzero"`

	// Follows names the alarm of which this is a consequence, and whose
	// Parameter and Fix it shares. It is empty for a root cause.
	Follows Kind `json:"follows,omitzero"`

	blamed bool // Parameter is, or just was, set to a value that gives this symptom
}

// Roles of an alarm, in the order in which they are listed.
const (
	blamedRoot = iota
	otherRoot
	consequence
	remark
)

func (f Finding) role() int {
	switch {
	case !f.Alarm:
		return remark
	case f.Follows != "":
		return consequence
	case f.blamed, f.Kind == Device:
		return blamedRoot
	}
	return otherRoot
}

// At diagnoses the moment after the last of a run's records. Root causes come
// first, then their consequences, then remarks. It reads only the latest
// records, so it costs the same at any moment of any run.
func At(problem *ising.Problem, records []*search.Record) []Finding {
	return (&diagnoser{problem: problem}).at(records)
}

// A diagnoser diagnoses runs on one problem. It is not safe for concurrent use.
type diagnoser struct {
	problem *ising.Problem
	probed  *search.Member // the first member of the frontier that was last probed
	room    room           // what that probe found

	// faulty, if not nil, is what a fork under trial was set to before its fix.
	// Its symptoms then stay alarms for as long as they last.
	faulty *search.Params
}

func (d *diagnoser) at(records []*search.Record) []Finding {
	if d.problem == nil || len(records) == 0 {
		return nil
	}
	h := newHistory(d, records)
	if n := d.problem.N(); n < 31 && len(h.now.After.Members()) == 1<<n {
		return []Finding{{
			Kind: Stagnant, Title: "Solved: the frontier holds every state",
			Evidence: fmt.Sprintf("The problem has only %d states.", 1<<n),
			Advice:   "The controller has nothing left to do.",
		}}
	}
	checks := []func(*history) *Finding{stagnant}
	// An interleaved run keeps its diagnoses through each classical step.
	if len(h.decisions) > 0 && h.latest().Circuit >= h.now.Circuit-1 && h.now.Params.Controlled() {
		// A check comes after all those that it can be a consequence of.
		checks = []func(*history) *Finding{wandering, collapsed, stuck, pinned, starved, lockedOut, stagnant}
	}
	for _, check := range checks {
		if f := check(h); f != nil {
			h.found = append(h.found, *f)
		}
	}
	slices.SortStableFunc(h.found, func(a, b Finding) int { return a.role() - b.role() })
	return h.found
}
