// Package series turns results into the points and ticks of a chart, so that the
// explorer's panes and the figures draw the same numbers. It draws nothing.
package series

import (
	"math"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
)

// A Point is a mean at some X. One that is no mean over runs has Runs of 1.
type Point struct {
	X float64
	sweep.Stat
}

// A Line is some points in the order of X.
type Line []Point

func single(x, y float64) Point { return Point{x, sweep.Stat{Mean: y, Runs: 1}} }

// Steps places means at 1, 2, 3… times a step, as those of a summary by round, K or rank are.
func Steps(means []sweep.Stat, step float64) (line Line) {
	for i, mean := range means {
		line = append(line, Point{float64(i+1) * step, mean})
	}
	return line
}

// ByProposals is a measure at the end of each round, against the proposals made by then.
// Contenders whose rounds differ in length can be compared on it.
func ByProposals(s sweep.Summary, measure string) Line {
	line, proposals := Steps(s.ByRound[measure], 1), s.ByRound["proposals"]
	line = line[:min(len(line), len(proposals))]
	for round := range line {
		line[round].X = proposals[round].Mean
	}
	return line
}

// ByLevel is a dyadic measure against the level k, wherever a run had seeds. Level 0 is
// left out, since nothing lies below rank 1.
func ByLevel(s sweep.Summary, measure func(sweep.Landmark) sweep.Stat) (line Line) {
	for _, l := range s.Dyadic {
		if l.K > 0 && measure(l).Runs > 0 {
			line = append(line, Point{float64(l.K), measure(l)})
		}
	}
	return line
}

// ByRank is a value of each of the lowest states, from rank 1.
func ByRank[State any](states []State, value func(State) float64) (line Line) {
	for i, state := range states {
		line = append(line, single(float64(i+1), value(state)))
	}
	return line
}

// CDFs are a profile's seed-excluded CDF and its two parts, each scaled to end at 1,
// against u = rank / 2^n. One that has no probability is empty.
func CDFs(p analysis.Profile, us []float64) (total, localized, extended Line) {
	splits, whole := p.CDF(us...), p.CDF(1)[0]
	scaled := func(part func(analysis.Split) float64) (line Line) {
		for i := 0; i < len(us) && part(whole) > 0; i++ {
			line = append(line, single(us[i], min(part(splits[i])/part(whole), 1)))
		}
		return line
	}
	return scaled(analysis.Split.Total),
		scaled(func(s analysis.Split) float64 { return s.Localized }),
		scaled(func(s analysis.Split) float64 { return s.Extended })
}

// LogDensity is log₁₀ of a rank density on a grid, by the seed's column and then the proposal's row.
// A cell pools the bins under it, so that none is dropped, and is −Inf if they hold no proposal.
func LogDensity(d *analysis.RankDensity, columns, rows int) [][]float64 {
	const bins = analysis.RankDensityBins
	if d == nil { // as in a summary without ranks
		d = new(analysis.RankDensity)
	}
	under := func(cell, cells int) (from, to int) {
		from = cell * bins / cells
		return from, max((cell+1)*bins/cells, from+1)
	}
	grid := make([][]float64, max(columns, 0))
	for column := range grid {
		var counts [bins + 1]int64 // cumulative, by the proposal's bin
		left, right := under(column, columns)
		for proposal := range bins {
			counts[proposal+1] = counts[proposal]
			for seed := left; seed < right; seed++ {
				counts[proposal+1] += d.Counts[seed][proposal]
			}
		}
		for row := range rows {
			low, high := under(row, rows)
			share := float64(counts[high]-counts[low]) / float64(max(counts[bins], 1))
			grid[column] = append(grid[column], math.Log10(share*bins/float64(high-low)))
		}
	}
	return grid
}
