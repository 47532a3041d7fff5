package ui

import (
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
)

// An Item is one choice of a Picker.
type Item struct {
	Label  string
	Aside  string // muted, at the right of the row
	Detail string // shown under the list while the item is chosen
	Hidden string // never shown, but typing searches it last
}

// A Picker is a dialog that offers a list. Typing narrows it. bubbles' list would filter in a command, which an
// Enter that is typed ahead can overtake, and it turns pages where this scrolls.
type Picker struct {
	Title  string
	Items  []Item
	Chosen int  // the row that the cursor starts on
	Deep   bool // typing searches each item's Aside and Detail too
	// Pick makes the message that choosing an item sends, after the picker has closed.
	Pick func(index int) tea.Msg

	filter *Input
}

// matching lists the indices of the items that pass the filter.
func (p *Picker) matching() []int {
	var indices []int
	filter := strings.ToLower(p.filter.Text())
	// A label whose first word is the filter comes first, then those that start with it, and other matches last.
	place := func(i int) int {
		item := p.Items[i]
		has := func(text string) bool { return strings.Contains(strings.ToLower(text), filter) }
		label := strings.ToLower(item.Label) + " "
		exact := filter == "" || strings.HasPrefix(label, filter+" ")
		return slices.Index([]bool{exact, strings.HasPrefix(label, filter), has(label),
			p.Deep && has(item.Aside), p.Deep && has(item.Detail), has(item.Hidden)}, true)
	}
	for i := range p.Items {
		if place(i) >= 0 {
			indices = append(indices, i)
		}
	}
	slices.SortStableFunc(indices, func(a, b int) int { return place(a) - place(b) })
	return indices
}

// Update implements Model.
func (p *Picker) Update(env *Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	if p.filter == nil {
		p.filter = new(NewInput(""))
	}
	switch msg := msg.(type) {
	case KeyMsg:
		return p.press(env, msg), nil
	case ClickMsg:
		page, _ := p.rows(env)
		count := len(p.matching())
		switch row := Window(p.Chosen, count, page) + msg.Row; {
		case msg.Row >= page || row >= count:
		case row == p.Chosen:
			return p.press(env, KeyMsg{Action: Accept}), nil
		default:
			p.Chosen = row
		}
	}
	return nil, nil
}

func (p *Picker) press(env *Env, press KeyMsg) tea.Msg {
	shown := p.matching()
	moves := slices.Contains([]string{Up, Down, First, Last, Less, More}, press.Action)
	switch {
	case press.Action == Cancel:
		return Close(p)
	case press.Action == Accept:
		if p.Chosen < len(shown) {
			return Close(p, p.Pick(shown[p.Chosen]))
		}
	case !moves && p.filter.Update(press.Press):
		p.Chosen = 0
	default:
		page, _ := p.rows(env)
		p.Chosen = Move(p.Chosen, press.Action, len(shown), page)
	}
	return nil
}

// View implements Dialog.
func (p *Picker) View(env *Env) DialogView {
	width := min(env.DialogWidth, dialogWidth)
	shown := p.matching()
	page, detailRows := p.rows(env)
	var rows []string
	first := Window(p.Chosen, len(shown), page)
	for row := first; row < len(shown) && len(rows) < page; row++ {
		item := p.Items[shown[row]]
		line := Spread("  "+item.Label, env.Muted(Cut(item.Aside, max(width-Width(item.Label)-4, width/4))), width)
		if row == p.Chosen {
			line = env.Select("▸"+strings.TrimPrefix(line, " "), width)
		}
		rows = append(rows, line)
	}
	detail := ""
	if len(shown) == 0 {
		rows = []string{env.Muted("nothing to choose")}
	} else {
		detail = "\n" + Wrap(p.Items[shown[p.Chosen]].Detail, width)
	}
	rows = append(Lines(strings.Join(rows, "\n"), width, page), Lines(detail, width, detailRows)...)
	note := env.Muted("type to narrow the list")
	if p.filter.Text() != "" {
		note = env.Field("containing", p.filter.Text())
	}
	return DialogView{Title: p.Title, Body: strings.Join(rows, "\n"), Note: note,
		Hints: []string{env.PairHint(Up, Down, "move"), env.Hint(Accept, "choose"), env.Hint(Cancel, "close")}}
}

// rows is the room for the list and for the longest detail, so that the box keeps its size as the cursor moves.
func (p *Picker) rows(env *Env) (page, detail int) {
	most := env.DialogHeight / 2
	for _, item := range p.Items {
		if item.Detail != "" && detail < most {
			detail = max(detail, lipgloss.Height(Wrap(item.Detail, min(env.DialogWidth, dialogWidth)))+1)
		}
	}
	detail = min(detail, most)
	return min(max(len(p.Items), 1), env.DialogHeight-detail), detail
}
