package panel

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/formula"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	editorWidth  = 100
	editorHeight = 28
	answerRows   = 3
)

// A ruleEditor is the dialog in which a rule's formula is typed.
type ruleEditor struct {
	search.Parameter
	stage    search.Stage
	equation search.Equation

	input ui.FormulaInput
	row   int // among the starting points, which an empty line lists first, and the names

	// Of the line, on the circuit under the cursor.
	preview search.Preview
	err     error
	refused error // why it could not be applied, until the next edit
}

func newRuleEditor(rule search.Parameter, text string) *ruleEditor {
	e := &ruleEditor{Parameter: rule, input: ui.NewFormulaInput(text)}
	for _, stage := range search.Stages() {
		for _, equation := range stage.Equations {
			if equation.Rule == rule.Key {
				e.stage, e.equation = stage, equation
			}
		}
	}
	return e
}

// starts are the paper's rule and the named ones that have this key, while the line is empty.
func (e *ruleEditor) starts() (starts []search.NamedRules) {
	if e.input.Text() != "" {
		return nil
	}
	paper := search.NamedRules{Name: "the paper's", Formulas: map[string]string{e.Key: ""}}
	return slices.DeleteFunc(append([]search.NamedRules{paper}, search.AllNamedRules()...),
		func(n search.NamedRules) bool {
			_, has := n.Formulas[e.Key]
			return !has
		})
}

// formulas are what Enter would set: those of the chosen starting point, or else the line.
func (e *ruleEditor) formulas() map[string]string {
	if starts := e.starts(); e.row < len(starts) {
		return starts[e.row].Formulas
	}
	return map[string]string{e.Key: e.input.Text()}
}

// settings returns the user's with those formulas, or as they were.
func (e *ruleEditor) settings(env *ui.Env) (search.Params, error) {
	settings := env.Run.Wanted()
	for key, text := range e.formulas() {
		if err := settings.Set(key, text); err != nil {
			return env.Run.Wanted(), err
		}
	}
	return settings, nil
}

// names are all that can be completed, first those that the one being typed may become,
// and then those of the paper's equation.
func (e *ruleEditor) names() (names []ui.Name) {
	var others []ui.Name
	for i, term := range e.preview.Terms {
		name := ui.Name{Name: term.Name, Value: term.Text(), Meaning: term.Meaning}
		if i == 0 || e.Key == "rule_seed" || slices.Contains(e.equation.Reads, term.Name) {
			names = append(names, name)
		} else {
			others = append(others, name)
		}
	}
	if e.Key == "rule_proposer" {
		for _, mode := range slices.DeleteFunc(search.Modes(), search.Mode.Hybrid) {
			names = append(names, ui.Name{Name: strconv.Quote(string(mode)), Meaning: mode.Meaning()})
		}
	}
	names = append(names, others...)
	for _, function := range formula.Functions() {
		names = append(names, ui.Name{Name: function + "(", Meaning: "A function."})
	}
	return e.input.Sorted(names)
}

// Update implements ui.Model.
func (e *ruleEditor) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case ui.SyncMsg:
		e.evaluate(env)
	case ui.KeyMsg:
		return e.press(env, msg), nil
	}
	return nil, nil
}

func (e *ruleEditor) evaluate(env *ui.Env) {
	settings, fault := e.settings(env)
	if e.preview, e.err = env.Run.Search().Preview(env.Run.Record(), settings, e.Key); fault != nil {
		e.err = fault
	}
}

func (e *ruleEditor) press(env *ui.Env, press ui.KeyMsg) tea.Msg {
	starts := e.starts()
	onName := starts != nil && e.row >= len(starts)
	switch {
	case press.String() == "tab" && e.row < len(starts):
		e.input, e.row = ui.NewFormulaInput(starts[e.row].Formulas[e.Key]), 0
	case press.String() == "tab", press.Action == ui.Accept && onName:
		e.input.Complete(e.names()[e.row-len(starts)].Name)
		e.row, e.refused = 0, nil
	case press.Action == ui.Accept:
		return e.apply(env)
	case e.input.Update(press.Press):
		e.row, e.refused = 0, nil
	case press.Action == ui.Cancel:
		return ui.Close(e)
	default:
		e.row = ui.Move(e.row, press.Action, len(starts)+len(e.names()), min(env.DialogHeight, editorHeight)/2)
	}
	return nil
}

// apply keeps the dialog open on a formula that cannot be used.
func (e *ruleEditor) apply(env *ui.Env) (applied tea.Msg) {
	settings, err := e.settings(env)
	if err == nil {
		applied, err = tweak.Apply(env, settings)
	}
	if e.refused = err; err != nil {
		return nil
	}
	return ui.Close(e, applied)
}

