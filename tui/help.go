package tui

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/help"
	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// welcome is the line that tells a newcomer what the charts are of, and where to begin.
func (m *model) welcome() string {
	env, problem := m.env, m.env.Run.Problem()
	proposer := "Quantum circuits seek"
	if !env.Run.Params().Measures() {
		proposer = "This search seeks"
	}
	bits := ui.Plural(problem.N(), "yes-or-no choice")
	short := env.Hint("show-lesson", "lesson") + "  " + env.Hint("show-step", "step in")
	long := env.Hint("show-lesson", "starts the lesson") + "  " + env.Hint("show-step", "steps into a circuit")
	return ui.Pad(" "+ui.Fitting(m.width-2,
		env.Heading(proposer+" the best answers to "+problem.Name+", a puzzle of "+bits+".")+"  "+long,
		env.Heading(proposer+" the best answers to a puzzle of "+bits+".")+"  "+short,
		env.Heading(proposer+" the best way to set "+ui.Plural(problem.N(), "bit")+".")+"  "+short, short), m.width)
}

// A helpDialog opens on the keys that matter most. Its own key then lists them all.
type helpDialog struct {
	ui.Text
	all func(*ui.Env) string // nil once they show
}

func (m *model) newHelp() *helpDialog {
	return &helpDialog{ui.Text{Title: "Keys", Compose: mainKeys, Wide: true}, m.allKeys}
}

func (h *helpDialog) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	if press, ok := msg.(ui.KeyMsg); ok && h.all != nil && env.Keys.Lookup(press.Press, keys.Global).Action == "help" {
		h.Title, h.Compose, h.all = "All keys", h.all, nil
		return nil, nil
	}
	if closing, _ := h.Text.Update(env, msg); closing != nil {
		return ui.Close(h), nil
	}
	return nil, nil
}

func mainKeys(env *ui.Env) string {
	key := env.Keys.Key
	rows := [][]string{
		{key("run"), "run or pause; in the lesson, turn the page"},
		{key("step") + " " + key("back"), "one circuit on, or back"},
		{key("show-step"), "step into this circuit, stage by stage"},
		{key("show-lesson"), "the lesson, which assumes no physics"},
		{key("show-search") + "–" + key("show-problem"), "the screens"},
		{key("parameters"), "change a parameter or a rule"},
		{key("next-pane") + " " + key("zoom"), "choose a pane, and zoom it"},
		{key("explain"), "explain that pane"},
		{key("open"), "open your own problem, or an example"},
		{key("quit"), "quit, and print the result"},
	}
	for _, row := range rows {
		row[0] = env.Accent(row[0])
	}
	return strings.Join(ui.Table("rl", rows), "\n") + "\n\n" + env.Hint("help", "again lists every key")
}

// allKeys lists the keys in force on this screen, each scope in as many columns as fit.
func (m *model) allKeys(env *ui.Env) string {
	list := help.Model{FullSeparator: "    "}
	list.Styles.FullKey = env.Style(themes.Accent).PaddingRight(1)
	var sections []string
	for _, scope := range []keys.Scope{keys.Scope(m.tab.Name()), keys.Global, keys.Zoom, keys.Dialog} {
		var bindings []key.Binding
		for _, b := range env.Keys.In(scope) {
			bindings = append(bindings, b.Binding)
		}
		for columns := 3; columns > 0 && bindings != nil; columns-- {
			table := list.FullHelpView(slices.Collect(slices.Chunk(bindings, (len(bindings)-1)/columns+1)))
			if lipgloss.Width(table) <= env.DialogWidth || columns == 1 {
				sections = append(sections, env.Heading(string(scope))+"\n"+table)
				break
			}
		}
	}
	return strings.Join(sections, "\n\n")
}
