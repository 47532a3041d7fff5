package tui

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// extraRounds is how many rounds one key press adds to the budget.
const extraRounds = 5

// A timeKey is a key whose request depends on how the run stands.
type timeKey int

const (
	runOrPause timeKey = iota
	goToLatest
	askCircuit
	faster
	slower
	restartSameSeed
	restartNextSeed
	switchBranch
	toggleOverlay
)

// timeKeys run the search and move through it.
func timeKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("run", "space", "", "run or pause", runOrPause),
		keys.Bind("step", "n", "", "one circuit on", timeline.StepMsg{Circuits: 1}),
		keys.Bind("back", "b", "", "one circuit back", timeline.StepMsg{Circuits: -1}),
		keys.Bind("round", "N ]", "", "to the end of the round", timeline.StepRoundMsg{Forwards: true}),
		keys.Bind("round-back", "[", "", "one round back", timeline.StepRoundMsg{}),
		keys.Bind("first", "home <", "", "to the start of the run", timeline.GoToMsg{}),
		keys.Bind("latest", "end >", "", "to the latest circuit", goToLatest),
		keys.Bind("jump", "J", "", "jump to a circuit by number", askCircuit),
		keys.Bind("faster", "+ =", "", "faster, up to flat out", faster),
		keys.Bind("slower", "-", "", "slower, down to one circuit a second", slower),
		keys.Bind("more", "m", "", fmt.Sprintf("add %d rounds and run on", extraRounds),
			timeline.ExtendMsg{Rounds: extraRounds}),
		keys.Bind("restart", "r", "", "restart with the same random seed", restartSameSeed),
		keys.Bind("new-seed", "R", "", "restart with the next random seed", restartNextSeed),
		keys.Bind("branches", "F", "", "switch to another branch", switchBranch),
		keys.Bind("overlay", "O", "", "overlay another branch, or stop", toggleOverlay),
	}
}

func (m *model) timeRequest(key timeKey) tea.Msg {
	run := m.env.Run
	switch key {
	case runOrPause:
		if run.Running() || run.Goal() > run.Cursor() {
			return timeline.PauseMsg{}
		}
		if run.Stopped() == search.Running {
			return timeline.PlayMsg{}
		}
	case goToLatest:
		return timeline.GoToMsg{Circuit: run.Branch().Len()}
	case askCircuit:
		return ui.Open(circuitPrompt(run))
	case faster:
		return timeline.SpeedMsg{Speed: run.Faster()}
	case slower:
		return timeline.SpeedMsg{Speed: run.Slower()}
	case restartSameSeed:
		return ui.RestartMsg{Setup: run.Again()}
	case restartNextSeed:
		setup := run.Again()
		setup.Seed++
		return ui.RestartMsg{Setup: setup}
	case switchBranch:
		return pickBranch(m.env, "Switch to a branch", func(b *timeline.Branch) tea.Msg {
			return timeline.SwitchMsg{Branch: b}
		})
	case toggleOverlay:
		return nextOverlay(m.env)
	}
	return nil
}

// announcement is what the status line says of the timeline's news, or nil.
func (m *model) announcement(news tea.Msg) tea.Msg {
	switch news := news.(type) {
	case timeline.ForkedMsg:
		fork := news.Fork
		return ui.Say("Made %s from %s after circuit %d.  %s  %s  %s", fork.Name, fork.Parent.Name, fork.ForkedAt,
			m.env.Hint("branches", "switch"), m.env.Hint("overlay", "overlay"), m.env.Hint("compare-branches", "compare"))
	case timeline.FaultMsg:
		return ui.Say("%s  %s  %s", m.env.Warning("Paused. "+news.Kind.Title()+"."), m.env.Hint("diagnoses", "why"),
			m.env.Hint("run", "go on"))
	case timeline.RefusedMsg:
		return ui.Fail(news.Err)
	case timeline.BegunMsg:
		if path := m.run.Path(); path != "" {
			return ui.Sequence{appendMsg{"Recording this run to " + path}, appendMsg{m.prospect()}}
		}
		return appendMsg{m.prospect()}
	case timeline.FailedMsg:
		return ui.Sequence{ui.Say(""), m.offerRemedies(news.Err, m.run.Again(), restartWith)}
	}
	return nil
}

func circuitPrompt(run *timeline.Timeline) *ui.Prompt {
	last := max(run.Budget(), run.Branch().Len())
	return &ui.Prompt{
		Title: "Jump to circuit",
		Help:  fmt.Sprintf("From 0 to %d. Circuits past %d are computed first.", last, run.Branch().Len()),
		Submit: func(text string) (tea.Msg, error) {
			circuit, err := strconv.Atoi(text)
			if err != nil || circuit < 0 || circuit > last {
				return nil, fmt.Errorf("%q is not a circuit; give a whole number from 0 to %d", text, last)
			}
			return timeline.GoToMsg{Circuit: circuit}, nil
		},
	}
}

func nextOverlay(env *ui.Env) tea.Msg {
	overlay := func(b *timeline.Branch) tea.Msg { return timeline.OverlayMsg{Branch: b} }
	branches := env.Run.Branches()
	switch {
	case env.Run.Overlay() != nil:
		return overlay(nil)
	case len(branches) == 2:
		return overlay(branches[1-slices.Index(branches, env.Run.Branch())])
	}
	return pickBranch(env, "Overlay a branch", overlay)
}

func pickBranch(env *ui.Env, title string, pick func(*timeline.Branch) tea.Msg) tea.Msg {
	branches := env.Run.Branches()
	if len(branches) == 1 {
		return ui.Say("There is one branch. To fork it, go back (%s) and change a parameter (%s).",
			env.Keys.Key("back"), env.Keys.Key("parameters"))
	}
	picker := &ui.Picker{Title: title, Pick: func(i int) tea.Msg { return pick(branches[i]) }}
	for i, branch := range branches {
		picker.Items = append(picker.Items, describeBranch(branch, branch == env.Run.Branch()))
		if branch == env.Run.Branch() {
			picker.Chosen = (i + len(branches) - 1) % len(branches)
		}
	}
	return ui.Open(picker)
}

func describeBranch(branch *timeline.Branch, current bool) ui.Item {
	item := ui.Item{Label: branch.Name, Aside: ui.Plural(branch.Len(), "circuit"), Detail: "No parameter changes."}
	if branch.Parent != nil {
		item.Label = fmt.Sprintf("%s, from %s after circuit %d", branch.Name, branch.Parent.Name, branch.ForkedAt)
	}
	if current {
		item.Aside = "on screen, " + item.Aside
	}
	var changes []string
	for _, change := range branch.Changes() {
		changes = append(changes, fmt.Sprintf("%s=%s from %d", change.Key, change.Value, change.Circuit))
	}
	if changes != nil {
		item.Detail = strings.Join(changes, ", ")
	}
	return item
}
