package figure

import "github.com/qips-explorer/qips/analysis/sweep"

// pace draws the measures of how fast the searches got there, against size.
func (v view) pace() Figure {
	paced := where(v.summaries, func(s sweep.Summary) bool { return s.ToOptimum != nil })
	if len(paced) == 0 {
		return Figure{}
	}
	var panels []*panel
	for _, key := range []string{"proposals_to_optimum", "top100_area", "relative_gap", "mean_gap"} {
		m, _ := sweep.FindMeasure(key)
		p := newPanel(m.Title, sizeAxis, axis{label: m.Title, max: 1e-3}) // from 0
		for _, contender := range v.contenders {
			line := layer{name: v.labels[contender], style: v.styles[contender]}
			for _, s := range v.of(contender) {
				if stat := s.Measures[key]; stat.Runs > 0 {
					line.points = append(line.points, point{float64(s.N), stat.Mean, stat.StdErr})
				}
			}
			p.add(line)
		}
		panels = append(panels, p)
	}
	text := note(paced) + " A run that never reached the optimum counts its whole budget."
	return Figure{title: "Pace of the searches", note: text, rows: wrapped(panels)}
}
