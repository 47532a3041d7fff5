package tui_test

import (
	"fmt"
	"io"
	"runtime"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// asLaunched are the options of qips with no arguments, in colour.
func asLaunched() launch.Options {
	options := uitest.Options()
	options.Setup.Settings = config.Defaults()
	options.Look.Theme, _ = themes.Load("dark")
	return options
}

var benchSize = tea.WindowSizeMsg{Width: 160, Height: 48}

func BenchmarkFirstFrame(b *testing.B) {
	for b.Loop() {
		model, err := launch.NewModel(asLaunched())
		if err != nil {
			b.Fatal(err)
		}
		model.Update(benchSize)
		model.View()
		_ = model.(uitest.Model).Close()
	}
}

// BenchmarkFrame draws every pane afresh at 160×48, on each screen, with and without a step back first.
func BenchmarkFrame(b *testing.B) {
	for _, circuits := range []int{400, 100_000} {
		b.Run(fmt.Sprint(circuits), func(b *testing.B) {
			options := asLaunched()
			options.Setup.Source.N, options.Setup.Params.Rounds = 12, circuits/options.Setup.Params.SeedsPerRound
			e := uitest.Start(b, options)
			before := heap()
			e.Press("space").Resize(benchSize.Width, benchSize.Height)
			perCircuit := (heap() - before) / float64(circuits)
			for _, screen := range uitest.ScreenNames() {
				e.Press(e.Keys.Key("show-" + screen)).Model.View() // the first frame catches up with the whole run
				b.Run(screen+"/frame", func(b *testing.B) {
					for b.Loop() {
						e.Deliver(benchSize)
						e.Model.View()
					}
					b.ReportMetric(perCircuit, "B/circuit")
				})
				b.Run(screen+"/back", func(b *testing.B) {
					for b.Loop() {
						if e.Run.Cursor() < circuits-200 {
							e.Send("end")
						}
						e.Send("b").Model.View()
					}
				})
			}
		})
	}
}

// BenchmarkFork is how long the keys wait for a fork near the end of a run and its first frame,
// and the memory that it keeps after three circuits of its own.
func BenchmarkFork(b *testing.B) {
	for _, circuits := range []int{4000, 100_000} {
		b.Run(fmt.Sprint(circuits), func(b *testing.B) { forkRepeatedly(b, circuits) })
	}
}

func forkRepeatedly(b *testing.B, circuits int) {
	options := asLaunched()
	options.Setup.Source.N, options.Setup.Params.Rounds = 12, circuits/options.Setup.Params.SeedsPerRound
	e := uitest.Start(b, options).Press("space").Resize(benchSize.Width, benchSize.Height)
	const forks = 50
	var waited time.Duration
	e.Model.View()
	before := heap()
	for range forks {
		params := e.Type("bbbb").Run.Params()
		params.KT++
		start := time.Now()
		e.Deliver(timeline.SetParamsMsg{Params: params})
		e.Deliver(benchSize)
		e.Model.View()
		waited += time.Since(start)
		e.Type("nnn").Model.View()
	}
	b.ReportMetric((heap()-before)/forks, "B/fork")
	b.ReportMetric(float64(waited.Nanoseconds())/forks, "ns/op")
}

func heap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// BenchmarkFlatOut reports the explorer's speed as a share of the headless one, under Bubble Tea and its renderer.
func BenchmarkFlatOut(b *testing.B) {
	options := asLaunched()
	options.FramePeriod = time.Second / 20
	var alone, shown time.Duration
	for b.Loop() {
		e := uitest.Start(b, options)
		start := time.Now()
		headless(b, e.Run.Setup())
		alone += time.Since(start)

		quitAtTheEnd := func(_ tea.Model, msg tea.Msg) tea.Msg {
			if e.Run.Stopped() != search.Running {
				return tea.QuitMsg{}
			}
			return msg
		}
		program := tea.NewProgram(e.Model, tea.WithInput(nil), tea.WithOutput(io.Discard), tea.WithFPS(30),
			tea.WithFilter(quitAtTheEnd))
		start = time.Now()
		go func() {
			program.Send(benchSize)
			program.Send(timeline.PlayMsg{})
		}()
		if _, err := program.Run(); err != nil {
			b.Fatal(err)
		}
		shown += time.Since(start)
	}
	b.ReportMetric(100*alone.Seconds()/shown.Seconds(), "%-of-headless")
}
