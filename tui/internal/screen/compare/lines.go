package compare

import (
	"math"
	"sort"

	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
)

// A curve is a line that can be read between its points.
type curve series.Line

// upTo counts the points at or before x.
func (c curve) upTo(x float64) int {
	return sort.Search(len(c), func(i int) bool { return c[i].X > x })
}

// lastBy is the value of the last point at or before x.
func (c curve) lastBy(x float64) sweep.Stat {
	if count := c.upTo(x); count > 0 {
		return c[count-1].Stat
	}
	return sweep.Stat{}
}

// at is the height of the line that joins the points, or NaN outside them. A lone point is widened to a dash.
func (c curve) at(x float64, log bool) float64 {
	count := c.upTo(x)
	switch {
	case len(c) == 1 && c[0].X/2 <= x && x <= c[0].X, count > 0 && c[count-1].X == x:
		return c[max(count-1, 0)].Mean
	case count == 0 || count == len(c):
		return math.NaN()
	}
	from, to := c[count-1], c[count]
	along := (x - from.X) / (to.X - from.X)
	if log {
		return math.Pow(from.Mean, 1-along) * math.Pow(to.Mean, along)
	}
	return from.Mean + along*(to.Mean-from.Mean)
}

// Distances along the x axis, in cells.
const (
	stripeWidth  = 2  // of a line's turn on top
	markerOffset = 3  // from one line's marker to the next line's
	markerPeriod = 18 // between the markers of one line
	errorPeriod  = 6  // between its error bars
)

// drawLines draws curves over x from 0 to end so that none hides another. A cell has one colour, so the
// lines take turns on top in stripes, and their markers stand in different columns.
func drawLines(plot *chart.Plot, end float64, log bool, lines []curve, styles []chart.Style) {
	columns, _ := plot.Size()
	dots := max(columns*chart.DotsAcross-1, 1)
	xAt := func(dot int) float64 { return end * float64(dot) / float64(dots) }
	for i, line := range lines {
		every := errorPeriod*len(line)/max(columns, 1) + 1
		for at, p := range line {
			plot.Point(p.X, p.Mean, chart.Style{Role: styles[i].Role})
			if p.StdErr > 0 && (at+i)%every == 0 {
				plot.ErrorBar(p.X, p.Mean, p.StdErr, styles[i].Role)
			}
		}
	}
	for dot := range dots {
		from, to, stripe := xAt(dot), xAt(dot+1), dot/(stripeWidth*chart.DotsAcross)
		for turn := range lines {
			i := (stripe + turn) % len(lines)
			plot.Segment(from, lines[i].at(from, log), to, lines[i].at(to, log), styles[i].Role)
		}
	}
	cell := xAt(chart.DotsAcross)
	for i, line := range lines {
		if len(line) == 0 {
			continue
		}
		last := line[len(line)-1]
		x := last.X - float64(i*markerOffset)*cell
		if math.IsNaN(line.at(x, log)) { // the line is too short to be marked further back
			x = last.X
		}
		for ; x > 0; x -= markerPeriod * cell {
			plot.Point(x, line.at(x, log), styles[i])
		}
	}
}
