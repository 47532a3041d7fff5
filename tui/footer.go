package tui

import (
	"regexp"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// footer shows as many of the keys in force as fit, and always those of help and quit.
// bubbles' short help has no hints for pairs of keys, and keeps nothing at its right end.
func (m *model) footer(dialogHints []string, width int) string {
	if dialogHints != nil {
		return ui.Join(width, "  ", dialogHints...)
	}
	hints := slices.Concat(m.zoomHints(), m.runHints(), m.footerHints(keys.Scope(m.tab.Name())),
		m.commonHints(), m.footerHints(keys.Global))
	always := m.env.Hint("help", "help") + "  " + m.env.Hint("quit", "quit")
	return ui.Spread(ui.Join(width-ui.Width(always)-2, "  ", hints...), always, width)
}

// hintTargets lets a click on a hint of the footer press its key. Of a hint's two keys the first takes only
// a click on itself.
func (d *drawing) hintTargets(footer string, row int) {
	x := 0
	for hint := range strings.SplitSeq(footer, "  ") {
		plain := ansi.Strip(hint)
		accented := func(text string) bool { return strings.Contains(hint, d.env.Accent(text)) } // as only keys are
		for _, label := range hintLabel.FindAllStringIndex(plain, -1) {
			text := plain[label[0]:label[1]]
			press, ok := keys.Labelled(strings.TrimRight(text, " –"))
			if !ok || !accented(text) && !accented(strings.TrimSpace(text)) {
				break
			}
			from := ui.Width(plain[:label[0]])
			area := ui.Rect{X: x + from, Y: row, Width: ui.Width(plain) - from, Height: 1}
			d.targets = append(d.targets, target{Rect: area, click: func(int, int) tea.Msg { return press }})
		}
		x += ui.Width(plain) + 2
	}
}

// hintLabel matches a word, or the first key of a range such as 1–7.
var hintLabel = regexp.MustCompile(`[^ –]+[ –]?`)

// hint is empty for an action that has been unbound, or whose key the screen has taken.
func (m *model) hint(action, word string) string {
	if !m.env.Keys.Bound(action) || m.env.Keys.Shadowed(action, keys.Scope(m.tab.Name())) {
		return ""
	}
	return m.env.Hint(action, word)
}

func (m *model) zoomHints() (hints []string) {
	if !m.tab.zoomed {
		return nil
	}
	// A screen may keep the arrows for itself.
	right := m.binding(keys.Named("right"))
	if right.Action == "cursor-right" || m.focused().Probe != nil {
		hints = append(hints, m.env.PairHint("cursor-left", "cursor-right", "read off"))
	}
	return append(hints, m.hint("unzoom", "back"))
}

func (m *model) runHints() []string {
	switch run := m.env.Run; {
	case run.Stopped() != search.Running:
		return []string{m.hint("more", "more rounds"), m.hint("restart", "restart")}
	case run.Running():
		return []string{m.hint("run", "pause")}
	}
	return []string{m.hint("run", "run")}
}

// commonHints are the keys that a newcomer needs on any screen, the most needed first.
func (m *model) commonHints() []string {
	env := m.env
	step, speed, zoom := env.PairHint("back", "step", "step"), env.PairHint("slower", "faster", "speed"), m.hint("zoom", "zoom")
	if env.Run.Stopped() != search.Running {
		step, speed = m.hint("back", "back"), ""
	}
	if m.tab.zoomed {
		zoom = ""
	}
	screens := m.env.Accent(env.Keys.Key(showAction(m.tabs[0]))+"–") +
		env.Hint(showAction(m.numbered()[len(m.numbered())-1]), "screen")
	into := m.hint("show-step", "step in")
	if m.tab != m.under {
		into = ""
	}
	return []string{step, m.hint("parameters", "params"), m.hint("next-pane", "pane"), zoom, m.hint("explain", "explain"),
		into, screens, m.hint("save", "save"), m.hint("open", "open"), speed}
}

// footerHints are those that a scope's own bindings ask for.
func (m *model) footerHints(scope keys.Scope) (hints []string) {
	for _, b := range m.env.Keys.In(scope) {
		// The way out of a zoom has its own hint.
		if b.Footer != "" && !(m.tab.zoomed && m.env.Keys.Key(b.Action) == m.env.Keys.Key("unzoom")) {
			hints = append(hints, m.hint(b.Action, b.Footer))
		}
	}
	return hints
}
