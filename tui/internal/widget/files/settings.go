package files

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// SaveSettings asks where to save some settings, and suggests the problem's name with an ending.
func SaveSettings(env *ui.Env, what, ending string, settings config.Settings) tea.Msg {
	w := writeMsg{offer: offer{capture: func() (writer, tea.Msg) { return settings.Save, nil }}, title: "Save " + what}
	return w.askWhere(timeline.UnusedPath(stem(env)+ending+".toml"), nil)
}
