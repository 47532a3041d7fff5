package controller

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// atEnd reports whether the run has ended at the cursor, and its log is complete.
func atEnd(env *ui.Env) bool {
	return env.Run.Stopped() != search.Running && env.Run.Branch().Alarms().Circuits == env.Run.Cursor()
}

// weighedLog is a copy of the branch's, with what paired runs have found.
func weighedLog(env *ui.Env) timeline.AlarmLog {
	log := env.Run.Branch().Alarms()
	log.Alarms = slices.Clone(log.Alarms)
	for i, alarm := range log.Alarms {
		log.Alarms[i].Finding = weighed(env, alarm.Finding, env.Run.Branch().At(alarm.First))
	}
	return log
}

// drawSummary lists a finished run's alarms, with the advice on the first.
func drawSummary(env *ui.Env, f ui.Frame) ui.Content {
	log := weighedLog(env)
	var lines []string
	for _, alarm := range log.Alarms {
		when := env.Muted(strings.TrimPrefix(alarm.String(), alarm.Title))
		lines = append(lines, ui.Wrap(headline(env, alarm.Finding)+when, f.Width))
	}
	first := log.Alarms[0]
	evidence, cause := ui.Wrap(pastEvidence(env, first), f.Width), ui.Wrap(pastAdvice(env, first), f.Width)
	body := strings.Join(slices.Concat(lines[:1], []string{evidence, cause}, lines[1:]), "\n")
	if lipgloss.Height(body) > f.Height {
		body = strings.Join(slices.Insert(lines, 1, cause), "\n")
	}
	value := env.Paint(summaryRole(log), ui.Plural(len(log.Alarms), "alarm")+" in this run")
	return ui.Content{Value: value, Body: body, Note: diagnosisHints(env, f.Width-2)}
}

func summaryRole(log timeline.AlarmLog) themes.Role {
	switch {
	case len(log.Alarms) == 0:
		return themes.Qualified
	case log.Standing(log.Circuits) == 0:
		return themes.Warning
	}
	return themes.Rejected
}

func pastEvidence(env *ui.Env, alarm diagnose.Alarm) string {
	if alarm.Kind == diagnose.Device { // whose evidence is of the whole run
		return alarm.Evidence
	}
	return env.Muted(fmt.Sprintf("As seen at circuit %d: ", alarm.First)) + alarm.Evidence
}

// pastAdvice is the advice of the time, unless the branch has since taken it.
func pastAdvice(env *ui.Env, alarm diagnose.Alarm) string {
	if branch := env.Run.Branch(); !hidden(env) && alarm.Fix.Made(*branch.State(branch.Len()).Params) {
		return env.Paint(themes.Qualified, fmt.Sprintf("This branch has since set %s, as advised.", alarm.Fix))
	}
	return advice(env, alarm.Finding)
}

// listAlarms offers every span of every alarm, to jump to its start.
func listAlarms(env *ui.Env) tea.Msg {
	log := weighedLog(env)
	if len(log.Alarms) == 0 {
		return ui.Say("There have been no alarms in %s.", ui.Plural(log.Circuits, "circuit"))
	}
	var starts []int
	picker := &ui.Picker{Title: log.Summary, Pick: func(i int) tea.Msg {
		return ui.Sequence{ui.ShowMsg{Screen: screenName}, timeline.GoToMsg{Circuit: starts[i]}}
	}}
	for _, alarm := range log.Alarms {
		detail := pastEvidence(env, alarm) + "\n" + pastAdvice(env, alarm)
		for _, span := range alarm.Spans {
			starts = append(starts, span.First)
			item := ui.Item{Label: headline(env, alarm.Finding), Aside: span.String(), Detail: detail}
			picker.Items = append(picker.Items, item)
		}
	}
	// Opening it again goes on to the next, so that two keys step through them all.
	picker.Chosen = (slices.Index(starts, env.Run.Cursor()) + 1) % len(starts)
	return ui.Sequence{timeline.PauseMsg{}, ui.Open(picker)}
}

// alarmToFix is the first alarm with a fix that stands at the cursor, or else the first of the run.
func alarmToFix(env *ui.Env) (_ diagnose.Alarm, found bool) {
	cursor := env.Run.Cursor()
	alarms := slices.DeleteFunc(weighedLog(env).Alarms, func(a diagnose.Alarm) bool {
		return a.Fix == nil || a.Follows != "" || mendedAtOnce(env.Run.Branch(), a)
	})
	if len(alarms) == 0 {
		return diagnose.Alarm{}, false
	}
	stands := func(a diagnose.Alarm) bool { return a.First <= cursor && cursor <= a.Last }
	return alarms[max(slices.IndexFunc(alarms, stands), 0)], true
}

// mendedAtOnce reports whether a branch made an alarm's fix as soon as it was raised, as a trial's fork does.
func mendedAtOnce(branch *timeline.Branch, alarm diagnose.Alarm) bool {
	next := branch.At(alarm.First + 1)
	return next != nil && alarm.Fix.Made(*next.Params)
}
