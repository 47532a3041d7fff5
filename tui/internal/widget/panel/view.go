package panel

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const (
	panelWidth = 36 // with its border it leaves 80 columns of 120
	detailRows = 8
)

const changedMark, waitingMark = "•", "!"

// pageAndDetail shares the height between the list and the chosen row's detail. An error may take more.
func (p *panel) pageAndDetail(env *ui.Env) (page, detail int) {
	detail = min(detailRows, env.DialogHeight/3)
	if p.err != nil {
		needed := lipgloss.Height(p.detail(env, min(env.DialogWidth, panelWidth)))
		detail = max(detail, min(needed, env.DialogHeight*2/3))
	}
	return env.DialogHeight - detail, detail
}

// scroll keeps the list still while the chosen row and its neighbours are in sight, so that a click moves nothing.
func (p *panel) scroll(env *ui.Env) {
	lines := p.lines(env)
	page, _ := p.pageAndDetail(env)
	chosen := slices.IndexFunc(lines, func(l line) bool { return l.row == p.chosen })
	above := min(2, (page-1)/2)
	below := above
	if !slices.ContainsFunc(lines[chosen+1:], func(l line) bool { return l.row != noRow }) {
		below = page - 1 - above // to bring the links into sight
	}
	p.top = max(min(p.top, chosen-above), chosen+below+1-page)
	p.top = max(min(p.top, len(lines)-page), 0)
}

// View implements ui.Dialog.
func (p *panel) View(env *ui.Env) ui.DialogView {
	width, setup, waiting := min(env.DialogWidth, panelWidth), shown(env), tweak.Waiting(env)
	page, detail := p.pageAndDetail(env)
	lines := p.lines(env)
	lines = lines[min(p.top, len(lines)):]
	var texts []string
	for _, l := range lines[:min(page, len(lines))] {
		if l.row != noRow {
			l.text = p.rowText(env, l.row, &setup, slices.Contains(waiting, p.rows[l.row].Key), width)
		}
		texts = append(texts, l.text)
	}
	list := ui.Lines(strings.Join(texts, "\n"), width, page)
	body := slices.Concat(list, ui.Lines(p.detail(env, width), width, detail))
	note := env.Warning(changedMark) + env.Muted(" differs from its default")
	if waiting != nil {
		note = env.Warning(waitingMark) + env.Muted(" waits for ") + env.Hint("restart", "restart")
	}
	return ui.DialogView{
		Title: "Parameters", Body: strings.Join(body, "\n"), Docked: true, Hints: p.hints(env), Note: note,
	}
}

func (p *panel) rowText(env *ui.Env, i int, setup *timeline.Setup, waiting bool, width int) string {
	r, mark := p.rows[i], " "
	switch {
	case waiting:
		mark = env.Warning(waitingMark)
	case differs(env, r, setup):
		mark = env.Warning(changedMark)
	}
	name, value := r.Key, r.shown(setup)+" "+mark
	withSymbol := fmt.Sprintf("%-15s %s", r.Key, env.Muted(r.Symbol))
	if r.Symbol != "" && ui.Width("  "+withSymbol+" "+value) <= width {
		name = withSymbol
	}
	_, ignored := setup.Params.Idle(r.Key)
	switch {
	case i == p.chosen && p.input != nil:
		return ui.Spread(env.Accent("▸ "+r.Key), p.input.View(env, max(width-len(r.Key)-4, width/2))+" ", width)
	case i == p.chosen:
		return env.Select(ui.Spread("▸ "+name, value, width), width)
	case ignored:
		return ui.Spread(env.Faint(fmt.Sprintf("  %-15s unused", r.Key)), value, width)
	}
	return ui.Spread("  "+name, value, width)
}

func (p *panel) detail(env *ui.Env, width int) string {
	r, setup := p.rows[p.chosen], shown(env)
	rule := env.Faint(strings.Repeat("─", width)) + "\n"
	span := env.Field("range", r.span)
	switch {
	case p.err != nil:
		return rule + ui.Wrap(env.Problem(p.err)+"\nNothing has changed.", width)
	case p.input != nil && r.Choices != nil:
		return rule + p.input.Offers(env, width) + "\n" + ui.Wrap(r.Meaning+"\n"+span, width)
	case p.input != nil:
		return rule + ui.Wrap(span+"\n"+r.Meaning, width)
	}
	meaning, origin := r.Meaning, "paper's default"
	if why := tweak.WhyIdle(setup.Params, r.Key); why != "" {
		meaning = env.Warning(why) + " " + meaning
	}
	if r.Key == "mode" {
		meaning = setup.Params.Mode.Meaning()
	}
	if r.Formula {
		formula := env.Hint(ui.Accept, "rewrites it")
		if own := r.get(&setup); own != "" {
			formula = env.Warning(own)
		}
		return rule + ui.Wrap(meaning+"\n"+formula, width)
	}
	if r.Ours {
		origin = "our default"
	}
	facts := env.Field(origin, r.Default+r.Unit)
	if r.Restart {
		facts += env.Warning("  restarts")
	}
	return rule + ui.Wrap(meaning+"\n"+facts+"\n"+span, width)
}

func (p *panel) hints(env *ui.Env) []string {
	if p.input != nil {
		hints := []string{env.Hint(ui.Accept, "set"), env.Hint(ui.Cancel, "cancel")}
		if p.rows[p.chosen].names != nil {
			hints = append(hints, env.CompleteHint())
		}
		return hints
	}
	all := "all"
	if p.all {
		all = "few"
	}
	return []string{
		env.PairHint(ui.Less, ui.More, "nudge"), env.Hint(ui.Accept, "edit"), env.Hint(ui.Scan, "scan"),
		env.Hint(ui.Rules, "rules"), env.Hint(ui.All, all), env.Hint(ui.Find, "find"),
		env.Hint(tweak.TuneAction, "tune"),
		env.Hint(ui.Cancel, "close"), env.Hint(ui.Compare, "Compare"), env.Hint(ui.Reset, "default"),
		env.Hint("restart", "restart"), env.Hint("run", "run"), env.Hint("step", "step"),
		env.Hint(ui.PageDown, "next group"),
	}
}
