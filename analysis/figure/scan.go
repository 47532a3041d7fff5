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
	var keys []string
	for _, scan := range r.Scans {
		if !slices.Contains(keys, scan.Key) {
			keys = append(keys, scan.Key)
		}
	}
	for _, key := range keys {
		scans := where(r.Scans, func(s sweep.Scan) bool { return s.Key == key })
		var panels []*panel
		for _, m := range scanMeasures(k) {
			panels = append(panels, scanPanel(scans, m, scanLabels(r, scans)))
		}
		figures = append(figures, Figure{
			Name:  "scan-" + key,
			title: "Scan of " + key,
			note:  note(r.BySize.Summaries),
			rows:  wrapped(panels),
		})
	}
	return figures
}

func scanMeasures(k int) []sweep.Measure {
	keys := []string{
		"top100_coverage", "top100_area", "proposals_to_optimum",
		"mean_gap", fmt.Sprintf("top%d_hit_rate", k), fmt.Sprintf("top%d_new_hit_rate", k),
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

func scanPanel(scans []sweep.Scan, m sweep.Measure, labels []string) *panel {
	x, place := scanAxis(scans)
	title := m.Title + ": higher is better"
	if m.Better == sweep.Lower {
		title = m.Title + ": lower is better"
	}
	p := newPanel(title, x, axis{label: m.Title})
	for i, scan := range scans {
		line := layer{name: labels[i], style: category(i)}
		for _, at := range scan.Points {
			if stat := at.Measures[m.Key]; stat.Runs > 0 {
				line.points = append(line.points, point{place(at.Value), stat.Mean, stat.StdErr})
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
		x.min, x.max = -0.5, float64(len(x.words))-0.5
		values := slices.Clone(x.words)
		if isRule(x.label) { // formulas are too long for ticks, and the report's table numbers them alike
			x.label += " (own rules, numbered as in the report)"
			for i, value := range values {
				x.words[i] = strconv.Itoa(i + 1)
				if value == "" {
					x.words[i] = "paper's"
				}
			}
		}
		return x, func(value string) float64 { return float64(slices.Index(values, value)) }
	}
	low, high := slices.Min(numbers), slices.Max(numbers)
	x.log = low > 0 && high >= wide*low
	return x, func(value string) float64 {
		number, _ := strconv.ParseFloat(value, 64)
		return number
	}
}

func isRule(key string) bool {
	parameter, _ := search.FindParameter(key)
	return parameter.Formula
}
