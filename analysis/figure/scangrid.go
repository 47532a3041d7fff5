package figure

import (
	"math"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// gridFigure has a heat map of each leading measure for every scan of two parameters.
func gridFigure(r *sweep.Report, grids [][]sweep.Scan, measures []sweep.Measure) Figure {
	const leading = 2
	first := grids[0][0]
	f := Figure{
		Name: "scan-" + first.Key + "-" + first.Key2, title: "Scan of " + first.Key + " and " + first.Key2,
		note: note(r.BySize.Summaries) + " The default values are in brackets.", narrow: true,
	}
	for _, curves := range grids {
		for _, m := range measures[:leading] {
			f.rows = append(f.rows, gridRow(curves, m, scanLabels(r, curves)[0]))
		}
	}
	return f
}

func gridRow(curves []sweep.Scan, m sweep.Measure, label string) row {
	var across, up []string
	heat := heatMap{side: 1, low: math.Inf(1), high: math.Inf(-1)}
	for y, curve := range curves {
		up = append(up, curve.Value2)
		for _, at := range curve.Points {
			if !slices.Contains(across, at.Value) {
				across = append(across, at.Value)
			}
			if x, stat := slices.Index(across, at.Value), at.Measures[m.Key]; stat.Runs > 0 {
				heat.cells = append(heat.cells, cell{float64(x) - 0.5, float64(y) - 0.5, stat.Mean})
				heat.low, heat.high = min(heat.low, stat.Mean), max(heat.high, stat.Mean)
				heat.texts = append(heat.texts, strings.Replace(stat.String(), " ±", "\n±", 1))
			}
		}
	}
	scale := axis{label: m.Title, min: heat.low, max: heat.high}.fitted(nil, nil)
	heat.low, heat.high = scale.min, scale.max
	if len(across) > mostWritten || len(up) > mostWritten {
		heat.texts = nil
	}
	p := newPanel(label+": "+betterWay(m), gridAxis(curves[0].Key, across), gridAxis(curves[0].Key2, up))
	p.under = heat
	return row{panels: []*panel{p}, scale: colourBar(scale)}
}

// mostWritten is the cells along a side that have room for their figures.
const mostWritten = 6

// gridAxis sets the values at even steps, since they are mostly ratios or names.
func gridAxis(key string, values []string) axis {
	a := wordAxis(key, values)
	for i, value := range values {
		if value == search.Defaults().Get(key) {
			a.words[i] = "[" + a.words[i] + "]"
		}
	}
	return a
}
