package lesson

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/screen/lesson/picture"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The sizes from which the layout grows.
const (
	sidebarWidth = 40
	sidebarFrom  = 120 // columns
	tallFrom     = 40  // rows, for the extra pictures and the terms
)

// panes outlive the pages, so that the focus and the zoom do too.
type panes struct {
	words, choices, notice, contents, terms *ui.Pane
	pictures                                [4]*ui.Pane
}

func (s *screen) makePanes() {
	s.panes = panes{
		words: &ui.Pane{Draw: s.drawWords, Shows: "One page of the lesson: an idea, the numbers that its knob moves, " +
			"and something to try or a goal to reach. Bold words are in the glossary. No knob changes the search on " +
			"the other screens."},
		choices:  &ui.Pane{Title: "Choose", Draw: s.drawChoices, Shows: "The answers to choose from."},
		notice:   &ui.Pane{Draw: s.drawNotice, Shows: "The place of the page's pictures."},
		contents: &ui.Pane{Title: "Contents", Draw: s.drawContents, Click: s.clickContents, Shows: contentsShows},
		terms: &ui.Pane{Title: "Terms so far", Draw: s.drawTerms,
			Shows: "The glossary's entries for the bold words of this page, and then of the pages before it."},
	}
	for i := range s.panes.pictures {
		s.panes.pictures[i] = &ui.Pane{
			Draw: func(env *ui.Env, f ui.Frame) ui.Content { return s.allPictures()[i].Draw(env, f) },
			Key:  func(*ui.Env) any { return s.sheet },
		}
	}
	s.namePanes()
}

func (s *screen) allPictures() []picture.Picture {
	return slices.Concat(s.pictures.Main, s.pictures.Extra)
}

// namePanes gives the panes the titles and explanations of the open page.
func (s *screen) namePanes() {
	s.panes.words.Title = s.page().Heading()
	for i, p := range s.allPictures() {
		s.panes.pictures[i].Title, s.panes.pictures[i].Shows = p.Title, p.Shows
	}
}

func (s *screen) View(env *ui.Env) ui.View {
	view := ui.View{Layout: s.pageLayout(env, env.Width), Status: s.status, BareBorders: true}
	if env.Width >= sidebarFrom {
		side := ui.Layout(s.panes.contents)
		if env.Height >= tallFrom {
			side = ui.Rows(ui.Weight(3, s.panes.contents), ui.Weight(2, s.panes.terms))
		}
		view.Layout = ui.Columns(s.pageLayout(env, env.Width-sidebarWidth), ui.Fixed(sidebarWidth, side))
	}
	return view
}

// choicesWidth is that of their pane beside a picture.
const choicesWidth = 15

func (s *screen) pageLayout(env *ui.Env, width int) ui.Layout {
	row := func(first, count int) (panes []ui.Layout) {
		for _, pane := range s.panes.pictures[first : first+count] {
			panes = append(panes, pane)
		}
		return panes
	}
	main, extra := row(0, len(s.pictures.Main)), row(len(s.pictures.Main), len(s.pictures.Extra))
	if env.Height < tallFrom {
		extra = nil
	}
	var below ui.Layout
	switch p := s.page(); {
	case s.sheet == nil || s.err != nil, main == nil && p.Choices == nil:
		below = s.panes.notice
	case main == nil:
		below = s.panes.choices
	case p.IsExercise() && p.Choices != nil:
		below = ui.Columns(ui.Fixed(choicesWidth, s.panes.choices), main[0])
	case s.pictures.Narrow > 0:
		below = ui.Columns(ui.Fixed(s.pictures.Narrow+2, main[0]), ui.Rows(slices.Concat(main[1:], extra)...))
	case extra != nil:
		below = ui.Rows(ui.Weight(5, ui.Columns(main...)), ui.Weight(4, ui.Columns(extra...)))
	default:
		below = ui.Columns(main...)
	}
	return ui.Rows(ui.Fixed(s.wordsHeight(env, width-2)+2, s.panes.words), below)
}

func (s *screen) drawNotice(env *ui.Env, f ui.Frame) ui.Content {
	switch {
	case s.err != nil:
		return env.Notice(f, env.Problem(s.err))
	case s.sheet == nil || s.sheets.Busy():
		return env.Notice(f, "Working it out…")
	}
	return env.Notice(f, "The picture comes after your answer. Press "+env.Keys.Key("lesson-enter")+" to type it.")
}

func (s *screen) drawChoices(env *ui.Env, f ui.Frame) ui.Content {
	return ui.Content{Body: ui.Centred(f, ui.Spaced(f, picture.Menu(env, s.page().Choices, s.choice())))}
}

// status says where the reader is, and what comes next or is worth knowing.
func (s *screen) status(env *ui.Env, width int) string {
	place := fmt.Sprintf("page %d/%d", s.at+1, len(s.pages))
	if s.record.Short {
		place += ", short route"
	}
	next := env.Muted("the end") + env.Dot() + s.score(env)
	switch to := s.neighbour(1); {
	case s.saveErr != nil && (s.at == 0 || s.page().Asks()):
		return ui.Fitting(width, env.Warning("Not saved: "+s.saveErr.Error()))
	case s.picked != nil && s.page().Follows:
		next = env.Warning("not the typical circuit") + " " + env.Hint("lesson-reset", "returns")
	case s.at == 0 && s.lab != nil && s.lab.Problem != env.Run.Problem():
		note := env.Warning(course.Substitution(s.lab, env.Run.Problem()))
		return ui.Fitting(width, env.Muted(place+"  ")+note, note)
	case s.page().Asks() && s.record.Student != "":
		next = env.Muted("student "+s.record.Student) + env.Dot() + s.score(env)
	case to != s.at:
		next = env.Hint("lesson-next", s.pages[to].Title)
	}
	hints := env.Hint("lesson-contents", "contents") + "  " + env.Hint("glossary", "glossary")
	return ui.Spread(env.Muted(place)+"  "+next, hints, width)
}
