package problem

import (
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/found"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func (s *screen) frontierPane() *ui.Pane {
	return &ui.Pane{
		Title: "Frontier",
		Shows: "The best states found up to the cursor, in the problem's own units: each one's place, its objective, its true " +
			"rank if it is among the top 100 (equal states share one), whether it is feasible where that can fail, and what " +
			"it amounts to. The up and down arrows choose the one that the other panes show. For a problem too large to " +
			"enumerate, the ranks are among the best known. States that differ only in slack bits show once.",
		Healthy: "At first the states are random and have no rank. By the end the places and ranks nearly agree, and the first is feasible.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			r := s.read(env)
			if r == nil {
				return env.Notice(f, "Scoring…")
			}
			return drawFrontier(env, r, f)
		},
		Key: func(env *ui.Env) any {
			truth, _ := env.Run.Truth()
			return [2]any{s.read(env), truth}
		},
		Click: func(env *ui.Env, f ui.Frame, _, y int) tea.Msg {
			if r := s.read(env); r != nil {
				return chooseMsg{r.firstShown(f) + y - 1}
			}
			return nil
		},
		Scroll: func(steps int) tea.Msg { return moveMsg{steps} },
	}
}

// objectiveName says so where the objective is the Ising energy, lest a built-in MaxCut's be taken for its cut.
func objectiveName(p *ising.Problem) string {
	if p.Family != nil {
		return "energy"
	}
	return "objective"
}

func (r *reading) firstShown(f ui.Frame) int {
	return ui.Window(r.chosen, len(r.solutions), f.Height-1)
}

func drawFrontier(env *ui.Env, r *reading, f ui.Frame) ui.Content {
	first := r.firstShown(f)
	truth, _ := env.Run.Truth()
	shown := r.solutions[first:min(first+max(f.Height-1, 1), len(r.solutions))]
	problem := env.Run.Problem()
	rows := [][]string{{"place", objectiveName(problem), "rank", "solution"}}
	for i, s := range shown {
		rank, verdict := env.Faint("–"), ""
		if truth != nil {
			if at, ok := truth.Rank(s.bits); ok {
				rank = ui.Count(at)
			}
		}
		if problem.Constrained() {
			verdict = env.Verdict(s.feasible, "✓ feasible  ", "✗ infeasible") + " "
		}
		rows = append(rows, []string{ui.Count(first + i + 1), ui.Objective(s.objective), rank, verdict})
	}
	lines := ui.Table("rrrl", rows)
	// The summaries are there whole or not at all; the Solution pane has room for the chosen one.
	for i, s := range shown {
		rows[i+1][3] += s.summary
	}
	if whole := ui.Table("rrrl", rows); lipgloss.Width(strings.Join(whole, "\n")) <= f.Width {
		lines = whole
	}
	used := lipgloss.Width(strings.Join(lines, "\n")) + 2
	for i, s := range shown {
		if own := problem.WithoutSlack(s.bits); f.Width-used >= min(own.Len(), 16) {
			lines[i+1] = ui.Pad(lines[i+1], used) + env.Muted(ui.Cut(own.String(), f.Width-used))
		}
		if first+i == r.chosen {
			lines[i+1] = env.Select(lines[i+1], f.Width)
		}
	}
	lines[0] = env.Muted(lines[0])
	content := ui.Content{Value: env.Muted(ui.Plural(len(r.solutions), "state")), Body: strings.Join(lines, "\n")}
	if truth != nil {
		best := truth.At(1)
		content.Note = ui.Join(f.Width-2, ", ",
			env.Field(ui.Optimum(problem, truth), ui.Objective(best.Objective)), ui.CutSize(env, problem, best.Bits))
	}
	content.Note = f.Legend(content.Note, env.PairHint("problem-up", "problem-down", "choose"))
	return content
}

func (s *screen) solutionPane() *ui.Pane {
	return &ui.Pane{
		Title: "Solution",
		Shows: "The chosen state of the frontier by the names of its variables: the two sides of a cut, the chosen set, or " +
			"which variables take which value. If it is infeasible, the constraints or edges at fault come first. Then " +
			"come the variables in which it differs from the best state, and its bits, variable 0 first. The page keys scroll.",
		Healthy: "The best state is feasible. Its neighbours on the frontier differ from it in a few variables, or are its mirror image.",
		Draw: func(env *ui.Env, f ui.Frame) ui.Content {
			r := s.read(env)
			if r == nil {
				return env.Notice(f, "Scoring…")
			}
			title, lines := r.lay(env, env.Run.Problem(), f.Width)
			content := scrolled(env, lines, s.solutionTop, f)
			content.Value = title
			return content
		},
		Key:    func(env *ui.Env) any { return [2]any{s.read(env), s.solutionTop} },
		Scroll: func(steps int) tea.Msg { return scrollMsg{solution: steps} },
	}
}

// lay sets out the chosen solution. A file's objective is not rounded, so it moves down if the title has no room.
func (r *reading) lay(env *ui.Env, p *ising.Problem, width int) (title string, lines []string) {
	chosen := r.solutions[r.chosen]
	value := ui.Objective(chosen.objective)
	if p.Family == nil {
		value = strings.ReplaceAll(found.Value(chosen.objective), "-", "−")
	}
	objective := env.Field(objectiveName(p), value)
	place := env.Heading("place " + ui.Count(r.chosen+1))
	title = ui.Join(width-len("Solution")-6, env.Dot(), place, objective, chosen.summary)
	if !strings.Contains(title, objective) {
		lines = []string{objective}
	}
	return title, append(lines, flow(env, r.details, width)...)
}

// flow fills lines with each detail's items. It is [ui.Wrap] for tens of thousands of words, which stay whole.
func flow(env *ui.Env, details []detail, width int) (lines []string) {
	for _, d := range details {
		var line strings.Builder
		line.WriteString(env.Paint(d.role, d.heading))
		used := ui.Width(d.heading)
		for _, item := range d.items {
			size := ui.Width(item)
			if used+1+size > width {
				lines = append(lines, line.String())
				line.Reset()
				line.WriteByte(' ')
				used = 1
			}
			if size > width-2 && width > 3 {
				pieces := strings.Split(ansi.Hardwrap(item, width-2, true), "\n")
				for _, piece := range pieces[:len(pieces)-1] {
					lines = append(lines, "  "+piece)
				}
				item = pieces[len(pieces)-1]
				size = ui.Width(item)
			}
			line.WriteString(" " + item)
			used += 1 + size
		}
		lines = append(lines, line.String())
	}
	return lines
}

// firstLine brings the top of a scrolled text within its lines.
func firstLine(top int, lines []string, f ui.Frame) int { return max(min(top, len(lines)-f.Height), 0) }

// scrolled shows lines from top on.
func scrolled(env *ui.Env, lines []string, top int, f ui.Frame) (content ui.Content) {
	top = firstLine(top, lines, f)
	end := min(top+f.Height, len(lines))
	if content.Body = strings.Join(lines[top:end], "\n"); len(lines) > f.Height {
		content.Note = env.Hint("problem-page-down", fmt.Sprintf("lines %d–%d of %d", top+1, end, len(lines)))
	}
	return content
}
