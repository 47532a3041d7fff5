package lesson

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const contentsShows = "The pages, by part. ! marks an exercise and ? a question, ✓ one that you got right " +
	"and ✗ one that you did not. The short route is the pages marked •. Click a page to go there."

// entry is a page's line in the contents.
func (s *screen) entry(p *course.Page) string {
	mark := " "
	switch answer := s.record.Answers[p.ID]; {
	case answer.Right:
		mark = "✓"
	case answer.Text != "" && p.Rule == "":
		mark = "✗"
	case p.IsExercise():
		mark = "!"
	case p.IsQuestion():
		mark = "?"
	case p.Short:
		mark = "•"
	}
	return mark + " " + p.Title
}

// A row of the contents is a page, or the heading of the part that it begins.
type row struct {
	page    int
	heading bool
}

// rows lists those that a pane has room for, around the open page.
func (s *screen) rows(f ui.Frame) (rows []row) {
	for i, p := range s.pages {
		if i == 0 || p.Part != s.pages[i-1].Part {
			rows = append(rows, row{i, true})
		}
		rows = append(rows, row{i, false})
	}
	first := ui.Window(slices.Index(rows, row{s.at, false}), len(rows), f.Height)
	return rows[first:min(first+f.Height, len(rows))]
}

func (s *screen) drawContents(env *ui.Env, f ui.Frame) ui.Content {
	var lines []string
	for _, r := range s.rows(f) {
		switch p := s.pages[r.page]; {
		case r.heading:
			lines = append(lines, " "+p.Part)
		case r.page == s.at:
			lines = append(lines, env.Select("▸"+s.entry(p), f.Width))
		case s.record.Answers[p.ID].Right:
			lines = append(lines, " "+env.Paint(themes.Qualified, s.entry(p)))
		default:
			lines = append(lines, " "+env.Muted(s.entry(p)))
		}
	}
	return ui.Content{Body: strings.Join(lines, "\n"), Note: env.Muted("• short  ! exercise  ? question")}
}

func (s *screen) clickContents(_ *ui.Env, f ui.Frame, _, y int) tea.Msg {
	rows := s.rows(f)
	if y >= len(rows) {
		return nil
	}
	return openMsg{rows[y].page}
}

func (s *screen) openContents() tea.Msg {
	items := make([]ui.Item, len(s.pages))
	for i, p := range s.pages {
		items[i] = ui.Item{Label: s.entry(p), Aside: p.Part, Hidden: p.Heading() + " " + p.Prose}
	}
	pick := func(i int) tea.Msg { return openMsg{i} }
	return ui.Open(&ui.Picker{Title: "Contents", Items: items, Chosen: s.at, Pick: pick})
}

// drawTerms explains as many terms as fit whole, from this page's backwards.
func (s *screen) drawTerms(env *ui.Env, f ui.Frame) ui.Content {
	var lines, seen []string
	for _, p := range slices.Backward(s.pages[:s.at+1]) {
		for _, word := range p.Starred() {
			term, _ := course.Read().Term(word)
			entry := ui.Wrap(env.Heading(term.Name)+"  "+env.Muted(term.Meaning), f.Width-2)
			if len(lines)+height(entry) <= f.Height && !slices.Contains(seen, term.Name) {
				lines = append(lines, strings.Split(entry+"\n", "\n")...)
				seen = append(seen, term.Name)
			}
		}
	}
	return ui.Content{Body: " " + strings.Join(lines, "\n "), Note: env.Hint("glossary", "all terms")}
}
