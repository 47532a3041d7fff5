package timeline

import (
	"errors"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/job"
)

// A Model is a Timeline with the means to change it. Only the explorer's root model has one.
type Model struct{ *Timeline }

// New starts a timeline, paused at circuit 0. If the engine does not fit, the [search.Refusal] is its Err.
func New(setup Setup, file File) (Model, error) {
	t := &Timeline{speed: DefaultSpeed, file: file}
	prepared, err := t.prepare(setup, nil, file)
	_, refused := errors.AsType[*search.Refusal](err)
	if err != nil && !refused {
		return Model{}, err
	}
	t.begin(prepared)
	if refused {
		t.err = err
		return Model{t}, nil
	}
	return Model{t}, t.driver.Save() // a file that cannot be made is refused before any circuit
}

// Update takes a request or the result of a job. It returns what the rest of the explorer should hear of,
// and the work that is now due. A message of any other type, or nil, only has that work started.
func (m Model) Update(msg tea.Msg) (news []tea.Msg, cmd tea.Cmd) {
	m.handle(msg)
	cmd = tea.Batch(m.receive(msg), m.dueWork())
	news, m.news = m.news, nil
	return news, cmd
}

func (t *Timeline) tell(news tea.Msg) { t.news = append(t.news, news) }

func (t *Timeline) handle(msg tea.Msg) {
	var refusal error
	switch msg := msg.(type) {
	case PlayMsg:
		t.play()
	case DashMsg:
		t.dash()
	case PauseMsg:
		t.pause()
	case GoToMsg:
		t.goTo(msg.Circuit)
	case ScrubMsg:
		t.goTo(min(t.cursor+msg.Circuits, t.branch.Len()))
	case StepMsg:
		t.goTo(t.resting() + msg.Circuits)
	case StepRoundMsg:
		t.stepRound(msg.Forwards)
	case SpeedMsg:
		t.setSpeed(msg.Speed)
	case ExtendMsg:
		refusal = t.extend(msg.Rounds)
	case SetParamsMsg:
		refusal = t.setParams(msg.Params)
	case ForkMsg:
		t.goTo(msg.After)
		t.setPlan(inOrder(msg.Changes))
		t.setOverlay(t.branch.Parent)
	case StageMsg:
		t.staged = msg.Params.ChangesFrom(t.Params())
	case DropGhostMsg:
		t.ghost = nil
	case SwitchMsg:
		t.switchTo(msg.Branch)
	case OverlayMsg:
		t.setOverlay(msg.Branch)
	case BreakpointsMsg:
		t.breakpoints = msg.Set
	case WantRanksMsg:
		t.facts.ranksWanted = true
	case AnswerMsg:
		t.setup.Exercise = nil
	case SavedMsg:
		t.saved = max(t.saved, msg.added)
	}
	if refusal != nil {
		t.tell(RefusedMsg{refusal})
	}
}

// receive takes the messages that start or come from the timeline's own jobs.
func (t *Timeline) receive(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case RestartMsg:
		return t.restart(msg)
	case job.Result[run]:
		if msg.Ends(&t.preparer) {
			t.restarted(msg.Value, msg.Err)
		}
	case job.Result[tick]:
		if msg.Ends(&t.pacer) {
			t.tick(msg.Value)
		}
	case job.Result[AlarmLog]:
		t.takeAlarms(msg)
	case job.Done[written]:
		if msg.Ends(&t.writes) {
			t.noteWritten(msg.Value)
			if msg.Value.err != nil {
				t.fail(msg.Value.err)
			}
		}
	case job.Report[step]:
		return t.takeSteps(msg)
	default:
		t.facts.update(msg)
	}
	return nil
}

// dueWork starts whichever jobs the timeline's state calls for.
func (t *Timeline) dueWork() tea.Cmd {
	return tea.Batch(t.facts.dueWork(), t.diagnoseAll(), t.pace(), t.compute(), t.writeKept())
}

// Close cancels all work and closes the run's file. It waits for its writes, and for a paid circuit.
func (m Model) Close() {
	m.worker.Cancel()
	m.pacer.Cancel()
	m.preparer.Cancel()
	m.facts.cancel()
	for _, branch := range m.branches {
		branch.alarms.job.Cancel()
	}
	if m.setup.paid() {
		m.worker.Waiter()()
	}
	m.closeFile()
}
