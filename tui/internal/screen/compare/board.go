package compare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) newBoard() *ui.Pane {
	return &ui.Pane{
		Title: "Scoreboard",
		Shows: "A column for each contender. All get the explorer's instance and random seed, and run on the built-in " +
			"simulator without touching the main run. Only \"yours\" follows the parameter panel: a mode or an " +
			"ablation has the paper's settings.\n\n↑ or ↓ beside a measure says which way is better. After a repeat " +
			"each figure is a mean ± its standard error, and ✓ and ✗ mark one that is better or worse than the first " +
			"contender's, comparing instance by instance from the tenth on; ≠ marks a difference that is neither. " +
			"Each figure has at most a 5 % chance of ever being marked falsely, however long you watch. " +
			"≥ says that some runs never reached the optimum, and count at their budget. Zoom for more measures.",
		Healthy: "Kick and repair finds more of the best states than the paper's circuit. The circuit's high top-10 hit " +
			"rate is mostly returns to its own seed: the new hit rate leaves those out, and is lower than the " +
			"classical one. Pair-flip imitates the circuit without interference, so what it matches does not need " +
			"interference. Trust no difference until the race has been repeated.",
		Draw: s.drawBoard,
	}
}

func (s *screen) topKey(measure string) string {
	return fmt.Sprintf("top%d_%s", topSizes[s.top], measure)
}

// A row is a measure with what it means in plain words.
type row struct {
	sweep.Measure
	meaning string
}

// rows puts first what matters most, since a short pane cuts the list.
func (s *screen) rows() (rows []row) {
	gaps := [][2]string{
		{"relative_gap", "how far the best state found falls short"},
		{"mean_gap", "the same, averaged over the run"},
	}
	if tune.MeasureFor(s.entry.problem) == "best_gap" { // penalties may swell the scale of those
		gaps = slices.Insert(gaps, 0, [2]string{"best_gap", "the shortfall in the problem's own units"})
	}
	finds := [][2]string{
		{s.topKey("coverage"), "the share of the best states found"},
		{s.topKey("area"), "the same, averaged over the run"},
		{"proposals_to_optimum", "how soon the best state came"},
		{s.topKey("hit_rate"), "the paper's: proposals that are such states"},
		{s.topKey("new_hit_rate"), "the same, without returns to the seed"},
	}
	rest := [][2]string{
		{"distinct", "different states proposed"},
		{s.topKey("multiplicity"), "hits for each such state that was hit"},
		{"excess_energy", "how poor the last round's proposals were"},
		{"proposals", "the budget spent"},
		{"qualified", "circuits in the controller's window"},
		{"n_seed", "shots a circuit that returned the seed"},
		{"n_unique", "different states a circuit"},
	}
	first := slices.Concat(finds, gaps, rest)
	if s.bestKnown() { // few runs come near the top states of a large problem
		first = slices.Concat(gaps, finds, rest)
	}
	others := sweep.Measures()
	for _, chosen := range first {
		at := slices.IndexFunc(others, func(m sweep.Measure) bool { return m.Key == chosen[0] })
		rows = append(rows, row{others[at], chosen[1]})
		others = slices.Delete(others, at, at+1)
	}
	for _, m := range others {
		rows = append(rows, row{Measure: m})
	}
	return rows
}

var brief = strings.NewReplacer(
	"Hilbert-space coverage", "share of 2^n", "mean excess energy", "excess energy", "gap of the best state", "best's gap",
	"distinct states", "distinct", "coverage area", "area", "coverage", "cover", "multiplicity", "mult.",
	"new hit rate", "new hits", "hit rate", "hits", "proposals to", "to", "mean relative gap", "mean gap",
)

var arrows = map[sweep.Direction]string{sweep.Higher: "↑", sweep.Lower: "↓", sweep.Neither: " "}

func (s *screen) drawBoard(env *ui.Env, f ui.Frame) ui.Content {
	const roomyCell, meaningWidth = 17, 46
	labelWidth, name := 26, func(title string) string { return title }
	if f.Width < labelWidth+roomyCell*len(s.lineup) {
		labelWidth, name = 18, brief.Replace
	}
	room := max(f.Width-labelWidth, 0)
	explained := room >= meaningWidth+(roomyCell+2)*len(s.lineup)
	if explained {
		room -= meaningWidth
	}
	cell := min(room/len(s.lineup), roomyCell+11)
	line := func(label string, text func(contender int) string) string {
		line := ui.Pad(label, labelWidth)
		for i := range s.lineup {
			line += ui.PadLeft(text(i), cell)
		}
		return line
	}
	lines := []string{
		line("", func(i int) string { return s.heading(env, i, cell) }),
		line("", func(i int) string { return s.subheading(env, i, cell-3) + "  " }),
	}
	if s.err != nil { // in full, since the status line may cut it
		return ui.Content{Body: lines[0] + "\n\n" + ui.Wrap(env.Problem(s.err), f.Width)}
	}
	for _, r := range s.rows() {
		if s.bestKnown() {
			r.Title = strings.Replace(r.Title, "optimum", "best known", 1)
		}
		label := env.Muted(arrows[r.Better]) + " " + name(r.Title)
		text := line(label, func(i int) string { return s.cell(env, i, r.Measure, cell) })
		if explained {
			text += "   " + env.Muted(r.meaning)
		}
		lines = append(lines, text)
	}
	note := s.boardNote(env, f.Width-2)
	if len(lines) > f.Height && f.Focused && !f.Zoomed {
		note = f.Legend(note, env.Hint("zoom", "more measures"))
	}
	return ui.Content{Value: s.subject(env), Body: strings.Join(lines, "\n"), Note: note}
}

