package tweak

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The least heights of terminal for a verdict, for an invitation to get one, and for a border round it.
const (
	bannerFrom     = 12
	invitationFrom = 28
	borderFrom     = 34
)

// Banner is the verdict as whole lines of a terminal, or nil if there is nothing to say or no room.
func (m *Model) Banner(env *ui.Env, width, height int) []string {
	j := m.judge
	idle := hidden(env) || !j.changed()
	switch {
	case m.Offers() && height >= bannerFrom:
		return []string{ui.Pad(" "+m.log.offer(env, width-2), width)}
	case j.off || height < bannerFrom || idle && height < invitationFrom:
		return nil
	case idle:
		return []string{ui.Pad(" "+env.Field("Verdict ", j.sentence(env, true)), width)}
	case height >= borderFrom:
		return j.boxed(env, width, height/6)
	}
	lines := j.wrapped(env, width-2, height/6)
	last := &lines[len(lines)-1]
	status := j.status(env)
	room := width - 5 - ui.Width(*last)
	if len(lines) == 1 {
		lines = append(lines, "  "+ui.Join(width-4, env.Dot(), status...))
	} else if room >= ui.Width(status[0]) {
		*last = ui.Spread(*last, ui.Join(room, env.Dot(), status...), width-2)
	}
	for i, line := range lines {
		lines[i] = ui.Pad(" "+line, width)
	}
	return lines
}

func (j *judge) boxed(env *ui.Env, width, most int) []string {
	lines := j.wrapped(env, width-4, most)
	if len(lines) == 1 {
		lines = append(lines, "  "+ui.Join(width-6, "    ", j.gauge(env), j.beside(env), j.means(env)))
	}
	body := " " + strings.Join(lines, "\n ")
	return env.Box("Verdict", body, ui.Join(width-4, env.Dot(), j.status(env)...), width, len(lines)+2, themes.Faint)
}

// wrapped is the sentence after its mark. It counts the changes instead of naming them if that saves a line.
func (j *judge) wrapped(env *ui.Env, width, most int) []string {
	const usual = 2
	wrap := func(named bool) []string { return strings.Split(ui.Wrap(j.sentence(env, named), width-2), "\n") }
	lines := wrap(true)
	if len(lines) > usual && len(wrap(false)) < len(lines) {
		lines = wrap(false)
	}
	lines = lines[:min(len(lines), most)]
	style := styleOf(j.Outcome)
	for i := range lines {
		lines[i] = "  " + lines[i]
	}
	lines[0] = env.Paint(style.Role, string(style.Marker)) + lines[0][1:]
	return lines
}

func styleOf(outcome tune.Outcome) chart.Style {
	switch outcome {
	case tune.Better:
		return chart.Style{Role: themes.Qualified, Marker: '▲'}
	case tune.Promising:
		return chart.Style{Role: themes.Warning, Marker: '△'}
	case tune.Worse:
		return chart.Style{Role: themes.Rejected, Marker: '▼'}
	case tune.Higher, tune.Lower:
		return chart.Style{Role: themes.Heading, Marker: '◆'}
	case tune.NoDifference:
		return chart.Style{Role: themes.Heading, Marker: '≈'}
	}
	return chart.Style{Role: themes.Muted, Marker: '?'}
}

// sentence is the verdict, or why there is none.
func (j *judge) sentence(env *ui.Env, named bool) string {
	switch {
	case j.off:
		return env.Muted("Verdicts are off.")
	case hidden(env):
		return env.Muted("None while the scenario hides its answer.  ") + env.Hint("answer", "show it")
	case !j.changed():
		invitation := "These are " + baselineName(env) + ". Change one, and paired runs judge it.  "
		return env.Muted(invitation) + env.Hint("parameters", "params")
	}
	opening := j.changes(named)
	switch {
	case j.asked.Families != "":
		opening += env.Muted(" on the family")
	case j.asked.Problem.Family != nil:
		opening += env.Muted(" on this instance")
	}
	if short := j.fitted.ShortBudget(); short != "" {
		opening += " " + env.Warning(short)
	}
	text := opening + ": " + j.finding(env)
	agree := func(a, b tune.Outcome) bool { return a == b || a == tune.Promising && b == tune.Better }
	if other := j.Companion; other != nil && other.Decided() && !agree(j.Outcome, other.Outcome) {
		text += "; but " + other.Measure.Title + " is " + env.Paint(styleOf(other.Outcome).Role, other.Outcome.Brief())
	}
	return text
}

