package lesson

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
)

type (
	leafMsg     struct{ direction int }
	turnMsg     struct{ direction int }
	openMsg     struct{ page int }
	resetMsg    struct{}
	enterMsg    struct{}
	answerMsg   struct{ given string }
	contentsMsg struct{}
	glossaryMsg struct{}
)

func (*screen) Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind("lesson-next", "right pgdown", "next", "the next page", leafMsg{1}),
		keys.Bind("lesson-turn", "space", "", "the next page too", leafMsg{1}).Yielding().Shadowing(),
		keys.Bind("lesson-previous", "left pgup", "previous", "the page before", leafMsg{-1}),
		keys.Bind("lesson-up", "up", "", "turn the page's knob up, or choose an answer", turnMsg{1}),
		keys.Bind("lesson-down", "down", "", "turn it down", turnMsg{-1}),
		keys.Bind("lesson-reset", "d", "reset knob", "put the knob back, and return to the typical circuit",
			resetMsg{}),
		keys.Bind("lesson-enter", "enter", "", "give an answer, or go on", enterMsg{}),
		keys.Bind("lesson-contents", "l", "", "the list of pages", contentsMsg{}),
	}
}

// neighbour is the next page of the route in a direction, or at its end the open one.
func (s *screen) neighbour(direction int) int {
	for at := s.at + direction; at >= 0 && at < len(s.pages); at += direction {
		if s.pages[at].Short || !s.record.Short {
			return at
		}
	}
	return s.at
}

func (s *screen) open(at int) {
	if at == s.at && s.record.Page == s.page().ID {
		return
	}
	s.at, s.turns, s.trying, s.sheet = at, 0, "", nil
	s.record.Page, s.unsaved = s.page().ID, true
	if at == 0 && s.record.Short {
		s.turns = -1
	}
}

// locked reports whether the knob must stay: a choice once it is made, and any other until the answer is in.
func (s *screen) locked() bool {
	p := s.page()
	return p.Asks() && (p.Choices != nil) == (s.given() != "")
}

// turn turns the knob; sync keeps it within its stops. That of the first page chooses the route.
func (s *screen) turn(direction int) {
	if s.locked() {
		return
	}
	s.turns += direction
	if s.at == 0 {
		s.record.Short, s.unsaved = direction < 0, true
	}
}

func (s *screen) reset() tea.Msg {
	if s.turns = 0; s.at == 0 {
		s.record.Short, s.unsaved = false, true
	}
	if s.picked == nil || !s.page().Follows {
		return nil
	}
	s.picked = nil
	return timeline.GoToMsg{Circuit: s.lab.Typical.Circuit}
}
