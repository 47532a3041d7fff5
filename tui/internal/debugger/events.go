package debugger

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/diagnose"
	"github.com/qips-explorer/qips/tui/internal/field"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/ui"
)

// A casebook diagnoses the branch on screen, and remembers the events that it has worked out.
// The zero casebook is ready to use.
type casebook struct {
	branch *timeline.Branch
	doctor *diagnose.Doctor
	known  map[int][]string // events, by circuit
}

// remembered bounds a casebook's memory; a ledger needs only the rows in view.
const remembered = 1024

// findings diagnoses the moment after a circuit.
func (c *casebook) findings(env *ui.Env, circuit int) []diagnose.Finding {
	c.follow(env)
	return c.doctor.At(c.branch.Records()[:circuit])
}

func (c *casebook) follow(env *ui.Env) {
	if branch := env.Run.Branch(); branch != c.branch {
		*c = casebook{branch, diagnose.New(env.Run.Problem()), map[int][]string{}}
	}
}

// events lists, painted, what began at a known circuit that a person debugging would stop for.
func (c *casebook) events(env *ui.Env, r *search.Record) []string {
	c.follow(env)
	events, ok := c.known[r.Circuit]
	if !ok {
		if len(c.known) >= remembered {
			clear(c.known)
		}
		events = append(c.newAlarms(env, r.Circuit), turns(rowOf(env, r), c.before(r.Circuit))...)
		c.known[r.Circuit] = events
	}
	return events
}

// settling is how many circuits a state must have been absent for its return to be an event.
// Without it, a rate that hovers at a level would be an event every other circuit.
const settling = 10

// before returns the records of that stretch, the latest first.
func (c *casebook) before(circuit int) []*search.Record {
	records := slices.Clone(c.branch.Records()[max(circuit-1-settling, 0) : circuit-1])
	slices.Reverse(records)
	return records
}

func (c *casebook) newAlarms(env *ui.Env, circuit int) (events []string) {
	for _, f := range alarmsAmong(c.findings(env, circuit)) {
		raised := func(r *search.Record) bool {
			return slices.ContainsFunc(alarmsAmong(c.findings(env, r.Circuit)), ofKind(f.Kind))
		}
		if !slices.ContainsFunc(c.before(circuit), raised) {
			events = append(events, themes.Rejected.Paint(alarmMark+string(f.Kind)))
		}
	}
	return events
}

func ofKind(kind diagnose.Kind) func(diagnose.Finding) bool {
	return func(f diagnose.Finding) bool { return f.Kind == kind }
}

// states are those of the controller whose beginnings are events.
var states = []struct {
	text  string
	holds func(*search.Record) bool
}{
	{"f_QIP low", field.Alarm},
	{"S at its floor", func(r *search.Record) bool { return r.After.Controller.S <= r.Params.SMin }},
	{"S at its top", func(r *search.Record) bool { return r.After.Controller.S >= r.Params.SMax }},
	{"jitter locks", func(r *search.Record) bool {
		return r.Params.Jitter && r.Decision != nil && r.Decision.Jitter.LockedOut
	}},
}

// turns lists the events of a record that need no diagnosis.
func turns(row field.Row, before []*search.Record) (events []string) {
	if len(row.Changes) > 0 {
		events = append(events, themes.Warning.Paint("set "+field.Changes(row.Record)))
	}
	for _, state := range states {
		if row.Decision != nil && state.holds(row.Record) && !slices.ContainsFunc(before, state.holds) {
			events = append(events, themes.Warning.Paint(state.text))
		}
	}
	if field.Improved(row) {
		events = append(events, themes.Qualified.Paint("new best"))
	}
	return events
}

func rowOf(env *ui.Env, r *search.Record) field.Row {
	return field.Row{Record: r, Problem: env.Run.Problem()}
}

// seekEvent moves to the nearest known event.
func seekEvent(env *ui.Env, forwards bool) {
	var book casebook
	switch {
	case env.Run.Seek(forwards, func(r *search.Record) bool { return book.events(env, r) != nil }):
		events := strings.Join(book.events(env, env.Run.Record()), ui.Dot)
		if alarmsAmong(book.findings(env, env.Run.Cursor())) != nil {
			events += "  " + env.Hint("diagnoses", "why")
		}
		env.Say("Circuit %d: %s", env.Run.Cursor(), events)
	case forwards:
		env.Say("There is no later event in the %s run so far.", ui.Plural(env.Run.Branch().Len(), "circuit"))
	default:
		env.Say("There is no earlier event.")
	}
}
