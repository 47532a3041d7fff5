// Package tweak answers a change of parameters. It applies the change, says why if it cannot act, and
// judges it on replicates in the background. It also scans one parameter, and tunes many.
package tweak

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A ScanMsg opens the scan of a parameter.
type ScanMsg struct{ Parameter search.Parameter }

// A DetailsMsg opens the verdict in full.
type DetailsMsg struct{}

type (
	pinMsg  struct{}
	tuneMsg struct{}
)

// The actions of [Keys].
const (
	detailsAction = "verdict"
	measureAction = "measure"
	pinAction     = "pin"
	standInAction = "stand-in"
	TuneAction    = "tune"
)

// Keys work on every screen.
func Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind(detailsAction, "V", "", "the verdict on these settings, in full", DetailsMsg{}),
		keys.Bind(measureAction, "K", "", "choose the measure of verdicts, scans and tuning", askMeasureMsg{}),
		keys.Bind(pinAction, "P", "", "pin these settings as the baseline, or unpin them", pinMsg{}),
		keys.Bind(standInAction, "S", "", "judge on a small stand-in, or on the problem", standInMsg{}),
		keys.Bind(TuneAction, "U", "", "tune many parameters at once", tuneMsg{}),
	}
}

// A Model answers those keys, and keeps the verdict up to date on each [ui.SyncMsg].
type Model struct {
	method  *method
	judge   *judge
	scanner *scanner
	tuner   *tuner
}

// New returns a model. Without verdicts it runs nothing unasked, until the user turns them on.
func New(verdicts bool) *Model {
	method := new(method)
	return &Model{
		method:  method,
		judge:   &judge{method: method, off: !verdicts},
		scanner: &scanner{method: method},
		tuner:   &tuner{method: method},
	}
}

// Update implements ui.Model.
func (m *Model) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case DetailsMsg:
		return ui.Open(&details{m.judge}), nil
	case ScanMsg:
		return m.scanner.open(env, msg.Parameter), nil
	case tuneMsg:
		return m.tuner.open(env), nil
	case pinMsg:
		return pin(env), nil
	case appliedMsg:
		return msg.explain(env), nil
	case wakeMsg:
		return msg.apply(env), nil
	case ui.SyncMsg:
		m.method.follow(env)
		return nil, m.judge.follow(env, m.scanner.job.Busy() || m.tuner.job.Busy())
	}
	return m.method.update(env, msg), m.judge.receive(msg)
}

// Close cancels all replicates.
func (m *Model) Close() {
	m.judge.job.Cancel()
	m.scanner.job.Cancel()
	m.tuner.job.Cancel()
	m.tuner.cost.Cancel()
}

func pin(env *ui.Env) tea.Msg {
	settings := env.Run.Wanted()
	switch {
	case settings != env.Baseline():
		said := ui.Say("Pinned. Changes are now judged against these settings.  %s", env.Hint(pinAction, "unpin"))
		return ui.Sequence{ui.PinMsg{Params: &settings}, said}
	case env.Pinned != nil:
		return ui.Sequence{ui.PinMsg{}, ui.Say("Unpinned. The baseline is the paper's settings again.")}
	}
	return ui.Say("These are the paper's settings, which are the baseline already.")
}

// pass hands a key to the explorer if it quits, or is that of one of the actions.
func pass(env *ui.Env, press ui.KeyMsg, actions ...string) tea.Msg {
	action := env.Keys.Lookup(press.Press, keys.Global).Action
	if action == "quit" || slices.Contains(actions, action) {
		return ui.PassMsg{Press: press.Press}
	}
	return nil
}
