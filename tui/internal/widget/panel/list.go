package panel

import (
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A line of the list is a row, or else a text: a heading, or a link that a click follows.
type line struct {
	row  int
	text string
	link tea.Msg
}

const noRow = -1

// A section is a heading and the rows under it.
type section struct {
	name string
	rows []int
}

// sections are the groups of the table, or the short list.
func (p *panel) sections(env *ui.Env) (sections []section) {
	if !p.all {
		return p.shortList(env)
	}
	for i, r := range p.rows {
		if i == 0 || r.Group != p.rows[i-1].Group {
			sections = append(sections, section{name: r.Group})
		}
		last := &sections[len(sections)-1]
		last.rows = append(last.rows, i)
	}
	return sections
}

// onMainPanes are the parameters that the Search screen shows, so that people look for them.
var onMainPanes = []string{"kt", "target", "jitter"}

// shortList has the parameters and rules that matter in the present mode, those that the user has touched,
// and the problem.
func (p *panel) shortList(env *ui.Env) []section {
	setup := shown(env)
	major, others, problem := section{name: "These matter most"}, section{name: "Others"}, section{name: runGroup}
	drawn, rules := section{name: "On the main panes"}, section{name: "Rules"}
	for i, r := range p.rows {
		_, ignored := setup.Params.Idle(r.Key)
		_, usuallyIgnored := search.Defaults().Idle(r.Key)
		switch {
		case r.choosesRun:
			problem.rows = append(problem.rows, i)
		case r.Formula && (!ignored || r.get(&setup) != ""), r.Key == "policy" && len(r.Choices) > 1:
			rules.rows = append(rules.rows, i)
		case !ignored && slices.Contains(onMainPanes, r.Key):
			drawn.rows = append(drawn.rows, i)
		case !ignored && (r.Major || usuallyIgnored):
			major.rows = append(major.rows, i)
		case i == p.chosen || p.touched[i] || differs(env, r, &setup):
			others.rows = append(others.rows, i)
		}
	}
	all := []section{major, drawn, others, problem, rules}
	return slices.DeleteFunc(all, func(s section) bool { return s.rows == nil })
}

// differs reports whether a parameter is not at its default, unless that would give away a scenario's answer.
func differs(env *ui.Env, r row, setup *timeline.Setup) bool {
	value := r.get(setup)
	if r.Key == "engine" && value == string(sim.Auto) {
		return false // the default, any, is auto wherever that runs
	}
	return !r.choosesRun && value != r.Default && env.Run.Setup().Exercise == nil
}

// listed are the rows in the list, in order.
func (p *panel) listed(env *ui.Env) (rows []int) {
	for _, s := range p.sections(env) {
		rows = append(rows, s.rows...)
	}
	return rows
}

func (p *panel) lines(env *ui.Env) (lines []line) {
	heading := func(name string) { lines = append(lines, line{row: noRow, text: env.Heading(name)}) }
	for _, s := range p.sections(env) {
		heading(s.name)
		for _, i := range s.rows {
			lines = append(lines, line{row: i})
		}
	}
	if p.all {
		return lines
	}
	heading("More")
	link := func(action, words string, msg tea.Msg) {
		lines = append(lines, line{noRow, "  " + env.Hint(action, words), msg})
	}
	link(ui.All, fmt.Sprintf("show all %d parameters", len(search.Parameters())), allMsg{})
	link(tweak.TuneAction, "tune many at once", messageOf(env.Keys, tweak.TuneAction))
	link(ui.Compare, "race them on Compare", p.compare())
	return lines
}

func messageOf(table keys.Table, action string) tea.Msg {
	return table[slices.IndexFunc(table, func(b keys.Binding) bool { return b.Action == action })].Msg
}

// nextSection is the first row of the section after the chosen row's, or of the first after the last.
func (p *panel) nextSection(env *ui.Env) int {
	sections := p.sections(env)
	at := slices.IndexFunc(sections, func(s section) bool { return slices.Contains(s.rows, p.chosen) })
	return sections[(at+1)%len(sections)].rows[0]
}

// sectionBefore is the first row of the section that holds the row above the chosen one.
func (p *panel) sectionBefore(env *ui.Env) int {
	sections := p.sections(env)
	at := slices.IndexFunc(sections, func(s section) bool { return slices.Contains(s.rows, p.chosen) })
	if sections[at].rows[0] == p.chosen {
		at = max(at-1, 0)
	}
	return sections[at].rows[0]
}
