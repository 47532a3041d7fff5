// Package step is the step view, which goes through the circuit under the cursor as a debugger does a program.
package step

import (
	"context"
	"fmt"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/panel"
	"github.com/qips-explorer/qips/tui/internal/widget/stage"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Name is the screen's.
const Name = "Step"

type screen struct {
	stages  []search.Stage
	at      int  // the stage on show, from 1; 0 is the start
	showing bool // since the last LeaveMsg

	scrolled    int // lines, first of the words and then of the picture
	hiddenWords int // how many of them the words can take

	circuits job.Lazy[request, *stage.Circuit]
	wanted   request

	code, words, picture *ui.Pane
	drawn                stage.Picture // of the stage on show
}

// A request is all that a worked circuit depends on.
type request struct {
	search *search.Search
	record *search.Record
	states bool
}

type (
	moveMsg   struct{ direction int }
	scrollMsg struct{ lines, pages int }
	editMsg   struct{}
)

// New returns the step view.
func New() ui.Screen {
	s := &screen{stages: search.Stages(), at: 1}
	s.makePanes()
	return s
}

func (*screen) Name() string { return Name }

// Key opens the step view from any screen, and closes it.
func Key() keys.Binding {
	return keys.Bind("show-step", "I", "", "step into this circuit", ui.ShowMsg{Screen: Name}).Yielding()
}

func (*screen) Keys() []keys.Binding {
	bindings := []keys.Binding{
		keys.Bind("step-next", "right", "", "the next stage, or the next circuit's first", moveMsg{1}),
		keys.Bind("step-previous", "left", "", "the stage before", moveMsg{-1}),
		keys.Bind("step-down", "down", "", "scroll the equations, and then a list", scrollMsg{lines: 1}),
		keys.Bind("step-up", "up", "", "scroll back", scrollMsg{lines: -1}),
		keys.Bind("step-page-down", "pgdown", "", "scroll by a page", scrollMsg{pages: 1}),
		keys.Bind("step-page-up", "pgup", "", "scroll back by a page", scrollMsg{pages: -1}),
		keys.Bind("step-edit", "enter E", "", "edit this stage's rule", editMsg{}),
		keys.Bind("step-out", "esc", "back", "back to the screen before", ui.ShowMsg{Screen: Name}),
	}
	for i := range bindings {
		bindings[i] = bindings[i].Yielding()
	}
	return bindings
}

func (s *screen) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	s.circuits.Update(msg)
	switch msg := msg.(type) {
	case ui.SyncMsg:
		return s.sync(env)
	case ui.LeaveMsg:
		s.circuits.Cancel()
		s.showing = false
	case moveMsg:
		return s.move(env.Run, msg.direction), nil
	case stage.AtMsg:
		s.at, s.scrolled = msg.At, 0
	case scrollMsg:
		s.scroll(env, msg)
	case editMsg:
		return s.edit(env), nil
	}
	return nil, nil
}

// sync pauses the run when the view opens, and keeps the worked circuit up with the cursor.
func (s *screen) sync(env *ui.Env) (ask tea.Msg, cmd tea.Cmd) {
	defer s.namePanes()
	run := env.Run
	if !s.showing {
		if s.showing = true; run.Running() {
			ask = timeline.PauseMsg{}
		}
	}
	if run.Running() && s.circuits.Busy() {
		return ask, nil
	}
	wanted := request{run.Search(), run.Record(), s.wanted.states}
	if wanted != s.wanted {
		wanted.states = false
	}
	wanted.states = wanted.states || stage.NeedsStates(s.at)
	s.wanted = wanted
	return ask, s.circuits.Want(wanted, func(ctx context.Context) (*stage.Circuit, error) {
		return stage.Work(ctx, wanted.search, wanted.record, wanted.states)
	})
}

// move goes to the next stage in a direction that the step went through, or else to the neighbouring circuit.
func (s *screen) move(run *timeline.Timeline, direction int) tea.Msg {
	if run.Goal() > run.Cursor() && !run.Running() {
		return nil // the circuit to go through is not there yet
	}
	r, from := run.Record(), s.at
	if s.scrolled = 0; r == nil {
		from = 0
	}
	if at, ok := s.next(r, from, direction); ok {
		s.at = at
		return timeline.PauseMsg{}
	}
	switch {
	case direction < 0 && r != nil:
		s.at, _ = s.next(run.Branch().At(r.Circuit-1), len(s.stages)+1, -1)
	case direction < 0:
		return nil
	case run.Cursor() == run.Branch().Len() && run.Stopped() != search.Running:
		return ui.Say("That was the last stage of the run.")
	default:
		s.at = 1
	}
	return timeline.StepMsg{Circuits: direction}
}

func (s *screen) next(r *search.Record, from, direction int) (at int, ok bool) {
	for at = from + direction; at >= 1 && at <= len(s.stages); at += direction {
		if s.stages[at-1].In(r) {
			return at, true
		}
	}
	return 1, false
}

// shown is the worked circuit and its stage, or nil until there is one. Circuit 0 has only the start.
func (s *screen) shown() (c *stage.Circuit, at int) {
	if c = s.circuits.Value; c == nil || c.Record == nil {
		return c, 0
	}
	return c, s.at
}

func (s *screen) edit(env *ui.Env) tea.Msg {
	c, at := s.shown()
	switch {
	case c == nil:
		return nil
	case c.Stages[at].Rule == "":
		return ui.Say("No rule replaces this stage. %s changes its parameters.", env.Keys.Key("parameters"))
	}
	return panel.EditRule(env, c.Stages[at].Rule)
}

func (s *screen) status(env *ui.Env, width int) string {
	c, at := s.shown()
	if c == nil {
		return ""
	}
	place := "the start"
	if at > 0 {
		place = fmt.Sprintf("circuit %s, stage %d/%d", ui.Count(c.Record.Circuit), at, len(s.stages))
	}
	if differences := env.Run.Differences(c.Record); len(differences) > 0 {
		place = env.Warning("! " + differences[0].Field + " is as recorded, and does not follow from its equation")
	}
	edit := ""
	if rule := c.Stages[at].Rule; rule != "" {
		edit = env.Hint("step-edit", "edit "+rule)
	}
	return ui.Spread(env.Muted(place)+"  "+env.PairHint("step-previous", "step-next", "stage"), edit, width)
}
