package figure

import (
	"fmt"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
)

// An Offer is what some circuits gave each of a problem's lowest states.
type Offer struct {
	Label    string // which circuits
	Circuits int
	States   []analysis.Exposure // from rank 1
}

// TopStates draws the figures of the paper's Supplementary Notes 5 and 6: the mean
// and the maximum probability of each low state, with a panel for each offer.
func TopStates(title string, offers []Offer) []Figure {
	const floor = 1e-8
	draw := func(name, label string, value func(analysis.Exposure) float64) Figure {
		var panels []*panel
		for _, offer := range offers {
			bars, sum := rankBars(series.ByRank(offer.States, value)), 0.0
			for _, bar := range bars.points {
				sum += bar.y
			}
			bars.points = where(bars.points, func(bar point) bool { return bar.y >= floor })
			heading := fmt.Sprintf("%s\ncircuits: %d; sum: %.3g", offer.Label, offer.Circuits, sum)
			x := axis{label: "rank", max: float64(len(offer.States) + 1), whole: true}
			p := newPanel(heading, x, axis{label: label, min: floor, max: 1, log: true})
			p.add(bars)
			panels = append(panels, p)
		}
		note := "Exact probabilities in every circuit, qualified or not. A circuit counts as 0 for its own seed."
		return Figure{Name: name, title: title, note: note, rows: wrapped(panels)}
	}
	return []Figure{
		draw("top-mean", "mean probability", analysis.Exposure.Mean),
		draw("top-max", "maximum probability", analysis.Exposure.Max),
	}
}

func rankBars(line series.Line) layer {
	return layer{points: points(line), style: stroke(hues[0], 1), bars: true}
}
