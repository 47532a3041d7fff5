// Package uitest drives the whole explorer through keys, without a terminal.
package uitest

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
	_ "github.com/qips-explorer/qips/tui"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Options are those of a quick test: SK with n = 10, paused, flat out when it runs, and without verdicts.
func Options() launch.Options {
	settings := config.Defaults()
	settings.Source.N = 10
	return launch.Options{Setup: timeline.Setup{Settings: settings}, Paused: true, Speed: timeline.FlatOut,
		Look: themes.Look{Glyphs: themes.Braille}, Mouse: true, NoVerdicts: true}
}

// An Explorer is the model under test, and stands in for Bubble Tea. Its Env is the one that the screens see.
type Explorer struct {
	*ui.Env
	Model Model

	tb       testing.TB
	messages chan tea.Msg // a command's result, nil included
	closed   chan struct{}
	working  atomic.Int32 // commands whose result has not been taken
}

// Model is the explorer's root model.
type Model interface {
	tea.Model
	Env() *ui.Env
	Dialog() ui.Dialog
	Close() error
}

// ScreenNames lists the screens, in lower case.
func ScreenNames() (names []string) {
	model, _ := launch.NewModel(Options()) // whose commands are never run
	for _, b := range model.(Model).Env().Keys {
		if show, ok := b.Msg.(ui.ShowMsg); ok && b.Scope == keys.Global {
			names = append(names, strings.ToLower(show.Screen))
		}
	}
	return names
}

// Start opens the explorer at 120×36, lets it settle, and closes it when the test ends.
func Start(tb testing.TB, options launch.Options) *Explorer {
	tb.Helper()
	model, err := launch.NewModel(options)
	if err != nil {
		tb.Fatal(err)
	}
	e := &Explorer{Model: model.(Model), tb: tb, messages: make(chan tea.Msg), closed: make(chan struct{})}
	e.Env = e.Model.Env()
	tb.Cleanup(func() {
		if err := e.Close(); err != nil {
			tb.Error(err)
		}
	})
	e.start(model.Init())
	return e.Resize(120, 36).Settle()
}

// Close closes the model as quitting does, unless that has been done.
func (e *Explorer) Close() error {
	select {
	case <-e.closed:
		return nil
	default:
		close(e.closed)
		defer e.Run.Search().Close()
		return e.Model.Close()
	}
}

// Deliver hands the model a message, starts the commands that it returns, and waits for nothing.
func (e *Explorer) Deliver(msg tea.Msg) *Explorer {
	e.tb.Helper()
	switch msg := msg.(type) {
	case nil:
	case job.Panic:
		e.tb.Fatal(msg)
	default:
		_, cmd := e.Model.Update(msg)
		e.start(cmd)
	}
	return e
}

func (e *Explorer) start(cmd tea.Cmd) {
	if cmd == nil {
		return
	}
	e.working.Add(1)
	go func() {
		msg := cmd()
		if batch, ok := msg.(tea.BatchMsg); ok {
			for _, cmd := range batch {
				e.start(cmd)
			}
			msg = nil
		}
		select {
		case e.messages <- msg:
		case <-e.closed:
		}
	}()
}

// Idle reports whether no command is at work.
func (e *Explorer) Idle() bool { return e.working.Load() == 0 }

// Dialog is the dialog on top, or nil.
func (e *Explorer) Dialog() ui.Dialog { return e.Model.Dialog() }

// Paste sends text as the terminal does when it is pasted, and settles.
func (e *Explorer) Paste(text string) *Explorer {
	e.tb.Helper()
	return e.Deliver(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true}).Settle()
}

// Resize changes the size of the terminal.
func (e *Explorer) Resize(width, height int) *Explorer {
	e.Deliver(tea.WindowSizeMsg{Width: width, Height: height})
	return e
}

// Send presses the named keys, such as "n", "space" or "enter", and waits for nothing.
func (e *Explorer) Send(names ...string) *Explorer {
	e.tb.Helper()
	for _, name := range names {
		msg, ok := keys.Message(name)
		if !ok {
			e.tb.Fatalf("there is no key %q", name)
		}
		e.Deliver(msg)
	}
	return e
}

// Press presses the named keys, settling after each.
func (e *Explorer) Press(names ...string) *Explorer {
	e.tb.Helper()
	for _, name := range names {
		e.Send(name).Settle()
	}
	return e
}

// Type sends the keys of a text with no wait between them, and settles.
func (e *Explorer) Type(text string) *Explorer {
	e.tb.Helper()
	for _, r := range text {
		e.Deliver(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
	}
	return e.Settle()
}

// Set changes a setting through the parameter panel, and presses esc once.
func (e *Explorer) Set(key, value string) *Explorer {
	e.tb.Helper()
	return e.Send("p", "/").Type(key+" ").Send("enter", "enter").Type(value).Press("enter", "esc")
}

// Click presses and releases the left button on the first cell of a text on the screen.
func (e *Explorer) Click(text string) *Explorer {
	e.tb.Helper()
	for y, line := range strings.Split(e.Screen(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			for _, action := range []tea.MouseAction{tea.MouseActionPress, tea.MouseActionRelease} {
				e.Deliver(tea.MouseMsg{X: ansi.StringWidth(before), Y: y, Button: tea.MouseButtonLeft, Action: action})
			}
			return e.Settle()
		}
	}
	e.tb.Fatalf("there is no %q to click on:\n%s", text, e.Screen())
	return e
}

// Settle runs the explorer until no background work is left. A running search runs to its end.
func (e *Explorer) Settle() *Explorer {
	e.tb.Helper()
	return e.Until(e.Idle)
}

// Until runs the explorer until a condition holds, and fails the test if that takes a minute.
func (e *Explorer) Until(done func() bool) *Explorer {
	e.tb.Helper()
	for deadline := time.After(time.Minute); !done(); {
		select {
		case msg := <-e.messages:
			e.working.Add(-1)
			e.Deliver(msg)
		case <-deadline:
			e.tb.Fatalf("the explorer never got there:\n%s", e.Screen())
		}
	}
	return e
}

// Screen is the frame without its colours.
func (e *Explorer) Screen() string { return ansi.Strip(e.Model.View()) }

// Shows fails the test unless every text is on the screen.
func (e *Explorer) Shows(texts ...string) *Explorer {
	e.tb.Helper()
	return e.expect(true, "lacks", texts)
}

// Lacks fails the test if any of the texts is on the screen.
func (e *Explorer) Lacks(texts ...string) *Explorer {
	e.tb.Helper()
	return e.expect(false, "shows", texts)
}

func (e *Explorer) expect(present bool, complaint string, texts []string) *Explorer {
	e.tb.Helper()
	screen := e.Screen()
	for _, text := range texts {
		if strings.Contains(screen, text) != present {
			e.tb.Fatalf("the screen %s %q:\n%s", complaint, text, screen)
		}
	}
	return e
}

// Fits resizes the terminal, and fails the test unless the frame fills it exactly.
func (e *Explorer) Fits(width, height int) *Explorer {
	e.tb.Helper()
	screen := e.Resize(width, height).Screen()
	if width == 0 || height == 0 {
		if screen != "" {
			e.tb.Fatalf("at %d×%d the frame is %q", width, height, screen)
		}
		return e
	}
	lines := strings.Split(screen, "\n")
	for i, line := range lines {
		if len(lines) != height || ansi.StringWidth(line) != width {
			e.tb.Fatalf("at %d×%d there are %d lines, and line %d has %d cells:\n%s", width, height, len(lines), i, ansi.StringWidth(line), screen)
		}
	}
	return e
}
