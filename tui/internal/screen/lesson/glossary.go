package lesson

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// GlossaryKey opens the glossary, on any screen.
func GlossaryKey() keys.Binding {
	return keys.Bind("glossary", "g", "", "the glossary of terms and symbols", glossaryMsg{})
}

func openGlossary(env *ui.Env) tea.Msg {
	terms := course.Read().Terms
	items := make([]ui.Item, len(terms))
	for i, term := range terms {
		items[i] = ui.Item{Label: term.Name, Aside: term.Symbol, Detail: term.Meaning}
	}
	return ui.Open(&ui.Picker{Title: "Glossary", Items: items, Deep: true, Pick: func(i int) tea.Msg {
		return ui.Open(&ui.Text{Title: terms[i].Name, Body: terms[i].Meaning + "  " +
			env.Muted(terms[i].Symbol)})
	}})
}
