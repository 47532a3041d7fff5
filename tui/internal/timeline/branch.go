package timeline

import (
	"slices"
	"sort"
	"strconv"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Branch is one history of the search. Its records only ever grow, so a cache keyed by the branch can
// be extended as they come. A fork or a restart makes a new Branch.
type Branch struct {
	Name     string  // "original", "fork 1", "fork 2"…, numbered as replay's --branch is
	Parent   *Branch // nil for the original
	ForkedAt int     // the last circuit that it shares with Parent

	start    *search.State
	own      []*search.Record // those after ForkedAt
	all      []*search.Record // a fork's records in one list, made when asked for and dropped when it leaves the screen
	plan     search.Schedule  // in order of circuit; replaced, never changed in place
	recorded int              // how many of the records came from a recording
	edited   bool             // the user has changed the plan

	problem *ising.Problem
	facts   *facts
	tally   *analysis.Tally
	alarms  alarmWatcher
}

// Len is the number of circuits known.
func (b *Branch) Len() int { return b.ForkedAt + len(b.own) }

// At is the record of a circuit, counted from 1, or nil if there is none.
func (b *Branch) At(circuit int) *search.Record {
	if circuit < 1 || circuit > b.Len() {
		return nil
	}
	for circuit <= b.ForkedAt {
		b = b.Parent
	}
	return b.own[circuit-b.ForkedAt-1]
}

// SharedWith is the number of circuits that two branches have in common.
func (b *Branch) SharedWith(other *Branch) int {
	return sort.Search(min(b.Len(), other.Len()), func(i int) bool { return b.At(i+1) != other.At(i+1) })
}

// Records returns the known records. They never change, so another goroutine may read them.
func (b *Branch) Records() []*search.Record {
	if b.ForkedAt == 0 {
		return slices.Clip(b.own)
	}
	b.all = slices.Grow(b.all, b.Len()-len(b.all))
	for len(b.all) < b.Len() {
		b.all = append(b.all, b.At(len(b.all)+1))
	}
	return slices.Clip(b.all)
}

// State is the state after a known circuit, or the first state for 0.
func (b *Branch) State(circuit int) *search.State {
	if record := b.At(min(circuit, b.Len())); record != nil {
		return record.After
	}
	return b.start
}

// Changes lists the branch's parameter changes in order, including those still to come.
func (b *Branch) Changes() search.Schedule { return b.plan }

// Tally measures all the branch's known records. Its Truth is nil until that has been found.
func (b *Branch) Tally() *analysis.Tally {
	switch {
	case b.tally != nil:
	case b.Parent != nil:
		b.tally = b.Parent.Tally().Fork(b.ForkedAt)
	default:
		b.tally = analysis.NewTally(b.problem, b.start)
	}
	if b.tally.Truth() == nil && b.facts.truth != nil {
		b.tally.SetTruth(b.facts.truth)
	}
	for b.tally.Circuits() < b.Len() {
		b.tally.Add(b.At(b.tally.Circuits() + 1))
	}
	return b.tally
}

// extend adds a record. If parameters were changed while it was being measured, the changes are
// postponed to the circuit after it.
func (b *Branch) extend(record *search.Record) (postponed bool) {
	wanted := nextParams(b.plan, b.head())
	b.own = append(b.own, record)
	postponed = wanted != *record.Params
	if postponed {
		b.plan = b.settle(record)
		b.plan = b.replan(record.Circuit, b.plan.Apply(wanted, record.Circuit+1))
	}
	return postponed
}

// settle returns the plan with a circuit's changes as they really were.
func (b *Branch) settle(record *search.Record) search.Schedule {
	plan := slices.DeleteFunc(slices.Clone(b.plan), func(c search.Setting) bool { return c.Circuit == record.Circuit })
	return inOrder(append(plan, search.ScheduleOf([]*search.Record{record})...))
}

// paramsAfter returns the parameters of the circuit that follows a known one.
func (b *Branch) paramsAfter(circuit int) search.Params {
	if next := b.At(circuit + 1); next != nil {
		return *next.Params
	}
	return nextParams(b.plan, b.head())
}

func nextParams(plan search.Schedule, state *search.State) search.Params {
	params, _ := drive.Next(state, plan)
	return params
}

func (b *Branch) head() *search.State { return b.State(b.Len()) }

func (b *Branch) stop() search.Stop { return b.head().Stop(b.paramsAfter(b.Len())) }

// acting is the plan without the changes that come after the run's end, and neither cause nor put off that end.
func (b *Branch) acting() search.Schedule {
	if head := b.head(); b.stop() == search.Running || head.Stop(*head.Params) == search.Running {
		return b.plan
	}
	return slices.DeleteFunc(slices.Clone(b.plan), func(c search.Setting) bool { return c.Circuit > b.Len() })
}

// replan returns the plan with params in force from the circuit after a known one. Later changes are
// kept, so that a fork differs by what was changed alone, except those that would undo this one.
func (b *Branch) replan(circuit int, params search.Params) search.Schedule {
	edits := params.ChangesFrom(b.paramsAfter(circuit))
	plan := slices.DeleteFunc(slices.Clone(b.plan), func(c search.Setting) bool {
		edited := slices.ContainsFunc(edits, func(edit search.Change) bool { return edit.Key == c.Key })
		return c.Circuit == circuit+1 || c.Circuit > circuit && edited
	})
	for _, change := range params.ChangesFrom(*b.State(circuit).Params) {
		plan = append(plan, search.Setting{Circuit: circuit + 1, Key: change.Key, Value: change.To})
	}
	return inOrder(plan)
}

func inOrder(plan search.Schedule) search.Schedule {
	return slices.SortedStableFunc(slices.Values(plan), func(a, b search.Setting) int { return a.Circuit - b.Circuit })
}

func (b *Branch) fork(circuit, number int) *Branch {
	fork := *b
	fork.Name, fork.Parent, fork.ForkedAt = branchName(number), b, circuit
	fork.own, fork.all, fork.tally = nil, nil, nil
	fork.alarms = alarmWatcher{}
	fork.recorded = min(b.recorded, circuit)
	return &fork
}

func branchName(number int) string {
	if number == 0 {
		return "original"
	}
	return "fork " + strconv.Itoa(number)
}
