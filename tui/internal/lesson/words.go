package lesson

import (
	"strings"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/lesson/text"
	"github.com/qips-explorer/qips/tui/internal/ui"
)

const (
	measure    = 100 // the longest line that is easy to read
	airyFrom   = 28  // rows of the screen from which paragraphs stand apart
	airyHeight = 10  // the words then take at least this, so that the pictures keep their place
)

// paragraphs are the prose, the equation and the thing to try, wrapped.
func (s *screen) paragraphs(width int) []string {
	v, p := s.view, s.page()
	switch {
	case v.obstacle != "" && p.asks():
		return nil
	case v.obstacle != "":
		return []string{ui.Wrap(v.fill(p.Prose), width)}
	case p.asks():
		return []string{ui.Wrap(v.fill(p.Prose), width), ui.Wrap(s.verdict(), width)}
	}
	bar := themes.Quantum.Paint("│ ")
	var lines []string
	for line := range strings.SplitSeq(v.fill(p.Equation), "\n") {
		for part := range strings.SplitSeq(ui.Wrap(line, width-2), "\n") {
			lines = append(lines, bar+themes.Quantum.Paint(part))
		}
	}
	return []string{ui.Wrap(v.fill(p.Prose), width), strings.Join(lines, "\n"), ui.Wrap(themes.Accent.Paint("Try: ")+v.fill(p.Try), width)}
}

// compose sets the words in a pane of the given inner width.
func (s *screen) compose(width int, airy bool) string {
	gap := "\n"
	if airy {
		gap = "\n\n"
	}
	body := strings.Join(s.paragraphs(min(width-2, measure)), gap)
	return " " + strings.ReplaceAll(body, "\n", "\n ")
}

// wordsHeight is the room for the words on a screen of the given height.
func (s *screen) wordsHeight(width, screenHeight int) int {
	airy := screenHeight >= airyFrom
	lines := strings.Count(s.compose(width, airy), "\n") + 1
	if s.view.obstacle != "" && !s.page().asks() {
		lines += 3 // that the equation and the thing to try will take
	}
	if airy {
		return max(lines, airyHeight)
	}
	return max(lines, 5)
}

func (s *screen) drawWords(v *view, f ui.Frame) ui.Content {
	content := ui.Content{Body: s.compose(f.Width, true)}
	if strings.Count(content.Body, "\n") >= f.Height {
		content.Body = s.compose(f.Width, false)
	}
	if v.page.needs != nothing && v.R != nil {
		content.Value = themes.Muted.Paint("circuit " + ui.Count(v.Cursor()))
	}
	if s.lab.Busy() && v.page.part == closing {
		content.Value = themes.Muted.Paint(v.notice("working"))
	}
	if v.obstacle == "" && !v.page.asks() {
		keys := themes.Accent.Paint(v.Key("lesson-up") + " " + v.Key("lesson-down"))
		content.Note = keys + " " + themes.Heading.Paint(v.fill(v.page.Knob)) + ui.Dot + themes.Muted.Paint(string(v.page.knob.effect))
	}
	return content
}

func (s *screen) drawContents(_ *view, f ui.Frame) ui.Content {
	var lines []string
	for i := ui.Window(s.at, len(s.pages), f.Height); i < len(s.pages); i++ {
		switch entry := s.pages[i].entry(); {
		case i == s.at:
			lines = append(lines, ui.Select("▸"+entry, f.Width))
		case s.pages[i].part == circuit:
			lines = append(lines, themes.Faint.Paint("│")+themes.Muted.Paint(entry))
		default:
			lines = append(lines, " "+themes.Muted.Paint(entry))
		}
	}
	s.listed = ui.Window(s.at, len(s.pages), f.Height)
	return ui.Content{Body: strings.Join(lines, "\n"), Note: themes.Faint.Paint("│") + themes.Muted.Paint(" repeats for each circuit")}
}

func (s *screen) clickContents(env *ui.Env, _, y int) {
	if at := s.listed + y; at < len(s.pages) {
		s.open(env, at)
	}
}

// drawTerms explains as many of the page's terms as fit whole.
func drawTerms(v *view, f ui.Frame) ui.Content {
	var lines []string
	for _, word := range v.page.Starred() {
		term, _ := text.Read().Term(word)
		entry := strings.Split(ui.Wrap(themes.Heading.Paint(term.Name)+"  "+themes.Muted.Paint(term.Meaning), f.Width-2), "\n")
		if len(lines)+len(entry) <= f.Height {
			lines = append(append(lines, entry...), "")
		}
	}
	if lines == nil {
		return ui.Notice(f, v.notice("no-terms"))
	}
	return ui.Content{Body: " " + strings.Join(lines, "\n "), Note: v.env.Hint("glossary", "all terms")}
}
