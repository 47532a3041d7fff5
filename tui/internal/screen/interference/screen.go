// Package interference is the Interference screen: a sandbox and the pattern of the circuit under the
// cursor, and a page away its details and what the run's circuits have offered the best states.
package interference

import (
	"context"
	"runtime"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const noCircuit = "No circuit has run yet."

type screen struct {
	probe    *analysis.Probe
	probeFor subject

	view    job.Lazy[request, *view]
	history history
	sandbox sandbox
	page    page

	pattern, knobs, mass, peaks, flips, cdf, leading, offered, detection, growth, counts, qubits *ui.Pane
}

// A page is a choice of panes.
type page int

const (
	playing page = iota
	details
	overTheRun
)

var pageNames = [...]string{playing: "sandbox", details: "details", overTheRun: "whole run"}

func (p page) next() page { return (p + 1) % page(len(pageNames)) }

// A subject is what a probe measures. Its ranks are nil until they are found, or if they cannot be.
type subject struct {
	search  *search.Search
	ranks   *analysis.Ranks
	outside bool // a device measured the circuits

	approximate bool // the run's engine is, so an exact one may be far too costly
}

type (
	pageMsg   struct{}
	chooseMsg struct{ step int }
	clickMsg  struct{ knob int }
	nudgeMsg  struct{ steps int }
	typeMsg   struct{}
	resetMsg  struct{}
	setMsg    struct {
		workbench workbench
		value     float64
	}
)

// New returns the Interference screen.
func New() ui.Screen {
	s := new(screen)
	s.pattern, s.knobs, s.mass = s.patternPane(), s.sandboxPane(), s.massPane()
	s.peaks, s.flips, s.cdf, s.leading = s.peaksPane(), s.flipsPane(), s.cdfPane(), s.leadingPane()
	s.offered, s.detection, s.growth = s.offeredPane(), s.detectionPane(), s.growthPane()
	s.counts, s.qubits = s.countsPane(), qubitsPane()
	return s
}

func (*screen) Name() string { return "Interference" }

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("interference-up", "up", "", "the sandbox's knob above", chooseMsg{-1}),
		keys.Bind("interference-down", "down", "", "the knob below", chooseMsg{1}),
		keys.Bind("interference-less", "left", "",
			"turn the knob down, holding the circuit's random draws", nudgeMsg{-1}),
		keys.Bind("interference-more", "right", "sandbox", "turn it up", nudgeMsg{1}),
		keys.Bind("interference-much-less", "shift+left", "", "five steps down", nudgeMsg{-5}),
		keys.Bind("interference-much-more", "shift+right", "", "five steps up", nudgeMsg{5}),
		keys.Bind("interference-type", "enter", "", "type the knob's value", typeMsg{}),
		keys.Bind("interference-reset", "esc", "", "leave the sandbox and follow the run again", resetMsg{}),
		keys.Bind("interference-page", "v", "more panes",
			"turn the page: the sandbox, the circuit's details, the best states over the run", pageMsg{}),
	}
}

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	s.view.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return timeline.WantRanksMsg{}, s.sync(env)
	case ui.LeaveMsg:
		return nil, s.release()
	case job.Report[offer]:
		return nil, s.history.take(msg)
	case pageMsg:
		s.page = s.page.next()
	case chooseMsg, nudgeMsg, typeMsg:
		return s.useSandbox(env, msg), nil
	case clickMsg:
		s.sandbox.chosen = msg.knob
	case setMsg:
		s.set(msg.workbench, msg.value)
	case resetMsg:
		s.sandbox.held = nil
	}
	return nil, nil
}

func (s *screen) View(env *ui.Env) ui.View {
	const tall, taller, tableRows = 30, 40, 12
	side, massRows := min(max(env.Width*3/10, 31), 48), 7
	if env.Height >= taller {
		massRows = 11
	}
	knobs, showsSampler := ui.Fixed(side, ui.Rows(s.knobs, ui.Fixed(massRows, s.mass))), s.showsSampler(env)
	var answer ui.Layout = s.pattern
	if showsSampler {
		answer = ui.Rows(s.counts, s.qubits)
	}
	sandbox := ui.Columns(knobs, answer)
	view := ui.View{Layout: sandbox, Status: s.status}
	switch {
	case s.page == details:
		view.Layout = ui.Rows(ui.Columns(s.peaks, s.flips), ui.Columns(s.cdf, s.leading))
	case s.page == overTheRun:
		view.Layout = ui.Rows(s.offered, ui.Columns(s.detection, s.growth))
	case env.Height >= tall && showsSampler:
		view.Layout = ui.Rows(ui.Columns(knobs, ui.Rows(s.counts, s.pattern)), ui.Fixed(tableRows, s.qubits))
	case env.Height >= tall:
		view.Layout = ui.Rows(sandbox, ui.Fixed(tableRows, ui.Columns(ui.Fixed(side, s.flips), s.peaks)))
	}
	return view
}

