package tui

import (
	"regexp"
	"slices"
	"strconv"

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

// backgroundQuery asks the terminal for its background colour. Nothing waits for the reply, which arrives
// among the keys as ESC ] 11;rgb:R/G/B and a terminator, or never.
const backgroundQuery = "\x1b]11;?\x07"

// backgroundReply is the part of that reply which has come.
type backgroundReply struct {
	open bool
	text string
}

var (
	replyStart = regexp.MustCompile(`^(11?|11;[rgba]*(:[0-9a-fA-F/]*)?)$`)
	replyWhole = regexp.MustCompile(`^11;rgba?:(\w\w)\w*/(\w\w)\w*/(\w\w)`)
)

// readBackground reports whether a key was part of the terminal's reply.
func (m *model) readBackground(key string) bool {
	reply := &m.background
	switch {
	case key == "alt+]":
		*reply = backgroundReply{open: true}
	case !reply.open:
		return false
	case replyStart.MatchString(reply.text + key):
		reply.text += key
	default:
		reply.open = false
		m.setBackground(reply.text)
		return key == "ctrl+g" || key == `alt+\`
	}
	return true
}

func (m *model) setBackground(reply string) {
	channels := replyWhole.FindStringSubmatch(reply)
	if channels == nil {
		return
	}
	brightness := 0.0
	for i, weight := range []float64{0.299, 0.587, 0.114} {
		level, _ := strconv.ParseUint(channels[i+1], 16, 8)
		brightness += weight * float64(level)
	}
	m.look.LightTerminal = brightness > 127
	if m.autoTheme {
		m.look.Theme = m.palette[m.themeIndex(launch.ThemeFor(m.look.LightTerminal))]
	}
	m.env.Styles = m.look.Styles()
}
