package controller

import (
	"fmt"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

const noCircuit = "No circuit has run yet."

// alarmMark tells an alarm from a remark without colour.
const alarmMark = "! "

// A lastDiagnosis keeps the diagnoses of the circuit on screen, which a frame asks for more than once.
type lastDiagnosis struct {
	record *search.Record
	found  []diagnose.Finding
}

func (m *lastDiagnosis) findings(env *ui.Env) []diagnose.Finding {
	if run := env.Run; m.record != run.Record() {
		m.record, m.found = run.Record(), diagnose.At(run.Problem(), run.Branch().Records()[:run.Cursor()])
	}
	found := slices.Clone(m.found)
	if report := env.Run.Branch().Alarms().Device; env.Run.Cursor() >= report.At {
		found = diagnose.OnDevice(found, report)
	}
	for i, f := range found {
		found[i] = weighed(env, f, m.record)
	}
	return found
}

// weighed lets paired runs overrule the guess of a finding, if they were of the settings of its record.
func weighed(env *ui.Env, f diagnose.Finding, r *search.Record) diagnose.Finding {
	if b := env.Blame; r != nil && b.Problem == env.Run.Problem() && b.Settings == *r.Params {
		return f.Blamed(b.Culprits)
	}
	return f
}

func diagnosesPane(now *lastDiagnosis) *ui.Pane {
	return &ui.Pane{
		Title: "Diagnoses",
		Shows: "Trouble at the moment on screen, judged from the circuits just before it. An alarm is marked with " +
			"!, and has its evidence, its likeliest cause and a fix to try. The root cause comes first, and " +
			"what follows from it is indented. ~ marks a remark on what healthy runs do too. With no alarm, it " +
			"lists what each check sees. At the end of a run it sums up every alarm that was raised.",
		Healthy: "No alarms. Late in a run, jitter rests and the frontier stands still because the search has converged.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			if env.Run.Record() == nil {
				return env.Notice(f, fmt.Sprintf("Nothing to judge yet. %s offers scenarios with a fault to find.",
					env.Keys.Key("scenarios")))
			}
			if atEnd(env) && len(env.Run.Branch().Alarms().Alarms) > 0 {
				return drawSummary(env, f)
			}
			return drawMoment(env, f, now.findings(env))
		},
	}
}

func drawMoment(env *ui.Env, f ui.Frame, findings []diagnose.Finding) ui.Content {
	alarms := alarmsAmong(findings)
	var titles []string
	for _, finding := range findings[len(alarms):] {
		titles = append(titles, env.Muted("~ "+finding.Title))
	}
	checks := checklist(env, env.Run.Record(), findings)
	// The last remarks are on the frontier, and say most.
	spare := max(f.Height-lipgloss.Height(checks), 1)
	remarks := strings.Join(titles[max(len(titles)-spare, 0):], "\n")

	// The first block is always shown, and each other if it fits whole.
	blocks := []string{checks, remarks}
	if len(alarms) > 0 {
		blocks = []string{explanation(env, alarms[0]), headlines(env, alarms[1:]), checks, remarks}
	}
	body := ui.Wrap(blocks[0], f.Width)
	for _, block := range blocks[1:] {
		body = appendIfFits(body, ui.Wrap(block, f.Width), f.Height)
	}
	if room := f.Height - lipgloss.Height(body) - 1; room >= 2 {
		body += "\n\n" + strings.Join(recentEvents(env, room), "\n")
	}

	value := env.Verdict(len(alarms) == 0, "no alarms", ui.Plural(len(alarms), "alarm"))
	if log := env.Run.Branch().Alarms(); len(alarms) == 0 && len(log.Alarms) > 0 {
		others := fmt.Sprint(len(log.Alarms), " in this run")
		value = env.Paint(themes.Qualified, "none now") + env.Dot() + env.Warning(others)
	}
	return ui.Content{Value: value, Body: body, Note: diagnosisHints(env, f.Width-2)}
}

// appendIfFits puts a block under a text, after a blank line if there is room for that too.
func appendIfFits(text, block string, height int) string {
	switch spare := height - lipgloss.Height(text) - lipgloss.Height(block); {
	case block == "" || spare < 0:
		return text
	case spare == 0:
		return text + "\n" + block
	}
	return text + "\n\n" + block
}

// diagnosisHints are the keys that go on from a diagnosis, the most useful first.
func diagnosisHints(env *ui.Env, width int) string {
	var hints []string
	if hidden(env) {
		hints = append(hints, env.Hint("answer", "answer"))
	} else if _, found := alarmToFix(env); found {
		hints = append(hints, env.Hint("try-fix", "try the fix"))
	}
	if alarms := env.Run.Branch().Alarms().Alarms; len(alarms) > 0 {
		if !hidden(env) && alarms[0].Kind != diagnose.Device && env.Run.Wanted() != env.Baseline() {
			hints = append(hints, env.Hint("blame", "blame"))
		}
		hints = append(hints, env.Hint("alarms", "list"))
	}
	return ui.Join(width, "  ", append(hints, env.Hint("diagnoses", "read all"))...)
}

