// Package panel is the parameter panel, built from the search's parameter table.
package panel

import (
	"errors"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/keys"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// Key opens and closes the panel, which remembers its row.
func Key() keys.Binding {
	p := &panel{rows: rows(), touched: map[int]bool{}}
	p.chosen = slices.IndexFunc(p.rows, func(r row) bool { return r.Major })
	return keys.Bind("parameters", "p", "", "open or close the parameter panel", ui.ToggleMsg{Dialog: p})
}

type (
	// A jumpMsg chooses a row.
	jumpMsg struct{ row int }
	// An allMsg switches between the short list and the whole one.
	allMsg struct{}
	// A refusedMsg says that the restart for a typed value has failed.
	refusedMsg struct {
		row   int
		typed string
		err   error
	}
)

type panel struct {
	rows    []row
	all     bool         // every row is listed
	touched map[int]bool // rows that stay in the short list
	chosen  int
	top     int       // the first line in sight
	input   *ui.Input // while a value is being typed
	err     error
	failure error // the last of a rule, to which the panel has gone
}

// Update implements ui.Model.
func (p *panel) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	switch msg := msg.(type) {
	case ui.KeyMsg:
		if p.input != nil {
			return p.edit(env, msg), nil
		}
		return p.press(env, msg), nil
	case ui.ClickMsg:
		if page, _ := p.pageAndDetail(env); msg.Row < page {
			return p.click(env, p.top+msg.Row), nil
		}
	case jumpMsg:
		p.touched[msg.row] = true
		p.jump(msg.row)
	case allMsg:
		p.all = !p.all
	case refusedMsg:
		if p.input == nil && p.chosen == msg.row {
			p.startTyping(ui.NewInput(msg.typed))
			p.err = msg.err
		}
	case ui.SyncMsg:
		if failed, ok := errors.AsType[*search.RuleError](env.Run.Err()); ok && failed != p.failure && p.input == nil {
			p.failure = failed
			p.jump(p.rowOf(failed.Key))
		}
		p.scroll(env)
	}
	return nil, nil
}

// press leaves the keys that it has no use for to the screen, so the search can be run and stepped beside it.
func (p *panel) press(env *ui.Env, press ui.KeyMsg) tea.Msg {
	p.err = nil
	r := p.rows[p.chosen]
	switch press.Action {
	case ui.Up, ui.Down, ui.First, ui.Last:
		listed := p.listed(env)
		p.chosen = listed[ui.Move(slices.Index(listed, p.chosen), press.Action, len(listed), 0)]
	case ui.PageUp:
		p.jump(p.sectionBefore(env))
	case ui.PageDown:
		p.jump(p.nextSection(env))
	case ui.Less:
		return p.change(env, func(s *timeline.Setup) error { return r.nudge(s, -1) })
	case ui.More:
		return p.change(env, func(s *timeline.Setup) error { return r.nudge(s, 1) })
	case ui.Reset:
		return p.change(env, func(s *timeline.Setup) error { return r.set(s, r.Default) })
	case ui.ResetAll:
		return p.change(env, resetAll)
	case ui.Accept:
		return p.editPresentValue(env)
	case ui.Rules:
		p.jump(p.rowOf("rule_proposer"))
	case ui.Cancel:
		return ui.Close(p, tweak.SayWaiting(env))
	case ui.Find:
		return p.find()
	case ui.All:
		return allMsg{}
	case ui.Compare:
		return p.compare()
	case ui.Scan:
		if r.choosesRun {
			return ui.Say("Only a parameter of the search can be scanned, and %s is none.", r.Key)
		}
		return tweak.ScanMsg{Parameter: r.Parameter}
	default:
		startsValue := press.Paste || press.Types() && strings.Contains("0123456789.-", press.String())
		if !startsValue {
			return ui.PassMsg{Press: press.Press}
		}
		if r.Formula {
			editor := newRuleEditor(r.Parameter, "")
			editor.input.Update(press.Press)
			return ui.Open(editor)
		}
		p.startTyping(ui.NewInput(""))
		p.input.Update(press.Press)
	}
	return nil
}

