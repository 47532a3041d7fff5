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
		events = append(c.newAlarms(env, r.Circuit), turns(rowOf(env, r))...)
		c.known[r.Circuit] = events
	}
	return events
}

func (c *casebook) newAlarms(env *ui.Env, circuit int) (titles []string) {
	for _, f := range c.findings(env, circuit) {
		same := func(earlier diagnose.Finding) bool { return earlier.Alarm && earlier.Kind == f.Kind }
		if f.Alarm && !slices.ContainsFunc(c.findings(env, circuit-1), same) {
			titles = append(titles, themes.Rejected.Paint(alarmMark+f.Title))
		}
	}
	return titles
}

// turns lists the lines that one record crossed.
func turns(row field.Row) (events []string) {
	p, before, after := row.Params, row.Before.Controller, row.After.Controller
	note := func(happened bool, role themes.Role, text string) {
		if happened {
			events = append(events, role.Paint(text))
		}
	}
	alarm := field.AlarmLevel(p)
	locked := func(c search.Controller) bool { return p.Jitter && max(c.RateJit, c.RatePlain) < p.JitterFloor }
	note(len(row.Changes) > 0, themes.Warning, "set "+field.Changes(row.Record))
	note(before.Rate >= alarm && after.Rate < alarm, themes.Warning, "f_QIP under alarm level")
	note(before.Rate < alarm && after.Rate >= alarm, themes.Qualified, "f_QIP recovered")
	note(before.S > p.SMin && after.S <= p.SMin, themes.Warning, "S at lower clamp")
	note(before.S < p.SMax && after.S >= p.SMax, themes.Warning, "S at upper clamp")
	note(!locked(before) && locked(after), themes.Plain, "jitter locks")
	note(locked(before) && !locked(after), themes.Plain, "jitter unlocks")
	note(field.Improved(row), themes.Qualified, "new best")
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
		env.Say("Circuit %d: %s", env.Run.Cursor(), strings.Join(book.events(env, env.Run.Record()), ui.Dot))
	case forwards:
		env.Say("There is no later event in the %s run so far.", ui.Plural(env.Run.Branch().Len(), "circuit"))
	default:
		env.Say("There is no earlier event.")
	}
}
