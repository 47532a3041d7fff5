package files

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"unicode"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// printable spells out the control characters of a text.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRuneToGraphic(r), "'"))
		}
	}
	return out.String()
}

func askPath() tea.Msg {
	return ui.Open(&ui.Prompt{Title: "Open", Help: "A problem file, a recording or a folder.", Complete: ui.Paths,
		Submit: func(text string) (tea.Msg, error) {
			path := typedPath(text)
			info, err := os.Stat(path)
			switch {
			case err != nil:
				return nil, err
			case info.IsDir():
				return browseMsg{path}, nil
			case !info.Mode().IsRegular():
				return nil, fmt.Errorf("%s is not an ordinary file", printable(path))
			}
			return openMsg{path}, nil
		}})
}

// loaded is a file that has been tried as a recording.
type loaded struct {
	path      string
	recording *recording.Recording
}

func (m *Model) open(path string) (tea.Msg, tea.Cmd) {
	return ui.Say("Reading %s…", printable(path)), job.Run(&m.reader, func(context.Context) (loaded, error) {
		r, err := readRecording(path)
		return loaded{path, r}, err
	})
}

// readRecording gives an abridged recording, whose states share their frontiers.
func readRecording(path string) (*recording.Recording, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stream, err := recording.Open(file, path)
	if err != nil {
		return nil, err
	}
	return stream.Recording()
}

// start replays the recording, or else takes the file for a problem.
func (l loaded) start(env *ui.Env, err error) tea.Msg {
	setup := env.Run.Again()
	switch {
	case errors.Is(err, recording.ErrNotRecording):
		setup = setup.WithFile(l.path)
	case err != nil:
		return explain(err)
	default:
		shown := setup
		setup = timeline.Replay(l.recording, l.path)
		setup.Display, setup.Keys = shown.Display, shown.Keys
	}
	return ui.RestartMsg{Setup: setup, Done: opened(setup)}
}

// An openedMsg is the outcome of the restart that opens a file.
type openedMsg struct {
	setup timeline.Setup
	err   error
}

func opened(setup timeline.Setup) func(error) tea.Msg {
	return func(err error) tea.Msg { return openedMsg{setup, err} }
}

// report says how it went, or asks how else to read the file.
func (o openedMsg) report(env *ui.Env) tea.Msg {
	doubt, doubtful := errors.AsType[*problemfile.AmbiguousError](o.err)
	switch {
	case doubtful:
		return chooseCandidate(env, o.setup, doubt)
	case o.err != nil && o.setup.Recording != nil:
		return explain(o.err)
	case o.err != nil:
		return ui.Open(&refusal{Text: explanation(o.err), setup: o.setup})
	}
	problem := env.Run.Problem()
	return ui.Say("Opened %s. %s", problem.Name, withoutFlags(strings.Join(problem.Notes, " ")))
}

// explain shows an error that may be too long for the status line.
func explain(err error) tea.Msg { return ui.Open(explanation(err)) }

func explanation(err error) *ui.Text {
	return &ui.Text{Title: "The file was not opened", Body: withoutFlags(err.Error())}
}
