package tui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Below this size of terminal, a screen shows one pane at a time.
const (
	leastWidth  = 80
	leastHeight = 24
)

// roomy is the area whose layout supplies the panes when they are shown one at a time.
var roomy = ui.Rect{Width: 120, Height: 32}

func (m *model) cramped() bool {
	if m.narrows {
		return m.width < leastWidth || m.height < leastHeight
	}
	return m.area.Width < leastWidth || m.height < leastHeight
}

func (m *model) layoutArea() ui.Rect {
	if m.cramped() {
		return roomy
	}
	return m.area
}

// place lists a layout's panes, and which of them has the focus. A layout may have lost the one that had.
func (m *model) place(layout ui.Layout) (panes []ui.Placed, focus int) {
	panes = ui.Place(layout, m.layoutArea())
	return panes, min(m.tab.focus, len(panes)-1)
}

func (m *model) panes() (panes []ui.Placed, focus int) { return m.place(m.tab.View(m.env).Layout) }

func (m *model) focused() *ui.Pane {
	panes, focus := m.panes()
	return panes[focus].Pane
}

// alone reports whether the focused pane fills the area.
func (m *model) alone() bool { return m.tab.zoomed || m.cramped() }

// frameOf is ui.Env.Frame.
func (m *model) frameOf(pane *ui.Pane) ui.Frame {
	panes, focus := m.panes()
	i := slices.IndexFunc(panes, func(placed ui.Placed) bool { return placed.Pane == pane })
	switch {
	case i == focus && m.alone():
		return m.inside(ui.Placed{Pane: pane, Rect: m.area}, true)
	case i < 0 || m.alone():
		return ui.Frame{}
	}
	return m.inside(panes[i], i == focus)
}

func (m *model) inside(pane ui.Placed, focused bool) ui.Frame {
	x, y := m.probe(pane.Pane, m.tab.x, m.tab.y)
	return ui.Frame{Width: pane.Width - 2, Height: pane.Height - 2, Focused: focused, Zoomed: m.tab.zoomed, X: x, Y: y}
}

// probe brings a read-off cursor within a pane's grid.
func (m *model) probe(pane *ui.Pane, x, y int) (int, int) {
	if !m.tab.zoomed || pane.Probe == nil {
		return 0, 0
	}
	columns, rows := pane.Probe(m.env)
	return max(min(x, columns-1), 0), max(min(y, rows-1), 0)
}

func (d *drawing) drawPanes() []string {
	if d.area.Width == 0 || d.area.Height == 0 {
		return make([]string, d.area.Height)
	}
	panes, focus := d.place(d.view.Layout)
	layout := d.view.Layout
	if d.alone() {
		layout = panes[focus].Pane
	}
	return strings.Split(ui.Render(layout, d.area, func(pane ui.Placed) string {
		index := slices.IndexFunc(panes, func(other ui.Placed) bool { return other.Pane == pane.Pane })
		f := d.inside(pane, index == focus)
		drawn := pane.Render(d.env, f)
		d.targets = append(d.targets, d.paneTarget(index, pane, f, drawn.Time))
		return drawn.Text
	}), "\n")
}

// The messages that change how the screen's panes are looked at.
type (
	focusMsg   struct{ index int }
	cycleMsg   struct{ step int }
	zoomMsg    struct{}
	readMsg    struct{ dx, dy int } // moves the read-off cursor
	explainMsg struct{}
)

func paneKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("next-pane", "tab", "", "focus the next pane", cycleMsg{1}),
		keys.Bind("previous-pane", "shift+tab", "", "focus the pane before", cycleMsg{-1}),
		keys.Bind("zoom", "z", "", "zoom the focused pane, or go back", zoomMsg{}),
		keys.Bind("explain", "e", "", "explain the focused pane", explainMsg{}),
	}
}

func zoomKeys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("cursor-left", "left", "", "the read-off cursor left; on a time chart, back", readMsg{-1, 0}),
		keys.Bind("cursor-right", "right", "", "the cursor right; on a time chart, on", readMsg{1, 0}),
		keys.Bind("cursor-up", "up", "", "the cursor up", readMsg{0, 1}),
		keys.Bind("cursor-down", "down", "", "the cursor down", readMsg{0, -1}),
		keys.Bind("cursor-far-left", "shift+left", "", "ten steps left", readMsg{-10, 0}),
		keys.Bind("cursor-far-right", "shift+right", "", "ten steps right", readMsg{10, 0}),
		keys.Bind("cursor-far-up", "shift+up", "", "ten steps up", readMsg{0, 10}),
		keys.Bind("cursor-far-down", "shift+down", "", "ten steps down", readMsg{0, -10}),
		keys.Bind("unzoom", "esc", "", "back to all panes", zoomMsg{}),
	}
}

func (m *model) updatePanes(msg tea.Msg) {
	switch msg := msg.(type) {
	case focusMsg:
		m.tab.focus = msg.index
	case cycleMsg:
		panes, focus := m.panes()
		m.tab.focus = (focus + msg.step + len(panes)) % len(panes)
		m.homeProbe()
	case zoomMsg:
		m.tab.zoomed = !m.tab.zoomed
		m.homeProbe()
	case readMsg:
		m.read(msg.dx, msg.dy)
	case explainMsg:
		m.deliver(ui.Open(explanation(m.env, m.focused())))
	}
}

func (m *model) homeProbe() {
	m.tab.x, m.tab.y = 0, 0
	if pane := m.focused(); m.tab.zoomed && pane.Home != nil {
		m.tab.x, m.tab.y = pane.Home(m.env)
	}
}

// read moves the zoomed pane's cursor, which is the moment unless the pane has one of its own.
func (m *model) read(dx, dy int) {
	if pane := m.focused(); pane.Probe != nil {
		x, y := m.probe(pane, m.tab.x, m.tab.y)
		m.tab.x, m.tab.y = m.probe(pane, x+dx, y+dy)
	} else if dx != 0 {
		m.deliver(timeline.ScrubMsg{Circuits: dx})
	}
}

func explanation(env *ui.Env, pane *ui.Pane) ui.Dialog {
	parts := []string{env.Heading("What it shows") + "\n" + pane.Shows}
	if pane.Healthy != "" {
		parts = append(parts, env.Heading("What healthy looks like")+"\n"+pane.Healthy)
	}
	return &ui.Text{Title: pane.Title, Body: strings.Join(parts, "\n\n")}
}
