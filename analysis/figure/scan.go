package figure

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// scanFigures draws measures against each parameter that a report scans.
func scanFigures(r *sweep.Report, k int) (figures []Figure) {
	var done [][2]string
	for _, first := range r.Scans {
		keys := [2]string{first.Key, first.Key2}
		if slices.Contains(done, keys) {
			continue
		}
		done = append(done, keys)
		grids := where(r.ScanGrids(), func(g []sweep.Scan) bool { return [2]string{g[0].Key, g[0].Key2} == keys })
		if first.Key2 != "" {
			figures = append(figures, gridFigure(r, grids, scanMeasures(r, k)))
			continue
		}
		scans := slices.Concat(grids...)
		var panels []*panel
		for _, m := range scanMeasures(r, k) {
			panels = append(panels, scanPanel(scans, m, scanLabels(r, scans)))
		}
		figures = append(figures, Figure{
			Name:  "scan-" + first.Key,
			title: "Scan of " + first.Key,
			note:  note(r.BySize.Summaries),
			rows:  wrapped(panels),
		})
	}
	return figures
}

// scanMeasures has those that tell most first.
func scanMeasures(r *sweep.Report, k int) []sweep.Measure {
	keys := []string{
		"top100_coverage", "top100_area", "proposals_to_optimum",
		"mean_gap", fmt.Sprintf("top%d_hit_rate", k), fmt.Sprintf("top%d_new_hit_rate", k),
	}
	if r.FindsLittle() {
		keys = []string{"mean_gap", "relative_gap", "best_gap", "top100_coverage"}
	}
	var measures []sweep.Measure
	for _, key := range keys {
		if m, err := sweep.FindMeasure(key); err == nil {
			measures = append(measures, m)
		}
	}
	return measures
}

func scanLabels(r *sweep.Report, scans []sweep.Scan) (labels []string) {
	for _, scan := range scans {
		label := scan.Contender
		first := slices.IndexFunc(r.Contenders, func(c sweep.Contender) bool { return c.ScanOf == scan.Contender })
		if scan.Key != "mode" && !isRule(scan.Key) {
			label = ownLabel(label, r.Contenders[first])
		}
		label += ", " + sizeLabel(scan.Group)
		if scan.SeedRank > 0 {
			label += fmt.Sprintf(", rank %d", scan.SeedRank)
		}
		labels = append(labels, label)
	}
	return labels
}

func betterWay(m sweep.Measure) string {
	if m.Better == sweep.Lower {
		return "lower is better"
	}
	return "higher is better"
}

func scanPanel(scans []sweep.Scan, m sweep.Measure, labels []string) *panel {
	x, place := scanAxis(scans)
	p := newPanel(m.Title+": "+betterWay(m), x, axis{label: m.Title})
	for i, scan := range scans {
		line := layer{name: labels[i], style: category(i)}
		for _, at := range scan.Points {
			if stat := at.Measures[m.Key]; stat.Runs > 0 {
				line.points = append(line.points, point{place(at.Value), stat.Mean, stat.StdErr})
			}
			if at.Measures[m.Key].Runs == 1 { // a line would draw its luck as a peak
				line.width = 0
			}
		}
		slices.SortFunc(line.points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
		p.add(line)
	}
	p.x, p.y = p.x.fitted(p.layers, point.xExtent), p.y.fitted(p.layers, point.yExtent)
	if at := place(scans[0].Default); p.x.min <= at && at <= p.x.max {
		p.add(layer{name: "default", style: reference, points: []point{{x: at, y: p.y.min}, {x: at, y: p.y.max}}})
	}
	return p
}

// scanAxis places numbers by their value, on a logarithmic axis if they span a wide
// range, and words side by side.
func scanAxis(scans []sweep.Scan) (x axis, place func(value string) float64) {
	const wide = 20
	x.label = scans[0].Key
	var numbers []float64
	for _, scan := range scans {
		for _, at := range scan.Points {
			number, err := strconv.ParseFloat(at.Value, 64)
			if err == nil && !isRule(x.label) {
				numbers = append(numbers, number)
			} else if !slices.Contains(x.words, at.Value) {
				x.words = append(x.words, at.Value)
			}
		}
	}
	if x.words != nil {
		values := x.words
		return wordAxis(x.label, values), func(value string) float64 { return float64(slices.Index(values, value)) }
	}
	low, high := slices.Min(numbers), slices.Max(numbers)
	x.log = low > 0 && high >= wide*low
	return x, func(value string) float64 {
		number, _ := strconv.ParseFloat(value, 64)
		return number
	}
}

// wordAxis sets the values of a parameter side by side.
func wordAxis(key string, values []string) axis {
	a := axis{label: key, min: -0.5, max: float64(len(values)) - 0.5, words: slices.Clone(values)}
	if isRule(key) { // formulas are too long for ticks, and the report's table numbers them alike
		a.label += " (own rules, numbered as in the report)"
		for i, value := range values {
			if a.words[i] = strconv.Itoa(i + 1); value == "" {
				a.words[i] = "paper's"
			}
		}
	}
	return a
}

func isRule(key string) bool {
	parameter, _ := search.FindParameter(key)
	return parameter.Formula
}
