package tui

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// activity says whether the search is running, and how fast or why not.
func activity(env *ui.Env, run *timeline.Timeline, width int) string {
	speed := fmt.Sprintf("%d/s", run.Speed())
	if run.Speed() == timeline.FlatOut {
		speed = "flat out"
	}
	done, slow := run.Progress()
	switch stop := run.Stopped(); {
	case run.Restarting():
		return env.Warning("restarting")
	case run.Measuring() && !run.Running():
		return env.Warning("‖ measuring")
	case slow && !run.Measuring():
		return env.Paint(themes.Qualified, "▶ ") +
			chart.Meter(env.Styles, done, min(width, activityWidth)-7, themes.Qualified) + " " + ui.Percent(done)
	case run.Running():
		return env.Paint(themes.Qualified, "▶ "+speed)
	case run.Err() != nil:
		return env.Paint(themes.Rejected, "✗ failed")
	case stop == search.BudgetSpent:
		return env.Heading("■ done")
	case stop != search.Running:
		return env.Heading(ui.Fitting(width, "■ done: "+string(stop), "■ "+string(stop)))
	}
	return ui.Join(width, " ", env.Warning("‖ paused"), env.Muted(strings.Replace(speed, "flat out", "max", 1)))
}

// activityWidth keeps the time bar still as the activity changes.
const activityWidth = 14

// tabLine is the tabs, the time bar if there is room for it, and the activity.
func (d *drawing) tabLine() string {
	const leastActivity = 12
	labels := d.tabLabels(true, " ")
	if ui.Width(strings.Join(labels, "")) > d.width-activityWidth-2 {
		labels = d.tabLabels(true, "")
	}
	if ui.Width(strings.Join(labels, "")) > d.width-leastActivity-1 {
		labels = d.tabLabels(false, " ")
	}
	line := ""
	for i, label := range labels {
		d.targets = append(d.targets, target{
			Rect:  ui.Rect{X: ui.Width(line), Y: 1, Width: ui.Width(label), Height: 1},
			click: func(int, int) tea.Msg { return ui.ShowMsg{Screen: d.tabs[i].Name()} },
		})
		line += label
	}
	start := ui.Width(line) + 2
	if width := d.width - activityWidth - 2 - start; width >= shortestTimeBar {
		line += "  " + d.timeBar(ui.Rect{X: start, Y: 1, Width: width, Height: 1})
	}
	room := max(d.width-ui.Width(line)-2, min(leastActivity-1, d.width/2))
	return ui.Spread(line, activity(d.env, d.env.Run, room)+" ", d.width)
}

// tabLabels always names the screen on show, and the others if asked.
func (m *model) tabLabels(named bool, gap string) []string {
	labels := make([]string, len(m.numbered()))
	for i, tab := range m.numbered() {
		key := m.env.Keys.Key(showAction(tab))
		switch {
		case tab == m.under:
			labels[i] = m.env.Paint(themes.Selected, " "+key+" "+tab.Name()+" ")
		case named:
			labels[i] = " " + m.env.Accent(key) + " " + m.env.Muted(tab.Name()) + gap
		default:
			labels[i] = " " + m.env.Accent(key) + gap
		}
	}
	return labels
}

const shortestTimeBar = 10

// timeBarInBorder lays the time bar into the bottom border of the panes, unless the tab line has it,
// the screen wants none or a legend is in the way.
func (d *drawing) timeBarInBorder(body []string, area ui.Rect) {
	if len(body) == 0 || d.timeBarDrawn || d.view.BareBorders {
		return
	}
	const label = " time "
	border := &body[len(body)-1]
	for _, width := range [...]int{3 * shortestTimeBar, 2 * shortestTimeBar, shortestTimeBar} {
		if stretch := len(label) + width + 1; strings.HasSuffix(ansi.Strip(*border), strings.Repeat("─", stretch)+"╯") {
			start := area.Width - 1 - stretch
			bar := d.timeBar(ui.Rect{X: start + len(label), Y: area.Y + len(body) - 1, Width: width, Height: 1})
			*border = ansi.Truncate(*border, start, "") + d.env.Muted(label) + bar + " " +
				ansi.TruncateLeft(*border, area.Width-1, "")
			return
		}
	}
}

// timeBar shows the cursor among the known circuits and the budget, and the spans of alarms. The mouse drags it.
func (d *drawing) timeBar(area ui.Rect) string {
	run := d.env.Run
	end, last := max(run.Budget(), run.Branch().Len(), 1), area.Width-1
	scrub := func(x int) tea.Msg { return d.scrubTo((x*end + last/2) / last) }
	d.targets = append(d.targets, target{Rect: area, click: func(x, _ int) tea.Msg { return scrub(x) }, drag: scrub})
	d.timeBarDrawn = true
	cursor, known := run.Cursor()*last/end, run.Branch().Len()*last/end
	cells := slices.Concat(
		slices.Repeat([]string{d.env.Paint(themes.Series1, "━")}, cursor),
		slices.Repeat([]string{d.env.Muted("─")}, known-cursor+1),
		slices.Repeat([]string{d.env.Faint("·")}, last-known))
	alarmed := d.env.Paint(themes.Rejected, "▒")
	for _, alarm := range run.Branch().Alarms().Alarms {
		for _, span := range alarm.Spans {
			for x := span.First * last / end; x <= span.Last*last/end; x++ {
				cells[x] = alarmed
			}
		}
	}
	cells[cursor] = d.env.Accent("●")
	return strings.Join(cells, "")
}
