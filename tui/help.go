package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// help lists the keys in force on this screen, each scope in as many columns as fit.
func (m *model) help(env *ui.Env) string {
	list := help.Model{FullSeparator: "    "}
	list.Styles.FullKey = env.Style(themes.Accent).PaddingRight(1)
	var sections []string
	for _, scope := range []keys.Scope{keys.Scope(m.tab.Name()), keys.Global, keys.Zoom, keys.Dialog} {
		var bindings []key.Binding
		for _, b := range env.Keys.In(scope) {
			bindings = append(bindings, b.Binding)
		}
		for columns := 3; columns > 0 && bindings != nil; columns-- {
			table := list.FullHelpView(slices.Collect(slices.Chunk(bindings, (len(bindings)-1)/columns+1)))
			if lipgloss.Width(table) <= env.DialogWidth || columns == 1 {
				sections = append(sections, env.Heading(string(scope))+"\n"+table)
				break
			}
		}
	}
	return strings.Join(sections, "\n\n")
}
