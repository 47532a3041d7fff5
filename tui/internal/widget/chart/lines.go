package chart

import (
	"math"

	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/themes"
)

// markerGap is the number of cells between the markers on a line.
const markerGap = 24

// Segment joins two points.
func (p *Plot) Segment(x0, y0, x1, y1 float64, role themes.Role) {
	p.join(p.dotX(x0), p.dotY(y0), p.dotX(x1), p.dotY(y1), role)
}

func (p *Plot) join(x0, y0, x1, y1 float64, role themes.Role) {
	for _, dot := range p.area.segment(x0, y0, x1, y1) {
		p.canvas.Dot(dot.X, dot.Y, role)
	}
}

// Line joins points in order. A NaN leaves a gap.
func (p *Plot) Line(xs, ys []float64, style Style) {
	pen := p.newPen(style)
	for i := range min(len(xs), len(ys)) {
		pen.to(p.dotX(xs[i]), p.dotY(ys[i]))
	}
	pen.lift()
}

// Means joins the means of a line from package series.
func (p *Plot) Means(line series.Line, style Style) {
	pen := p.newPen(style)
	for _, at := range line {
		pen.to(p.dotX(at.X), p.dotY(at.Mean))
	}
	pen.lift()
}

// Curve draws a function across the whole plot.
func (p *Plot) Curve(f func(x float64) float64, style Style) {
	pen := p.newPen(style)
	for dot := p.area.left; dot <= p.area.right; dot++ {
		pen.to(dot, p.dotY(f(p.xAt(dot))))
	}
	pen.lift()
}

func (p *Plot) xAt(dot float64) float64 {
	return p.x.value((dot - p.area.left) / (p.area.right - p.area.left))
}

// Trace draws values from..to−1 of a series, with value i at x = i+1: the number of its circuit.
// Where several share a column of dots it draws their envelope, so its cost follows the width alone.
func (p *Plot) Trace(s *Series, from, to int, style Style) {
	pen := p.newPen(style)
	to = min(to, s.Len())
	for i := max(from, 0); i < to; {
		dot := math.Round(p.dotX(float64(i + 1)))
		if !(dot <= p.area.right) {
			break
		}
		end := int(clamp(p.xAt(max(dot, p.area.left-1)+0.5), float64(i+1), float64(to)))
		if end > i+1 {
			low, high := s.Range(i, end)
			pen.envelope(dot, p.dotY(high), p.dotY(low), p.dotY(s.At(end-1)))
		} else {
			pen.to(dot, p.dotY(s.At(i)))
		}
		i = end
	}
	pen.lift()
}

// A pen draws one line and its markers.
type pen struct {
	plot       *Plot
	style      Style
	x, y       float64
	nextMarker float64
}

func (p *Plot) newPen(style Style) pen {
	stagger := markerGap / 4 * (1 + p.marked%4)
	if style.Marker != 0 {
		p.marked++
	}
	return pen{p, style, math.NaN(), math.NaN(), p.area.left + float64(stagger*DotsAcross)}
}

func (n *pen) to(x, y float64) {
	if !finite(n.x + n.y) {
		n.x, n.y = x, y
	}
	n.plot.join(n.x, n.y, x, y, n.style.Role)
	n.x, n.y = x, y
	if x >= n.nextMarker && x < n.plot.area.right-markerGap/4*DotsAcross { // the line's end has its own
		n.lift()
		n.nextMarker = x + markerGap*DotsAcross
	}
}

// envelope fills a column of dots from top to bottom, and on to the pen so that the line stays whole.
// It then leaves the pen at y. A long run is all envelopes, so this allocates nothing for their height.
func (n *pen) envelope(x, top, bottom, y float64) {
	area := n.plot.area
	if finite(n.y) {
		top, bottom = min(top, n.y), max(bottom, n.y)
	}
	if finite(top+bottom) && area.contains(x, area.top) {
		for dot := round(clamp(top, area.top, area.bottom+1)); dot <= round(clamp(bottom, area.top-1, area.bottom)); dot++ {
			n.plot.canvas.Dot(round(x), dot, n.style.Role)
		}
	}
	n.x, n.y = x, y
	n.to(x, y)
}

// lift leaves a marker where the pen is.
func (n *pen) lift() {
	if n.style.Marker != 0 {
		n.plot.point(n.x, n.y, n.style)
	}
}

func (p *Plot) point(x, y float64, style Style) {
	switch {
	case !p.area.contains(x, y):
	case style.Marker == 0:
		p.canvas.Dot(round(x), round(y), style.Role)
	default:
		p.canvas.Set(round(x)/DotsAcross, round(y)/DotsDown, style.Marker, style.Role)
	}
}

// Point draws one point of a scatter plot: the style's marker, or a dot.
func (p *Plot) Point(x, y float64, style Style) { p.point(p.dotX(x), p.dotY(y), style) }

// Stem draws a point on a line up from the foot of the plot.
func (p *Plot) Stem(x, y float64, style Style) {
	p.join(p.dotX(x), p.area.bottom+1, p.dotX(x), p.dotY(y), style.Role)
	p.Point(x, y, style)
}

// ErrorBar draws an upright line from y−spread to y+spread.
func (p *Plot) ErrorBar(x, y, spread float64, role themes.Role) {
	p.Segment(x, y-spread, x, y+spread, role)
}

// Band shades between two lines, behind the data. xs must ascend.
func (p *Plot) Band(xs, lows, highs []float64, role themes.Role) {
	for i := 1; i < min(len(xs), len(lows), len(highs)); i++ {
		for _, dot := range p.area.segment(p.dotX(xs[i-1]), 0, p.dotX(xs[i]), 0) {
			t := clamp((p.xAt(float64(dot.X))-xs[i-1])/(xs[i]-xs[i-1]), 0, 1)
			low, high := lows[i-1]+t*(lows[i]-lows[i-1]), highs[i-1]+t*(highs[i]-highs[i-1])
			for _, shaded := range p.area.segment(float64(dot.X), p.dotY(low), float64(dot.X), p.dotY(high)) {
				p.canvas.put(shaded.X/DotsAcross, shaded.Y/DotsDown, '░', role, guide)
			}
		}
	}
}

// Box outlines a rectangle behind the data, clipped to the plot.
func (p *Plot) Box(x0, y0, x1, y1 float64, role themes.Role) {
	column := func(x float64) int { return round(clamp(p.dotX(x), p.area.left, p.area.right)) / DotsAcross }
	row := func(y float64) int { return round(clamp(p.dotY(y), 0, p.area.bottom)) / DotsDown }
	left, right := min(column(x0), column(x1)), max(column(x0), column(x1))
	top, bottom := min(row(y0), row(y1)), max(row(y0), row(y1))
	put := func(column, row int, glyph rune) { p.canvas.put(column, row, glyph, role, guide) }
	for c := left; c <= right; c++ {
		put(c, top, '─')
		put(c, bottom, '─')
	}
	for r := top; r <= bottom; r++ {
		put(left, r, '│')
		put(right, r, '│')
	}
	put(left, top, '┌')
	put(right, top, '┐')
	put(left, bottom, '└')
	put(right, bottom, '┘')
}
