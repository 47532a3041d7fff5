package tweak

import (
	"cmp"
	"math"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The most room that a dialog with a chart takes.
const (
	chartWidth  = 100
	chartHeight = 26
)

// details is the dialog that shows a verdict in full.
type details struct{ *judge }

// Update implements ui.Model.
func (d *details) Update(env *ui.Env, msg tea.Msg) (tea.Msg, tea.Cmd) {
	press, ok := msg.(ui.KeyMsg)
	switch {
	case !ok:
		return nil, nil
	case press.Action == ui.Accept && (d.costly || d.cutShort()):
		d.insist = d.asked
	case press.Action == ui.Reset:
		d.off = !d.off
	case press.Action == ui.Compare:
		return ui.Close(d, ui.ShowMsg{Screen: "Compare"}), nil
	case press.Action == ui.Cancel, press.Action == ui.Accept:
		return ui.Close(d), nil
	}
	return pass(env, press, measureAction, pinAction, budgetAction, familyAction, logAction, blameAction, "answer"), nil
}

// View implements ui.Dialog.
func (d *details) View(env *ui.Env) ui.DialogView {
	width, height := min(env.DialogWidth, chartWidth), min(env.DialogHeight, chartHeight)
	view := ui.DialogView{Title: "Verdict against " + baselineName(env), Hints: d.hints(env)}
	view.Body = ui.Wrap(d.sentence(env, false), width)
	if d.off || hidden(env) || !d.changed() {
		return view
	}
	above := strings.Split(view.Body, "\n")
	if changes := d.asked.Settings.ChangesFrom(d.asked.Baseline); len(changes) > 1 {
		above = append(above, changeTable(env, changes, d.asked.N, width, height/4)...)
	}
	if d.Companion != nil {
		above = append(above, strings.Split(ui.Wrap(env.Muted("Also: ")+painted(env, *d.Companion), width), "\n")...)
	}
	method := "A pair is two searches with one random seed, on the built-in simulator: " +
		scope(cmp.Or(d.fitted, d.asked.Question)) + ". " +
		"However long you watch, the true difference stays between the outer lines 19 times in 20."
	if look := d.FirstLook; look.Runs > 0 {
		method += " These pairs are fresh: a first look, on the seeds that every change meets, gave " + look.Signed() + "."
	}
	below := strings.Split(ui.Wrap(env.Muted(method), width), "\n")
	if d.Difference.Runs == 0 {
		view.Body = strings.Join(slices.Concat(above, []string{""}, below), "\n")
		return view
	}
	plot := d.plot(env, width, max(height-len(above)-len(below)-1, 1))
	view.Body = strings.Join(slices.Concat(above, []string{"", plot}, below), "\n")
	view.Note = d.means(env)
	return view
}

func (d *details) hints(env *ui.Env) []string {
	anyway, power := "", env.Hint(ui.Reset, "turn off")
	if d.costly {
		anyway = env.Hint(ui.Accept, "judge anyway")
	}
	if d.cutShort() {
		anyway = env.Hint(ui.Accept, "carry on")
	}
	if d.off {
		power = env.Hint(ui.Reset, "turn on")
	}
	blame := ""
	if d.Outcome == tune.Worse && len(d.Changes) > 1 {
		blame = env.Hint(blameAction, "blame")
	}
	budget, family := d.method.hints(env, cmp.Or(d.fitted, d.asked.Question))
	return []string{
		cmp.Or(anyway, blame), env.Hint(ui.Cancel, "close"), budget, family, env.Hint(measureAction, "measure"),
		env.Hint(pinAction, "pin"), power, env.Hint(ui.Compare, "Compare"),
	}
}

// plot draws the mean difference and its interval against the number of pairs.
func (a answer) plot(env *ui.Env, width, height int) string {
	const usualPairs = 40
	var pairs, means, lows, highs []float64
	for i, past := range a.history {
		pairs, means = append(pairs, float64(i+1)), append(means, past.mean)
		if !math.IsInf(past.margin, 1) {
			lows, highs = append(lows, past.mean-past.margin), append(highs, past.mean+past.margin)
		}
	}
	x := chart.Axis{Max: float64(max(len(pairs), usualPairs)), Whole: true, Label: "pairs"}
	drawn := slices.Concat([]float64{0}, means, lows, highs)
	plot := chart.New(width, height, x, chart.Axis{Min: slices.Min(drawn), Max: slices.Max(drawn)})
	for _, bound := range [][]float64{lows, highs} {
		plot.Line(pairs[len(pairs)-len(bound):], bound, chart.Style{Role: themes.Muted})
	}
	plot.Line(pairs, means, chart.Style{Role: themes.Series1})
	plot.Point(pairs[len(pairs)-1], a.Difference.Mean, styleOf(a.Outcome))
	plot.HLine(0, "no difference", themes.Reference)
	return env.Chart(plot)
}

// changeTable lists changes in as many columns as they need to keep within some rows, or as fit.
func changeTable(env *ui.Env, changes []search.Change, n, width, most int) []string {
	const gap = 4
	var cells [][]string
	for _, c := range changes {
		from, to := env.Muted(config.Shown(c.Key, c.From, n)), config.Shown(c.Key, c.To, n)
		from = ui.Cut(from, width/3)
		cells = append(cells, []string{c.Key, from, env.Muted("→ ") + to})
	}
	lines, widest := ui.Table("lrl", cells), 0
	for _, line := range lines {
		widest = max(widest, ui.Width(line))
	}
	columns, most := max((width+gap)/(widest+gap), 1), max(most, 1)
	if room := columns * most; len(lines) > room {
		lines = append(lines[:room-1], env.Muted("and "+ui.Count(len(lines)-room+1)+" more"))
	}
	rows := make([]string, (len(lines)+columns-1)/columns)
	for i, line := range lines {
		row := &rows[i%len(rows)]
		*row = ui.Pad(*row, i/len(rows)*(widest+gap)) + line
	}
	return rows
}