func (j *judge) changes(named bool) string {
	if count := len(j.asked.Settings.ChangesFrom(j.asked.Baseline)); !named && count > 1 {
		return ui.Plural(count, "change")
	}
	return j.asked.Subject()
}

func (j *judge) finding(env *ui.Env) string {
	switch {
	case j.err != nil:
		return "no verdict. " + env.Problem(j.err)
	case j.costly:
		cost := "too costly to judge unasked, at " + about(j.seconds) + " a pair."
		return env.Warning(cost)
	case j.Difference.Runs > 0 && j.Outcome == tune.NoDifference && !j.ended:
		return strings.Replace(painted(env, j.Verdict), "; ", " yet; ", 1)
	case j.Difference.Runs > 0:
		return painted(env, j.Verdict)
	case !ready(env, j.asked.Question):
		return env.Muted("waiting for the list of the best states…")
	}
	return env.Muted("running the first pair of searches…")
}

// painted is a verdict's finding with its outcome and any warning of unequal budgets picked out.
func painted(env *ui.Env, v tune.Verdict) string {
	text, outcome := v.Finding(), string(v.Outcome)
	if at := strings.Index(text, "(unequal budgets"); at >= 0 {
		text = text[:at] + env.Warning(text[at:])
	}
	return strings.Replace(text, ": "+outcome, ": "+env.Paint(styleOf(v.Outcome).Role, outcome), 1)
}

func baselineName(env *ui.Env) string {
	if env.Pinned != nil {
		return "the pinned settings"
	}
	return "the paper's settings"
}

// status is the phrases that go with the sentence, the most needed first.
func (j *judge) status(env *ui.Env) []string {
	against, progress, restart := "vs the paper", "", ""
	if env.Pinned != nil {
		against = "vs the pin"
	}
	switch {
	case !j.job.Busy():
	case j.free.Load() == 0:
		progress = env.Muted("waiting for free cores")
	default:
		progress = env.Muted("sharpening…")
	}
	if Waiting(env) != nil {
		restart = env.Hint("restart", "restart with it")
	}
	budget, family := j.method.hints(env, cmp.Or(j.fitted, j.asked.Question))
	phrases := []string{
		env.Muted(against), progress, restart, env.Hint(detailsAction, "details"), env.Hint(logAction, "log"),
		family, budget, env.Hint(pinAction, "pin"), env.Hint(measureAction, "measure"), env.Hint(TuneAction, "tune"),
	}
	return slices.DeleteFunc(phrases, func(phrase string) bool { return phrase == "" })
}

// beside is the companion measure's difference, in brief.
func (a answer) beside(env *ui.Env) string {
	if a.Companion == nil {
		return ""
	}
	return env.Field(a.Companion.Measure.Title, a.Companion.Difference.Signed())
}

func (j *judge) means(env *ui.Env) string {
	if j.Difference.Runs == 0 {
		return ""
	}
	return env.Field("baseline", j.Baseline.String()) + "   " + env.Field("these settings", j.Settings.String())
}

// reach is the widest that the interval has been, so that a picture of it can be seen to narrow.
func (a answer) reach() (reach float64) {
	for _, past := range a.history {
		if !math.IsInf(past.margin, 1) {
			reach = max(reach, math.Abs(past.mean)+past.margin)
		}
	}
	return reach
}

// gauge draws the interval of the difference around a mark for none.
func (a answer) gauge(env *ui.Env) string {
	const half = 16
	reach := a.reach()
	if reach == 0 {
		return ""
	}
	left, right, sign := "worse", "better", float64(a.Measure.Better)
	if a.Measure.Better == sweep.Neither {
		left, right, sign = "lower", "higher", 1
	}
	cell := func(difference float64) int { return half + int(math.Round(half*difference/reach)) }
	gain, role := sign*a.Difference.Mean, styleOf(a.Outcome).Role
	cells := slices.Repeat([]string{env.Faint("·")}, 2*half+1)
	for i := cell(gain - a.Margin); i <= cell(gain+a.Margin); i++ {
		cells[i] = env.Paint(role, "━")
	}
	cells[half] = env.Muted("┼")
	cells[cell(gain)] = env.Paint(role, "●")
	return env.Muted(left+" ") + strings.Join(cells, "") + env.Muted(" "+right)
}
