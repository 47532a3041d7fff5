package timeline

import (
	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/search"
)

// The messages that ask a [Model] for a change.
type (
	// PlayMsg runs from the cursor: through the known records first, then new ones.
	PlayMsg struct{}
	// DashMsg runs flat out until the next pause, and leaves the speed as it is.
	DashMsg struct{}
	// PauseMsg stops at the cursor, and abandons a circuit under way unless an outside sampler has it.
	PauseMsg struct{}
	// GoToMsg pauses and moves the cursor to a circuit, computing as far as that if it must.
	GoToMsg struct{ Circuit int }
	// ScrubMsg pauses and moves the cursor by so many circuits, among those that are known.
	ScrubMsg struct{ Circuits int }
	// StepMsg pauses and moves by so many circuits, back if that is negative. Steps asked for faster than
	// they can be computed add up.
	StepMsg struct{ Circuits int }
	// StepRoundMsg pauses and moves to the end of this round or the next, or to the end of the one before.
	StepRoundMsg struct{ Forwards bool }
	// SpeedMsg sets the pace in circuits a second, from 1 to FlatOut.
	SpeedMsg struct{ Speed int }
	// ExtendMsg adds rounds to the end of the branch, lifts an early stop that ended it, and runs on.
	ExtendMsg struct{ Rounds int }
	// SetParamsMsg changes parameters from the next circuit on. In the past it forks the run, and goes on
	// in the fork. If [Timeline.Check] refuses them, nothing changes.
	SetParamsMsg struct{ Params search.Params }
	// ForkMsg pauses, and forks the branch on screen after one of its circuits, with other changes from there on.
	// The old branch becomes the overlay.
	ForkMsg struct {
		After   int
		Changes search.Schedule // all of the fork's, from circuit 1
	}
	// SwitchMsg pauses and shows another branch, at the same circuit if it has got that far.
	// If that branch was the overlay, the two change places.
	SwitchMsg struct{ Branch *Branch }
	// OverlayMsg chooses the branch behind the one on screen; nil or that one itself means none.
	OverlayMsg struct{ Branch *Branch }
	// BreakpointsMsg replaces the conditions at which a running search pauses.
	BreakpointsMsg struct{ Set breakpoint.Set }
	// WantRanksMsg has the ranks found once the truth is known, unless that is done or under way.
	WantRanksMsg struct{}
	// AnswerMsg notes that the answer of the setup's Exercise has been given away.
	AnswerMsg struct{}
	// SavedMsg notes that a file holds the circuits of a [Timeline.Snapshot].
	SavedMsg struct{ added int }
	// RestartMsg replaces the run and its branches, once the new one is ready; a running or finished search
	// then runs. Screens use ui.RestartMsg, which asks the user first.
	RestartMsg struct {
		Setup Setup
		// Done makes the message that tells the outcome, unless another restart overtakes this one.
		// After an error nothing has changed.
		Done func(error) tea.Msg
	}
)

// The messages in which a Model tells what has happened.
type (
	// ForkedMsg says that a change in the past has made a new branch.
	ForkedMsg struct{ Fork *Branch }
	// BreakMsg says that the run has paused at a record of which a breakpoint holds.
	BreakMsg struct{ Record *search.Record }
	// FaultMsg says that the run has paused because the outside sampler's shots show a fault.
	FaultMsg struct{ device.Fault }
	// RefusedMsg says why a change was not made.
	RefusedMsg struct{ Err error }
	// BegunMsg says that a restart has put a new run on screen.
	BegunMsg struct{}
	// FailedMsg says that the run has paused because a circuit failed.
	FailedMsg struct{ Err error }
)
