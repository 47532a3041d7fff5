package figure

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/qips-explorer/qips/analysis/series"
)

// A point has a standard error in y, or 0 for no error bar.
type point struct{ x, y, err float64 }

func points(line series.Line) (all []point) {
	for _, at := range line {
		all = append(all, point{at.X, at.Mean, at.StdErr})
	}
	return all
}

func (p point) xExtent() (low, high float64) { return p.x, p.x }
func (p point) yExtent() (low, high float64) { return p.y - p.err, p.y + p.err }

// A layer is points drawn as a line, as markers, as both, or as bars.
type layer struct {
	name   string // for the legend; "" leaves it out
	points []point
	style

	marked func(i int) bool // the points with a marker and an error bar; nil means all
	bars   bool             // one unit wide
}

// A style draws no line if its width is 0, and no markers without a shape.
type style struct {
	colour color.Color
	width  vg.Length
	dashes []vg.Length
	shape  draw.GlyphDrawer
	radius vg.Length
}

func (s style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.colour, Width: s.width, Dashes: s.dashes}
}

func (s style) mark(c *draw.Canvas, at vg.Point) {
	c.DrawGlyph(draw.GlyphStyle{Color: s.colour, Radius: s.radius, Shape: s.shape}, at)
}

// within leaves out what a logarithmic axis cannot show.
func (s layer) within(x, y axis) layer {
	s.points = slices.DeleteFunc(slices.Clone(s.points), func(p point) bool { return x.log && p.x <= 0 || y.log && p.y <= 0 })
	return s
}

// Plot implements [plot.Plotter].
func (s layer) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point {
		return vg.Point{X: toX(min(max(x, p.X.Min), p.X.Max)), Y: toY(min(max(y, p.Y.Min), p.Y.Max))}
	}
	errorBar := draw.LineStyle{Color: s.colour, Width: 0.7}
	var path []vg.Point
	for i, pt := range s.points {
		path = append(path, at(pt.x, pt.y))
		if s.bars {
			left, right := pt.x-0.4, pt.x+0.4
			c.FillPolygon(s.colour, []vg.Point{at(left, p.Y.Min), at(left, pt.y), at(right, pt.y), at(right, p.Y.Min)})
			errorBar = draw.LineStyle{Color: ink, Width: 0.4}
		}
		if s.marked != nil && !s.marked(i) {
			continue
		}
		if pt.err > 0 {
			c.StrokeLines(errorBar, []vg.Point{at(pt.x, pt.y-pt.err), at(pt.x, pt.y+pt.err)})
		}
		if !s.bars {
			s.mark(&c, path[i])
		}
	}
	if s.width > 0 && !s.bars {
		c.StrokeLines(s.line(), path)
	}
}

// Thumbnail implements [plot.Thumbnailer].
func (s layer) Thumbnail(c *draw.Canvas) {
	if s.width > 0 {
		c.StrokeLine2(s.line(), c.Min.X, c.Center().Y, c.Max.X, c.Center().Y)
	}
	s.mark(c, c.Center())
}