// showsSampler reports whether there are an outside sampler's shots to set against the ideal circuit.
func (s *screen) showsSampler(env *ui.Env) bool {
	v, _ := s.current(env)
	return v != nil && v.ideal && v.simulated() && s.sandbox.held == nil
}

func (s *screen) sync(env *ui.Env) tea.Cmd {
	var released, computed tea.Cmd
	run := env.Run
	ranks, _ := run.Ranks()
	setup := run.Setup()
	now := subject{
		search: run.Search(), ranks: ranks,
		outside:     setup.Outside != nil || setup.Sampler.Command != "",
		approximate: run.Engine().Approximate() || run.Branch().Alarms().Device.Approximate,
	}
	if now != s.probeFor {
		released = s.release()
		// Half the cores, because the search has the better claim to them.
		s.probe, s.probeFor = analysis.NewProbe(now.search, ranks, max(runtime.GOMAXPROCS(0)/2, 1)), now
	}
	s.sandbox.follow(run)

	wanted := request{subject: s.probeFor, record: run.Record()}
	if s.sandbox.held != nil {
		wanted.record, wanted.altered = s.sandbox.held, s.sandbox.settings
	}
	// A running search, or a key held down, must not cancel each pattern before it is done.
	chasing := s.sandbox.held != nil && s.view.For.record == wanted.record || s.sandbox.held == nil && run.Running()
	if probe := s.probe; wanted.record != nil && !(chasing && s.view.Busy()) {
		computed = s.view.Want(wanted, func(ctx context.Context) (*view, error) { return wanted.compute(ctx, probe) })
	}
	if s.page != overTheRun {
		s.history.job.Cancel() // it costs as much as the run itself
		return tea.Batch(released, computed)
	}
	return tea.Batch(released, computed, s.history.sync(env, s.probe, s.probeFor))
}

// release stops all work, and returns the command that frees the simulator, which can take a moment.
func (s *screen) release() tea.Cmd {
	s.view.Cancel()
	s.history.job.Cancel()
	probe := s.probe
	if probe == nil {
		return nil
	}
	s.probe, s.probeFor = nil, subject{}
	return func() tea.Msg {
		probe.Close()
		return nil
	}
}

// current is the view to draw, or else what to say in its place.
func (s *screen) current(env *ui.Env) (v *view, notice string) {
	switch {
	case env.Run.Record() == nil && s.sandbox.held == nil:
		return nil, noCircuit
	case !s.view.Ready || s.view.For.search != env.Run.Search():
		return nil, "Computing…"
	case s.view.Err != nil:
		return nil, s.view.Err.Error()
	}
	return s.view.Value, ""
}

// circuitPane completes a pane that draws the view and depends on nothing else.
func (s *screen) circuitPane(pane ui.Pane, draw func(*ui.Env, *view, ui.Frame) ui.Content) *ui.Pane {
	pane.Key = func(env *ui.Env) any {
		v, notice := s.current(env)
		return [2]any{v, notice}
	}
	pane.Draw = func(env *ui.Env, f ui.Frame) ui.Content {
		v, notice := s.current(env)
		if v == nil {
			return env.Notice(f, notice)
		}
		return draw(env, v, f)
	}
	return &pane
}

// probeOver gives a pane a read-off cursor over a number of the view's things.
func (s *screen) probeOver(size func(*view) (columns, rows int)) func(*ui.Env) (int, int) {
	return func(env *ui.Env) (columns, rows int) {
		if v, _ := s.current(env); v != nil {
			columns, rows = size(v)
		}
		return max(columns, 1), max(rows, 1)
	}
}

func (s *screen) status(env *ui.Env, width int) string {
	line, turn := s.situation(env, width), env.Hint("interference-page", pageNames[s.page.next()])
	if ui.Width(line+"  "+turn) > width {
		return line // the footer has the key too
	}
	return ui.Spread(line, turn, width)
}

func (s *screen) situation(env *ui.Env, width int) string {
	v, _ := s.current(env)
	switch {
	case v == nil:
		return ui.Narrate(env, env.Run.Record(), width)
	case s.sandbox.held != nil:
		return ui.Join(width, env.Dot(), env.Warning("Sandbox on the draws of #"+ui.Count(v.record.Circuit)),
			env.Hint("interference-reset", "back to the run"), "the run is untouched")
	case v.shotsOnly != "":
		return env.Warning("Shots only: ") + v.shotsOnly
	case v.ideal:
		return samplerStatus(env, width)
	case v.Unchecked:
		return env.Warning("! Unchecked: ") + "the cluster engine's error is unknown for this circuit"
	}
	return ui.Narrate(env, v.record, width)
}
