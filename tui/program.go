package tui

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"golang.org/x/term"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/input"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/quiet"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Bubble Tea has initialised by now.
func init() { quiet.Restore() }

const (
	// framePeriod leaves most of a core to the search. A key gets its frame at once.
	framePeriod = time.Second / 20
	// rendererRate is how many times a second Bubble Tea looks for a new frame, even while paused.
	rendererRate = 30
	// spareThreads are one for the keys and one for the ranks.
	spareThreads = 2
)

// open is launch.Explorer.Open.
func open(options launch.Options) (launch.Show, error) {
	options.FramePeriod, options.Windows = framePeriod, runtime.GOOS == "windows"
	m, err := newModel(options)
	if err != nil {
		return nil, err
	}
	return m.runOnTerminal, nil
}

// runOnTerminal shows the model until the user quits or ctx ends, prints the result and cancels all work.
// Ctrl-C and the end of ctx give context.Canceled.
func (m *model) runOnTerminal(ctx context.Context, out io.Writer) (unsaved []*search.Record, _ error) {
	// With every thread in a circuit, a key would wait out Go's time slice at each goroutine on its way.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + spareThreads))

	err := m.runProgram(ctx)
	switch {
	case m.crash != nil || errors.Is(err, tea.ErrProgramPanic):
		err = fmt.Errorf("the explorer crashed, which is a bug; "+
			"please report it with this text and the command %s\n\n%w", m.env.CommandLine(), cmp.Or(m.crash, err))
	case err != nil && ctx.Err() == nil: // after a hang-up the terminal is gone
		err = fmt.Errorf("cannot use this terminal (%w); use 'qips run' for a search without one", err)
	default:
		m.printResult(out)
		err = ctx.Err()
		if m.interrupted {
			err = context.Canceled
		}
	}
	err = errors.Join(err, m.Close())
	return m.printFiles(out), err
}

// runProgram takes the terminal, and gives it back as it was.
func (m *model) runProgram(ctx context.Context) error {
	var program *tea.Program
	wholeKeys, release, err := input.Open(func(msg tea.Msg) { program.Send(msg) })
	if err != nil {
		return err
	}
	defer release()
	var suspending atomic.Bool
	options := []tea.ProgramOption{
		wholeKeys, tea.WithAltScreen(), tea.WithFPS(rendererRate), tea.WithoutSignalHandler(),
		tea.WithFilter(func(_ tea.Model, msg tea.Msg) tea.Msg { return fitTerminal(msg, &suspending) }),
	}
	if m.mouse {
		options = append(options, tea.WithMouseCellMotion())
	}
	m.do(askBackground)
	program = tea.NewProgram(m, options...)
	defer context.AfterFunc(ctx, program.Quit)()
	defer watchStops(program, &suspending)()
	m.notes.Show.Store(new(func(note string) { go program.Send(ui.Say("%s", note)) }))
	_, err = program.Run()
	m.notes.Show.Store(nil)
	fmt.Print(ansi.SetModeAutoWrap)
	return err
}

// fitTerminal sees each message before Bubble Tea acts on it. It corrects the size, and keeps lines from
// wrapping, so that a character which the terminal thinks wider than we do spoils only its own line.
func fitTerminal(msg tea.Msg, suspending *atomic.Bool) tea.Msg {
	switch msg.(type) {
	case tea.SuspendMsg:
		if !canSuspend() {
			return nil
		}
		suspending.Store(true)
		fmt.Print(ansi.SetModeAutoWrap)
	case tea.ResumeMsg:
		fmt.Print(ansi.ResetModeAutoWrap)
	case tea.WindowSizeMsg:
		fmt.Print(ansi.ResetModeAutoWrap)
		// Windows sends the size of the scroll-back buffer, and a serial line none.
		width, height, err := term.GetSize(int(os.Stdout.Fd()))
		if err != nil || width == 0 || height == 0 {
			width, height = leastWidth, leastHeight
		}
		return tea.WindowSizeMsg{Width: width, Height: height}
	}
	return msg
}

// askBackground is a command, so that the terminal is raw by then and the reply is not echoed.
// On Windows the reply could not be told from a character typed with AltGr.
func askBackground() tea.Msg {
	if term := os.Getenv("TERM"); term != "" && term != "linux" && runtime.GOOS != "windows" {
		fmt.Print(input.BackgroundQuery)
	}
	return nil
}
