package lesson

import (
	"strings"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	longestLine = 100 // that is easy to read
	airyFrom    = 28  // rows of the screen from which paragraphs stand apart
	usualHeight = 6   // of the words, without the gaps
)

// unbroken keeps an equation in the prose on one line.
var unbroken = strings.NewReplacer(" = ", "\u00a0=\u00a0")

// painted paints the starred terms of a text.
func painted(env *ui.Env, text string) string {
	parts := strings.Split(text, "*")
	for i := 1; i < len(parts); i += 2 {
		parts[i] = env.Heading(parts[i])
	}
	return strings.Join(parts, "")
}

// task is the last paragraph before any answer: what to do.
func (s *screen) task(env *ui.Env) string {
	switch p := s.page(); {
	case p.IsQuestion():
		return env.Accent("Choose one.") + " Only your first answer counts."
	case p.IsExercise():
		return env.Accent("Goal: ") + s.words.Goal
	}
	return env.Accent("Try: ") + s.words.Try
}

// verdict takes the task's place once there is an answer.
func (s *screen) verdict(env *ui.Env) string {
	p, given := s.page(), s.page().Spelled(s.sheet.Given)
	switch {
	case p.Rule != "" && s.sheet.Right():
		return env.Paint(themes.Qualified, "✓ It wins. ") + s.words.Answer
	case p.Rule != "":
		return env.Warning("Not yet. ") + s.words.Goal
	case s.sheet.Right():
		return env.Paint(themes.Qualified, "✓ Right: "+given+". ") + s.words.Answer
	case p.Choices != nil:
		return env.Paint(themes.Rejected, "✗ No. Answer: "+p.Choices[int(s.sheet.Expected().Want)-1]+". ") +
			s.words.Answer
	}
	return env.Paint(themes.Rejected, "✗ Not "+given+". ") + s.words.Answer
}

// ending is the last paragraph of the words.
func (s *screen) ending(env *ui.Env) string {
	if s.answered() {
		return s.verdict(env)
	}
	return s.task(env)
}

// compose sets the page's words, ending in a paragraph, in a pane of the given inner width.
func (s *screen) compose(env *ui.Env, last string, width int, airy bool) string {
	width = min(width-2, longestLine)
	paragraphs := []string{ui.Wrap(painted(env, unbroken.Replace(s.words.Prose)), width)}
	if s.words.Readout != "" {
		bar := env.Paint(themes.Quantum, "│ ")
		readout := ui.Wrap(painted(env, s.words.Readout), width-2)
		paragraphs = append(paragraphs, bar+strings.ReplaceAll(readout, "\n", "\n"+bar))
	}
	gap := "\n"
	if airy {
		gap = "\n\n"
	}
	return " " + strings.ReplaceAll(strings.Join(append(paragraphs, ui.Wrap(last, width)), gap), "\n", "\n ")
}

func height(text string) int { return strings.Count(text, "\n") + 1 }

func (s *screen) wordsHeight(env *ui.Env, width int) int {
	airy, least := env.Height >= airyFrom, 0
	switch {
	case airy:
		least = usualHeight + 1
	case s.sheet == nil:
		least = usualHeight
	}
	if s.sheet == nil {
		return least
	}
	return max(least, height(s.compose(env, s.ending(env), width, airy)))
}

func (s *screen) drawWords(env *ui.Env, f ui.Frame) ui.Content {
	if s.sheet == nil {
		return ui.Content{}
	}
	p, last := s.page(), s.ending(env)
	content := ui.Content{Body: s.compose(env, last, f.Width, true)}
	if height(content.Body) > f.Height || env.Height < airyFrom {
		content.Body = s.compose(env, last, f.Width, false)
	}
	switch {
	case s.sheets.Busy() && p.Slow():
		content.Value = env.Warning("working…")
	case p.Follows:
		l := s.sheet.Lab
		content.Value = env.Muted(l.Problem.Name + ", circuit " + ui.Count(l.Record.Circuit))
	}
	switch {
	case p.Rule != "" && s.answered():
		content.Note = env.Hint("lesson-enter", "try another") + "  " + env.Heading(s.sheet.Given)
	case p.Choices != nil && !s.answered():
		content.Note = knobKeys(env) + env.Muted(" choose  ") + env.Hint("lesson-enter", "answer")
	case p.Asks() && !s.answered():
		content.Note = env.Hint("lesson-enter", "type your answer")
	case s.words.Knob != "":
		content.Note = knobKeys(env) + " " + s.slider(env) + " " + env.Heading(s.words.Knob)
	}
	return content
}

func knobKeys(env *ui.Env) string {
	return env.Accent(env.Keys.Key("lesson-up") + " " + env.Keys.Key("lesson-down"))
}

// slider shows how far the knob is turned. That of a list starts at the left too.
func (s *screen) slider(env *ui.Env) string {
	last, stop := len(s.dial.Stops)-1, s.dial.Turned(s.turns)
	if s.dial.List {
		stop = last - stop
	}
	length := min(last, 16)
	before := (stop*length + last/2) / max(last, 1)
	return env.Accent(strings.Repeat("━", before)+"●") + env.Muted(strings.Repeat("·", length-before))
}