func (p *panel) compare() tea.Msg { return ui.Close(p, ui.ShowMsg{Screen: "Compare"}) }

func (p *panel) rowOf(key string) int {
	return slices.IndexFunc(p.rows, func(r row) bool { return r.Key == key })
}

// jump chooses a row and scrolls it as near the top as it goes.
func (p *panel) jump(i int) { p.chosen, p.top = i, math.MaxInt }

// click follows a link, chooses the row on a line of the list, or starts typing in the chosen one.
func (p *panel) click(env *ui.Env, at int) tea.Msg {
	lines := p.lines(env)
	if at >= len(lines) {
		return nil
	}
	p.err, p.input = nil, nil
	switch row := lines[at].row; row {
	case noRow:
	case p.chosen:
		return p.editPresentValue(env)
	default:
		p.chosen = row
	}
	return lines[at].link
}

func (p *panel) find() tea.Msg {
	picker := &ui.Picker{Title: "Find a parameter", Deep: true, Pick: func(i int) tea.Msg { return jumpMsg{i} }}
	for _, r := range p.rows {
		picker.Items = append(picker.Items, ui.Item{Label: r.Key + "  " + r.Symbol, Aside: r.Group, Detail: r.Meaning})
	}
	return ui.Open(picker)
}

func (p *panel) editPresentValue(env *ui.Env) tea.Msg {
	r, setup := p.rows[p.chosen], shown(env)
	if r.Formula {
		return ui.Open(newRuleEditor(r.Parameter, r.get(&setup)))
	}
	p.startTyping(ui.NewSelectedInput(r.get(&setup)))
	return nil
}

func (p *panel) startTyping(input ui.Input) {
	p.input = &input
	p.input.CompleteWith(ui.Names(p.rows[p.chosen].names...))
}

// edit keeps the line open until its value is taken or given up.
func (p *panel) edit(env *ui.Env, press ui.KeyMsg) tea.Msg {
	if p.input.Update(press.Press) {
		p.err = nil
		return nil
	}
	r, setup, text := p.rows[p.chosen], shown(env), strings.TrimSpace(p.input.Text())
	switch {
	case press.Action != ui.Accept && press.Action != ui.Cancel:
		return nil
	case press.Action == ui.Cancel || text == "" || text == r.get(&setup):
		p.input, p.err = nil, nil
		return nil
	}
	ask := p.change(env, func(s *timeline.Setup) error { return r.set(s, text) })
	if p.err == nil {
		p.input = nil
	}
	if restart, ok := ask.(ui.RestartMsg); ok {
		restart.Done = keepTyped(p.chosen, text)
		return restart
	}
	return ask
}

func keepTyped(row int, typed string) func(error) tea.Msg {
	return func(err error) tea.Msg {
		if err == nil {
			return nil
		}
		return ui.Sequence{ui.Fail(err), refusedMsg{row, typed, err}}
	}
}

// resetAll keeps the mode, which like the problem is a choice of what to run.
func resetAll(s *timeline.Setup) error {
	mode := s.Params.Mode
	s.Params = config.Defaults().Params
	s.Params.Mode = mode
	return nil
}

// shown is the setup with the user's settings at the cursor.
func shown(env *ui.Env) timeline.Setup { return tweak.With(env, env.Run.Wanted()) }

// change applies an edit. One of the problem or the random seed restarts the search.
func (p *panel) change(env *ui.Env, edit func(*timeline.Setup) error) (ask tea.Msg) {
	before := shown(env)
	after := before
	p.touched[p.chosen] = true
	p.err = edit(&after)
	switch {
	case p.err != nil:
	case after.Source != before.Source || after.Seed != before.Seed:
		ask = ui.RestartMsg{Setup: after}
	default:
		ask, p.err = tweak.Apply(env, after.Params)
	}
	return ask
}
