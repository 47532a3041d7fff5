// Package files is the explorer's dealings with the disk: opening problems and
// recordings, saving and exporting.
package files

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type (
	browseMsg      struct{ folder string }
	openMsg        struct{ path string }
	saveMsg        struct{}
	exportMsg      struct{}
	commandLineMsg struct{}
)

// Keys are those that open, save and export.
func Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("open", "o", "", "open a problem file or a recording", browseMsg{"."}),
		keys.Bind("save", "w", "", "save the run, settings, table, solutions or race", saveMsg{}),
		keys.Bind("export", "x", "", "export this circuit, as JSON or OpenQASM", exportMsg{}),
		keys.Bind("command-line", "c", "", "the command that reproduces this run", commandLineMsg{}),
	}
}

// A Model answers those keys. The zero Model is ready to use.
type Model struct {
	reader  job.Job
	browser browser
	writes  job.Queue[written]
	results []Result
}

// Update implements ui.Model.
func (m *Model) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case browseMsg:
		return m.browser.open(env, msg.folder)
	case job.Result[[]entry]:
		return m.browser.fill(msg), nil
	case openMsg:
		return m.open(msg.path)
	case job.Result[loaded]:
		if msg.Ends(&m.reader) {
			return ui.Sequence{ui.Say(""), msg.Value.start(env, msg.Err)}, nil
		}
	case openedMsg:
		return ui.Sequence{ui.Say(""), msg.report(env)}, nil
	case saveMsg:
		return chooseWhatToSave(env, m.results), nil
	case ResultsMsg:
		m.results = msg
	case exportMsg:
		return chooseExport(env), nil
	case writeMsg:
		return ui.Say("Saving %s…", msg.path), m.writes.Add(msg.work())
	case job.Done[written]:
		if msg.Ends(&m.writes) {
			return msg.Value.report(), nil
		}
	case commandLineMsg:
		return showCommandLine(env), nil
	}
	return nil, nil
}

// Close finishes the saves that are under way, and returns the errors that the user has not seen.
func (m *Model) Close() (err error) {
	m.reader.Cancel()
	m.browser.job.Cancel()
	for _, w := range m.writes.Finish() {
		if w.err != nil {
			err = errors.Join(err, fmt.Errorf("not saved: %w", w.err))
		}
	}
	return err
}

func showCommandLine(env *ui.Env) tea.Msg {
	body := "This repeats the run on screen, with every change:\n\n" + env.CommandLine()
	if settings := env.Run.UnusedSettings(); settings != "" {
		body += "\n\nSome of your settings have not acted on that run. This starts with them:\n\n" + settings
	}
	body += "\n\nIt is printed again when you quit. To copy it now, turn the mouse off with " + env.Keys.Key("mouse") + "."
	return ui.Open(&ui.Text{Title: "Command line", Wide: true, Body: body})
}

// typedPath expands a leading ~, as a shell would have.
func typedPath(text string) string {
	text = strings.TrimSpace(text)
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return filepath.Join(home, text[1:])
	}
	return text
}

var notInFileNames = regexp.MustCompile(`[^\pL\pN]+`)

// stem suggests how the names of a run's files begin, such as "sk-n-20".
func stem(env *ui.Env) string {
	return strings.Trim(strings.ToLower(notInFileNames.ReplaceAllString(env.Run.Problem().Name, "-")), "-")
}
