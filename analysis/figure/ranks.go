package figure

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
)

// The range of log10 density. That of a single bin is 10^1.6.
const lowDensity, highDensity = -3, 1.6

func densityMap(d *analysis.RankDensity) heatMap {
	m := heatMap{side: 1.0 / analysis.RankDensityBins, low: lowDensity, high: highDensity}
	for seed, column := range series.LogDensity(d, analysis.RankDensityBins, analysis.RankDensityBins) {
		for proposal, density := range column {
			if !math.IsInf(density, -1) {
				m.cells = append(m.cells, cell{float64(seed) * m.side, float64(proposal) * m.side, density})
			}
		}
	}
	return m
}

// density is Figure 1c–e, over all sizes together.
func (v view) density() Figure {
	f := Figure{title: "Where proposals land, given the seed", note: "All sizes together. Below the diagonal a proposal beats its seed; white means no proposal."}
	var panels []*panel
	for _, contender := range v.inColumns(rankColumns) {
		var pooled analysis.RankDensity
		ranked := where(v.of(contender), func(s sweep.Summary) bool { return s.Density != nil })
		if len(ranked) == 0 {
			continue
		}
		for _, s := range ranked {
			pooled.Merge(s.Density)
		}
		title := v.lettering(rankColumns, "cde").title(v.labels[contender], contender)
		if binned := " High ranks are approximate."; pooled.Approximate > 0 && !strings.HasSuffix(f.note, binned) {
			f.note += binned
		}
		p := newPanel(title, axis{label: "seed, log2(rank) / n", max: 1}, axis{label: "proposal, log2(rank) / n", max: 1})
		p.under = densityMap(&pooled)
		p.add(layer{style: reference, points: []point{{}, {x: 1, y: 1}}})
		panels = append(panels, p)
	}
	scale := colourBar(axis{label: "log10 density", min: lowDensity, max: highDensity})
	f.rows = wrapped(panels)
	for i := range f.rows {
		f.rows[i].scale = scale
	}
	return f
}

// A dyadicMeasure is a part of each landmark, and how it is drawn.
type dyadicMeasure struct {
	y       axis
	of      func(sweep.Landmark) sweep.Stat
	lifted  bool   // a bias B is drawn as log2(1 + B), as in the paper
	letters string // of the paper's panels
}

var dyadicMeasures = []dyadicMeasure{
	{axis{label: "step-down probability", log: true}, func(l sweep.Landmark) sweep.Stat { return l.StepDown }, false, "abc"},
	biasMeasure("directional bias, log2(1 + B)", "def", func(l sweep.Landmark) sweep.Stat { return l.Bias }),
	biasMeasure("the same without returns (ours)", "", func(l sweep.Landmark) sweep.Stat { return l.NewBias }),
}

func biasMeasure(label, letters string, of func(sweep.Landmark) sweep.Stat) dyadicMeasure {
	return dyadicMeasure{axis{label: label, min: -1, max: 1}, of, true, letters}
}

// point reports false for a value that has no logarithm.
func (m dyadicMeasure) point(x int, s sweep.Stat) (point, bool) {
	if lifted := 1 + s.Mean; m.lifted {
		return point{float64(x), math.Log2(lifted), s.StdErr / lifted / math.Ln2}, lifted > 0
	}
	return point{float64(x), s.Mean, s.StdErr}, s.Mean > 0
}

