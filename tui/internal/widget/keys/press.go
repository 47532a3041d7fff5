package keys

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	tea "github.com/charmbracelet/bubbletea"
)

// A Press is one key, or one paste.
type Press struct{ tea.KeyMsg }

// Named is the press of a key with a name that [Message] knows.
func Named(name string) Press {
	msg, _ := Message(name)
	return Press{msg}
}

// String is the key's name in the table. A paste has none, so it never runs a command.
func (p Press) String() string {
	if p.Paste {
		return ""
	}
	return strings.Replace(p.KeyMsg.String(), " ", "space", 1)
}

// Types reports whether the press is text: a printing key, or a paste.
func (p Press) Types() bool { return p.Paste || Text(p.String()) != "" }

// Pressed is the press in a message, if there is one. windows says that it comes from a Windows console.
func Pressed(msg tea.KeyMsg, windows bool) (_ Press, ok bool) {
	if !windows || msg.Type != tea.KeyRunes || msg.Paste {
		return Press{msg}, true
	}
	// Windows reports AltGr as Alt, so there Alt counts only with the keys that AltGr never types.
	msg.Alt = msg.Alt && strings.ContainsRune(altKeys, unicode.ToLower(msg.Runes[0]))
	return Press{msg}, msg.Runes[0] != 0 // which it sends for a modifier on its own
}

const altKeys = "abcdefghijklmnopqrstuvwxyz0123456789"

// Pastable reports whether a press may be a character of a paste that the terminal has not marked.
func (p Press) Pastable() bool { return !p.Paste && p.character() != 0 }

func (p Press) character() rune {
	switch {
	case p.Alt:
		return 0
	case p.Type == tea.KeyRunes:
		return p.Runes[0]
	}
	return map[tea.KeyType]rune{tea.KeySpace: ' ', tea.KeyTab: '\t', tea.KeyEnter: '\n', tea.KeyCtrlJ: '\n'}[p.Type]
}

// Gather makes one paste of pastable presses that came faster than anyone types. Two may be fingers that
// rolled, and one key many times is a key held down.
func Gather(burst []Press) []Press {
	var units []uint16 // a console gives a character beyond U+FFFF in two halves
	for _, press := range burst {
		units = append(units, uint16(press.character()))
	}
	if len(units) < 3 || slices.Min(units) == slices.Max(units) {
		return burst
	}
	return []Press{{tea.KeyMsg{Type: tea.KeyRunes, Runes: utf16.Decode(units), Paste: true}}}
}

// Text is what a key types, or "" if it is not a printing key.
func Text(key string) string {
	if key == "space" {
		return " "
	}
	if r, size := utf8.DecodeRuneInString(key); size == len(key) && unicode.IsPrint(r) {
		return key
	}
	return ""
}

// Message is the message that the named key sends, if there is such a key.
func Message(key string) (tea.KeyMsg, bool) {
	name, alt := strings.CutPrefix(key, "alt+")
	if text := Text(name); text != "" {
		return tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Alt: alt}, name != " "
	}
	for kind := tea.KeyF20; kind <= tea.KeyBackspace; kind++ {
		if name != "" && kind != tea.KeyRunes && kind.String() == name {
			return tea.KeyMsg{Type: kind, Alt: alt}, true
		}
	}
	return tea.KeyMsg{}, false
}
