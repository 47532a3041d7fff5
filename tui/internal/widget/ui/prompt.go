package ui

import (
	"context"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/job"
)

// A Prompt is a dialog that asks for a line of text.
type Prompt struct {
	Title string
	Help  string // shown under the line
	Text  string // that the line starts with
	Err   error  // shown until the line is edited
	Low   bool   // as in a DialogView
	// Submit turns the text into a message, and the prompt closes; or into an error, and it stays open.
	Submit func(text string) (tea.Msg, error)
	// Complete, if set, is what Tab completes the line with. It may read the disk,
	// so it runs in the background, unless Tab comes before its answer.
	Complete Completer

	input *Input
	found job.Lazy[string, []string] // what Complete gave, by the line
	stale bool                       // the input's candidates are left over from an earlier line
}

// Update implements Model.
func (p *Prompt) Update(_ *Env, msg tea.Msg) (ask tea.Msg, cmd tea.Cmd) {
	if p.input == nil {
		p.input = new(NewInput(p.Text))
		if p.Complete != nil {
			p.input.CompleteWith(p.known)
		}
	}
	if press, ok := msg.(KeyMsg); ok {
		ask = p.press(press)
	}
	p.found.Update(msg)
	if !p.stale {
		return ask, nil
	}
	p.input.suggest()
	typed, complete := p.input.Text(), p.Complete
	return ask, p.found.Want(typed, func(context.Context) ([]string, error) { return complete(typed), nil })
}

// known is Complete as far as it has answered.
func (p *Prompt) known(typed string) []string {
	if p.stale = !p.found.Ready || p.found.For != typed; p.stale {
		return extend("", typed, p.found.Value)
	}
	return p.found.Value
}

func (p *Prompt) press(press KeyMsg) tea.Msg {
	if p.stale && key.Matches(press.Press, p.input.model.KeyMap.AcceptSuggestion) {
		p.found.Cancel()
		p.found.Value, p.found.For, p.found.Ready = p.Complete(p.input.Text()), p.input.Text(), true
		p.input.suggest()
	}
	switch {
	case p.input.Update(press.Press):
		p.Err = nil
	case press.Action == Cancel:
		return Close(p)
	case press.Action == Accept:
		var answer tea.Msg
		if answer, p.Err = p.Submit(strings.TrimSpace(p.input.Text())); p.Err == nil {
			return Close(p, answer)
		}
	}
	return nil
}

// View implements Dialog.
func (p *Prompt) View(env *Env) DialogView {
	width := min(env.DialogWidth, dialogWidth)
	body := Pad(env.Accent("› ")+p.input.View(env, width-2), width)
	hints := []string{env.Hint(Accept, "accept"), env.Hint(Cancel, "cancel")}
	if p.Complete != nil {
		hints = append(hints, env.CompleteHint())
	}
	if p.Err != nil {
		body += "\n" + Wrap(env.Problem(p.Err), width)
	} else if p.Complete != nil {
		body += "\n  " + p.input.Offers(env, width-2)
	}
	if p.Help != "" {
		body += "\n\n" + Wrap(p.Help, width)
	}
	return DialogView{Title: p.Title, Body: body, Hints: hints, Low: p.Low}
}