func readDiagnoses(env *ui.Env, now *lastDiagnosis) tea.Msg {
	cursor := env.Run.Cursor()
	var paragraphs []string
	for _, d := range env.Run.Differences(env.Run.Record()) {
		paragraphs = append(paragraphs, explainDifference(env, env.Run.Audit(), d))
	}
	for _, f := range now.findings(env) {
		paragraphs = append(paragraphs, explanation(env, f))
	}
	switch {
	case cursor == 0:
		paragraphs = []string{noCircuit}
	case paragraphs == nil:
		paragraphs = []string{"Nothing is wrong at this moment. " + env.Hint("alarms", "lists the run's alarms.")}
	}
	text := &ui.Text{Title: fmt.Sprint("Diagnoses at circuit ", cursor), Body: strings.Join(paragraphs, "\n\n")}
	return ui.Sequence{timeline.PauseMsg{}, ui.Open(text)}
}

// alarmsAmong relies on alarms coming before remarks.
func alarmsAmong(findings []diagnose.Finding) []diagnose.Finding {
	if end := slices.IndexFunc(findings, func(f diagnose.Finding) bool { return !f.Alarm }); end >= 0 {
		return findings[:end]
	}
	return findings
}

func headline(env *ui.Env, f diagnose.Finding) string {
	switch {
	case !f.Alarm:
		return env.Heading(f.Title)
	case f.Follows != "":
		return "  " + env.Warning(alarmMark+f.Title)
	}
	return env.Paint(themes.Rejected, alarmMark+f.Title)
}

func headlines(env *ui.Env, findings []diagnose.Finding) string {
	var lines []string
	for _, f := range findings {
		lines = append(lines, headline(env, f))
	}
	return strings.Join(lines, "\n")
}

func explanation(env *ui.Env, f diagnose.Finding) string {
	return headline(env, f) + "\n" + f.Evidence + "\n" + advice(env, f)
}

// advice gives the cause and the fix, unless finding them is the exercise.
func advice(env *ui.Env, f diagnose.Finding) string {
	switch {
	case hidden(env) && (f.Parameter != "" || f.Fix != nil):
		return env.Muted("Which parameter is at fault? Change one (" + env.Keys.Key("parameters") +
			") and see if this clears.")
	case f.Fix == nil || f.Follows != "":
		return env.Muted(f.Advice)
	}
	return env.Heading(f.Advice) + " Try " + env.Accent(f.Fix.String()) + "."
}

// checklist gives each diagnosis a line, with what it watches.
func checklist(env *ui.Env, r *search.Record, findings []diagnose.Finding) string {
	var rows [][]string
	check := func(name, text string, kinds ...diagnose.Kind) {
		mark := env.Paint(themes.Qualified, "✓")
		for _, f := range slices.Backward(findings) {
			if slices.Contains(kinds, f.Kind) {
				mark = choose(f.Alarm, env.Paint(themes.Rejected, "!"), env.Muted("~"))
			}
		}
		rows = append(rows, []string{mark + " " + name, env.Muted(text)})
	}
	if c, p := r.After.Controller, r.Params; c.AcceptedAt > 0 {
		w := c.Retained.Controls().W
		check("qualification", ui.Percent(c.Rate)+" lately, aiming at "+ui.Percent(p.Target), diagnose.Collapsed)
		check("chain", fmt.Sprint("last accepted circuit ", c.AcceptedAt), diagnose.Wandering, diagnose.Stuck)
		check("step size", fmt.Sprintf("%.2f, between %g and %g", c.S, p.SMin, p.SMax), diagnose.Pinned)
		if _, idle := p.Idle("start_w"); !idle {
			check("layers", "share the phase "+ui.Percent(w)+" to "+ui.Percent(1-w), diagnose.Starved)
		}
		pays := "succeeds in " + ui.Percent(c.RateJit) + ", without it in " + ui.Percent(c.RatePlain)
		check("jitter", choose(p.Jitter, pays, "is switched off"), diagnose.LockedOut)
	}
	if report := env.Run.Branch().Alarms().Device; report.Seen > 0 {
		agrees := report.At == 0 || r.Circuit < report.At
		check("sampler", choose(agrees, "agrees with", "differs from")+" the ideal circuit", diagnose.Device)
	}
	improved := r.After.ContractedAt
	check("frontier", choose(improved > 0, fmt.Sprint("last improved at circuit ", improved), "has not improved yet"),
		diagnose.Stagnant)
	return strings.Join(ui.Table("ll", rows), "\n")
}

// recentEvents lists the latest events up to the cursor under a heading, in at most so many lines.
func recentEvents(env *ui.Env, height int) []string {
	const reach = 100
	lines, cursor := []string{env.Muted(fmt.Sprintf("Events in the last %d circuits", reach))}, env.Run.Cursor()
	for circuit := cursor; circuit > max(cursor-reach, 0) && len(lines) < height; circuit-- {
		if events := eventsOf(env).at(env, env.Run.Branch().At(circuit)); events != nil {
			lines = append(lines, fmt.Sprintf("%*d  %s", len(fmt.Sprint(cursor))+1, circuit,
				strings.Join(events, env.Dot())))
		}
	}
	if len(lines) == 1 {
		lines[0] += env.Muted(": none")
	}
	return lines
}

// status leads with the first alarm, so that it shows whichever panes do.
func status(env *ui.Env, now *lastDiagnosis, width int) string {
	if log := env.Run.Branch().Alarms(); atEnd(env) {
		summary := env.Paint(summaryRole(log), log.Summary)
		return ui.Fitting(width, "The run has ended with "+summary+".", summary)
	}
	alarms := alarmsAmong(now.findings(env))
	if len(alarms) == 0 {
		return ui.Narrate(env, env.Run.Record(), width)
	}
	more := choose(len(alarms) > 1, fmt.Sprintf(", and %d more", len(alarms)-1), "")
	return ui.Spread(headline(env, alarms[0])+more, env.Hint("diagnoses", "why"), width)
}
