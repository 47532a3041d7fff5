package debugger

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/diagnose"
	"github.com/qips-explorer/qips/tui/internal/ui"
)

// alarmMark tells an alarm from a remark without colour.
const alarmMark = "! "

func diagnosesPane(book *casebook) *ui.Pane {
	return &ui.Pane{
		Title: "Diagnoses",
		Shows: "Trouble at the moment on screen, judged from the circuits just before it: qualification collapsed, a stuck chain, " +
			"S pinned at a clamp, a starved layer, jitter locked out, a stagnant frontier. Each has its evidence and the parameter to " +
			"look at. Alarms are marked with !. The rest are remarks on what healthy runs do too.",
		Healthy: "No alarms. Late in a run, jitter rests and the frontier stands still because the search has converged.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			findings := book.findings(env, env.Run.Cursor())
			content := ui.Content{Value: tally(findings), Body: ui.Wrap(report(env, findings), f.Width)}
			if strings.Count(content.Body, "\n") >= f.Height {
				content.Note = env.Hint("controller-diagnoses", "read all")
			}
			return content
		},
	}
}

func readDiagnoses(env *ui.Env, book *casebook) {
	env.Run.Pause()
	env.Open(&ui.Text{Title: fmt.Sprintf("Diagnoses at circuit %d", env.Run.Cursor()), Body: report(env, book.findings(env, env.Run.Cursor()))})
}

func alarmsAmong(findings []diagnose.Finding) []diagnose.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f diagnose.Finding) bool { return !f.Alarm })
}

func tally(findings []diagnose.Finding) string {
	count := len(alarmsAmong(findings))
	return ui.Verdict(count == 0, "no alarms", ui.Plural(count, "alarm"))
}

func headline(f diagnose.Finding) string {
	if f.Alarm {
		return themes.Rejected.Paint(alarmMark + f.Title)
	}
	return themes.Heading.Paint(f.Title)
}

func lookAt(f diagnose.Finding) string { return "Look at " + themes.Accent.Paint(f.Parameter) }

func report(env *ui.Env, findings []diagnose.Finding) string {
	if findings == nil {
		return themes.Muted.Paint(fmt.Sprintf("Nothing is wrong at this moment. %s and %s go to the events before and after it, and %s offers scenarios with a fault to find.",
			env.Keys.Key("event-back"), env.Keys.Key("event"), env.Keys.Key("scenarios")))
	}
	var paragraphs []string
	for _, f := range findings {
		text := headline(f) + "\n" + f.Evidence
		if f.Parameter != "" {
			text += fmt.Sprintf("\n%s (now %s). %s", lookAt(f), env.Run.Params().Get(f.Parameter), f.Advice)
		}
		paragraphs = append(paragraphs, text)
	}
	return strings.Join(paragraphs, "\n\n")
}

// status leads with the first alarm, so that it shows whichever panes do.
func status(env *ui.Env, book *casebook, width int) string {
	alarms := alarmsAmong(book.findings(env, env.Run.Cursor()))
	if len(alarms) == 0 {
		return ui.Narrate(env.Run.Record(), width)
	}
	more := choose(len(alarms) > 1, fmt.Sprintf(", and %d more", len(alarms)-1), "")
	return ui.Spread(headline(alarms[0])+ui.Dot+lookAt(alarms[0]), env.Hint("controller-diagnoses", "why"+more), width)
}