func (s *screen) heading(env *ui.Env, i, width int) string {
	role := themes.Heading
	if i == s.selected {
		role = themes.Selected
	}
	label := s.label(i)
	label = ui.Fitting(width-5, label, strings.TrimSuffix(label, " (ours)")) // the subheading then says so
	return env.Legend(s.style(i), env.Paint(role, label)) + "  "
}

// subheading has room for what is most needed to read a column.
func (s *screen) subheading(env *ui.Env, i, width int) string {
	var parts []string
	if s.entry.contenders[i].Params.Mode.Ours() && ui.Width(s.label(i)) > width-2 {
		parts = append(parts, env.Muted("(ours)")) // which the heading has lost
	}
	if s.shown.summaries != nil && s.shown.summaries[i].Approximate > 0 {
		parts = append(parts, env.Warning("approximate"))
	}
	if difference := s.difference(env, i, width); difference != "" {
		parts = append(parts, env.Muted(difference))
	}
	return ui.Join(width, " ", parts...)
}

func (s *screen) cell(env *ui.Env, i int, m sweep.Measure, width int) string {
	if s.shown.summaries == nil || s.shown.summaries[i].Measures[m.Key].Runs == 0 {
		return env.Faint("–  ")
	}
	summary := s.shown.summaries[i]
	text := summary.Measures[m.Key].String()
	if times := summary.ToOptimum; m.Key == "proposals_to_optimum" && times != nil && times.Reached < times.Runs {
		text = "≥ " + text
	}
	if ui.Width(text)+3 > width {
		text = strings.ReplaceAll(text, " ", "")
	}
	return text + " " + verdict(env, s.shown.differences[i].Measures[m.Key], m.Better)
}

// verdict marks a paired difference that is significant, however often it has been looked at.
func verdict(env *ui.Env, d sweep.Stat, better sweep.Direction) string {
	switch {
	case !d.Significant():
		return " "
	case better == sweep.Neither:
		return env.Accent("≠")
	case d.Mean*float64(better) > 0:
		return env.Paint(themes.Qualified, "✓")
	}
	return env.Paint(themes.Rejected, "✗")
}

func (s *screen) subject(env *ui.Env) string {
	text := env.Muted("one run")
	if len(s.finished) > 1 {
		text = env.Heading(ui.Plural(len(s.finished), s.unit())) + env.Muted(", mean ± standard error")
	}
	if caveats := s.caveats(env); caveats != "" {
		text += env.Dot() + caveats
	}
	return text
}

// bestKnown is sure beforehand for a large problem. A small one may turn out so, as when its numbers were rounded.
func (s *screen) bestKnown() bool {
	unproven := func(summary sweep.Summary) bool { return summary.Truth == analysis.BestKnown }
	return !analysis.Enumerable(s.entry.problem.N()-s.entry.problem.SlackBits()) ||
		slices.ContainsFunc(s.shown.summaries, unproven)
}

// caveats label whatever is scored against a best-known list, or came from an approximate engine.
func (s *screen) caveats(env *ui.Env) string {
	var parts []string
	if s.bestKnown() {
		parts = append(parts, "best known")
	}
	if slices.ContainsFunc(s.shown.summaries, func(summary sweep.Summary) bool { return summary.Approximate > 0 }) {
		parts = append(parts, "approximate")
	}
	if parts == nil {
		return ""
	}
	return env.Warning(strings.Join(parts, ", "))
}

func (s *screen) boardNote(env *ui.Env, width int) string {
	var parts []string
	unequal, unchecked, unreliable := false, 0, 0
	for _, summary := range s.shown.summaries {
		unequal = unequal || summary.Measures["proposals"] != s.shown.summaries[0].Measures["proposals"]
		unchecked += summary.Unchecked
		unreliable += summary.Unreliable
	}
	if unequal && len(s.finished) > 0 {
		parts = append(parts, env.Warning("unequal budgets"))
	}
	if unreliable > 0 {
		parts = append(parts, env.Warning("! "+ui.Plural(unreliable, "unreliable run")))
	} else if unchecked > 0 {
		parts = append(parts, env.Warning("! "+ui.Plural(unchecked, "unchecked circuit")))
	}
	if len(s.finished) > 1 {
		than := env.Muted(" worse than " + s.label(0) + " (paired, 95 %)")
		better, worse := env.Paint(themes.Qualified, "✓"), env.Paint(themes.Rejected, "✗")
		parts = append(parts, better+env.Muted(" better, ")+worse+than)
	}
	parts = append(parts, env.Muted("↑↓ the better way"))
	if settings := s.difference(env, s.selected, width); strings.Contains(settings, "=") {
		parts = append(parts, env.Muted(nameOf(s.lineup[s.selected])+": "+settings))
	}
	return ui.Join(width, "  ", parts...)
}
