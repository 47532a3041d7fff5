package chart

import (
	"math"
	"math/cmplx"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
)

// A Plane is a part of a canvas on which complex numbers are points. Dots are about as wide as they are high.
type Plane struct {
	*Canvas
	x, y  float64 // the origin, in dots
	Scale float64 // the length of 1, in dots
}

// Plane fits the unit circle into a rectangle of cells.
func (c *Canvas) Plane(column, row, width, height int) Plane {
	radius := min(width*DotsAcross, height*DotsDown)/2 - 1
	// The middle of a cell, so that a level arrow keeps to one row.
	x, y := (column+width/2)*DotsAcross, (row+(height-1)/2)*DotsDown+1+2*(1-height%2)
	return Plane{c, float64(x), float64(y), float64(max(radius, 1))}
}

func (p Plane) dots(z complex128) (x, y float64) {
	const nudge = 1e-6 // so that a point halfway between two dots rounds alike on every processor
	return math.Round(p.x + p.Scale*real(z) + nudge), math.Round(p.y - p.Scale*imag(z) + nudge)
}

// Segment joins two points.
func (p Plane) Segment(from, to complex128, role themes.Role) {
	x0, y0 := p.dots(from)
	x1, y1 := p.dots(to)
	p.Line(x0, y0, x1, y1, role)
}

// Circle draws the unit circle, faintly.
func (p Plane) Circle() {
	steps := 8 * math.Ceil(p.Scale/2)
	for i := range int(steps) {
		x, y := p.dots(cmplx.Rect(1, 2*math.Pi*float64(i)/steps))
		p.Dot(int(x), int(y), themes.Faint)
	}
}

// The scales from which arrows have a head, which would fill a smaller circle, and are three dots wide.
const (
	headFrom = 10
	boldFrom = 22
)

// Arrow draws an arrow, or a dot for one too short to see.
func (p Plane) Arrow(from, to complex128, role themes.Role) {
	length := cmplx.Abs(to-from) * p.Scale
	if length < 1 {
		p.Label(from, "·", role)
		return
	}
	dot := (to - from) / complex(length, 0) // one dot long, along the arrow
	p.Segment(from, to, role)
	if p.Scale < headFrom {
		return
	}
	if p.Scale >= boldFrom {
		for _, aside := range []complex128{0.7i * dot, -0.7i * dot} {
			p.Segment(from+aside, to-2*dot+aside, role)
		}
	}
	barb := min(max(p.Scale/7, 3), length/3)
	for _, angle := range []float64{-0.7, 0.7} {
		p.Segment(to, to-dot*cmplx.Rect(barb, angle), role)
	}
}

// Label centres a text on a point.
func (p Plane) Label(z complex128, text string, role themes.Role) {
	x, y := p.dots(z)
	p.Text(int(x)/DotsAcross-ansi.StringWidth(text)/2, int(y)/DotsDown, text, role)
}

// Middle centres a text in a stretch of a row.
func (c *Canvas) Middle(column, row, width int, text string, role themes.Role) {
	c.Text(column+width/2-ansi.StringWidth(text)/2, row, text, role)
}
