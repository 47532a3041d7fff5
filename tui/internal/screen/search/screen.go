// Package search is the Search screen: the controller and the search's progress at a glance.
package search

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// roomyTitle is the width from which a pane has room for more than its name and a number.
const roomyTitle = 28

// narrowBelow is the width under which, beside the parameter panel, the panes go two to a row.
const narrowBelow = 72

type screen struct {
	landscape, rate, stepSize, jitter, frontier, best, detections *ui.Pane
}

// New returns the Search screen.
func New() ui.Screen {
	return &screen{newLandscape(), NewRate(), NewStepSize(), newJitter(), newFrontier(), newBest(), NewDetections()}
}

func (*screen) Name() string { return "Search" }

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("search-ghost", "d", "", "drop the ghost of the run before the restart", timeline.DropGhostMsg{}),
	}
}

func (*screen) Update(_ *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	if _, ok := msg.(ui.SyncMsg); ok {
		return timeline.WantRanksMsg{}, nil
	}
	return nil, nil
}

func (s *screen) View(env *ui.Env) ui.View {
	if env.Width < narrowBelow {
		layout := ui.Rows(
			ui.Weight(7, ui.Columns(s.landscape, s.rate)),
			ui.Weight(7, ui.Columns(s.stepSize, s.jitter)),
			ui.Weight(6, ui.Columns(s.frontier, s.detections)),
		)
		return ui.View{Layout: layout, Verdict: true, Narrows: true}
	}
	rates := ui.Columns(s.rate, s.stepSize)
	charts := ui.Rows(rates, ui.Columns(s.jitter, s.frontier))
	switch {
	case env.Height < 20: // the verdict has taken rows, and the jitter's lanes have none to spare
		charts = ui.Rows(rates, ui.Fixed(7, ui.Columns(s.jitter, s.frontier)))
	case env.Height >= 26:
		progress := ui.Rows(s.frontier, ui.Fixed(4, s.best))
		charts = ui.Rows(ui.Weight(4, rates), ui.Weight(5, ui.Columns(s.jitter, progress)))
	}
	barRows := max(env.Height/4+1, 6)
	// Twice as wide as high is square, as the landscape's two equal axes should be.
	side := min(2*(env.Height-barRows)+2, env.Width*3/8)
	layout := ui.Rows(ui.Columns(ui.Fixed(side, s.landscape), charts), ui.Fixed(barRows, s.detections))
	return ui.View{Layout: layout, Verdict: true, Narrows: true}
}
