package app

import (
	"fmt"
	"strings"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/chart"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/ui"
)

// A phrase is part of the header. The ones of least worth go first when it does not fit.
type phrase struct {
	text  string
	worth int
}

const essential = 100

// header is what is being searched, how far it has come and what it has found.
func (m *Model) header(width int) string {
	groups := [3][]phrase{m.subject(), m.position(), m.result()}
	for least := 0; ; least++ {
		left, middle, right := worthy(groups[0], least, ui.Dot), worthy(groups[1], least, "  "), worthy(groups[2], least, "  ")
		spare := width - ui.Width(left) - ui.Width(middle) - ui.Width(right)
		if spare >= 4 || least > 12 {
			// The middle keeps its place as the numbers beside it grow.
			gap := min(max(spare-2, 0), 4*min(len(left), 1))
			return ui.Spread(left+strings.Repeat(" ", gap)+middle, right, width)
		}
	}
}

func worthy(phrases []phrase, least int, separator string) string {
	var kept []string
	for _, p := range phrases {
		if p.text != "" && p.worth >= least {
			kept = append(kept, p.text)
		}
	}
	return strings.Join(kept, separator)
}

func (m *Model) subject() []phrase {
	run := m.env.Run
	problem, params := run.Problem(), run.Params()
	name := ui.Cut(problem.Name, 24)
	if problem.Family == nil {
		name += fmt.Sprintf(" n=%d", problem.N())
	} else if problem.Family.Instance != 1 {
		name += fmt.Sprintf(" #%d", problem.Family.Instance)
	}
	mode, engine := themes.Classical, themes.Muted.Paint(string(run.Engine()))
	if params.Mode.Measures() {
		mode = themes.Quantum
	}
	switch {
	case run.Replaying():
		engine = themes.Warning.Paint("replay")
	case !params.Mode.Measures():
	case run.Setup().Outside != nil:
		engine = themes.Warning.Paint("outside sampler")
	case params.Truncated:
		engine = themes.Warning.Paint("truncated sampler")
	}
	return []phrase{
		{themes.Accent.Paint("qips"), 1}, {themes.Heading.Paint(name), 11}, {mode.Paint(string(params.Mode)), 7},
		{engine, 8}, {themes.Muted.Paint(fmt.Sprint("seed ", run.Search().Seed())), 3},
	}
}

func (m *Model) position() []phrase {
	run := m.env.Run
	perRound, budget := run.Params().SeedsPerRound, run.Budget()
	branch := ""
	if len(run.Branches()) > 1 {
		if branch = "branch " + run.Branch().Name; run.Overlay() != nil {
			branch += " over " + run.Overlay().Name
		}
	}
	return []phrase{
		{ui.Field("circuit", themes.Heading.Paint(fmt.Sprintf("%d/%d", run.Cursor(), budget))), essential},
		{ui.Field("round", fmt.Sprintf("%d/%d", (run.Cursor()+perRound-1)/perRound, budget/perRound)), 2},
		{themes.Warning.Paint(branch), 9},
	}
}

func (m *Model) result() []phrase {
	run := m.env.Run
	tally := run.Branch().Tally()
	best := tally.Totals(run.Cursor()).Best
	phrases := []phrase{{ui.Field("best", themes.Heading.Paint(ui.Objective(best.Objective))), 10}, {ui.Standing(m.env, best), 6}}
	if tally.Truth() != nil {
		top := tally.Top(10, run.Cursor())
		phrases = append(phrases, phrase{ui.Field(fmt.Sprint("top-", top.K), fmt.Sprintf("%d/%d", top.Found, top.K)), 0})
	}
	return phrases
}

// activity says whether the search is running, and how fast or why not.
func activity(run *timeline.Timeline, width int) string {
	speed := fmt.Sprintf("%d/s", run.Speed())
	if run.Speed() == timeline.FlatOut {
		speed = "flat out"
	}
	done, slow := run.Progress()
	switch stop := run.Stopped(); {
	case run.Restarting():
		return themes.Warning.Paint("restarting")
	case slow:
		return themes.Qualified.Paint("▶ ") + chart.Meter(done, min(width, activityWidth)-7, themes.Qualified) + " " + ui.Percent(done)
	case run.Running():
		return themes.Qualified.Paint("▶ " + speed)
	case run.Err() != nil:
		return themes.Rejected.Paint("✗ failed")
	case stop == search.BudgetSpent:
		return themes.Heading.Paint("■ done")
	case stop != search.Running:
		return themes.Heading.Paint(ui.Fitting(width, "■ done: "+string(stop), "■ "+string(stop)))
	}
	return ui.Join(width, " ", themes.Warning.Paint("‖ paused"), themes.Muted.Paint(strings.Replace(speed, "flat out", "max", 1)))
}

// activityWidth keeps the time bar still as the activity changes.
const activityWidth = 14

// tabLine is the tabs, the time bar if there is room for it, and the activity.
func (m *Model) tabLine() string {
	const leastActivity = 12
	labels := m.tabLabels(true, " ")
	if ui.Width(strings.Join(labels, "")) > m.width-activityWidth-2 {
		labels = m.tabLabels(true, "")
	}
	if ui.Width(strings.Join(labels, "")) > m.width-leastActivity-1 {
		labels = m.tabLabels(false, " ")
	}
	line := ""
	for i, label := range labels {
		m.targets = append(m.targets, target{
			Rect:  ui.Rect{X: ui.Width(line), Y: 1, Width: ui.Width(label), Height: 1},
			click: func(int, int) { m.show(m.tabs[i].Name) },
		})
		line += label
	}
	start := ui.Width(line) + 2
	if width := m.width - activityWidth - 2 - start; width >= 6 {
		line += "  " + m.timeBar(ui.Rect{X: start, Y: 1, Width: width, Height: 1})
	}
	room := max(m.width-ui.Width(line)-2, min(leastActivity-1, m.width/2))
	return ui.Spread(line, activity(m.env.Run, room)+" ", m.width)
}

// tabLabels always names the screen on show, and the others if asked.
func (m *Model) tabLabels(named bool, gap string) []string {
	labels := make([]string, len(m.tabs))
	for i, tab := range m.tabs {
		key := m.env.Keys.Key(showAction(tab.Name))
		switch {
		case tab == m.tab:
			labels[i] = themes.Selected.Paint(" " + key + " " + tab.Name + " ")
		case named:
			labels[i] = " " + themes.Accent.Paint(key) + " " + themes.Muted.Paint(tab.Name) + gap
		default:
			labels[i] = " " + themes.Accent.Paint(key) + gap
		}
	}
	return labels
}

// timeBar shows the cursor among the known circuits and the budget. The mouse drags it.
func (m *Model) timeBar(area ui.Rect) string {
	run := m.env.Run
	end, last := max(run.Budget(), run.Branch().Len(), 1), area.Width-1
	m.targets = append(m.targets, target{Rect: area, drags: true, click: func(x, _ int) { m.scrub((x*end + last/2) / last) }})
	cursor, known := run.Cursor()*last/end, run.Branch().Len()*last/end
	return themes.Series1.Paint(strings.Repeat("━", cursor)) + themes.Accent.Paint("●") +
		themes.Muted.Paint(strings.Repeat("─", known-cursor)) + themes.Faint.Paint(strings.Repeat("·", last-known))
}
