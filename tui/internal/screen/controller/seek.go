package controller

import (
	"context"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// atOnce is the most records that are tested between two frames. More than that go to the background.
const atOnce = 256

// A seeker moves the cursor to the nearest known circuit of some kind.
type seeker struct {
	job    job.Job
	branch *timeline.Branch
	start  int
	// announce says what was found, or with nil that nothing was.
	announce func(*search.Record) tea.Msg
}

// A seekReport follows each batch that the background has tested.
type seekReport struct {
	over  bool
	found *search.Record
}

// seek goes to the nearest match in a direction, +1 or −1. matches may run in another goroutine.
// Moving the cursor meanwhile abandons the seek.
func (s *seeker) seek(env *ui.Env, direction int, matches func(*search.Record) bool) (tea.Msg, tea.Cmd) {
	s.job.Cancel()
	s.branch, s.start = env.Run.Branch(), env.Run.Cursor()
	records, circuit := s.branch.Records(), s.start
	batch := func() seekReport {
		for range atOnce {
			circuit += direction
			if circuit < 1 || circuit > len(records) {
				return seekReport{over: true}
			}
			if matches(records[circuit-1]) {
				return seekReport{true, records[circuit-1]}
			}
		}
		return seekReport{}
	}
	if report := batch(); report.over {
		return s.finish(report.found), nil
	}
	rest := job.Stream(&s.job, func(ctx context.Context, send func(seekReport)) {
		for report := (seekReport{}); !report.over && ctx.Err() == nil; send(report) {
			report = batch()
		}
	})
	return ui.Sequence{timeline.PauseMsg{}, ui.Say("Looking through the run…")}, rest
}

func (s *seeker) take(env *ui.Env, report job.Report[seekReport]) (tea.Msg, tea.Cmd) {
	reports, next := report.Take(&s.job)
	switch run := env.Run; {
	case run.Branch() != s.branch || run.Cursor() != s.start || run.Running():
		s.job.Cancel()
	case len(reports) > 0 && reports[len(reports)-1].over:
		return s.finish(reports[len(reports)-1].found), next
	}
	return nil, next
}

func (s *seeker) finish(found *search.Record) tea.Msg {
	if found == nil {
		return s.announce(nil)
	}
	return ui.Sequence{timeline.GoToMsg{Circuit: found.Circuit}, s.announce(found)}
}

func (s *seeker) event(env *ui.Env, direction int) (tea.Msg, tea.Cmd) {
	finder := eventsOf(env)
	s.announce = func(found *search.Record) tea.Msg {
		switch {
		case found == nil && direction > 0:
			return ui.Say("There is no later event in the %s run so far.", ui.Plural(len(finder.records), "circuit"))
		case found == nil:
			return ui.Say("There is no earlier event.")
		}
		events := strings.Join(finder.at(env, found), env.Dot())
		if finder.log.Standing(found.Circuit) > 0 {
			events += "  " + env.Hint("diagnoses", "why")
		}
		return ui.Say("Circuit %d: %s", found.Circuit, events)
	}
	return s.seek(env, direction, func(r *search.Record) bool { return finder.at(env, r) != nil })
}

func (s *seeker) breakpointBefore(env *ui.Env) (tea.Msg, tea.Cmd) {
	set, problem := env.Run.Breakpoints(), env.Run.Problem()
	if len(set) == 0 {
		return sayNoBreakpoints(env), nil
	}
	s.announce = func(found *search.Record) tea.Msg {
		if found == nil {
			return ui.Say("No breakpoint holds before circuit %d.", env.Run.Cursor())
		}
		return announceHit(env, found)
	}
	return s.seek(env, -1, func(r *search.Record) bool { return set.Hit(field.Row{Record: r, Problem: problem}) != nil })
}
