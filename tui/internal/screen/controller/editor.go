package controller

import (
	"errors"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search/formula"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// An editor is the dialog in which a condition is picked or typed, for a breakpoint or a filter.
type editor struct {
	title, verb string
	chosen      func() breakpoint.Set // the conditions in force
	// pick makes the message of a condition, typed or from the list, and reports whether the dialog is done with.
	pick func(c *breakpoint.Condition, typed bool) (msg tea.Msg, done bool)

	offers []breakpoint.Preset
	input  ui.FormulaInput
	fault  *breakpoint.Fault
	row    int // among the offers, or while typing among the fields
}

const (
	editorWidth  = 96
	editorHeight = 26
	faultRows    = 2
)

// open lists the user's own conditions, and then the presets.
func (e *editor) open(presets []breakpoint.Preset) tea.Msg {
	for _, c := range e.chosen() {
		if !slices.ContainsFunc(presets, func(p breakpoint.Preset) bool { return p.Text == c.String() }) {
			e.offers = append(e.offers, breakpoint.Preset{Text: c.String(), Meaning: "your own"})
		}
	}
	e.offers = append(e.offers, presets...)
	e.input = ui.NewFormulaInput("")
	return ui.Open(e)
}

func (e *editor) typing() bool { return e.input.Text() != "" }

// Update implements ui.Model.
func (e *editor) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	press, ok := msg.(ui.KeyMsg)
	if !ok {
		return nil, nil
	}
	key, action, page := press.String(), press.Action, min(env.DialogHeight, editorHeight)/2
	switch {
	case !e.typing() && key == "space", action == ui.Accept:
		return e.accept(), nil
	case !e.typing() && action == ui.More:
		e.input, e.row = ui.NewFormulaInput(e.offers[e.row].Text), 0
	case e.typing() && key == "tab":
		e.input.Complete(e.candidates(env)[e.row].Name)
		e.fault, e.row = nil, 0
	case (e.typing() || action != ui.First && action != ui.Last) && e.input.Update(press.Press):
		e.fault, e.row = nil, 0
	case action == ui.Cancel:
		return ui.Close(e), nil
	case e.typing():
		e.row = ui.Move(e.row, action, len(e.candidates(env)), page)
	default:
		e.row = ui.Move(e.row, action, len(e.offers), page)
	}
	return nil, nil
}

func (e *editor) accept() tea.Msg {
	text := e.input.Text()
	if !e.typing() {
		text = e.offers[e.row].Text
	}
	c, err := breakpoint.Compile(text)
	if errors.As(err, &e.fault) {
		e.input = ui.NewFormulaInput(e.fault.Text) // as the fault's column counts it
		return nil
	}
	msg, done := e.pick(c, e.typing())
	if done {
		return ui.Close(e, msg)
	}
	return msg
}

// candidates are the fields with their values at the cursor, first those that the name being typed may become.
func (e *editor) candidates(env *ui.Env) (names []ui.Name) {
	for _, f := range field.All() {
		value := f.Type()
		if r := env.Run.Record(); r != nil {
			value = f.Text(rowOf(env, r))
		}
		names = append(names, ui.Name{Name: f.Name, Value: value, Meaning: f.Meaning})
	}
	return e.input.Sorted(names)
}

// View implements ui.Dialog.
func (e *editor) View(env *ui.Env) ui.DialogView {
	width, height := min(env.DialogWidth, editorWidth), min(env.DialogHeight, editorHeight)
	dialog := ui.DialogView{Title: e.title, Note: env.Muted("== != < <= > >=  && || !  + - * / %  abs min max")}
	lines := []string{env.Accent("› ") + e.input.View(env, width-2)}
	if e.typing() {
		lines = append(lines, e.faultLines(env, width)...)
		lines = append(lines, ui.Scrolled(env, ui.NameRows(env, e.candidates(env)), e.row, width, height-len(lines))...)
		dialog.Hints = []string{env.Hint(ui.Accept, "set"), env.CompleteHint(), env.PairHint(ui.Up, ui.Down, "fields")}
	} else {
		lines[0] += env.Muted("type a condition, or pick one")
		names := fieldNames(env, width)
		lines = append(lines, e.offerRows(env, width, max(height-len(names)-2, height/3))...)
		lines = append(append(lines, ""), names...)
		dialog.Hints = []string{env.PairHint(ui.Up, ui.Down, "move"), env.Hint(ui.Accept, e.verb), env.Hint(ui.More, "edit a copy")}
	}
	dialog.Hints = append(dialog.Hints, env.Hint(ui.Cancel, "close"))
	dialog.Body = strings.Join(ui.Lines(strings.Join(lines, "\n"), width, height), "\n")
	return dialog
}

func (e *editor) faultLines(env *ui.Env, width int) []string {
	if e.fault == nil {
		return make([]string, faultRows)
	}
	return strings.Split(env.Paint(themes.Rejected, ui.PointAt((*formula.Fault)(e.fault), width)), "\n")
}

func (e *editor) offerRows(env *ui.Env, width, height int) []string {
	rows := make([][]string, len(e.offers))
	for i, offer := range e.offers {
		mark := env.Faint("○")
		if slices.ContainsFunc(e.chosen(), func(c *breakpoint.Condition) bool { return c.String() == offer.Text }) {
			mark = env.Warning(breakMark)
		}
		rows[i] = []string{mark + " " + ui.Cut(offer.Text, width*2/3), env.Muted(offer.Meaning)}
	}
	return ui.Scrolled(env, ui.Table("ll", rows), e.row, width, height)
}

func fieldNames(env *ui.Env, width int) []string {
	return strings.Split(ui.Wrap("Fields: "+env.Muted(strings.Join(field.Names(), " ")), width), "\n")
}
