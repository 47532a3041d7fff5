// Package problem is the Problem screen: what is being searched, and the frontier's solutions in the
// user's own terms.
package problem

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/found"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type screen struct {
	picture job.Lazy[*ising.Problem, *picture]
	density job.Lazy[*ising.Problem, *analysis.StateDensity]
	reading job.Lazy[subject, *reading]

	chosen  int  // a place in the frontier, from 0
	swapped bool // the couplings show in the form that suits them less

	solutionTop, factsTop int // the first line that each of those panes shows

	couplings, states, facts, frontier, solution *ui.Pane
}

type (
	moveMsg   struct{ places int }
	chooseMsg struct{ place int }
	scrollMsg struct{ solution, facts int } // the lines to scroll each of those panes by
	swapMsg   struct{}
)

// New returns the Problem screen.
func New() ui.Screen {
	s := new(screen)
	s.couplings, s.states, s.facts = s.couplingsPane(), s.densityPane(), s.factsPane()
	s.frontier, s.solution = s.frontierPane(), s.solutionPane()
	return s
}

func (*screen) Name() string { return "Problem" }

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("problem-up", "up", "", "the frontier's solution above", moveMsg{-1}),
		keys.Bind("problem-down", "down", "", "the solution below", moveMsg{1}),
		keys.Bind("problem-far-up", "shift+up", "", "ten solutions up", moveMsg{-10}),
		keys.Bind("problem-far-down", "shift+down", "", "ten solutions down", moveMsg{10}),
		keys.Bind("problem-page-up", "pgup", "", "scroll the solution and the facts back", scrollMsg{-3, -3}),
		keys.Bind("problem-page-down", "pgdown", "", "scroll them on", scrollMsg{3, 3}),
		keys.Bind("problem-view", "v", "view", "the couplings as a graph or as a heat map", swapMsg{}),
	}
}

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	s.picture.Update(msg)
	s.density.Update(msg)
	s.reading.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return nil, s.sync(env)
	case ui.LeaveMsg:
		s.picture.Cancel()
		s.density.Cancel()
		s.reading.Cancel()
	case moveMsg:
		s.choose(env, s.chosen+msg.places)
	case chooseMsg:
		s.choose(env, msg.place)
	case scrollMsg:
		s.scroll(env, msg)
	case swapMsg:
		s.swapped = !s.swapped
	}
	return nil, nil
}

func (s *screen) View(env *ui.Env) ui.View {
	bottom, side := max(env.Height*3/10, 8), env.Width*9/20
	return ui.View{Layout: ui.Rows(
		ui.Columns(ui.Fixed(side, s.couplings), ui.Rows(s.states, s.frontier)),
		ui.Fixed(bottom, ui.Columns(ui.Fixed(side, s.facts), s.solution)))}
}

func (s *screen) scroll(env *ui.Env, by scrollMsg) {
	moved := func(top, by int, lines []string, f ui.Frame) int {
		return firstLine(firstLine(top, lines, f)+by, lines, f)
	}
	if f, r := env.Frame(s.solution), s.read(env); f.Width > 0 && r != nil {
		_, lines := r.lay(env, env.Run.Problem(), f.Width)
		s.solutionTop = moved(s.solutionTop, by.solution, lines, f)
	}
	if f := env.Frame(s.facts); f.Width > 0 {
		s.factsTop = moved(s.factsTop, by.facts, factLines(env, f.Width), f)
	}
}

func (s *screen) choose(env *ui.Env, place int) {
	places := len(env.Run.State().Members())
	if r := s.read(env); r != nil && env.Run.Problem().Family == nil {
		places = len(r.solutions)
	}
	s.chosen = max(min(place, places-1), 0)
}

func (s *screen) sync(env *ui.Env) tea.Cmd {
	p, state := env.Run.Problem(), env.Run.State()
	s.choose(env, s.chosen)
	cmds := []tea.Cmd{
		s.picture.Want(p, func(context.Context) (*picture, error) { return newPicture(p), nil }),
		s.density.Want(p, func(ctx context.Context) (*analysis.StateDensity, error) {
			return analysis.FindStateDensity(ctx, p.Model(), 1)
		}),
	}
	if !env.Run.Running() || !s.reading.Busy() {
		last, wanted := s.read(env), subject{p, state, s.chosen}
		totals := env.Run.Branch().Tally().Totals(state.Circuit)
		cmds = append(cmds, s.reading.Want(wanted, func(ctx context.Context) (*reading, error) {
			return readFrontier(ctx, p, found.States(state, totals), totals.Best.Bits, wanted.chosen, last)
		}))
	}
	return tea.Batch(cmds...)
}

// A subject names a state and the chosen place in its frontier.
type subject struct {
	problem *ising.Problem
	state   *search.State
	chosen  int
}

// read returns the latest reading of this problem's frontier, or nil.
func (s *screen) read(env *ui.Env) *reading {
	if s.reading.For.problem != env.Run.Problem() {
		return nil
	}
	return s.reading.Value
}
