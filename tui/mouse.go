package tui

import (
	"math"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A target is an area of a frame that takes the mouse. x and y are counted from its corner.
type target struct {
	ui.Rect
	click  func(x, y int) tea.Msg
	scroll func(steps int) tea.Msg
	drag   func(x int) tea.Msg // follows the mouse after a click, even out of the area
}

func (m *model) setMouse(on bool) {
	m.mouse = on
	if on {
		m.do(tea.EnableMouseCellMotion)
	} else {
		m.do(tea.DisableMouse)
	}
}

// point acts on the mouse. The wheel and a drag come in bursts, so they make do with the frame that there is.
func (m *model) point(msg tea.MouseMsg) {
	steps := map[tea.MouseButton]int{tea.MouseButtonWheelUp: -1, tea.MouseButtonWheelDown: 1}[msg.Button]
	switch {
	case !m.mouse:
	case msg.Action == tea.MouseActionRelease:
		m.grabbed = target{}
	case msg.Action == tea.MouseActionMotion:
		if m.grabbed.drag != nil {
			m.deliver(m.grabbed.drag(msg.X - m.grabbed.X))
		}
	case steps != 0:
		m.deliver(m.targetAt(msg.X, msg.Y).wheel(steps))
	case msg.Button == tea.MouseButtonLeft:
		m.endBurst()
		m.catchUp()
		if hit := m.targetAt(msg.X, msg.Y); hit.click != nil {
			m.grabbed, m.message = hit, ""
			m.deliver(hit.click(msg.X-hit.X, msg.Y-hit.Y))
			m.sync()
		}
	}
	m.owe(&m.afterInput)
}

func (t target) wheel(steps int) tea.Msg {
	if t.scroll == nil {
		return timeline.ScrubMsg{Circuits: steps}
	}
	return t.scroll(steps)
}

// targetAt is the topmost target at a cell of the frame on screen, or an empty one.
func (m *model) targetAt(x, y int) target {
	for _, t := range slices.Backward(m.frame().targets) {
		if t.Contains(x, y) {
			return t
		}
	}
	return target{}
}

// scrubTo moves among the known circuits and computes none.
func (m *model) scrubTo(circuit int) tea.Msg {
	return timeline.GoToMsg{Circuit: min(circuit, m.run.Branch().Len())}
}

// paneTarget focuses a pane on a click, and zooms it on a click on its title once it has the focus.
// Dragging across a time chart moves through time.
func (m *model) paneTarget(index int, pane ui.Placed, f ui.Frame, timeChart *chart.Plot) target {
	t := target{Rect: pane.Rect, scroll: pane.Scroll, click: func(x, y int) tea.Msg {
		inside := x > 0 && y > 0 && x <= f.Width && y <= f.Height
		switch {
		case y == 0 && f.Focused:
			return zoomMsg{}
		case inside && pane.Click != nil:
			return ui.Sequence{focusMsg{index}, pane.Click(m.env, f, x-1, y-1)}
		}
		return focusMsg{index}
	}}
	if timeChart != nil {
		t.drag = func(x int) tea.Msg { return m.scrubTo(int(math.Round(timeChart.X(x - 1)))) }
	}
	return t
}

// A dialogMsg carries a message for the dialog on top alone.
type dialogMsg struct{ msg tea.Msg }

// dialogTarget keeps clicks from what lies under it, and makes the wheel the dialog's up and down.
// Its first rows are those of the dialog's body.
func dialogTarget(area ui.Rect, rows int) target {
	click := func(_, y int) tea.Msg {
		if y < 1 || y > rows {
			return nil
		}
		return dialogMsg{ui.ClickMsg{Row: y - 1}}
	}
	return target{Rect: area, click: click, scroll: func(steps int) tea.Msg {
		if steps < 0 {
			return dialogMsg{ui.KeyMsg{Action: ui.Up}}
		}
		return dialogMsg{ui.KeyMsg{Action: ui.Down}}
	}}
}
