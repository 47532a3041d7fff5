package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// burstGap is shorter than the time between two typed keys, and longer than the 16 ms for which Bubble Tea
// sleeps between its looks at a Windows console.
const burstGap = 20 * time.Millisecond

// A burstMsg says that burstGap has passed since a burst had this many keys.
type burstMsg struct{ keys int }

// key takes a key from the terminal. Windows marks no paste, so there text waits to see whether more follows.
func (m *model) key(msg tea.KeyMsg) {
	press, ok := keys.Pressed(msg, m.windows)
	switch {
	case !ok:
	case m.windows && press.Pastable():
		m.burst = append(m.burst, press)
		count := len(m.burst)
		m.do(tea.Tick(burstGap, func(time.Time) tea.Msg { return burstMsg{count} }))
	default:
		m.endBurst()
		m.press(press)
	}
}

func (m *model) endBurst() {
	for _, press := range keys.Gather(m.burst) {
		m.press(press)
	}
	m.burst = nil
}

func (m *model) press(press keys.Press) {
	m.catchUp()
	switch {
	case press.String() == "ctrl+c":
		m.interrupted = true
		m.do(tea.Quit)
	case press.String() == "ctrl+z":
		m.do(tea.Suspend)
	case m.Dialog() != nil:
		m.message = ""
		m.update(m.Dialog(), ui.KeyMsg{Press: press, Action: m.env.Keys.Lookup(press, keys.Dialog).Action})
	default:
		m.message = ""
		m.deliver(ui.PassMsg{Press: press})
	}
	m.sync()
	m.afterInput.owed = true
}

// binding is what a key does now. A zoomed pane takes the arrows from its screen only if it has a read-off
// cursor of its own, but always the key that ends the zoom.
func (m *model) binding(press keys.Press) keys.Binding {
	screen := keys.Scope(m.tab.Name())
	switch {
	case !m.tab.zoomed:
		return m.env.Keys.Lookup(press, screen, keys.Global)
	case m.focused().Probe != nil, m.env.Keys.Lookup(press, keys.Zoom).Action == "unzoom":
		return m.env.Keys.Lookup(press, keys.Zoom, screen, keys.Global)
	}
	return m.env.Keys.Lookup(press, screen, keys.Zoom, keys.Global)
}
