// Package controller is the Controller screen, and the commands that debug a run from
// any screen: breakpoints, events, alarms, trials of a fix and scenarios.
package controller

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const screenName = "Controller"

// The room that the whole of a decision takes, frame included.
const (
	decisionWidth  = 56
	decisionHeight = 20
)

type screen struct {
	ledger                        *ledger
	decision, diagnoses, branches *ui.Pane
	traces                        *traces
	overlay                       overlayCharts

	page       int              // among those that pages returns
	overlaid   *timeline.Branch // as of the last update
	toDecision bool             // show that pane at any size, until the user turns the page

	now      *lastDiagnosis
	seeker   seeker
	fixTrial fixTrial
}

type (
	pageMsg      struct{}
	decisionMsg  struct{} // turns to the page that has the Decision pane
	askFilterMsg struct{}
	filterMsg    struct{ condition *breakpoint.Condition } // nil for none
	latentMsg    struct{}
	spanMsg      struct{}
	moveMsg      struct{ rows, pages int }
	clickMsg     struct{ circuit, first int } // on a row of the ledger, whose first row in view is given
)

// New returns the Controller screen.
func New() ui.Screen {
	now := new(lastDiagnosis)
	return &screen{
		ledger: newLedger(), decision: decisionPane(), diagnoses: diagnosesPane(now), branches: branchesPane(),
		traces: newTraces(), overlay: newOverlayCharts(), now: now,
	}
}

func (*screen) Name() string { return screenName }

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("controller-view", "v", "view",
			"turn the page: diagnoses, decision, traces and two overlaid branches", pageMsg{}),
		keys.Bind("controller-filter", "/", "filter", "filter the ledger by a condition", askFilterMsg{}),
		keys.Bind("controller-unfilter", "\\", "", "show every circuit in the ledger", filterMsg{}),
		keys.Bind("controller-latent", "l", "", "trace the next latent", latentMsg{}),
		keys.Bind("controller-span", "a", "", "trace all the run, or the circuits near the cursor", spanMsg{}),
		keys.Bind("controller-up", "up", "", "the ledger's row above", moveMsg{rows: -1}),
		keys.Bind("controller-down", "down", "", "the row below", moveMsg{rows: 1}),
		keys.Bind("controller-page-up", "pgup", "", "a page of rows up", moveMsg{pages: -1}),
		keys.Bind("controller-page-down", "pgdown", "", "a page of rows down", moveMsg{pages: 1}),
		keys.Bind("controller-earlier", "left", "",
			"scrub one circuit back, whatever the filter", timeline.ScrubMsg{Circuits: -1}),
		keys.Bind("controller-later", "right", "", "scrub one circuit on", timeline.ScrubMsg{Circuits: 1}),
		keys.Bind("controller-much-earlier", "shift+left", "",
			"scrub ten circuits back", timeline.ScrubMsg{Circuits: -10}),
		keys.Bind("controller-much-later", "shift+right", "",
			"scrub ten circuits on", timeline.ScrubMsg{Circuits: 10}),
	}
}

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case ui.SyncMsg:
		s.traces.span = choose(env.Width < 180, 60, 120)
		if (s.overlaid == nil) != (env.Run.Overlay() == nil) {
			s.page = 0
		}
		s.overlaid = env.Run.Overlay()
		if s.toDecision && env.Frame(s.decision) == (ui.Frame{}) && len(s.pages(env)) > 2 {
			s.page = 1
		}
		s.ledger.follow(env)
		return nil, s.ledger.index(env)
	case ui.LeaveMsg:
		s.ledger.job.Cancel()
	case job.Report[scan]:
		return nil, s.ledger.take(msg)
	case pageMsg:
		pages := len(s.pages(env))
		if pages == 1 {
			return ui.SayAllInView(env), nil
		}
		s.page, s.toDecision = (s.page+1)%pages, false
	case clickMsg:
		s.ledger.held = &msg.first
		return timeline.GoToMsg{Circuit: msg.circuit}, nil
	case decisionMsg:
		s.toDecision = true
	case askFilterMsg:
		return s.ledger.askFilter(), nil
	case filterMsg:
		s.ledger.filter, s.ledger.indexed = msg.condition, nil
	case latentMsg:
		s.traces.nextLatent()
	case spanMsg:
		s.traces.whole = !s.traces.whole
	case moveMsg:
		return s.ledger.move(env, msg.rows+msg.pages*pageOf(env.Frame(s.ledger.pane))), nil
	default:
		return s.debug(env, msg)
	}
	return nil, nil
}

func (s *screen) View(env *ui.Env) ui.View {
	pages := s.pages(env)
	return ui.View{
		Layout: pages[s.page%len(pages)],
		Status: func(env *ui.Env, width int) string { return status(env, s.now, width) },
	}
}

// pages are the layouts that the view key turns through. An overlay puts one of its own first.
func (s *screen) pages(env *ui.Env) []ui.Layout {
	if env.Run.Overlay() == nil {
		return s.ownPages(env)
	}
	const branchesHeight = 16
	o := s.overlay
	page := ui.Columns(ui.Rows(o.qualified, o.accepted), ui.Fixed(decisionWidth-4, s.branches))
	if env.Roomy() {
		page = ui.Columns(
			ui.Rows(o.qualified, o.accepted, o.scale),
			ui.Fixed(decisionWidth, ui.Rows(ui.Fixed(branchesHeight, s.branches), s.diagnoses)))
	}
	return append([]ui.Layout{page}, s.ownPages(env)...)
}

func (s *screen) ownPages(env *ui.Env) []ui.Layout {
	const diagnosesHeight = 9
	t, ledger := s.traces, s.ledger.pane
	grid := ui.Rows(ui.Columns(t.latents, t.energy), ui.Columns(t.rates, t.jitter))
	decided := ui.Columns(ledger, ui.Fixed(decisionWidth, s.decision))
	diagnosed := func(rest ui.Layout) ui.Layout { return ui.Rows(ui.Fixed(diagnosesHeight, s.diagnoses), rest) }
	switch {
	case !env.Roomy() && env.Height >= diagnosesHeight+decisionHeight:
		return []ui.Layout{diagnosed(decided), diagnosed(grid)}
	case !env.Roomy():
		return []ui.Layout{diagnosed(ledger), decided, grid}
	case env.Width < 180 || env.Height < 40:
		return []ui.Layout{ui.Columns(
			ui.Rows(ui.Weight(7, ledger), ui.Weight(9, grid)),
			ui.Fixed(decisionWidth, ui.Rows(s.diagnoses, ui.Fixed(decisionHeight, s.decision))))}
	}
	return []ui.Layout{ui.Columns(
		ledger,
		ui.Fixed(decisionWidth+8, ui.Rows(s.diagnoses, ui.Fixed(decisionHeight+7, s.decision))),
		ui.Rows(ui.Weight(5, t.latents), ui.Weight(2, t.energy), ui.Weight(2, t.rates), ui.Weight(2, t.jitter)))}
}
