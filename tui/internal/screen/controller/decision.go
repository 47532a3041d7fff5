package controller

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func decisionPane() *ui.Pane {
	stages := search.Stages()
	return &ui.Pane{
		Title: "Decision",
		Shows: "All that the search did around the circuit under the cursor, with its numbers. A rule of your own " +
			"stands in the paper's place. The stages are:\n\n" + describeStages(stages),
		Healthy: "n_seed and n_unique near 40, both penalties at zero, E_QIP within a few kT of the retained value, and few corrections.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			r := env.Run.Record()
			if r == nil {
				return env.Notice(f, "Nothing has been decided yet. "+env.Keys.Key("step")+" runs one circuit.")
			}
			var warnings string
			differences := env.Run.Differences(r)
			for _, d := range differences[:min(len(differences), 3)] {
				warnings += ui.Cut(differenceLine(env, d), f.Width) + "\n"
				f.Height--
			}
			return ui.Content{
				Value: fmt.Sprint("circuit ", r.Circuit, env.Dot(), "round ", r.Round, env.Dot(), r.Proposer.Label()),
				Body:  warnings + worked(env, stages, rowOf(env, r), f),
				Note:  ui.Join(f.Width-2, env.Dot(), eventsOf(env).at(env, r)...),
			}
		},
	}
}

func describeStages(stages []search.Stage) string {
	var text strings.Builder
	for _, stage := range stages {
		fmt.Fprintf(&text, "\n%s%s. %s", strings.ToUpper(stage.Name[:1]), stage.Name[1:], stage.Sentence)
		for _, equation := range stage.Equations {
			text.WriteString("\n• " + equation.Text)
		}
		text.WriteString("\n")
	}
	return strings.TrimSpace(text.String())
}

var tones = map[search.Tone]themes.Role{
	search.Good: themes.Qualified, search.Bad: themes.Rejected, search.Notable: themes.Warning,
}

// dispensable are the labels of the lines that give way where the pane is short, the first to go first.
var dispensable = []string{"before", "layer 2", "layer 1", "E_NU", "E_DS"}

// worked sets out each stage's arithmetic, with a blank line between stages if the height allows.
func worked(env *ui.Env, stages []search.Stage, row field.Row, f ui.Frame) string {
	const labelWidth = 9
	var byStage [][]search.Line
	for _, stage := range stages {
		byStage = append(byStage, stage.Worked(search.Row(row)))
	}
	var blocks []string
	excess := min(max(len(slices.Concat(byStage...))-f.Height, 0), len(dispensable))
	for _, stage := range byStage {
		var lines []string
		for _, line := range stage {
			if slices.Contains(dispensable[:excess], line.Label) {
				continue
			}
			statement := ui.Fitting(f.Width-labelWidth-ui.Width(line.Result), line.Wordings...)
			result := env.Paint(tones[line.Tone], line.Result)
			lines = append(lines, env.Muted(ui.Pad(line.Label, labelWidth))+statement+result)
		}
		if lines != nil {
			blocks = append(blocks, strings.Join(lines, "\n"))
		}
	}
	if row.Decision == nil {
		why := fmt.Sprintf("The controller takes no part in a %s step: there are no latents, pseudo-energy or verdict.",
			row.Proposer.Label())
		blocks = append(blocks, ui.Wrap(env.Muted(why), f.Width))
	}
	if spaced := strings.Join(blocks, "\n\n"); lipgloss.Height(spaced) <= f.Height {
		return spaced
	}
	return strings.Join(blocks, "\n")
}
