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
	Low    bool     // at the foot of the screen, which stays readable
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
	Rules    = "dialog-rules"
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
		keys.Bind(Find, "/", "", "find a parameter by its name or meaning", nil),
		keys.Bind(Reset, "d delete", "", "reset a parameter to its default", nil),
		keys.Bind(ResetAll, "D", "", "reset every parameter", nil),
		keys.Bind(All, "a", "", "list every parameter, or those that matter most", nil),
		keys.Bind(Scan, "s", "", "scan a parameter: draw a measure against its value", nil),
		keys.Bind(Rules, "E", "", "in the panel, go to the rules, whose equations you can rewrite", nil).Yielding(),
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
