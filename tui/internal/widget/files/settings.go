package files

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// SaveSettings asks where to save some settings, and suggests the problem's name with an ending.
func SaveSettings(env *ui.Env, what, ending string, settings config.Settings) tea.Msg {
	return SaveAs("Save "+what, stem(env)+ending+".toml", settings.Save)
}

// SaveAs asks for a path, suggesting one like a given name, and saves there in the background.
func SaveAs(title, name string, save func(path string, overwrite bool) error) tea.Msg {
	w := writeMsg{offer: offer{capture: func() (writer, tea.Msg) { return save, nil }}, title: title}
	return w.askWhere(timeline.UnusedPath(name), nil)
}
