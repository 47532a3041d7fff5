// Package keys is the one table of the explorer's keys. The footer, the help, rebinding and
// docs/keys.md are all read from it.
package keys

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
)

// A Scope says where a key works: one of these, or the name of a screen.
type Scope string

// The scopes that are not screens. Zoom and Dialog are modal: their keys come before any other.
const (
	Global Scope = "Everywhere"
	Zoom   Scope = "Zoomed pane"
	Dialog Scope = "Dialogs"
)

func (s Scope) modal() bool { return s == Zoom || s == Dialog }

// A Binding is one row of the table. Its help is a phrase for the list of keys and the docs.
type Binding struct {
	key.Binding         // with keys as Bubble Tea names them, but "space" for the space bar
	Action      string  // its name in the config's [keys] table; unique
	Scope       Scope   // filled in by the explorer
	Footer      string  // a word for the footer; empty to stay out of it
	Msg         tea.Msg // what pressing it sends
	yields      bool
	shadows     bool
}

// Yielding gives up the binding's keys to any action that the user has put on them. A binding that
// is newer than people's settings files needs this, or it would clash with them.
func (b Binding) Yielding() Binding { b.yields = true; return b }

// Shadowing lets a screen's binding have a key that means something else everywhere else.
func (b Binding) Shadowing() Binding { b.shadows = true; return b }

// Bind makes a binding. keyNames are separated by spaces; footer is empty to stay out of the footer.
func Bind(action, keyNames, footer, help string, msg tea.Msg) Binding {
	return Binding{Binding: newBinding(strings.Fields(keyNames), help), Action: action, Footer: footer, Msg: msg}
}

func newBinding(names []string, help string) key.Binding {
	return key.NewBinding(key.WithKeys(names...), key.WithHelp(Label(strings.Join(names, " ")), help))
}

// Label is a key as the screen shows it.
func Label(key string) string {
	return arrows.Replace(key)
}

var arrows = strings.NewReplacer("pgup", "pgup", "pgdown", "pgdn", "left", "←", "right", "→", "up", "↑", "down", "↓")

// Labelled is the press of the key that has a label, if there is one.
func Labelled(label string) (Press, bool) {
	msg, ok := Message(arrowNames.Replace(label))
	return Press{msg}, ok
}

var arrowNames = strings.NewReplacer("pgdn", "pgdown", "←", "left", "→", "right", "↑", "up", "↓", "down")

// A Table is every binding, in the order of the help.
type Table []Binding

// Lookup finds the binding of a key in the first of the scopes that has one, or returns the zero Binding.
func (t Table) Lookup(press Press, scopes ...Scope) Binding {
	for _, scope := range scopes {
		for _, b := range t {
			if b.Scope == scope && key.Matches(press, b.Binding) {
				return b
			}
		}
	}
	return Binding{}
}

// Key is the label of an action's first key, for hints that must stay true after rebinding.
func (t Table) Key(action string) string {
	if !t.Bound(action) {
		return "(unbound)"
	}
	return Label(t[t.index(action)].Keys()[0])
}

// Bound reports whether an action has a key.
func (t Table) Bound(action string) bool {
	i := t.index(action)
	return i >= 0 && len(t[i].Keys()) > 0
}

// Shadowed reports whether a screen has taken the first key of an action that is not its own.
func (t Table) Shadowed(action string, screen Scope) bool {
	return slices.ContainsFunc(t, func(b Binding) bool {
		return b.shadows && b.Scope == screen && b.Action != action && t.Key(b.Action) == t.Key(action)
	})
}

func (t Table) index(action string) int {
	return slices.IndexFunc(t, func(b Binding) bool { return b.Action == action })
}

// Scopes lists the table's scopes in order of appearance.
func (t Table) Scopes() []Scope {
	var scopes []Scope
	for _, b := range t {
		if !slices.Contains(scopes, b.Scope) {
			scopes = append(scopes, b.Scope)
		}
	}
	return scopes
}

// In returns the bindings of one scope.
func (t Table) In(scope Scope) Table {
	return slices.DeleteFunc(slices.Clone(t), func(b Binding) bool { return b.Scope != scope })
}

// Rebind returns the table with new keys for the given actions, and checks the whole of it.
func (t Table) Rebind(changes map[string][]string) (Table, error) {
	t = slices.Clone(t)
	for i, b := range t {
		if !b.yields {
			continue
		}
		var taken []string
		for _, other := range t {
			if b.Scope.modal() || overlap(b.Scope, other.Scope) {
				taken = append(taken, changes[other.Action]...)
			}
		}
		free := slices.DeleteFunc(slices.Clone(b.Keys()), func(key string) bool { return slices.Contains(taken, key) })
		t[i].Binding = newBinding(free, b.Help().Desc)
	}
	for _, action := range slices.Sorted(maps.Keys(changes)) {
		i := t.index(action)
		if i < 0 {
			return nil, fmt.Errorf("[keys] has no action %q; choose one of %s", action, strings.Join(t.actions(), ", "))
		}
		t[i].Binding = newBinding(changes[action], t[i].Help().Desc)
	}
	return t, t.check()
}

func (t Table) actions() []string {
	actions := make([]string, len(t))
	for i, b := range t {
		actions[i] = b.Action
	}
	return actions
}

func (t Table) check() error {
	for i, b := range t {
		if t.index(b.Action) != i {
			return fmt.Errorf("two actions are called %q", b.Action)
		}
		for _, key := range b.Keys() {
			if _, ok := Message(key); !ok || key == "ctrl+c" || key == "ctrl+z" {
				return fmt.Errorf("%q cannot be the key of %q; use a character or a name such as space, enter, f5 or ctrl+r", key, b.Action)
			}
			for _, other := range t[:i] {
				shadowed := b.shadows && other.Scope == Global
				if overlap(b.Scope, other.Scope) && !shadowed && slices.Contains(other.Keys(), key) {
					return fmt.Errorf("the key %q is bound to both %q and %q; give one of them another under [keys]", key, other.Action, b.Action)
				}
			}
		}
	}
	return nil
}

func overlap(a, b Scope) bool {
	return a == b || a == Global && !b.modal() || b == Global && !a.modal()
}
