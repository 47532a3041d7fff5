package ui

import (
	"strings"

	"github.com/charmbracelet/bubbles/viewport"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

// A Dialog is a model over the screen. It must be a pointer, and closes itself by asking with [Close].
// While on top it also gets each [KeyMsg] and [ClickMsg].
type Dialog interface {
	Model
	// View has at most env.DialogWidth × env.DialogHeight cells inside the border. It changes nothing.
	View(env *Env) DialogView
}

// A DialogView is what a dialog shows. Its box is as large as its body.
type DialogView struct {
	Title  string
	Body   string
	Note   string   // in the bottom border
	Hints  []string // the footer, made with Env.Hint
	Docked bool     // at the right edge, with the screen laid out beside it
}

// The actions of the Dialog scope.
const (
	Up       = "dialog-up"
	Down     = "dialog-down"
	PageUp   = "dialog-page-up"
	PageDown = "dialog-page-down"
	First    = "dialog-first"
	Last     = "dialog-last"
	Less     = "dialog-less"
	More     = "dialog-more"
	Accept   = "dialog-accept"
	Cancel   = "dialog-cancel"
	Find     = "dialog-find"
	Reset    = "dialog-reset"
	ResetAll = "dialog-reset-all"
	All      = "dialog-all"
	Scan     = "dialog-scan"
	Compare  = "dialog-compare"
)

// DialogKeys are the rows of the Dialog scope.
func DialogKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind(Up, "up", "", "the row above", nil),
		keys.Bind(Down, "down", "", "the row below", nil),
		keys.Bind(PageUp, "pgup shift+tab", "", "a page or a group back", nil),
		keys.Bind(PageDown, "pgdown tab", "", "a page or a group on", nil),
		keys.Bind(First, "home", "", "the first row", nil),
		keys.Bind(Last, "end", "", "the last row", nil),
		keys.Bind(Less, "left", "", "nudge a parameter down", nil),
		keys.Bind(More, "right", "", "nudge a parameter up", nil),
		keys.Bind(Accept, "enter", "", "choose, or edit a parameter's value", nil),
		keys.Bind(Find, "/", "", "find a parameter by name", nil),
		keys.Bind(Reset, "d delete", "", "reset a parameter to its default", nil),
		keys.Bind(ResetAll, "D", "", "reset every parameter", nil),
		keys.Bind(All, "a", "", "list every parameter, or those that matter most", nil),
		keys.Bind(Scan, "s", "", "scan a parameter: draw a measure against its value", nil),
		keys.Bind(Compare, "c", "", "from the panel or the verdict, go to Compare", nil),
		keys.Bind(Cancel, "esc", "", "close", nil),
	}
}

// Move is where a Dialog action takes a position among count rows, with page rows to a page.
func Move(at int, action string, count, page int) int {
	at += map[string]int{Up: -1, Down: 1, PageUp: -page, PageDown: page, First: -count, Last: count}[action]
	return max(min(at, count-1), 0)
}

// dialogWidth keeps a line of prose readable on a wide terminal.
const dialogWidth = 72

// A Text is a dialog that shows wrapped text, and scrolls if it must.
type Text struct {
	Title, Body string
	Wide        bool // for tables: as wide as the text needs, where the terminal allows
	// Compose, if set, makes the body afresh whenever the room may have changed.
	Compose func(*Env) string

	page viewport.Model
}

// Update scrolls; any other key closes the text.
func (t *Text) Update(env *Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case SyncMsg:
		if t.Compose != nil {
			t.Body = t.Compose(env)
		}
		width := env.DialogWidth
		if !t.Wide {
			width = min(width, dialogWidth)
		}
		wrapped := Wrap(t.Body, width)
		t.page.Width, t.page.Height = lipgloss.Width(wrapped), min(env.DialogHeight, lipgloss.Height(wrapped))
		t.page.SetContent(wrapped)
		t.page.SetYOffset(t.page.YOffset)
	case KeyMsg:
		switch msg.Action {
		case Up, Down, PageUp, PageDown, First, Last:
			t.page.SetYOffset(Move(t.page.YOffset, msg.Action, t.page.TotalLineCount(), t.page.Height))
		default:
			if !msg.Paste {
				return Close(t), nil
			}
		}
	}
	return nil, nil
}

// View implements Dialog.
func (t *Text) View(env *Env) DialogView {
	view := DialogView{Title: t.Title, Body: t.page.View(), Hints: []string{env.Hint(Cancel, "close")}}
	if top, rows := t.page.YOffset, t.page.TotalLineCount(); t.page.Height < rows {
		view.Note = env.Muted("lines " + Count(top+1) + "–" + Count(top+t.page.Height) + " of " + Count(rows))
		view.Hints = append(view.Hints, env.PairHint(Up, Down, "scroll"), env.Hint(PageDown, "next page"))
	}
	return view
}

// A Confirm is a dialog that asks a yes-or-no question.
type Confirm struct {
	Title, Question string
	Yes             tea.Msg
}

// Update takes y for yes, and n or the cancel key for no. Enter is no answer, since it is easily pressed twice.
// Of the other keys, only the one that quits works.
func (c *Confirm) Update(env *Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	press, ok := msg.(KeyMsg)
	switch {
	case !ok:
	case strings.EqualFold(press.String(), "y"):
		return Close(c, c.Yes), nil
	case strings.EqualFold(press.String(), "n"), press.Action == Cancel:
		return Close(c), nil
	case env.Keys.Lookup(press.Press, keys.Global).Action == "quit":
		return PassMsg{press.Press}, nil
	}
	return nil, nil
}

// View implements Dialog.
func (c *Confirm) View(env *Env) DialogView {
	hints := []string{env.Accent("y") + " yes", env.Accent("n") + " no"}
	body := Wrap(c.Question, min(env.DialogWidth, dialogWidth))
	return DialogView{Title: c.Title, Body: body, Note: strings.Join(hints, "  "), Hints: hints}
}

// A Prompt is a dialog that asks for a line of text.
type Prompt struct {
	Title string
	Help  string // shown under the line
	Text  string // that the line starts with
	Err   error  // shown until the line is edited
	// Submit turns the text into a message, and the prompt closes; or into an error, and it stays open.
	Submit func(text string) (tea.Msg, error)
	// Complete, if set, is what Tab completes the line with.
	Complete Completer

	input *Input
}

// Update implements Model.
func (p *Prompt) Update(_ *Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	if p.input == nil {
		p.input = new(NewInput(p.Text))
		p.input.CompleteWith(p.Complete)
	}
	press, ok := msg.(KeyMsg)
	switch {
	case !ok:
	case p.input.Update(press.Press):
		p.Err = nil
	case press.Action == Cancel:
		return Close(p), nil
	case press.Action == Accept:
		var answer tea.Msg
		if answer, p.Err = p.Submit(strings.TrimSpace(p.input.Text())); p.Err == nil {
			return Close(p, answer), nil
		}
	}
	return nil, nil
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
	return DialogView{Title: p.Title, Body: body, Hints: hints}
}
