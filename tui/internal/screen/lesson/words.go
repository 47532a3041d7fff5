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
		return env.Accent("Choose") + " with " + knobKeys(env) + ", then press " +
			env.Keys.Key("lesson-enter") + "."
	case p.IsExercise():
		return env.Accent("Goal: ") + s.words.Goal
	}
	return env.Accent("Try: ") + s.words.Try
}

// answer takes the task's place once that is done or given up.
func (s *screen) answer(env *ui.Env) string {
	switch p := s.page(); {
	case p.IsQuestion() && s.chosenRight():
		return env.Paint(themes.Qualified, "✓ Right: "+p.Choices[p.Right-1]+". ") + s.words.Answer
	case p.IsQuestion():
		return env.Paint(themes.Rejected, "✗ No. Answer: "+p.Choices[p.Right-1]+". ") + s.words.Answer
	case s.solved():
		return env.Paint(themes.Qualified, "✓ Solved. ") + s.words.Answer
	}
	return env.Warning("Not yet. ") + s.words.Answer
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

// wordsHeight leaves room for an exercise's answer, so that its pictures keep their place.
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
	return max(least, height(s.compose(env, s.task(env), width, airy)),
		height(s.compose(env, s.answer(env), width, airy)))
}

func (s *screen) drawWords(env *ui.Env, f ui.Frame) ui.Content {
	if s.sheet == nil {
		return ui.Content{}
	}
	p, last := s.page(), s.task(env)
	if s.revealed || s.solved() {
		last = s.answer(env)
	}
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
	if !p.IsQuestion() {
		content.Note = knobKeys(env) + " " + s.slider(env) + " " + env.Heading(s.words.Knob)
	}
	if p.IsExercise() && !s.revealed && !s.solved() {
		content.Note = ui.Join(f.Width-2, "   ", content.Note, env.Hint("lesson-enter", "help"))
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
