package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

// A Model is a part of the explorer with state of its own, which changes only in Update.
type Model interface {
	// Update takes every message but keys and the mouse, and ignores those of types that it does not know.
	// ask is a message for the rest of the explorer, or nil. It is delivered before the next key is read,
	// which a command would not promise. cmd is background work, or nil.
	Update(env *Env, msg tea.Msg) (ask tea.Msg, cmd tea.Cmd)
}

// A Screen is one tab of the explorer.
type Screen interface {
	Model
	Name() string
	// Keys are those that work while the screen shows.
	Keys() []keys.Binding
	// View arranges the panes for env.Width × env.Height. It changes nothing and starts nothing.
	View(env *Env) View
}

// A View is what a screen shows.
type View struct {
	Layout Layout
	// Status is the line under the panes. Without it, the line says what the last circuit did.
	Status func(env *Env, width int) string
	// BareBorders keeps the time bar out of the bottom border, where a narrow terminal otherwise has it.
	BareBorders bool
	// Narrows says that the layout can share the least terminal with a docked dialog, down to 40 columns.
	Narrows bool
	// Verdict shows the verdict on the user's settings under the panes, in up to four of their 20 least rows.
	Verdict bool
}

// Env is what a model may read of the explorer. Only the root model changes it.
type Env struct {
	// Styles are those of the theme in force. Text that is kept between frames must be kept with them.
	*themes.Styles
	Run  *timeline.Timeline
	Keys keys.Table
	// Store has the user's findings, and the runs that need no repeating.
	Store *finding.Store
	// Pinned are the settings that the user has made the baseline, or nil for the paper's.
	Pinned *search.Params
	// Blame is the last that the user has had found.
	Blame Blame
	// Width and Height are the area of the screen's layout, at least 80×20 unless it Narrows. On a smaller
	// terminal they are 120×32, and the explorer shows the panes of that layout one at a time.
	Width, Height int
	// DialogWidth and DialogHeight are the most that a dialog has inside its border; both are at least 1.
	DialogWidth, DialogHeight int
	// Frame is the room that a pane has on screen, or the zero Frame if it is not there.
	// It lays the screen out, so it is for Update and not for View.
	Frame func(*Pane) Frame
}

// A Blame is which changes from the paper's settings paired runs have found responsible, if any.
// As a message it becomes the Env's.
type Blame struct {
	Problem  *ising.Problem
	Settings search.Params
	Culprits []search.Change
}

// Roomy reports whether there is room for all of a screen's panes. Otherwise they show a page at a time.
func (e *Env) Roomy() bool { return e.Width >= 110 && e.Height >= 28 }

// Hint is an action's key and a word for it, as in the footer.
func (e *Env) Hint(action, word string) string {
	return e.Accent(e.Keys.Key(action)) + " " + e.Muted(word)
}

// PairHint is a Hint for two opposite actions.
func (e *Env) PairHint(first, second, word string) string {
	return e.Accent(e.Keys.Key(first)+" ") + e.Hint(second, word)
}

// CommandLine is the command that reproduces the branch on screen.
func (e *Env) CommandLine() string { return e.Run.CommandLine(e.Run.Branch()) }