// dyadic is Figure 5, and the same measures against the level at the largest size.
func (v view) dyadic() Figure {
	ranked := where(v.summaries, func(s sweep.Summary) bool { return s.Dyadic != nil })
	if len(ranked) == 0 {
		return Figure{}
	}
	f := Figure{title: "Dyadic progress from seeds near rank 2^k", note: note(ranked) + " Zeros are left out."}
	if slices.ContainsFunc(ranked, func(s sweep.Summary) bool { return s.DyadicRule == sweep.ByRank }) {
		f.note += " Some runs count a move within a level as a step."
	}
	largest := ranked[len(ranked)-1]
	var byLevel []*panel
	shown := dyadicMeasures
	if !slices.ContainsFunc(ranked, func(s sweep.Summary) bool { return s.DyadicRule == sweep.ByLevel }) {
		shown = shown[:2] // returns are told apart only by level
	}
	for _, m := range shown {
		if ranked[0].N < largest.N {
			f.rows = append(f.rows, wrapped(v.dyadicBySize(m, ranked[0].N))...)
		}
		p := newPanel(sizeLabel(largest.Group), axis{label: "level k", whole: true}, m.y)
		for _, contender := range v.contenders {
			p.add(layer{name: v.labels[contender], style: v.styles[contender],
				points: v.landmarks(contender, m, func(n, k int) (int, bool) { return k, n == largest.N })})
		}
		byLevel = append(byLevel, p)
	}
	f.rows = append(f.rows, row{panels: byLevel})
	return f
}

func (v view) dyadicBySize(m dyadicMeasure, smallest int) (panels []*panel) {
	levels := where([]int{1, 2, 4, 6, 8, 10, 12}, func(k int) bool { return k <= smallest })
	for _, contender := range v.inColumns(rankColumns) {
		p := newPanel(v.lettering(rankColumns, m.letters).title(v.labels[contender], contender), sizeAxis, m.y)
		for i, level := range levels {
			// Even with no points, so that the legend keeps its order.
			points := v.landmarks(contender, m, func(n, k int) (int, bool) { return n, k == level })
			p.add(layer{name: fmt.Sprintf("k = %d", level), style: ordinal(i, len(levels)), points: points})
		}
		panels = append(panels, p)
	}
	shareY(panels)
	return panels
}

// landmarks returns a contender's points, at the x that place gives to those it wants.
func (v view) landmarks(contender string, m dyadicMeasure, place func(n, k int) (x int, wanted bool)) (points []point) {
	for _, s := range v.of(contender) {
		for _, at := range series.ByLevel(s, m.of) {
			x, wanted := place(s.N, int(at.X))
			if p, ok := m.point(x, at.Stat); ok && wanted {
				points = append(points, p)
			}
		}
	}
	return points
}

// cdfs shows a fixed-seed study at its largest size, on both rank scales.
func (v view) cdfs() Figure {
	largest := v.at(v.sizes[len(v.sizes)-1])
	var ranks []uint64
	for _, s := range largest {
		ranks = append(ranks, s.SeedRank)
	}
	ranks = slices.Compact(ranks)
	y := axis{label: "seed-excluded CDF", max: 1}
	var linear, logarithmic []*panel
	for _, contender := range v.contenders {
		title := v.labels[contender] + ", " + sizeLabel(largest[0].Group)
		byRank, byLog := newPanel(title, axis{label: "rank / 2^n", max: 1}, y), newPanel(title, axis{label: "log2(rank) / n", max: 1}, y)
		for _, s := range where(largest, func(s sweep.Summary) bool { return s.Contender == contender }) {
			name, style := fmt.Sprintf("seed rank %d", s.SeedRank), ordinal(slices.Index(ranks, s.SeedRank), len(ranks))
			byRank.add(layer{name: name, style: style, points: curve(s.CDF, 1/float64(len(s.CDF))),
				marked: spaced(len(s.CDF))})
			byLog.add(layer{name: name, style: style, points: curve(s.LogCDF, 1/float64(len(s.LogCDF))),
				marked: spaced(len(s.LogCDF))})
		}
		byRank.add(layer{name: "uniform", style: reference, points: []point{{}, {x: 1, y: 1}}})
		linear, logarithmic = append(linear, byRank), append(logarithmic, byLog)
	}
	return Figure{title: "Ranks of proposals from a fixed seed", note: note(largest), rows: append(wrapped(linear), wrapped(logarithmic)...)}
}
