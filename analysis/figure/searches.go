package figure

import (
	"fmt"
	"math"
	"slices"

	"github.com/qips-explorer/qips/analysis/sweep"
)

var sizeAxis = axis{label: "variables n", whole: true}

// recovery is Figure 1b, with a panel for each size.
func (v view) recovery() Figure {
	marked := func(i int) bool { return slices.Contains([]int{1, 2, 5, 10, 20, 50, 100}, i+1) }
	var panels []*panel
	for _, n := range v.sizes {
		p := newPanel(sizeLabel(v.at(n)[0].Group), axis{label: "K", log: true}, axis{label: "share of the top K found", min: 0, max: 1})
		for _, s := range v.at(n) {
			p.add(layer{name: v.labels[s.Contender], points: curve(s.CoverageByK, 1), style: v.styles[s.Contender],
				marked: marked})
		}
		panels = append(panels, p)
	}
	return Figure{title: "Recovery of the K lowest states", note: note(v.summaries), rows: wrapped(panels)}
}

// detections is Figure 2, at the largest size.
func (v view) detections() Figure {
	largest := v.at(v.sizes[len(v.sizes)-1])
	var panels []*panel
	for _, s := range largest {
		p := newPanel(v.labels[s.Contender]+", "+sizeLabel(s.Group),
			axis{label: "rank", max: float64(len(s.Detections) + 1), whole: true}, axis{label: "detections in a run", max: 1})
		p.add(layer{points: curve(s.Detections, 1), style: v.styles[s.Contender], bars: true})
		panels = append(panels, p)
	}
	shareY(panels)
	return Figure{title: "Detections of the 100 lowest states", note: note(largest), rows: wrapped(panels)}
}

// benchmarks is Figure 4: its three measures and the new hit rate by round, then the states visited by size.
func (v view) benchmarks(k int) Figure {
	f := Figure{title: "Matched searches", note: note(v.summaries)}
	top := fmt.Sprintf("top%d_", k)
	ceilings := map[string]float64{"coverage": 1, "hit_rate": 1e-3, "new_hit_rate": 1e-3, "multiplicity": 1}
	letters := map[string]string{"coverage": "ab", "hit_rate": "cd", "multiplicity": "ef"}
	for _, name := range []string{"coverage", "hit_rate", "new_hit_rate", "multiplicity"} {
		m, err := sweep.FindMeasure(top + name)
		if err != nil || !slices.ContainsFunc(v.summaries, func(s sweep.Summary) bool { return s.ByRound[m.Key] != nil }) {
			continue
		}
		panels := v.byRound(m.Key, axis{label: m.Title, max: ceilings[name]}, v.lettering(roundColumns, letters[name]))
		shareY(panels)
		f.rows = append(f.rows, row{panels: panels})
	}
	if f.rows == nil { // runs keep no measures for this k
		return Figure{}
	}
	if len(v.sizes) == 1 {
		var all []*panel
		for _, r := range f.rows {
			all = append(all, r.panels...)
		}
		f.rows = []row{{panels: all}}
	}
	f.rows = append(f.rows, row{panels: []*panel{v.spaceCoverage(), v.distinctRatio()}})
	return f
}

// byRound has a panel for each contender, as the paper does, unless there are
// too many or only one size; then it has a panel for each of a few sizes.
func (v view) byRound(key string, y axis, l lettering) (panels []*panel) {
	x := axis{label: "round", max: 1, whole: true}
	line := func(s sweep.Summary, name string, style style) layer {
		return layer{name: name, points: curve(s.ByRound[key], 1), style: style, marked: spaced(len(s.ByRound[key]))}
	}
	if len(v.contenders) > 4 || len(v.sizes) == 1 {
		for _, n := range spread(v.sizes, 4) {
			p := newPanel(l.title(sizeLabel(v.at(n)[0].Group), v.contenders...), x, y)
			for _, s := range v.at(n) {
				p.add(line(s, v.labels[s.Contender], v.styles[s.Contender]))
			}
			panels = append(panels, p)
		}
		return panels
	}
	for _, contender := range v.inColumns(l.columns) {
		p := newPanel(l.title(v.labels[contender], contender), x, y)
		for _, s := range v.of(contender) {
			p.add(line(s, sizeLabel(s.Group), ordinal(slices.Index(v.sizes, s.N), len(v.sizes))))
		}
		panels = append(panels, p)
	}
	return panels
}

func (v view) spaceCoverage() *panel {
	p := newPanel("g  Hilbert-space coverage", sizeAxis, axis{label: "distinct states / 2^n", log: true})
	for _, contender := range v.contenders {
		line := layer{name: v.labels[contender], style: v.styles[contender]}
		for _, s := range v.of(contender) {
			covered := s.Measures["space_coverage"]
			line.points = append(line.points, point{float64(s.N), covered.Mean, covered.StdErr})
		}
		p.add(line)
	}
	budget := layer{name: "sampling budget", style: reference}
	budget.shape, budget.radius = shapes[len(shapes)-1], 2
	for _, n := range v.sizes {
		budget.points = append(budget.points, point{x: float64(n), y: math.Ldexp(v.at(n)[0].Measures["proposals"].Mean, -n)})
	}
	p.add(budget)
	return p
}

func (v view) distinctRatio() *panel {
	p := newPanel("h  Ratio of coverage (needs two contenders)", sizeAxis, axis{max: 2})
	for _, contender := range v.contenders {
		line := layer{name: v.labels[contender], style: v.styles[contender]}
		for _, d := range where(v.differences, func(d sweep.Difference) bool { return d.Contender == contender }) {
			p.title, p.y.label = "h  Ratio of coverage", "distinct states / those of "+d.Baseline
			line.points = append(line.points, point{float64(d.N), d.DistinctRatio.Mean, d.DistinctRatio.StdErr})
		}
		p.add(line)
	}
	p.add(layer{style: reference,
		points: []point{{x: float64(v.sizes[0]) - 0.5, y: 1}, {x: float64(v.sizes[len(v.sizes)-1]) + 0.5, y: 1}}})
	return p
}
