package search

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// nothingFound reports whether there have been proposals, and none was among the best states.
func nothingFound(env *ui.Env) bool {
	tally, cursor := env.Run.Branch().Tally(), env.Run.Cursor()
	return cursor > 0 && tally.Truth() != nil && tally.Top(tally.Truth().Len(), cursor).Found == 0
}

// nearness draws how far the proposals are from the best states, in the objective's units.
type nearness struct {
	truth           *analysis.Truth // that the tracks measure from
	each, bestSoFar *ui.Track
}

func (n *nearness) follow(env *ui.Env) {
	truth, problem := env.Run.Branch().Tally().Truth(), env.Run.Problem()
	if truth == n.truth {
		return
	}
	above := func(energy float64) float64 { return math.Abs(problem.ValueAt(energy) - truth.At(1).Objective) }
	n.truth = truth
	n.each = ui.NewTrack(func(r *search.Record) float64 {
		lowest := math.Inf(1)
		for _, shot := range r.Shots {
			if shot.Bits != r.Seed.Bits {
				lowest = min(lowest, shot.Energy)
			}
		}
		if math.IsInf(lowest, 1) {
			return math.NaN()
		}
		return above(lowest)
	})
	n.bestSoFar = ui.NewTrack(func(r *search.Record) float64 { return above(r.After.Frontier[0].Energy) })
}

func (n *nearness) draw(env *ui.Env, f ui.Frame) ui.Content {
	n.follow(env)
	truth, best := n.truth, env.Run.Branch().Tally().Totals(env.Run.Cursor()).Best
	goal := math.Abs(truth.At(truth.Len()).Objective - truth.At(1).Objective)
	low, high := n.bestSoFar.Range(env)
	if _, highest := n.each.Range(env); highest > high {
		high = highest
	}
	if goal > 0 {
		low = min(low, goal)
	}
	plot := ui.TimePlot(env, f, chart.Axis{Min: max(low, high/1e4) / 1.5, Max: high, Log: true})
	each, soFar := chart.Style{Role: themes.Faint}, chart.Style{Role: themes.Series1}
	n.each.Draw(env, plot, each)
	n.bestSoFar.Draw(env, plot, soFar)
	plot.HLine(goal, "top "+ui.Count(truth.Len()), themes.Reference)

	flips := fewestFlips(env.Run.Problem(), truth, best.Bits)
	count, target := env.Heading("0/"+ui.Count(truth.Len())), "the "+ui.Optimum(env.Run.Problem(), truth)
	gap := chart.Number(math.Abs(best.Objective - truth.At(1).Objective))
	return ui.Content{
		Value: ui.Join(max(f.Width-ui.Width(" ▸ Top-100   "), ui.Width("0/100")), "  ", count,
			gap+env.Muted(" from "+target), ui.Plural(flips, "flip")+env.Muted(" from the nearest"), ghostFound(env)),
		Body: env.Chart(plot), Time: plot,
		Note: f.Legend(env.Muted(ui.Fitting(f.Width-2, "distance from "+target, "from "+target)),
			env.Legend(soFar, "best so far"), env.Legend(each, "each circuit's best move")),
	}
}

// fewestFlips take a state to one of the truth's.
func fewestFlips(problem *ising.Problem, truth *analysis.Truth, from ising.Bits) int {
	fewest, from := math.MaxInt, problem.WithoutSlack(from)
	for rank := 1; rank <= truth.Len(); rank++ {
		fewest = min(fewest, len(slices.Collect(from.Diff(problem.WithoutSlack(truth.At(rank).Bits)))))
	}
	return fewest
}
