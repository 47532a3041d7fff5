package figure

import (
	"cmp"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/qips-explorer/qips/analysis/sweep"
)

// familyTitles spell out the paper's six families.
var familyTitles = map[string]string{
	"ising3":  "ising3: ±1 couplings, degree 3",
	"maxcut3": "maxcut3: MaxCut, degree 3",
	"mis3":    "mis3: independent set, degree 3",
	"maxcut6": "maxcut6: weighted MaxCut, degree 6",
	"ewqd":    "ewqd: all pairs, one sign",
	"sk":      "sk: all pairs, Gaussian couplings",
}

// gapFigures ask whether the trends persist: each draws a gap against size,
// with a panel for each family. They need two sizes.
func gapFigures(r *sweep.Report) []Figure {
	paced := func(s sweep.Summary) bool { return s.SeedRank == 0 && s.ToOptimum != nil }
	all := newView(r, where(r.BySize.Summaries, paced))
	if len(all.sizes) < 2 {
		return nil
	}
	byFamily := where(r.ByFamily.Summaries, paced)
	var families []string
	for _, s := range byFamily {
		families = append(families, s.Family)
	}
	target := "the optimum"
	if slices.ContainsFunc(byFamily, bestKnown) {
		target = "the best known"
	}
	gap := func(name, key, title string) Figure {
		var panels []*panel
		for _, family := range slices.Compact(slices.Clone(families)) {
			own := where(byFamily, func(s sweep.Summary) bool { return s.Family == family })
			panels = append(panels, all.gapPanel(own, key))
		}
		title += " lies from " + target + ": lower is better"
		text := "A gap of 1 is no better than a random guess. " + note(byFamily)
		return Figure{Name: name, title: title, note: text, rows: wrapped(panels)}
	}
	return []Figure{
		gap("gap-final", "relative_gap", "How far a run's final best state"),
		gap("gap-mean", "mean_gap", "How far the best state so far, on average over a run,"),
	}
}

// gapPanel draws the summaries of one family.
func (v view) gapPanel(family []sweep.Summary, key string) *panel {
	first, last := float64(v.sizes[0]), float64(v.sizes[len(v.sizes)-1])
	room := (last - first) / 25
	x := axis{label: sizeAxis.label, min: first - room, max: last + room, whole: true}
	m, _ := sweep.FindMeasure(key)
	y := axis{label: m.Title, max: 1e-3} // from 0
	if slices.ContainsFunc(family, bestKnown) {
		y.label += " (best-known)"
	}
	p := newPanel(cmp.Or(familyTitles[family[0].Family], family[0].Family), x, y)
	for _, contender := range v.contenders {
		line := layer{name: v.labels[contender], style: v.styles[contender]}
		if mode := v.modes[contender]; mode.Controlled() && !mode.Measures() { // a circuit's imitation
			line.dashes = []vg.Length{4, 2}
		}
		for _, s := range where(family, func(s sweep.Summary) bool { return s.Contender == contender }) {
			stat := s.Measures[key]
			line.points = append(line.points, point{float64(s.N), stat.Mean, stat.StdErr})
		}
		p.add(line)
	}
	return p
}