// View implements ui.Dialog.
func (e *ruleEditor) View(env *ui.Env) ui.DialogView {
	width, height := min(env.DialogWidth, editorWidth), min(env.DialogHeight, editorHeight)
	about := env.Heading(e.Meaning) + "\n" + env.Field("In the paper:", e.equation.Text)
	if why := tweak.WhyIdle(env.Run.Wanted(), e.Key); why != "" {
		about += "\n" + env.Warning(why)
	}
	var lines []string
	if lines = strings.Split(ui.Wrap(about, width)+"\n", "\n"); len(lines)+answerRows+2 > height {
		lines = nil
	}
	line := env.Accent("› ") + e.input.View(env, width-2)
	if e.input.Text() == "" {
		line += env.Muted("type " + e.Range() + ", or pick one")
	}
	lines = append(append(lines, line), ui.Lines(e.answer(env, width), width, answerRows)...)
	rows := append(e.startRows(env), ui.NameRows(env, e.names())...)
	lines = append(lines, ui.Scrolled(env, rows, e.row, width, height-len(lines))...)
	return ui.DialogView{
		Title: e.Key + ": " + e.stage.Name,
		Body:  strings.Join(ui.Lines(strings.Join(lines, "\n"), width, height), "\n"),
		Note:  env.Muted("+ - * / % ^  == != < <= > >=  && || !  a ? b : c"),
		Hints: []string{
			env.Hint(ui.Accept, "apply"), env.CompleteHint(), env.PairHint(ui.Up, ui.Down, "choose"),
			env.Hint(ui.Cancel, "cancel"), env.Accent("ctrl+u") + " " + env.Muted("clear"),
		},
	}
}

func (e *ruleEditor) startRows(env *ui.Env) []string {
	var rows [][]string
	for _, start := range e.starts() {
		rows = append(rows, []string{env.Heading(start.Name), env.Muted(start.Meaning)})
	}
	return ui.Table("ll", rows)
}

// answer is the value on the circuit under the cursor, or why there is none.
func (e *ruleEditor) answer(env *ui.Env, width int) string {
	record, role := env.Run.Record(), themes.Muted // a line half typed is no error yet
	if e.refused != nil {
		role = themes.Rejected
	}
	if fault, ok := errors.AsType[*formula.Fault](e.err); ok {
		return env.Paint(role, ui.PointAt(e.asTyped(fault), width))
	}
	var text string
	switch {
	case e.refused != nil:
		text = env.Problem(e.refused)
	case e.err != nil:
		text = env.Warning("It would pause the run: " + e.err.Error())
	case record == nil:
		text = env.Muted("Once a circuit has run, the rule's value on it shows here.")
	default:
		text = e.value(env, record)
	}
	return ui.Wrap(e.chosenFormulas(env)+text, width)
}

// asTyped moves a fault from the formula, whose spaces have been tidied, to the line.
func (e *ruleEditor) asTyped(fault *formula.Fault) *formula.Fault {
	typed, tidy := []rune(e.input.Text()), []rune(fault.Text)
	at := 0
	for _, r := range tidy[:min(fault.At+1, len(tidy))] {
		if r != ' ' {
			at += slices.Index(typed[at:], r) + 1
		}
	}
	if fault.At < len(tidy) {
		at--
	}
	return &formula.Fault{Text: string(typed), At: max(at, 0), Reason: fault.Reason}
}

// chosenFormulas spells out a named starting point.
func (e *ruleEditor) chosenFormulas(env *ui.Env) string {
	formulas := e.formulas()
	if formulas[e.Key] == e.input.Text() {
		return ""
	}
	var settings []string
	for _, key := range slices.Sorted(maps.Keys(formulas)) {
		settings = append(settings, env.Field(key+" =", formulas[key]))
	}
	return strings.Join(settings, ", ") + "\n"
}

func (e *ruleEditor) value(env *ui.Env, record *search.Record) string {
	on := env.Muted(fmt.Sprintf("On circuit %d ", record.Circuit))
	seed, scored := e.preview.Value.(search.Seed)
	switch {
	case e.Key == "rule_seed" && scored:
		return on + env.Muted("it chooses ") + env.Accent(fmt.Sprint("place ", seed.Place)) +
			env.Muted(", the member whose values are below.")
	case e.Key == "rule_seed":
		return on + env.Muted(fmt.Sprintf("the seed was place %d.", record.Seed.Place))
	case e.preview.Value == nil && record.Decision == nil:
		return on + env.Muted("the controller took no part, so the rule has no value.")
	case e.preview.Value == nil:
		return on + env.Muted("there was no trial to compare with, so the paper's rule would stand in.")
	}
	text := on + env.Muted("it gives ") + env.Accent(search.Term{Value: e.preview.Value}.Text())
	if e.formulas()[e.Key] != "" {
		text += env.Muted(", and the paper's " + e.preview.Terms[0].Text())
	}
	return text + env.Muted(".")
}

// EditRule opens the editor on the user's formula for the rule with a key.
func EditRule(env *ui.Env, key string) tea.Msg {
	rule, err := search.FindParameter(key)
	if err != nil {
		return ui.Fail(err)
	}
	return ui.Open(newRuleEditor(rule, env.Run.Wanted().Get(key)))
}
