package ui

import (
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

// The messages that the explorer sends.
type (
	// SyncMsg goes to the screen on show and the dialog on top whenever anything may have changed.
	// It is the moment to notice a new circuit, run or size, and to start background work.
	SyncMsg struct{}
	// LeaveMsg goes to a screen when another takes over: the moment to cancel that work.
	LeaveMsg struct{}
	// KeyMsg goes to the dialog on top, with the key's action in the Dialog scope if it has one.
	// The mouse wheel has an action and no key.
	KeyMsg struct {
		keys.Press
		Action string
	}
	// ClickMsg goes to the dialog on top, with the row of its body that the mouse hit.
	ClickMsg struct{ Row int }
)

// The messages that ask the explorer for something. Package timeline has those that change the run.
type (
	// Sequence is several messages, delivered in order. Nil ones are skipped.
	Sequence []tea.Msg
	// SayMsg shows a text in the status line until the next key.
	SayMsg struct{ Text string }
	// FailMsg is a SayMsg that shows an error.
	FailMsg struct{ Err error }
	// OpenMsg puts a dialog on top of any that are open.
	OpenMsg struct{ Dialog Dialog }
	// CloseMsg removes a dialog.
	CloseMsg struct{ Dialog Dialog }
	// ToggleMsg closes a dialog if it is on top, and otherwise opens it.
	ToggleMsg struct{ Dialog Dialog }
	// PassMsg hands on to the screen a key that a dialog has no use for.
	PassMsg struct{ keys.Press }
	// ShowMsg switches to the named screen.
	ShowMsg struct{ Screen string }
	// RestartMsg replaces the run. It asks first if that would discard anything costly, and does nothing
	// if the answer is no.
	RestartMsg struct {
		Setup timeline.Setup
		// Done makes the message that tells the outcome; after an error the run is as it was. By default it is Fail.
		Done func(error) tea.Msg
	}
)

// Say is a SayMsg with formatted text.
func Say(format string, args ...any) tea.Msg { return SayMsg{fmt.Sprintf(format, args...)} }

// Fail is the FailMsg of an error, or nil for nil.
func Fail(err error) tea.Msg {
	if err == nil {
		return nil
	}
	return FailMsg{err}
}

// Open is an OpenMsg.
func Open(dialog Dialog) tea.Msg { return OpenMsg{dialog} }

// Close removes a dialog, and then delivers any other messages.
func Close(dialog Dialog, then ...tea.Msg) tea.Msg {
	return append(Sequence{CloseMsg{dialog}}, then...)
}

// SayAllInView answers the key that turns pages where there is only one.
func SayAllInView(env *Env) tea.Msg {
	return Say("Every pane is in view. %s moves the focus, and %s zooms.",
		env.Keys.Key("next-pane"), env.Keys.Key("zoom"))
}
