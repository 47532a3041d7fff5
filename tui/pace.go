package tui

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"
)

// A rest is the time after a frame in which no other is drawn for the same cause.
type rest struct {
	on   bool
	owed bool // something has changed since that frame
}

// A restMsg ends a rest.
type restMsg struct{ *rest }

// owe notes a change that the screens have yet to notice, and that needs a frame once a rest is over.
func (m *model) owe(after *rest) { m.behind, after.owed = true, true }

// showOwed draws a frame if one is owed for a cause whose rest is over. So a key has its frame at once, unless
// it is one of a burst: a frame for each would keep the last, which may be Ctrl-C, waiting for seconds.
func (m *model) showOwed() {
	// Where frames are slow, as on a huge terminal or a busy machine, they must not starve the search.
	const restPerDrawing, longestRest = 10, time.Second
	for _, r := range []*rest{&m.afterInput, &m.afterWork} {
		if !r.owed || r.on {
			continue
		}
		m.catchUp()
		m.shown, m.afterInput.owed, m.afterWork.owed = m.frame, false, false
		if m.framePeriod == 0 {
			return
		}
		began := time.Now()
		m.frame()
		length := time.Second / rendererRate // which would show no more
		if r == &m.afterWork {
			length = max(m.framePeriod, min(restPerDrawing*time.Since(began), longestRest))
		}
		r.on = true
		m.do(tea.Tick(length, func(time.Time) tea.Msg { return restMsg{r} }))
	}
}

// catchUp lets the screens notice what has changed, before anything acts on what they show.
func (m *model) catchUp() {
	if m.behind {
		m.sync()
	}
}
