package search

import (
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// widestAside is the most columns that the measures take from the bars.
const widestAside = 50

// columns are the measures of the top 1, 10 and 100, the most needed first.
var columns = []struct {
	name, short string
	value       func(analysis.Top) string
}{
	{"top", "top", func(t analysis.Top) string { return ui.Count(t.K) }},
	{"found", "found", func(t analysis.Top) string { return ui.Count(t.Found) }},
	{"hit rate", "hits", func(t analysis.Top) string { return rate(t.HitRate) }},
	{"new", "new", func(t analysis.Top) string { return rate(t.NewHitRate) }},
	{"area", "area", func(t analysis.Top) string { return ui.Decimal(t.Area, 2) }},
	{"multiplicity", "mult.", func(t analysis.Top) string { return ui.Decimal(t.Multiplicity, 0) }},
}

// throughRates is the number of columns up to the two hit rates, which are shown together or not at all.
const throughRates = 4

func rate(share float64) string { return ui.Decimal(100*share, 1) + "%" }

// measureTable has as many columns as fit, or is empty.
func measureTable(env *ui.Env, width, height int) (table string, hasRates bool) {
	var tops []analysis.Top
	for _, k := range []int{1, 10, 100} {
		tops = append(tops, env.Run.Branch().Tally().Top(k, env.Run.Cursor()))
	}
	for count := len(columns); count > 1; count-- {
		for _, tight := range []bool{false, true} {
			lines := tableOf(tops, count, tight)
			if ui.Width(lines[0])+2 > width || count == throughRates-1 {
				continue
			}
			lines[0] = env.Muted(lines[0])
			for i, line := range lines {
				lines[i] = ui.PadLeft(line+" ", width)
			}
			return strings.Repeat("\n", max(height-len(lines), 0)/2) + strings.Join(lines, "\n"), count >= throughRates
		}
	}
	return "", false
}

func tableOf(tops []analysis.Top, count int, tight bool) []string {
	lines := make([]string, 1+len(tops))
	for i, column := range columns[:count] {
		cells, gap := []string{column.name}, 2
		if tight {
			cells[0], gap = column.short, 1
		}
		width := len(cells[0])
		for _, top := range tops {
			cell := column.value(top)
			cells, width = append(cells, cell), max(width, ui.Width(cell))
		}
		for row, cell := range cells {
			lines[row] += ui.PadLeft(cell, width+min(i, 1)*gap)
		}
	}
	return lines
}

// headline is the measures of the whole list for the pane's title, with the hit rates if no table has them.
func headline(env *ui.Env, truth *analysis.Truth, withRates bool) []string {
	tally, cursor := env.Run.Branch().Tally(), env.Run.Cursor()
	top, first := tally.Top(truth.Len(), cursor), tally.FirstHit(cursor)
	rates, reached := "", " at"
	if withRates {
		rates = env.Field("hit rate", rate(top.HitRate)) + env.Field(", new", rate(top.NewHitRate))
	}
	if !first.Reached {
		reached = " not in"
	}
	goal := ui.Optimum(env.Run.Problem(), truth)
	pace := env.Field(goal+reached, ui.Count(first.Proposals)) + env.Muted(" proposals")
	return []string{rates, env.Field("area", ui.Decimal(top.Area, 2)), pace}
}
