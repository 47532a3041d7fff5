package tui

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A programKey is a key that acts on the explorer as a whole.
type programKey int

const (
	nextTheme programKey = iota
	nextGlyphs
	toggleMouse
	showHelp
	quit
)

func programKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("theme", "T", "", "the next theme", nextTheme),
		keys.Bind("glyphs", "G", "", "braille, block or ASCII glyphs", nextGlyphs),
		keys.Bind("mouse", "M", "", "mouse off, to copy text, or on", toggleMouse),
		keys.Bind("help", "?", "", "the main keys, and then all", showHelp),
		keys.Bind("quit", "q", "", "quit and print the result", quit),
	}
}

func (m *model) programKey(key programKey) {
	switch key {
	case nextTheme:
		next := (m.themeIndex(m.look.Theme.Name()) + 1) % len(m.palette)
		m.look.Theme, m.autoTheme = m.palette[next], false
		m.env.Styles = m.look.Styles()
		m.message = "Theme: " + m.look.Theme.Name()
	case nextGlyphs:
		next := (slices.Index(launch.GlyphSets, m.look.Glyphs) + 1) % len(launch.GlyphSets)
		m.look.Glyphs = launch.GlyphSets[next]
		m.env.Styles = m.look.Styles()
		m.message = "Glyphs: " + string(m.look.Glyphs)
	case toggleMouse:
		m.setMouse(!m.mouse)
		m.message = "The mouse is off, so the terminal can select text."
		if m.mouse {
			m.message = "The mouse is on."
		}
	case showHelp:
		m.deliver(ui.Open(m.newHelp()))
	case quit:
		m.do(tea.Quit)
	}
}

// palette is the built-in themes, and the given one if it is the user's own.
func palette(first themes.Theme) []themes.Theme {
	var all []themes.Theme
	for _, name := range themes.Names() {
		theme, _ := themes.Load(name) // a built-in theme always loads
		all = append(all, theme)
	}
	if !slices.Contains(themes.Names(), first.Name()) {
		all = append(all, first)
	}
	return all
}

func (m *model) themeIndex(name string) int {
	return slices.IndexFunc(m.palette, func(t themes.Theme) bool { return t.Name() == name })
}

func (m *model) setBackground(light bool) {
	m.look.LightTerminal, m.look.UnknownTerminal = light, false
	if m.autoTheme {
		m.look.Theme = m.palette[m.themeIndex(launch.ThemeFor(light))]
	}
	m.env.Styles = m.look.Styles()
}
