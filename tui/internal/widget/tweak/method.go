package tweak

import (
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// cores is read at start-up, before the explorer adds threads of its own.
var cores = runtime.GOMAXPROCS(0)

// Each use has replicates of its own, so that a value chosen for its luck in a scan or a tuning is
// judged afresh.
var seeds = map[finding.Kind]uint64{finding.Verdict: 1, finding.Scan: 2, finding.Tuning: 3}

// A method is what verdicts, scans and tunings run on, and what they measure.
type method struct {
	measure string  // "" for the default at the size
	share   float64 // of the budget; 0 for as much as is quick
	family  bool    // each replicate is a new instance

	about finding.Question // the problem on screen
	asked atomic.Int32     // the cores for work that the user is waiting for
}

type (
	askMeasureMsg struct{}
	measureMsg    struct{ key string }
	budgetMsg     struct{}
	familyMsg     struct{}
)

func (m *method) follow(env *ui.Env) {
	if problem := env.Run.Problem(); problem != m.about.Problem {
		m.about, m.share = finding.About("", problem, env.Run.Setup().Source), 0
	}
	if m.asked.Store(int32(cores)); env.Run.Running() {
		m.asked.Store(int32(max(cores-1, 1)))
	}
}

// question is about the user's settings. Its share and its measure may be left for [finding.Runner.Fit].
func (m *method) question(env *ui.Env, kind finding.Kind) finding.Question {
	q := m.about
	q.Kind, q.Seed, q.Measure, q.Share = kind, seeds[kind], m.measure, m.share
	q.Baseline, q.Settings = env.Baseline(), env.Run.Wanted()
	if kind == finding.Scan || kind == finding.Tuning {
		q.Baseline = q.Settings
	}
	// A tuning would learn one instance by heart, but where a truth takes long it must risk that.
	if m.family || kind == finding.Tuning && analysis.Enumerable(q.N) {
		return q.OnFamily()
	}
	return q
}

// adopt takes on the method of an earlier question.
func (m *method) adopt(q finding.Question) {
	m.measure, m.share, m.family = q.Measure, q.Share, q.Families != ""
	if q.Measure == tune.MeasureFor(m.about.Problem) {
		m.measure = ""
	}
	if q.Share == 1 && !q.Slow {
		m.share = 0
	}
}

func titleOf(key string) string {
	measure, _ := sweep.FindMeasure(key) // it came from the list
	return measure.Title
}

// ready is false while the explorer is still finding the truth that replicates would share.
func ready(env *ui.Env, q finding.Question) bool {
	truth, err := env.Run.Truth()
	return q.Families != "" || truth != nil || err != nil
}

// runner leaves half of the memory to the live run. It has no way to an outside sampler.
func runner(env *ui.Env, free *atomic.Int32) finding.Runner {
	truth, _ := env.Run.Truth() // after an error the trials meet it again, and report it
	return finding.Runner{
		Store: env.Store, Unlisted: hidden(env), Truth: truth, Threads: cores, Memory: sim.AvailableMemory() / 2,
		FreeCores: func() int { return int(free.Load()) },
	}
}

func (m *method) update(env *ui.Env, msg tea.Msg) tea.Msg {
	switch msg := msg.(type) {
	case askMeasureMsg:
		return m.askMeasure()
	case measureMsg:
		m.measure = msg.key
	case budgetMsg:
		if m.share == 1 {
			m.share = 0
			return ui.Say("Searches that would take over a few seconds are cut short.")
		}
		m.share = 1
		return ui.Say("Searches run to the end of their budget, however long.")
	case familyMsg:
		if m.about.Problem.Family == nil {
			return ui.Say("%s is a file, and so has no family.", m.about.Name)
		}
		m.family = !m.family
	}
	return nil
}

// hints are for the keys that would change what a question runs on.
func (m *method) hints(env *ui.Env, q finding.Question) (budget, family string) {
	switch {
	case q.ShortBudget() != "":
		budget = env.Hint(budgetAction, "whole budget")
	case q.Slow:
		budget = env.Hint(budgetAction, "short budget")
	}
	switch {
	case m.family && q.Families != "":
		family = env.Hint(familyAction, "this instance")
	case q.Families == "" && m.about.Problem.Family != nil:
		family = env.Hint(familyAction, "family")
	}
	return budget, family
}

// scope names what a question runs on.
func scope(q finding.Question) string { return finding.Finding{Question: q}.Scope() }

var directions = map[sweep.Direction]string{
	sweep.Higher: "higher is better", sweep.Lower: "lower is better", sweep.Neither: "only describes a run",
}

func (m *method) askMeasure() tea.Msg {
	measures := sweep.Measures()
	slices.SortStableFunc(measures, func(a, b sweep.Measure) int {
		return int(b.Better*b.Better - a.Better*a.Better) // those with a better direction first
	})
	picker := &ui.Picker{Title: "Judge settings by", Deep: true}
	picker.Items = []ui.Item{{Label: "what suits the size", Aside: titleOf(tune.MeasureFor(m.about.Problem))}}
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
