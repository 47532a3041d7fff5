package lesson

import (
	"cmp"
	"fmt"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// given is the answer on the open page, or "" until there is one.
func (s *screen) given() string { return cmp.Or(s.trying, s.record.Answers[s.page().ID].Text) }

// answered reports whether the sheet on screen has an answer.
func (s *screen) answered() bool { return s.sheet != nil && s.sheet.Given != "" }

// choice is the one that the knob is on or that was given, from 0.
func (s *screen) choice() int {
	if given, err := strconv.Atoi(s.given()); err == nil {
		return given - 1
	}
	return min(max(-s.turns, 0), len(s.page().Choices)-1)
}

func (s *screen) enter() tea.Msg {
	switch p := s.page(); {
	case !p.Asks() || s.given() != "" && p.Rule == "":
		s.open(s.neighbour(1))
	case s.sheet == nil:
		// The page is not on screen yet.
	case p.Choices != nil:
		s.answerWith(strconv.Itoa(s.choice() + 1))
	default:
		return ui.Open(s.prompt(p))
	}
	return nil
}

// prompt leaves the page in view.
func (s *screen) prompt(p *course.Page) *ui.Prompt {
	title := "Your answer; only the first counts"
	if p.Rule != "" {
		title = "Your rule, with + - * / and brackets, as in place + 10*uniform"
	}
	return &ui.Prompt{
		Title: title, Text: s.given(), Low: true,
		Submit: func(typed string) (tea.Msg, error) {
			given, err := p.Tidy(typed)
			return answerMsg{given}, err
		},
	}
}

// answerWith marks an answer at once, so that leaving the page cannot take it back. A rule must first be run.
func (s *screen) answerWith(given string) {
	if s.page().Rule != "" {
		s.trying = given
		return
	}
	if s.sheet == nil {
		return // a restart has taken the page away
	}
	marked := *s.sheet
	marked.Given = given
	s.record.Answers[s.page().ID], s.unsaved = progress.Answer{Text: given, Right: marked.Right()}, true
}

// noteTry records the rule on the sheet, unless one has won already.
func (s *screen) noteTry() {
	if last := s.record.Answers[s.page().ID]; !last.Right && last.Text != s.sheet.Given {
		try := progress.Answer{Text: s.sheet.Given, Right: s.sheet.Right(), Tries: last.Tries + 1}
		s.record.Answers[s.page().ID], s.unsaved = try, true
	}
}

// score counts the right answers.
func (s *screen) score(env *ui.Env) string {
	var asked, right int
	for _, p := range s.pages {
		if p.Asks() {
			asked++
		}
		if s.record.Answers[p.ID].Right {
			right++
		}
	}
	return env.Muted(fmt.Sprintf("%d of %d right", right, asked))
}
