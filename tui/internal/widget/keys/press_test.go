package keys_test

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

func TestPressed(t *testing.T) {
	alt := func(r rune) tea.KeyMsg { return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}, Alt: true} }
	for _, c := range []struct {
		windows bool
		msg     tea.KeyMsg
		want    string
	}{
		{false, tea.KeyMsg{Type: tea.KeySpace, Runes: []rune(" ")}, "space"},
		{false, alt(']'), "alt+]"},
		{false, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("q"), Paste: true}, ""},
		{true, alt('b'), "alt+b"},
	} {
		if got, ok := keys.Pressed(c.msg, c.windows); !ok || got.String() != c.want {
			t.Errorf("%q gave %q, want %q", c.msg, got, c.want)
		}
	}
	if got, ok := keys.Pressed(alt(0), true); ok {
		t.Errorf("a modifier on its own became %q", got)
	}
	for _, r := range `\[]{}|@~€` {
		if got, _ := keys.Pressed(alt(r), true); got.String() != string(r) || !got.Types() {
			t.Errorf("AltGr's %c became %q", r, got)
		}
	}
}
