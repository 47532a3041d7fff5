// Package lesson is the Lesson screen and the glossary's dialog. The pages come from package course, and
// their pictures from package picture; this package holds the reader's place and starts the work.
package lesson

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/screen/lesson/picture"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type screen struct {
	pages []*course.Page

	// The reader's place.
	at       int  // the open page
	turns    int  // of its knob, up from its home
	revealed bool // its answer is on show
	short    bool // the ten-minute route is chosen
	passed   map[*course.Page]bool

	labs   job.Lazy[*search.Search, *lab.Lab] // for the explorer's search
	sheets job.Lazy[request, *course.Sheet]

	// What is on screen. The lab and the sheet are nil until they are worked out.
	lab      *lab.Lab
	dial     course.Dial
	sheet    *course.Sheet
	words    course.Words
	pictures picture.Set
	err      error

	resting *search.State  // the explorer's moment at the last sync, if it was paused and this screen showed
	picked  *search.Record // a circuit that the reader has stepped to, to follow instead of the typical one

	panes panes
}

// A request is all that a sheet depends on.
type request struct {
	lab    *lab.Lab
	record *search.Record
	page   *course.Page
	value  float64
}

// New returns the Lesson screen.
func New() ui.Screen {
	s := &screen{pages: course.Read().Pages, passed: map[*course.Page]bool{}}
	s.makePanes()
	return s
}

func (*screen) Name() string { return "Lesson" }

func (s *screen) page() *course.Page { return s.pages[s.at] }

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	s.labs.Update(msg)
	s.sheets.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return s.sync(env)
	case ui.LeaveMsg:
		s.labs.Cancel()
		s.sheets.Cancel()
		s.resting = nil
	case leafMsg:
		s.open(s.neighbour(msg.direction))
	case openMsg:
		s.open(msg.page)
	case turnMsg:
		s.turn(msg.direction)
	case resetMsg:
		return s.reset(), nil
	case enterMsg:
		s.enter()
	case contentsMsg:
		return s.openContents(), nil
	case glossaryMsg:
		return openGlossary(env), nil
	}
	return nil, nil
}

// sync starts whatever work the open page lacks, and takes what is ready.
func (s *screen) sync(env *ui.Env) (ask tea.Msg, cmd tea.Cmd) {
	defer s.namePanes()
	cmd = s.wantLab(env.Run)
	if s.lab == nil {
		s.sheet = nil
		return nil, cmd
	}
	ask = s.followCursor(env.Run)

	s.dial = s.page().Dial(s.subject())
	stop := s.dial.Turned(s.turns)
	s.turns = stop - s.dial.Home
	wanted, subject := request{s.lab, s.subject().Record, s.page(), s.dial.Stops[stop]}, s.subject()
	if s.page().IsQuestion() {
		wanted.value = 0 // the choice changes no number
	}
	cmd = s.sheets.Want(wanted, func(ctx context.Context) (*course.Sheet, error) {
		return wanted.page.Work(ctx, subject, wanted.value)
	})
	s.takeSheet(env)
	return ask, cmd
}

// wantLab sets s.lab to that of the explorer's search, or starts work on it.
func (s *screen) wantLab(run *timeline.Timeline) tea.Cmd {
	explored := run.Search()
	cmd := s.labs.Want(explored, func(ctx context.Context) (*lab.Lab, error) {
		return lab.For(ctx, explored.Problem(), *explored.Start().Params, explored.Seed())
	})
	s.lab, s.err = nil, nil
	if s.labs.For == explored {
		s.lab, s.err = s.labs.Value, s.labs.Err
	} else {
		s.resting, s.picked = nil, nil
	}
	return cmd
}

// takeSheet shows the latest sheet if it is of the open page. While the knob's next value is being worked
// out, that leaves the last one on screen.
func (s *screen) takeSheet(env *ui.Env) {
	last := s.sheet
	s.sheet = nil
	if s.sheets.For.page != s.page() || s.sheets.For.lab != s.lab {
		return
	}
	s.sheet, s.err = s.sheets.Value, s.sheets.Err
	if s.sheet == nil || s.sheet == last {
		return
	}
	s.words, s.err = s.sheet.Words(env.Keys.Key)
	s.pictures = picture.Of(s.sheet)
	if s.sheet.Solved && !s.revealed {
		s.passed[s.page()] = true
	}
}

// sharesRun reports whether the lesson's run is the explorer's too.
func (s *screen) sharesRun(run *timeline.Timeline) bool {
	return s.lab != nil && s.lab.Problem == run.Problem() && run.Setup().Outside == nil
}

// followCursor notes a circuit that the reader steps to. If the explorer's run has not begun, it takes that to
// the typical circuit once a page shows it, so that the other screens show the same one.
func (s *screen) followCursor(run *timeline.Timeline) tea.Msg {
	was := s.resting
	s.resting = nil
	if !s.sharesRun(run) || run.Running() {
		return nil
	}
	s.resting = run.State()
	typical, record := s.lab.Typical.Circuit, run.Record()
	switch {
	case run.Goal() == 0 && s.page().Follows:
		s.picked = nil
		return timeline.GoToMsg{Circuit: typical}
	case run.Goal() == typical:
		s.picked = nil
	case was != nil && was != s.resting && record != nil && record.Proposer == search.Quantum && !record.After.Ruled:
		s.picked = record
	}
	return nil
}

// subject is the lab of the open page.
func (s *screen) subject() *lab.Lab {
	if s.picked != nil && s.page().Follows {
		return s.lab.Following(s.picked)
	}
	return s.lab
}
