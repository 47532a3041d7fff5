package app

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/console"
	"github.com/qips-explorer/qips/tui/internal/loop"
	"github.com/qips-explorer/qips/tui/internal/quiet"
)

// Bubble Tea has initialised by now.
func init() { quiet.Restore() }

// spareThreads are one for the keys and one for the ranks.
const spareThreads = 2

// Run shows the model on the process's terminal until the user quits or ctx ends, puts the terminal back
// as it was, prints the result and cancels all work. Ctrl-C and the end of ctx give context.Canceled.
func (m *Model) Run(ctx context.Context) error {
	defer m.env.Loop.Close() // the process is about to end, so there is no need to wait for the simulator
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGHUP)
	defer stop()
	// With every thread in a circuit, a key would wait out Go's time slice at each goroutine on its way.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(runtime.GOMAXPROCS(0) + spareThreads))
	terminal, err := console.Open()
	if err != nil {
		return err
	}
	if err = (&host{model: m, console: terminal}).run(ctx); err == nil {
		m.printResult(os.Stdout)
		if err = ctx.Err(); m.interrupted {
			err = context.Canceled
		}
	}
	return errors.Join(err, m.rescue(os.Stdout))
}

// A host joins the model to Bubble Tea, which reads the keys, and to the console, which paints.
// It turns a panic into an orderly exit, so that its text is printed on the restored terminal.
type host struct {
	model   *Model
	console *console.Console
	program *tea.Program
	failure error
}

func (h *host) run(ctx context.Context) error {
	options := []tea.ProgramOption{tea.WithoutRenderer(), tea.WithoutSignalHandler(),
		tea.WithInput(h.console.Keyboard), tea.WithFilter(h.beforeSuspending)}
	if h.model.mouse {
		options = append(options, tea.WithMouseCellMotion()) // Windows reads the mouse only if told
	}
	h.program = tea.NewProgram(h, options...)
	defer context.AfterFunc(ctx, h.program.Quit)()
	console.OnResize(ctx, func() { h.program.Send(h.size()) })
	if err := h.console.Enter(); err != nil {
		return err
	}
	_, err := h.program.Run()
	return errors.Join(h.failure, err, h.console.Leave())
}

func (h *host) size() (size tea.WindowSizeMsg) {
	size.Width, size.Height = h.console.Size()
	return size
}

// beforeSuspending sees each message before Bubble Tea acts on it.
func (h *host) beforeSuspending(_ tea.Model, msg tea.Msg) tea.Msg {
	if _, ok := msg.(tea.SuspendMsg); ok {
		h.fail(h.console.Leave())
	}
	return msg
}

func (h *host) Init() tea.Cmd {
	// By now the terminal is raw, so the reply is not echoed.
	if term := os.Getenv("TERM"); term != "" && term != "linux" && term != "dumb" {
		fmt.Print(backgroundQuery)
	}
	_, sized := h.Update(h.size())
	return tea.Batch(sized, h.model.Init())
}

func (h *host) Update(msg tea.Msg) (self tea.Model, cmd tea.Cmd) {
	defer h.catch()
	if self = h; h.failure != nil {
		return self, nil
	}
	switch msg.(type) {
	case tea.SuspendMsg: // it arrives once the process has been continued
		h.fail(h.console.Enter())
		msg = h.size()
	case tea.WindowSizeMsg:
		h.console.Forget()
		msg = h.size() // Windows gives the size of the scroll-back buffer
	}
	_, cmd = h.model.Update(msg)
	return self, cmd
}

func (h *host) View() string {
	defer h.catch()
	if h.failure == nil {
		h.console.Paint(h.model.View(), h.model.mouse)
	}
	return ""
}

func (h *host) catch() {
	value := recover()
	if value == nil {
		return
	}
	crash, ok := value.(loop.Panic)
	if !ok {
		crash = loop.Panic{Value: value, Stack: debug.Stack()}
	}
	h.fail(fmt.Errorf("the explorer crashed, which is a bug; please report it with this text and the command %s\n\n%w",
		h.model.env.CommandLine(), crash))
}

// fail ends the program with an error. It does nothing with nil.
func (h *host) fail(err error) {
	if err != nil {
		h.failure = err
		go h.program.Quit() // it waits for the goroutine that this runs on
	}
}
