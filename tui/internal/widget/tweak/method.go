package tweak

import (
	"cmp"
	"runtime"
	"slices"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// cores is read at start-up, before the explorer adds threads of its own.
var cores = runtime.GOMAXPROCS(0)

// Each use has replicates of its own, so that a value chosen for its luck in a scan or a tuning is
// judged afresh.
const (
	verdictSeed = iota + 1
	scanSeed
	tuningSeed
)

// A method is what verdicts, scans and tunings run on, and what they measure.
type method struct {
	measure    string // "" for the default at the size
	useStandIn bool

	problem *ising.Problem // on screen
	standIn *ising.Problem // for that one; nil if it is small already
}

type (
	askMeasureMsg struct{}
	measureMsg    struct{ key string }
	standInMsg    struct{}
)

// A basis is the problem that replicates run on, and the measure that they are judged by.
// Verdicts, scans and tunings are kept by it, so that a change of either starts them afresh.
type basis struct {
	problem   *ising.Problem
	measure   string
	isStandIn bool
}

func (m *method) follow(env *ui.Env) {
	if problem := env.Run.Problem(); problem != m.problem {
		m.problem, m.standIn = problem, tune.StandIn(problem)
	}
}

func (m *method) basis() basis {
	b := basis{problem: m.problem}
	if m.useStandIn && m.standIn != nil {
		b.problem, b.isStandIn = m.standIn, true
	}
	b.measure = cmp.Or(m.measure, b.usualMeasure())
	return b
}

func (b basis) usualMeasure() string {
	if b.isStandIn {
		return "top100_area" // a budget that suits the problem leaves little of the stand-in's top 100 unfound
	}
	return tune.MeasureFor(b.problem)
}

// name says when the problem is not the user's own.
func (b basis) name() string {
	if b.isStandIn {
		return "the stand-in " + b.problem.Name
	}
	return b.problem.Name
}

func (b basis) title() string {
	measure, _ := sweep.FindMeasure(b.measure) // it came from the list
	return measure.Title
}

// ready is false while the explorer is still finding the truth that replicates would share.
func (b basis) ready(env *ui.Env) bool {
	truth, err := env.Run.Truth()
	return b.isStandIn || truth != nil || err != nil
}

// trials leave half of the memory to the live run. They have no way to an outside sampler.
func (b basis) trials(env *ui.Env, seed uint64, threads int) tune.Trials {
	trials := tune.Trials{
		Problem: b.problem, Measure: b.measure, Seed: seed, Threads: threads, Memory: sim.AvailableMemory() / 2,
	}
	if !b.isStandIn {
		trials.Truth, _ = env.Run.Truth() // after an error the trials meet it again, and report it
	}
	return trials
}

// askedThreads are for work that the user is waiting for.
func askedThreads(env *ui.Env) int {
	if env.Run.Running() {
		return max(cores-1, 1)
	}
	return cores
}

func (m *method) update(env *ui.Env, msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case askMeasureMsg:
		return m.askMeasure()
	case measureMsg:
		m.measure = msg.key
	case standInMsg:
		return m.toggleStandIn(env)
	}
	return nil
}

func (m *method) toggleStandIn(env *ui.Env) tea.Msg {
	if m.standIn == nil {
		return ui.Say("%s is as small as a stand-in would be.", m.problem.Name)
	}
	m.useStandIn = !m.useStandIn
	if m.useStandIn {
		return ui.Say("What is better on a stand-in need not be on the problem.  %s", m.standInHint(env))
	}
	return ui.Say("Replicates run on %s itself.", m.problem.Name)
}

// standInHint is empty where there is no stand-in.
func (m *method) standInHint(env *ui.Env) string {
	switch {
	case m.standIn == nil:
		return ""
	case m.useStandIn:
		return env.Hint(standInAction, "the problem itself")
	}
	return env.Hint(standInAction, "quicker stand-in")
}

// offerStandIn is the line that follows one about a cost or a failure.
func (m *method) offerStandIn(env *ui.Env) string {
	if m.standIn == nil || m.useStandIn {
		return ""
	}
	return "\n" + env.Hint(standInAction, "uses a cheaper stand-in, "+m.standIn.Name+".")
}

var directions = map[sweep.Direction]string{
	sweep.Higher: "higher is better", sweep.Lower: "lower is better", sweep.Neither: "only describes a run",
}

func (m *method) askMeasure() tea.Msg {
	measures := sweep.Measures()
	slices.SortStableFunc(measures, func(a, b sweep.Measure) int {
		return int(b.Better*b.Better - a.Better*a.Better) // those with a better direction first
	})
	usual := m.basis()
	usual.measure = usual.usualMeasure()
	picker := &ui.Picker{Title: "Judge settings by", Deep: true}
	picker.Items = []ui.Item{{Label: "what suits the size", Aside: usual.title()}}
	choices := []string{""}
	for _, measure := range measures {
		picker.Items = append(picker.Items, ui.Item{
			Label: measure.Title, Aside: directions[measure.Better], Hidden: measure.Key,
		})
		choices = append(choices, measure.Key)
	}
	picker.Chosen = slices.Index(choices, m.measure)
	picker.Pick = func(i int) tea.Msg { return measureMsg{choices[i]} }
	return ui.Open(picker)
}

// about writes an estimate.
func about(seconds float64) string {
	const century = 100 * 365 * 24 * 3600 // a Duration holds under three
	return "about " + ui.Roughly(time.Duration(min(max(seconds, 1), century))*time.Second)
}
