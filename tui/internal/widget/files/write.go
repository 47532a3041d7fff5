package files

import (
	"errors"
	"io/fs"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A writer saves something in the background, so it uses only what it captured.
// It returns an error that matches [fs.ErrExist] rather than overwrite a file unasked.
type writer = func(path string, overwrite bool) error

// A writeMsg saves an offer.
type writeMsg struct {
	offer
	title, path string
	overwrite   bool
}

// askWhere prompts for the path.
func (w writeMsg) askWhere(text string, err error) tea.Msg {
	return ui.Open(&ui.Prompt{
		Title: w.title, Help: "A path, from the folder that qips was started in.", Text: text, Err: err,
		Complete: ui.Paths,
		Submit: func(text string) (tea.Msg, error) {
			if text == "" {
				return nil, errors.New("type a file name")
			}
			return writeMsg{offer: w.offer, title: w.title, path: typedPath(text)}, nil
		},
	})
}

// written is the outcome of a writeMsg.
type written struct {
	writeMsg
	saved tea.Msg
	err   error
}

// work captures what is to be saved, as it stands now.
func (w writeMsg) work() func() written {
	save, saved := w.capture()
	return func() written { return written{w, saved, save(w.path, w.overwrite)} }
}

// report asks before a file is replaced, and for another path if this one failed.
func (w written) report() tea.Msg {
	var question tea.Msg
	switch {
	case w.err == nil:
		return ui.Sequence{w.saved, ui.Say("Saved %s", w.path)}
	case errors.Is(w.err, fs.ErrExist) && !w.overwrite:
		w.overwrite = true
		text := w.path + " already exists. Overwrite it?"
		question = ui.Open(&ui.Confirm{Title: w.title, Question: text, Yes: w.writeMsg})
	default:
		question = w.askWhere(w.path, w.err)
	}
	return ui.Sequence{ui.Say(""), question}
}
