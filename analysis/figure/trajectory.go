package figure

import (
	"math"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
)

// A Moment is a search after one of its circuits.
type Moment struct {
	Proposals int // so far
	Excess    analysis.Excess

	Seed               analysis.Rank
	Best, Tenth, Worst analysis.Rank // in the frontier
	Gaps               []float64     // of the frontier's best ten, as in [analysis.Gap]

	// Detection has P_D so far for the lowest states, from rank 1. It is nil
	// if any circuit's probabilities are not known.
	Detection []float64
}

// A Trajectory is one search, circuit by circuit.
type Trajectory struct {
	Moments    []Moment
	TenthGap   float64 // of the true tenth state
	Detections []int   // of the lowest states at the end, from rank 1
}

// Figure draws the paper's Supplementary Figure 4, whose panel d is its Figure 2.
// Panels e and f need the detection probabilities.
func (t Trajectory) Figure(title string) Figure {
	f := Figure{Name: "run", title: title, note: "One run. Degenerate states are ranked in the search's own order."}
	if len(t.Moments) == 0 {
		return f
	}
	counts := rankBars(series.ByRank(t.Detections, func(count int) float64 { return float64(count) }))
	detections := newPanel("d  Detections", t.rankAxis(), axis{label: "times proposed", max: 1, whole: true})
	detections.add(counts)
	f.rows = []row{
		{panels: []*panel{t.excess(), t.frontier()}},
		{panels: []*panel{t.bestTen(), detections}},
	}
	for _, m := range t.Moments {
		if m.Seed.Error+m.Worst.Error > 0 {
			f.note += estimatedRanksNote
			break
		}
	}
	if t.last().Detection == nil {
		f.note += " No exact probabilities are known, so there are no panels e and f."
		return f
	}
	f.rows = append(f.rows, row{panels: []*panel{t.finalDetection(), t.growingDetection()}})
	return f
}

func (t Trajectory) last() Moment { return t.Moments[len(t.Moments)-1] }

func (t Trajectory) rankAxis() axis {
	return axis{label: "rank", max: float64(len(t.Detections) + 1), whole: true}
}

func (t Trajectory) overTime(title string, y axis) *panel {
	return newPanel(title, axis{label: "proposals", max: float64(t.last().Proposals), whole: true}, y)
}

func (t Trajectory) trace(name string, s style, value func(Moment) float64) layer {
	line := layer{name: name, style: s}
	for _, m := range t.Moments {
		line.points = append(line.points, point{x: float64(m.Proposals), y: value(m)})
	}
	return line
}

func (t Trajectory) threshold(y float64) layer {
	return layer{name: "true tenth state", style: reference,
		points: []point{{y: y}, {x: float64(t.last().Proposals), y: y}}}
}

func (t Trajectory) excess() *panel {
	p := t.overTime("a  Mean excess energy", axis{label: "mean ± standard error", max: 1e-3})
	means := layer{style: dots(0, 0.8)}
	for _, m := range t.Moments {
		means.points = append(means.points, point{float64(m.Proposals), m.Excess.Mean, m.Excess.StdErr})
	}
	p.add(means)
	return p
}

func (t Trajectory) frontier() *panel {
	p := t.overTime("b  Frontier and seeds", axis{label: "rank", log: true})
	p.add(t.trace("seed", dots(3, 0.7), func(m Moment) float64 { return float64(m.Seed.Value) }))
	p.add(t.trace("frontier's worst", stroke(hues[1], 1.3), func(m Moment) float64 { return float64(m.Worst.Value) }))
	p.add(t.trace("its tenth", stroke(hues[2], 1.3), func(m Moment) float64 { return float64(m.Tenth.Value) }))
	p.add(t.trace("its best", stroke(hues[0], 1.3), func(m Moment) float64 { return float64(m.Best.Value) }))
	p.add(t.threshold(float64(min(10, len(t.Detections)))))
	return p
}

// bestTen takes the square root of each gap, which spreads out the states near the optimum.
func (t Trajectory) bestTen() *panel {
	p := t.overTime("c  The frontier's best ten", axis{label: "√(relative gap)", max: 1e-3})
	root := func(gap float64) float64 { return math.Sqrt(max(gap, 0)) }
	count := len(t.last().Gaps)
	for i := range count {
		line := layer{style: style{colour: ordinal(i, count).colour, width: 0.8}}
		for _, m := range where(t.Moments, func(m Moment) bool { return i < len(m.Gaps) }) {
			line.points = append(line.points, point{x: float64(m.Proposals), y: root(m.Gaps[i])})
		}
		p.add(line)
	}
	p.add(t.threshold(root(t.TenthGap)))
	return p
}

func (t Trajectory) finalDetection() *panel {
	p := newPanel("e  Detection probability at the end", t.rankAxis(), axis{label: "P_D", max: 1})
	p.add(rankBars(series.ByRank(t.last().Detection, func(chance float64) float64 { return chance })))
	return p
}

func (t Trajectory) growingDetection() *panel {
	p := t.overTime("f  The same over time; low ranks are dark", axis{label: "P_D", max: 1})
	count := len(t.last().Detection)
	for i := count - 1; i >= 0; i-- {
		line := layer{style: style{colour: ordinal(i, count).colour, width: 0.4}}
		for _, m := range where(t.Moments, func(m Moment) bool { return i < len(m.Detection) }) {
			line.points = append(line.points, point{x: float64(m.Proposals), y: m.Detection[i]})
		}
		p.add(line)
	}
	return p
}
