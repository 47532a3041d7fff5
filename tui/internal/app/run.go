package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/loop"
	"github.com/qips-explorer/qips/tui/internal/quiet"
	"github.com/qips-explorer/qips/tui/internal/ui"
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
	options := []tea.ProgramOption{tea.WithAltScreen(), tea.WithoutSignalHandler(), tea.WithFPS(40)}
	if m.mouse {
		options = append(options, tea.WithMouseCellMotion())
	}
	g := &guard{Model: m}
	g.program = tea.NewProgram(g, options...)
	defer context.AfterFunc(ctx, g.program.Quit)()
	if _, err := g.program.Run(); err != nil {
		return err
	}
	if g.failure != nil {
		return fmt.Errorf("the explorer crashed, which is a bug; please report it with this text and the command %s\n\n%w",
			m.env.CommandLine(), g.failure)
	}
	m.printResult(os.Stdout)
	if m.interrupted {
		return context.Canceled
	}
	return ctx.Err()
}

// guard turns a panic into an orderly exit, so that its text is printed on the restored terminal.
type guard struct {
	*Model
	program *tea.Program
	failure error
}

func (g *guard) Init() tea.Cmd {
	// By now the terminal is raw, so the reply is not echoed.
	if term := os.Getenv("TERM"); term != "" && term != "linux" && term != "dumb" {
		fmt.Print(backgroundQuery)
	}
	return g.Model.Init()
}

func (g *guard) Update(msg tea.Msg) (model tea.Model, cmd tea.Cmd) {
	defer g.catch()
	if model = g; g.failure == nil {
		_, cmd = g.Model.Update(msg)
	}
	return model, cmd
}

func (g *guard) View() (frame string) {
	defer g.catch()
	if g.failure == nil {
		frame = g.Model.View()
	}
	return frame
}

func (g *guard) catch() {
	value := recover()
	if value == nil {
		return
	}
	g.failure = loop.Panic{Value: value, Stack: debug.Stack()}
	if err, ok := value.(error); ok && errors.As(err, new(loop.Panic)) {
		g.failure = err
	}
	go g.program.Quit() // it waits for the goroutine that this runs on
}

// printResult says what had been found at the moment on screen, and how to get it again.
func (m *Model) printResult(w io.Writer) {
	run := m.env.Run
	best := run.Branch().Tally().Totals(run.Cursor()).Best
	lines := []string{
		fmt.Sprintf("%s, %s, circuit %d/%d", run.Problem().Name, run.Params().Mode, run.Cursor(), run.Budget()),
		strings.TrimSpace(fmt.Sprintf("best       %.12g %s", best.Objective, ui.Standing(m.env, best))),
		"bits       " + best.Bits.String(),
	}
	if !run.Problem().Feasible(best.Bits) {
		lines[1] += ", infeasible"
	}
	plain := themes.Look{Glyphs: themes.ASCII}
	fmt.Fprintf(w, "%s\nreproduce  %s\n", plain.Render(ansi.Strip(strings.Join(lines, "\n"))), m.env.CommandLine())
}
