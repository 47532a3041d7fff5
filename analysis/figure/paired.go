package figure

import (
	"math"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/analysis/sweep"
)

// Paired is the matched runs of some contenders.
type Paired struct {
	Title, Note string
	Axis        string   // what the contenders differ in, or ""
	Labels      []string // of the contenders
	Measures    []PairedMeasure
}

// A PairedMeasure holds, for each contender, a value from every run and its difference from the reference's.
type PairedMeasure struct {
	Title               string
	Values, Differences [][]float64
}

// Figure has a row for each measure: the runs, and beside them their paired differences.
func (p Paired) Figure() Figure {
	const roomForLabels = 44 // letters
	f := Figure{Name: "paired", title: p.Title, note: p.Note + " Bars are 95 % intervals of the means."}
	x := axis{label: p.Axis, min: -0.5, max: float64(len(p.Labels)) - 0.5, words: p.Labels}
	if len(strings.Join(p.Labels, "  ")) > roomForLabels {
		x.words = nil
		for i, label := range p.Labels {
			x.words = append(x.words, strconv.Itoa(i+1))
			f.note += " " + x.words[i] + ": " + label + "."
		}
	}
	for _, m := range p.Measures {
		differences := scatter("Paired differences", x, m.Title, m.Differences)
		differences.add(layer{name: "no difference", style: reference, points: []point{{x: x.min}, {x: x.max}}})
		f.rows = append(f.rows, row{panels: []*panel{scatter("Runs", x, m.Title, m.Values), differences}})
	}
	return f
}

// scatter draws each sample as a cloud of dots, with its mean at the right of it.
func scatter(title string, x axis, measure string, samples [][]float64) *panel {
	const width, aside = 0.3, 0.25
	runs, means := layer{name: "one run", style: dots(6, 1.2)}, layer{name: "mean", style: dots(0, 2.4)}
	for i, sample := range samples {
		for j, value := range sample {
			_, offset := math.Modf(float64(j) * math.Phi) // spreads any number evenly
			runs.points = append(runs.points, point{x: float64(i) + width*(offset-0.75), y: value})
		}
		if mean := sweep.MeanOf(sample); mean.Runs > 1 {
			means.points = append(means.points, point{float64(i) + aside, mean.Mean, mean.Interval()})
		}
	}
	p := newPanel(title, x, axis{label: measure})
	p.add(runs)
	p.add(means)
	return p
}
