package step

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The sizes from which the layout grows.
const (
	valuesFrom = 130 // columns, for the values beside the pseudocode
	airyFrom   = 36  // rows, for empty lines between equations
)

const leastPicture = 8 // rows, with its border

// A drawing is all that a pane's content depends on.
type drawing struct {
	circuit      *stage.Circuit
	at, scrolled int
	screen       [2]int
}

func (s *screen) makePanes() {
	pane := func(shows string, draw func(*ui.Env, ui.Frame, *stage.Circuit, int) ui.Content) *ui.Pane {
		return &ui.Pane{
			Shows:  shows,
			Scroll: func(steps int) tea.Msg { return scrollMsg{lines: steps} },
			Key: func(env *ui.Env) any {
				return drawing{s.circuits.Value, s.at, s.scrolled, [2]int{env.Width, env.Height}}
			},
			Draw: func(env *ui.Env, f ui.Frame) ui.Content {
				c, at := s.shown()
				if s.circuits.Err != nil {
					return env.Notice(f, env.Problem(s.circuits.Err))
				}
				if c == nil {
					return env.Notice(f, "Working it out…")
				}
				return draw(env, f, c, at)
			},
		}
	}
	s.code = pane("The algorithm, a line for each stage. The present one is lit, a rule of yours stands in the "+
		"paper's place, and ✗ marks a stage that this step skips. Click a line to go there.", drawCode)
	s.words = pane(stage.WordsShow, s.drawWords)
	s.picture = pane("", s.drawPicture)
	s.code.Title, s.code.Click = "Algorithm", s.clickCode
	s.code.Scroll = func(steps int) tea.Msg { return moveMsg{min(max(steps, -1), 1)} }
}

func (s *screen) namePanes() {
	s.words.Title, s.picture.Title, s.picture.Shows = "Stage", "Picture", "A picture of the stage."
	if c, at := s.shown(); c != nil {
		s.drawn = c.Picture(at)
		s.words.Title, s.picture.Title, s.picture.Shows = c.Title(at), s.drawn.Title, s.drawn.Shows
	}
}

func (s *screen) View(env *ui.Env) ui.View {
	codeWidth := stage.CodeWidth + 2
	if env.Width >= valuesFrom {
		codeWidth += 25
	}
	height := env.Height - leastPicture
	if c, at := s.shown(); c != nil {
		height = min(height, lipgloss.Height(words(env, c, at, env.Width-codeWidth-2))+2)
	}
	layout := ui.Columns(ui.Fixed(codeWidth, s.code), ui.Rows(ui.Fixed(height, s.words), s.picture))
	return ui.View{Layout: layout, Status: s.status, BareBorders: true}
}

// codeRows are the first line of the pseudocode in view, and the rows from one line to the next.
func codeRows(c *stage.Circuit, at int, f ui.Frame) (first, pitch int) {
	lines := stage.CodeLine(len(c.Stages))
	return ui.Window(stage.CodeLine(at), lines, f.Height), min(max((f.Height+1)/lines, 1), 2)
}

func drawCode(env *ui.Env, f ui.Frame, c *stage.Circuit, at int) ui.Content {
	first, pitch := codeRows(c, at, f)
	return ui.Content{Body: strings.Join(c.Code(env, at, f.Width)[first:], strings.Repeat("\n", pitch))}
}

func (s *screen) clickCode(_ *ui.Env, f ui.Frame, _, y int) tea.Msg {
	c, at := s.shown()
	if c == nil {
		return nil
	}
	first, pitch := codeRows(c, at, f)
	for to := range c.Stages {
		if stage.CodeLine(to) == first+y/pitch {
			return stage.AtMsg{At: to}
		}
	}
	return nil
}

func words(env *ui.Env, c *stage.Circuit, at, width int) string {
	return c.Words(env, at, width, env.Height >= airyFrom)
}

// scroll goes through the words that are out of sight, and then through the picture's.
func (s *screen) scroll(env *ui.Env, by scrollMsg) {
	c, at := s.shown()
	if c == nil {
		return
	}
	var inPicture int
	if s.hiddenWords = 0; env.Frame(s.words).Height > 0 {
		f := env.Frame(s.words)
		_, s.hiddenWords = stage.Scroll(words(env, c, at, f.Width), 0, 0, f.Height)
	}
	if f := env.Frame(s.picture); f.Height > 0 {
		_, inPicture = stage.Scroll(s.drawn.Draw(env, f).Body, 1, 0, f.Height)
	}
	s.scrolled = min(max(s.scrolled+by.lines+by.pages*(leastPicture-3), 0), s.hiddenWords+inPicture)
}

func more(env *ui.Env, lines int) string {
	if lines == 0 {
		return ""
	}
	return env.Hint("step-down", ui.Count(lines)+" more")
}

func (s *screen) drawWords(env *ui.Env, f ui.Frame, c *stage.Circuit, at int) ui.Content {
	body, below := stage.Scroll(words(env, c, at, f.Width), 0, s.scrolled, f.Height)
	return ui.Content{Value: env.Heading(c.Stages[at].Outcome), Body: body, Note: more(env, below)}
}

func (s *screen) drawPicture(env *ui.Env, f ui.Frame, _ *stage.Circuit, _ int) ui.Content {
	content, below := s.drawn.Draw(env, f), 0
	content.Body, below = stage.Scroll(content.Body, 1, max(s.scrolled-s.hiddenWords, 0), f.Height)
	content.Value = ui.Join(f.Width, "  ", content.Value, more(env, below))
	return content
}
