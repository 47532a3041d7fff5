package controller

import (
	"slices"

	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// An eventFinder reads the events of one branch. It holds nothing that changes, so a background job may have one.
type eventFinder struct {
	problem *ising.Problem
	records []*search.Record
	log     timeline.AlarmLog
}

func eventsOf(env *ui.Env) eventFinder {
	return eventFinder{env.Run.Problem(), env.Run.Branch().Records(), env.Run.Branch().Alarms()}
}

// settling is how many circuits a state must have been absent for its return to be an event.
// Without it, a rate that hovers at a level would be an event every other circuit.
const settling = 10

// states are those of the controller whose beginnings are events.
var states = []struct {
	text  string
	holds func(*search.Record) bool
}{
	{"f_QIP low", underAlarmLevel},
	{"S at its floor", func(r *search.Record) bool { return r.After.Controller.S <= r.Params.SMin }},
	{"S at its top", func(r *search.Record) bool { return r.After.Controller.S >= r.Params.SMax }},
	{"jitter locks", func(r *search.Record) bool {
		return r.Params.Jitter && r.Decision != nil && r.Decision.Jitter.LockedOut
	}},
}

func underAlarmLevel(r *search.Record) bool {
	return r.After.Controller.Rate < field.AlarmLevel(r.Params)
}

var improved, _ = field.Named("improved")

// at lists, painted, what began at a known circuit that a person debugging would stop for.
func (e eventFinder) at(env *ui.Env, r *search.Record) (events []string) {
	for _, alarm := range e.log.Alarms {
		if slices.ContainsFunc(alarm.Spans, func(s diagnose.Span) bool { return s.First == r.Circuit }) {
			events = append(events, env.Paint(themes.Rejected, alarmMark+string(alarm.Kind)))
		}
	}
	if len(r.Changes) > 0 {
		text := "set"
		for _, c := range r.Changes {
			text += " " + c.Key + "=" + c.Shown().To
		}
		events = append(events, env.Warning(text))
	}
	before := e.records[max(r.Circuit-1-settling, 0) : r.Circuit-1]
	for _, state := range states {
		if r.Decision != nil && state.holds(r) && !slices.ContainsFunc(before, state.holds) {
			events = append(events, env.Warning(state.text))
		}
	}
	if improved.Of(field.Row{Record: r, Problem: e.problem}) == true {
		events = append(events, env.Paint(themes.Qualified, "new best"))
	}
	return events
}

func rowOf(env *ui.Env, r *search.Record) field.Row {
	return field.Row{Record: r, Problem: env.Run.Problem()}
}
