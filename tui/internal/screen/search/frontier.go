package search

import (
	"fmt"
	"math"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// places are the members of the frontier that are followed; the last stands for its worst.
var places = [3]struct {
	name  string
	place int
}{{"1st", 1}, {"10th", 10}, {"last", math.MaxInt}}

// frontier follows those members by true rank, or by objective where ranks are not known.
type frontier struct {
	problem *ising.Problem
	ranks   *analysis.Ranks
	tracks  [len(places)]*ui.Track
	ghosts  [len(places)]*ghostLine
}

func newFrontier() *ui.Pane {
	return &ui.Pane{
		Title: "Frontier",
		Shows: "The frontier is the list of the best states seen so far, from which seeds are drawn. These are the " +
			"true ranks, among all 2^n states, of its 1st, 10th and last members; a ~ marks an estimate. Until the " +
			"ranks are known, and for problems too large to rank, it shows their objective values instead.",
		Healthy: "All three fall fast and then level off, ideally at 1, 10 and the size of the frontier. A long flat " +
			"stretch well above that means that the search is stuck in one valley.",
		Draw: new(frontier).draw,
	}
}

func member(state *search.State, place int) search.Member {
	return state.Frontier[min(place, len(state.Frontier))-1]
}

func (p *frontier) follow(problem *ising.Problem, ranks *analysis.Ranks) {
	if p.problem == problem && p.ranks == ranks {
		return
	}
	p.problem, p.ranks = problem, ranks
	for i, followed := range places {
		var last ising.Bits // a member seldom changes
		var value float64
		p.tracks[i] = ui.NewTrack(func(r *search.Record) float64 {
			if bits := member(r.After, followed.place).Bits; bits != last {
				last = bits
				value, _ = p.measure(bits)
			}
			return value
		})
		p.ghosts[i] = &ghostLine{value: func(m timeline.Moment) float64 {
			value, _ := p.measure(m.Frontier[min(followed.place, len(m.Frontier))-1])
			return value
		}}
	}
}

func (p *frontier) measure(bits ising.Bits) (value float64, text string) {
	if p.ranks == nil {
		value = p.problem.Value(bits)
		return value, ui.Objective(value)
	}
	rank := p.ranks.Of(bits)
	if rank.Error > 0 {
		text = "~"
	}
	return float64(rank.Value), text + ui.Count(rank.Value)
}

func (p *frontier) draw(env *ui.Env, f ui.Frame) ui.Content {
	ranks, _ := env.Run.Ranks()
	p.follow(env.Run.Problem(), ranks)
	var extremes []float64
	for i, track := range p.tracks {
		low, high := track.Range(env)
		extremes = append(append(extremes, low, high), p.ghosts[i].extremes(env)...)
	}
	y, unit := chart.Fit(extremes...), "objective"
	if ranks != nil {
		y, unit = chart.Axis{Min: 1, Max: float64(ranks.States()), Log: true, Whole: true}, "rank"
	}
	plot := ui.TimePlot(env, f, y)
	var legend, brief []string
	ghost := ""
	for _, line := range p.ghosts {
		ghost = line.draw(env, plot)
	}
	for i, followed := range places {
		style := chart.Nth(i)
		p.tracks[i].Draw(env, plot, style)
		_, text := p.measure(member(env.Run.State(), followed.place).Bits)
		legend = append(legend, env.Legend(style, env.Muted(followed.name)+" "+text))
		brief = append(brief, env.Legend(style, followed.name))
	}
	_, first := p.measure(env.Run.State().Frontier[0].Bits)
	note := ui.Fitting(f.Width-2, strings.Join(legend, "  "), strings.Join(legend, " "), strings.Join(brief, "  "))
	note = f.Legend(note, ghost)
	if f.Zoomed {
		best := p.problem.WithoutSlack(env.Run.State().Frontier[0].Bits)
		note = readOff(env, f, strings.Join(legend, "  "), env.Field("best", best.String()))
	}
	if ranks != nil || f.Width >= roomyTitle {
		first = env.Field(unit, first)
	}
	return ui.Content{Value: first, Body: env.Chart(plot), Time: plot,
		Note: note}
}

func newBest() *ui.Pane {
	return &ui.Pane{
		Title: "Best solution", Short: "Best",
		Shows: "The best state seen up to the circuit on screen, with variable 0 leftmost and its objective in the " +
			"problem's own units. It is set against the exact optimum, or against the best known value where the " +
			"problem is too large to enumerate.",
		Healthy: "The optimum, found well before the budget ends.",
		Draw:    drawBest,
	}
}

func drawBest(env *ui.Env, f ui.Frame) ui.Content {
	totals := env.Run.Branch().Tally().Totals(env.Run.Cursor())
	best := totals.Best
	found := fmt.Sprintf("found by circuit %d", totals.BestAt)
	if totals.BestAt == 0 {
		found = "from the first frontier"
	}
	problem := env.Run.Problem()
	bits := ui.Wrap(ui.Cut(problem.WithoutSlack(best.Bits).String(), f.Width*max(f.Height-1, 1)), f.Width)
	facts := ui.Join(f.Width, env.Dot(), feasibility(env, problem, best.Bits), env.Muted(found),
		env.Muted(ui.Plural(totals.Distinct, "state")+" seen"))
	return ui.Content{
		Value: ui.Join(f.Width, "  ", env.Heading(ui.Objective(best.Objective)), ui.CutSize(env, problem, best.Bits)),
		Body:  env.Paint(themes.Seed, bits) + "\n" + facts,
		Note:  ui.Standing(env, best, ui.Objective),
	}
}

func feasibility(env *ui.Env, problem *ising.Problem, bits ising.Bits) string {
	if !problem.Constrained() {
		return ""
	}
	return env.Verdict(problem.Feasible(bits), "feasible", "infeasible")
}
