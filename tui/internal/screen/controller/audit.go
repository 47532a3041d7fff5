package controller

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/audit"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// An AuditMsg shows where the file that has been opened leaves the paper, if it does.
type AuditMsg struct{}

func showAudit(env *ui.Env) tea.Msg {
	a := env.Run.Audit()
	switch {
	case a == nil:
		return nil
	case env.Run.Recording() == nil:
		return ui.Sequence{timeline.GoToMsg{}, ui.Open(newTraceView(a))}
	case len(a.Fields) == 0:
		return nil
	}
	first := a.Fields[0]
	return ui.Sequence{
		ui.ShowMsg{Screen: screenName}, timeline.GoToMsg{Circuit: first.Circuit}, decisionMsg{},
		ui.Say("%s  %s", env.Warning(fmt.Sprintf("This recording leaves its equations here, in %s.", first.Field)),
			env.Hint("diagnoses", "why")),
	}
}

// differenceLine names a value that does not follow from its equation.
func differenceLine(env *ui.Env, d audit.Difference) string {
	text := fmt.Sprintf("%s is %s, but should be %s", d.Field, valueText(d.Got), valueText(d.Expected))
	if d.Statistic != "" {
		text = d.Field + " has not followed its chances"
	}
	return env.Paint(themes.Rejected, alarmMark+text)
}

func valueText(value any) string {
	if value == nil {
		return "·"
	}
	return search.Term{Value: value}.Text()
}

// explainDifference adds the equation, its numbers, and the slip that fits the field.
func explainDifference(env *ui.Env, a *timeline.Audit, d audit.Difference) string {
	lines := []string{differenceLine(env, d)}
	for _, first := range a.Fields {
		if first.Field == d.Field && first.Slip != nil {
			lines = append(lines, env.Heading("A slip that would fit is "+first.Slip.Text+"."))
		}
	}
	return strings.Join(append(lines, d.Equation, env.Muted(d.Evidence)), "\n")
}

// A traceView is a dialog with the rows of a table that has been audited. Such a trace has no problem
// and no shots, so the screens have nothing of it to show.
type traceView struct {
	*timeline.Audit
	row, column int // the chosen row, and the first column in view
}

func newTraceView(a *timeline.Audit) *traceView {
	t := &traceView{Audit: a}
	if len(a.Fields) > 0 {
		t.goTo(a.Fields[0])
	}
	return t
}

func (t *traceView) goTo(d audit.Difference) {
	const leftOfIt = 3
	t.row, t.column = d.Row, max(slices.Index(t.Trace.Columns(), d.Field)-leftOfIt, 0)
}

// tableRows leaves the rest of the dialog to the differences.
func tableRows(env *ui.Env) int { return max(env.DialogHeight/2-1, 1) }

// Update implements ui.Model.
func (t *traceView) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	press, ok := msg.(ui.KeyMsg)
	if !ok {
		return nil, nil
	}
	after := slices.IndexFunc(t.All, func(d audit.Difference) bool { return d.Row > t.row })
	before := slices.IndexFunc(t.All, func(d audit.Difference) bool { return d.Row >= t.row })
	before = choose(before < 0, len(t.All), before) - 1
	switch action := env.Keys.Lookup(press.Press, keys.Global).Action; {
	case press.Action == ui.Cancel:
		return ui.Close(t, ui.Say("%s", env.Hint("diagnoses", "back to the trace"))), nil
	case action == "quit":
		return ui.PassMsg{Press: press.Press}, nil
	case action == "event" && after >= 0:
		t.goTo(t.All[after])
	case action == "event-back" && before >= 0:
		t.goTo(t.All[before])
	case press.Action == ui.Less:
		t.column = max(t.column-1, 0)
	case press.Action == ui.More:
		t.column = min(t.column+1, len(t.Trace.Columns())-1)
	default:
		t.row = ui.Move(t.row, press.Action, t.Circuits, tableRows(env))
	}
	return nil, nil
}

// View implements ui.Dialog.
func (t *traceView) View(env *ui.Env) ui.DialogView {
	width := env.DialogWidth
	lines := append(t.table(env, width), "")
	var texts []string
	for _, d := range t.At(t.row) {
		texts = append(texts, explainDifference(env, t.Audit, d))
	}
	if texts == nil {
		texts = []string{env.Paint(themes.Qualified, "✓") + " This circuit agrees in all that could be checked."}
	}
	if len(t.Unchecked) > 0 {
		texts = append(texts, env.Muted("Not checked: "+strings.Join(t.Unchecked, "; ")+"."))
	}
	lines = append(lines, strings.Split(ui.Wrap(strings.Join(texts, "\n\n"), width), "\n")...)
	if len(lines) > env.DialogHeight {
		lines[env.DialogHeight-1] = env.Muted("… 'qips audit' prints it all")
	}
	lines = append(lines, make([]string, env.DialogHeight)...)[:env.DialogHeight]
	lines[0] = ui.Pad(lines[0], width) // so that the box keeps its size
	note := env.Verdict(len(t.Fields) == 0, "it agrees", "it differs in "+ui.Plural(len(t.Fields), "field"))
	note = ui.Fitting(width, note+env.Dot()+env.Muted("the screen behind has a search of its own"), note)
	return ui.DialogView{
		Title: "Audit of " + t.Name, Body: strings.Join(lines, "\n"), Note: note,
		Hints: []string{
			env.PairHint(ui.Up, ui.Down, "circuit"), env.PairHint("event-back", "event", "difference"),
			env.PairHint(ui.Less, ui.More, "columns"), env.Hint("quit", "quit"), env.Hint(ui.Cancel, "close"),
		},
	}
}

func (t *traceView) table(env *ui.Env, width int) (lines []string) {
	const leastWidth = 9
	columns, first := t.Trace.Columns(), ui.Window(t.row, t.Circuits, tableRows(env))
	line := func(mark, number string, cell func(k int) string) string {
		text := mark + ui.PadLeft(number, len(fmt.Sprint(t.Circuits))+1)
		for k := t.column; k < len(columns); k++ {
			if columns[k] == "circuit" { // it leads every line
				continue
			}
			cellWidth := max(len(columns[k]), leastWidth) + 1
			if ui.Width(text)+cellWidth > width {
				break
			}
			text += ui.PadLeft(cell(k), cellWidth)
		}
		return text
	}
	lines = []string{env.Muted(line(" ", "#", func(k int) string { return columns[k] }))}
	for row := first; row < min(first+tableRows(env), t.Circuits); row++ {
		circuit, values := t.Trace.Row(row)
		mark := choose(len(t.At(row)) > 0, env.Paint(themes.Rejected, "!"), " ")
		text := line(choose(row == t.row, "▸", mark), fmt.Sprint(circuit), func(k int) string {
			wrong := func(d audit.Difference) bool { return d.Field == columns[k] && d.Statistic == "" }
			if slices.ContainsFunc(t.At(row), wrong) {
				return env.Paint(themes.Rejected, "!"+valueText(values[k]))
			}
			return valueText(values[k])
		})
		lines = append(lines, choose(row == t.row, env.Select(text, width), text))
	}
	return lines
}
