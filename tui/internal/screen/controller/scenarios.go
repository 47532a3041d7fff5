package controller

import (
	"math/rand/v2"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A scenarioMsg restarts in a scenario, or with none in the paper's parameters.
type scenarioMsg struct {
	label    string
	scenario *config.Exercise
}

// hidden reports whether the run is a scenario whose answer has not been asked for.
func hidden(env *ui.Env) bool { return env.Run.Setup().Exercise != nil }

func pickScenario(env *ui.Env) tea.Msg {
	task := "Watch it go wrong, and find the parameter at fault. " + env.Hint("answer", "gives the answer.")
	var choices []scenarioMsg
	picker := &ui.Picker{Title: "Restart in a scenario", Pick: func(i int) tea.Msg { return choices[i] }}
	offer := func(label, aside, detail string, s *config.Exercise) {
		choices = append(choices, scenarioMsg{label, s})
		picker.Items = append(picker.Items, ui.Item{Label: label, Aside: aside, Detail: detail})
	}
	offer(config.Mystery, "any of those below", task, new(config.NumberedMystery(rand.Uint64N(10_000))))
	for _, s := range scenario.All() {
		offer(s.Name, "", task, &config.Exercise{Scenario: s, Label: s.Name})
	}
	offer("healthy", "no fault", "The paper's parameters, to compare with.", nil)
	return ui.Open(picker)
}

// start runs a scenario on the same problem and random seed. Other parameters go back to their defaults,
// lest they hide the fault, except the engine and any mode in which the controller drives every step.
func start(env *ui.Env, choice scenarioMsg) tea.Msg {
	setup := env.Run.Again()
	p := search.Defaults()
	p.Engine = setup.Params.Engine
	if mode := setup.Params.Mode; mode.Controlled() && !mode.Hybrid() {
		p.Mode = mode
	}
	if choice.scenario != nil {
		if err := choice.scenario.Apply(&p); err != nil {
			return ui.Fail(err)
		}
	}
	setup.Params, setup.Changes, setup.Exercise = p, nil, choice.scenario
	return ui.RestartMsg{Setup: setup, Done: func(err error) tea.Msg {
		if err != nil {
			return ui.Fail(err)
		}
		begun := ui.Say("Scenario %s has begun.", choice.label)
		return ui.Sequence{ui.ShowMsg{Screen: screenName}, timeline.PlayMsg{}, begun}
	}}
}

func showAnswer(env *ui.Env) tea.Msg {
	s := env.Run.Setup().Exercise
	if s == nil {
		return ui.Say("No answer is hidden. %s starts a scenario with a fault to find.", env.Keys.Key("scenarios"))
	}
	body := "The fault is " + env.Accent(s.Cause) + ". The scenario set " + s.Settings + ".\n\n" + s.Story +
		"\n\nFrom here on each alarm gives its cause, and " + env.Hint("try-fix", "tries its fix on a fork.")
	return ui.Sequence{timeline.AnswerMsg{}, ui.Open(&ui.Text{Title: "Scenario " + s.Name, Body: body})}
}
