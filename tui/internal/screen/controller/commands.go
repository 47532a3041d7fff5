package controller

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type (
	breakpointsMsg  struct{}
	continueMsg     struct{}
	continueBackMsg struct{}
	eventMsg        struct{ direction int }
	diagnosesMsg    struct{}
	scenariosMsg    struct{}
	alarmsMsg       struct{}
	answerMsg       struct{}
	compareMsg      struct{}
)

// GlobalKeys are the debugger's keys that work on every screen. The Controller screen answers them.
func GlobalKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("breakpoints", "B", "break", "set and clear breakpoints", breakpointsMsg{}),
		keys.Bind("continue", "}", "", "run flat out to the next breakpoint", continueMsg{}),
		keys.Bind("continue-back", "{", "", "go back to the breakpoint before", continueBackMsg{}),
		keys.Bind("event", ".", "event", "go to the next event: an alarm, a change, a clamp, a new best", eventMsg{1}),
		keys.Bind("event-back", ",", "", "go to the event before", eventMsg{-1}),
		keys.Bind("diagnoses", "D", "", "read every diagnosis of this moment", diagnosesMsg{}),
		keys.Bind("alarms", "!", "", "list the run's alarms, and jump to one", alarmsMsg{}),
		keys.Bind("try-fix", "f", "", "try an alarm's fix on a fork, and see what the fault cost", tryFixMsg{}),
		keys.Bind("compare-branches", "C", "", "compare two branches in numbers", compareMsg{}),
		keys.Bind("scenarios", "X", "", "restart in a scenario that has a fault to find", scenariosMsg{}),
		keys.Bind("answer", "A", "", "show the scenario's answer", answerMsg{}),
	}
}

// debug takes the messages that come whichever screen shows.
func (s *screen) debug(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case breakpointsMsg:
		return editBreakpoints(env), nil
	case timeline.BreakMsg:
		return announceHit(env, msg.Record), nil
	case continueMsg:
		return continueOn(env), nil
	case continueBackMsg:
		return s.seeker.breakpointBefore(env)
	case eventMsg:
		return s.seeker.event(env, msg.direction)
	case job.Report[seekReport]:
		return s.seeker.take(env, msg)
	case AuditMsg, timeline.BegunMsg:
		return showAudit(env), nil
	case diagnosesMsg:
		if env.Run.Audit() != nil && env.Run.Recording() == nil && env.Run.Cursor() == 0 {
			return showAudit(env), nil
		}
		return readDiagnoses(env, s.now), nil
	case alarmsMsg:
		return listAlarms(env), nil
	case compareMsg:
		return showComparison(env), nil
	case scenariosMsg:
		return pickScenario(env), nil
	case scenarioMsg:
		return start(env, msg), nil
	case answerMsg:
		return showAnswer(env), nil
	}
	return s.fixTrial.update(env, msg)
}

// announceHit says which breakpoint holds of a record.
func announceHit(env *ui.Env, r *search.Record) tea.Msg {
	row := rowOf(env, r)
	hit := env.Run.Breakpoints().Hit(row)
	if hit == nil {
		return nil
	}
	return ui.Say("%s at circuit %d: %s", env.Warning(breakMark+" Breakpoint"), r.Circuit, hit.Explain(row))
}

func continueOn(env *ui.Env) tea.Msg {
	switch {
	case len(env.Run.Breakpoints()) == 0:
		return sayNoBreakpoints(env)
	case env.Run.Stopped() != search.Running:
		return ui.Say("The search has ended. %s looks back for a breakpoint.", env.Keys.Key("continue-back"))
	}
	return timeline.DashMsg{}
}

func sayNoBreakpoints(env *ui.Env) tea.Msg {
	return ui.Say("There are no breakpoints. %s sets one.", env.Keys.Key("breakpoints"))
}

func editBreakpoints(env *ui.Env) tea.Msg {
	e := &editor{title: "Breakpoints", verb: "set or clear", chosen: env.Run.Breakpoints}
	e.pick = func(c *breakpoint.Condition, typed bool) (tea.Msg, bool) {
		same := func(other *breakpoint.Condition) bool { return other.String() == c.String() }
		others := slices.DeleteFunc(slices.Clone(e.chosen()), same)
		if !typed && len(others) < len(e.chosen()) {
			return ui.Sequence{timeline.BreakpointsMsg{Set: others}, ui.Say("Breakpoint cleared.")}, false
		}
		said := ui.Say("Breakpoint set. %s runs on to it, and %s goes back to it.",
			env.Keys.Key("continue"), env.Keys.Key("continue-back"))
		return ui.Sequence{timeline.BreakpointsMsg{Set: append(others, c)}, said}, typed
	}
	return e.open(breakpoint.Common())
}
