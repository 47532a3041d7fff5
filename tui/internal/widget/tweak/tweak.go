// Package tweak answers a change of parameters. It applies the change, says why if it cannot act, and
// judges it on replicates in the background. It also scans one parameter, tunes many, and lists what
// has been found.
package tweak

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/job"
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
	budgetAction  = "stand-in" // as settings files name it
	familyAction  = "family"
	logAction     = "log"
	TuneAction    = "tune"
	blameAction   = "blame"
)

// Keys work on every screen.
func Keys() []keys.Binding {
	return []keys.Binding{
		keys.Bind(detailsAction, "V", "", "the verdict on these settings, in full", DetailsMsg{}),
		keys.Bind(blameAction, "Y", "", "why: find which of the changes are responsible", blameMsg{}).Yielding(),
		keys.Bind(measureAction, "K", "", "choose the measure of verdicts, scans and tuning", askMeasureMsg{}),
		keys.Bind(pinAction, "P", "", "pin these settings as the baseline, or unpin them", pinMsg{}),
		keys.Bind(budgetAction, "S", "", "judge a large problem on the whole budget, or a short one", budgetMsg{}),
		keys.Bind(familyAction, "W", "", "judge on the whole family, or on this instance", familyMsg{}).Yielding(),
		keys.Bind(TuneAction, "U", "", "tune many parameters at once", tuneMsg{}),
		keys.Bind(logAction, "L", "", "the log of findings on this problem", logMsg{}).Yielding(),
	}
}

// A Model answers those keys, and keeps the verdict up to date on each [ui.SyncMsg].
type Model struct {
	method  *method
	judge   *judge
	scanner *scanner
	tuner   *tuner
	blamer  *blamer
	log     *logbook
}

// New returns a model. Without verdicts it runs nothing unasked, until the user turns them on.
func New(verdicts bool) *Model {
	method := new(method)
	return &Model{
		method:  method,
		judge:   &judge{method: method, off: !verdicts},
		scanner: &scanner{method: method},
		tuner:   &tuner{method: method},
		blamer:  &blamer{method: method},
		log:     &logbook{method: method},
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
	case blameMsg:
		return m.blamer.open(env)
	case pinMsg:
		return pin(env), nil
	case appliedMsg:
		return msg.explain(env), nil
	case wakeMsg:
		return msg.apply(env), nil
	case returnMsg:
		return m.returnTo(env, msg.Finding)
	case logMsg, deleteMsg, job.Result[history], job.Result[placeKept]:
		return m.log.update(env, msg)
	case ui.SyncMsg:
		m.method.follow(env)
		otherWork := m.scanner.job.Busy() || m.tuner.job.Busy() || m.blamer.job.Busy()
		return m.log.warning(env), tea.Batch(m.log.follow(env), m.judge.follow(env, otherWork))
	}
	return m.method.update(env, msg), m.judge.receive(msg)
}

// returnTo brings back the settings of a finding, with its pin and its method. A scan opens again, and a
// tuning that was cut short carries on.
func (m *Model) returnTo(env *ui.Env, f finding.Finding) (tea.Msg, tea.Cmd) {
	settings, then := f.Best, ui.Sequence(nil)
	switch {
	case f.Kind == finding.Tuning && !f.Done:
		f.Problem = env.Run.Problem()
		return ui.Open(m.tuner), m.tuner.start(env, f.Question)
	case f.Kind == finding.Scan:
		parameter, _ := search.FindParameter(f.Key)
		settings, then = f.Settings, ui.Sequence{ScanMsg{parameter}}
	default:
		then = ui.Sequence{ui.PinMsg{Params: f.Pinned()}}
	}
	applied, err := Apply(env, finding.Baseline(&settings, env.Run.Wanted())) // which keeps an automatic engine
	if err != nil {
		return ui.Fail(err), nil
	}
	m.method.adopt(f.Question)
	return ui.Sequence{applied, then}, nil
}

// Offers reports whether the banner invites the user to carry on from an earlier visit.
func (m *Model) Offers() bool { return m.log.offers() && !m.judge.changed() }

// Close cancels all replicates, and waits until their findings are kept.
func (m *Model) Close(env *ui.Env) {
	m.tuner.cost.Cancel()
	jobs := []*job.Job{&m.judge.job, &m.scanner.job, &m.tuner.job, &m.blamer.job}
	for _, j := range jobs {
		j.Cancel()
	}
	m.log.close(env.Store)
	for _, j := range jobs {
		j.Waiter()()
	}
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
