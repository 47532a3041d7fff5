package tui

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// An appendMsg adds to the text in the status line.
type appendMsg struct{ text string }

// restart is the request that replaces the run, or the question to ask first if that would lose anything.
func (m *model) restart(msg ui.RestartMsg) tea.Msg {
	done, before := msg.Done, m.runBefore(msg.Setup)
	if done == nil {
		done = ui.Fail
	}
	var agreed func(timeline.Setup) tea.Msg
	agreed = func(setup timeline.Setup) tea.Msg {
		return timeline.RestartMsg{Setup: setup, Done: func(err error) tea.Msg {
			if err == nil {
				return ui.Sequence{done(nil), appendMsg{before}}
			}
			if choices := m.offerRemedies(err, setup, agreed); choices != nil {
				return choices
			}
			return done(err)
		}}
	}
	restart := agreed(msg.Setup)
	losses := losses(m.env.Run)
	if losses == nil || m.run.Restarting() {
		return restart
	}
	advice := "To keep the run, answer no and save a recording with " + m.env.Keys.Key("save") + "."
	if m.run.Measuring() && m.run.Unsaved() == 0 {
		advice = "Those before it are saved. To keep this one too, answer no, pause, and wait for its reply."
	}
	question := fmt.Sprintf("Starting afresh discards %s.\n\n%s", strings.Join(losses, " and "), advice)
	return ui.Open(&ui.Confirm{Title: "Discard this run?", Yes: restart, Question: question})
}

// runBefore gives the command of a run whose changes along the way a restart is about to forget.
func (m *model) runBefore(next timeline.Setup) string {
	changes := m.run.Branch().Changes()
	acted := func(c search.Setting) bool { return c.Circuit > 1 && c.Circuit <= m.run.Branch().Len() }
	if !slices.ContainsFunc(changes, acted) || slices.Equal(changes, next.Changes) {
		return ""
	}
	return "The run before was: " + m.env.CommandLine()
}

// losses are the parts of a run that neither its random seed nor a file would bring back.
func losses(run *timeline.Timeline) (lost []string) {
	if forks := len(run.Branches()) - 1; forks > 0 && run.Unsaved() > 0 {
		lost = append(lost, ui.Plural(forks, "fork"))
	}
	switch {
	case run.Setup().Outside != nil && run.Unsaved() > 0:
		lost = append(lost, "the outside sampler's shots that no file would take")
	case run.Measuring():
		lost = append(lost, "the circuit that the outside sampler is measuring")
	}
	return lost
}

func restartWith(setup timeline.Setup) tea.Msg { return ui.RestartMsg{Setup: setup} }

// offerRemedies opens the list of ways round an engine that does not fit. It is nil for any other error.
func (m *model) offerRemedies(err error, setup timeline.Setup, restart func(timeline.Setup) tea.Msg) tea.Msg {
	refusal, ok := errors.AsType[*search.Refusal](err)
	if !ok {
		return nil
	}
	picker := &ui.Picker{Title: "This search does not fit. Run instead:", Pick: func(i int) tea.Msg {
		changed := setup
		changed.Params = refusal.Remedies[i].Params
		return restart(changed)
	}}
	for _, remedy := range refusal.Remedies {
		item := ui.Item{Label: remedy.About, Aside: remedy.Flags(), Detail: m.env.Problem(refusal.Cause)}
		picker.Items = append(picker.Items, item)
	}
	return ui.Open(picker)
}

// prospect warns of what a run that has just begun will cost, or is empty.
func (m *model) prospect() string {
	run := m.env.Run
	if run.Setup().Sampler.Command != "" {
		jobs, shots := run.Branch().Changes().Measurements(run.Branch().State(run.Branch().Len()))
		return fmt.Sprintf("The sampler will be asked for up to %s, one after another, with %s in all.",
			ui.Plural(jobs, "job"), ui.Plural(shots, "shot"))
	}
	cost := run.Cost()
	if cost.Time <= search.LongWork {
		return ""
	}
	text := "This run will take about " + ui.Roughly(cost.Time) + " flat out."
	if len(cost.Cheaper) > 0 {
		text += " Quicker: " + cost.Cheaper[0].String() + "."
	}
	return m.env.Warning(text)
}
