// Package lesson is the Lesson screen and the glossary's dialog. The pages come from package course, and
// their pictures from package picture; this package holds the reader's place and starts the work.
package lesson

import (
	"context"
	"fmt"
	"maps"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/course"
	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/screen/lesson/picture"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

type screen struct {
	pages []*course.Page

	// The reader's place.
	at     int    // the open page
	turns  int    // of its knob, up from its home
	trying string // the rule last typed on it, which may not be the one on record

	record  progress.Record
	unsaved bool
	saves   job.Queue[error]
	saveErr error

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
	course.Setting
}

// New returns the Lesson screen, on the page at which a record left it.
func New(record progress.Record) ui.Screen {
	s := &screen{pages: course.Read().Pages, record: record, saveErr: record.Err}
	s.record.Answers = map[string]progress.Answer{}
	maps.Copy(s.record.Answers, record.Answers)
	s.open(max(course.Read().Index(record.Page), 0))
	s.makePanes()
	return s
}

// Name is the screen's.
const Name = "Lesson"

// An IntroducedMsg notes for good that the user has opened the lesson or the step view.
type IntroducedMsg struct{}

// Close waits for the record to be saved.
func (s *screen) Close() {
	for _, err := range s.saves.Finish() {
		s.saveErr = err
	}
}

// Farewell says, once the screen is closed, what has become of the reader's work.
func (s *screen) Farewell() string {
	switch {
	case s.saveErr != nil:
		return "not saved: " + s.saveErr.Error()
	case s.record.Path == "":
		return ""
	}
	return fmt.Sprintf("page %d and your answers are saved; 'qips learn' goes on from there", s.at+1)
}

func (*screen) Name() string { return Name }

func (s *screen) page() *course.Page { return s.pages[s.at] }

func (s *screen) Update(env *ui.Env, msg tea.Msg) (ask tea.Msg, cmd tea.Cmd) {
	s.labs.Update(msg)
	s.sheets.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		ask, cmd = s.sync(env)
	case ui.LeaveMsg:
		s.labs.Cancel()
		s.sheets.Cancel()
		s.resting = nil
	case IntroducedMsg:
		s.record.Introduced, s.unsaved = true, true
	case job.Done[error]:
		if msg.Ends(&s.saves) {
			s.saveErr = msg.Value
		}
	case leafMsg:
		s.open(s.neighbour(msg.direction))
	case openMsg:
		s.open(msg.page)
	case turnMsg:
		s.turn(msg.direction)
	case resetMsg:
		ask = s.reset()
	case enterMsg:
		ask = s.enter()
	case answerMsg:
		s.answerWith(msg.given)
	case contentsMsg:
		ask = s.openContents()
	case glossaryMsg:
		ask = openGlossary(env)
	}
	if s.unsaved && s.record.Path != "" && s.record.Introduced {
		s.unsaved, cmd = false, tea.Batch(cmd, s.saves.Add(s.record.Saver()))
	}
	return ask, cmd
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
	subject := s.subject()
	wanted := request{s.lab, subject.Record, s.page(), course.Setting{Value: s.dial.Stops[stop], Given: s.given()}}
	if s.page().Choices != nil {
		wanted.Value = 0 // the choice changes no number
	}
	cmd = s.sheets.Want(wanted, func(ctx context.Context) (*course.Sheet, error) {
		return wanted.page.Work(ctx, subject, wanted.Setting)
	})
	s.takeSheet(env)
	if s.sheet != nil {
		if w, ok := s.sheet.Numbers.(course.Walkthrough); ok {
			ask = ui.Sequence{ask, stage.AtMsg{At: w.At}}
		}
	}
	return ask, cmd
}

// wantLab sets s.lab to that of the explorer's search, or starts work on it.
func (s *screen) wantLab(run *timeline.Timeline) tea.Cmd {
	explored, student := run.Search(), s.record.Student
	cmd := s.labs.Want(explored, func(ctx context.Context) (*lab.Lab, error) {
		return lab.For(ctx, explored.Problem(), *explored.Start().Params, explored.Seed(), student)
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
	if s.page().Rule != "" && s.sheet.Given != "" {
		s.noteTry()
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
