package figure

import (
	"fmt"
	"math"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/qips-explorer/qips/analysis/series"
)

// A panel is one plot. It is only a description until it is drawn, so a figure
// costs little before it is written.
type panel struct {
	title  string
	x, y   axis
	under  plot.Plotter // drawn before the layers, such as a heat map
	layers []layer
}

// An axis spans its layers, or at least min to max if those differ.
type axis struct {
	label    string
	min, max float64
	log      bool     // values that are not positive are left out
	whole    bool     // ticks only at whole numbers
	words    []string // if set, the ticks at 0, 1, 2…
}

func newPanel(title string, x, y axis) *panel { return &panel{title: title, x: x, y: y} }

func (p *panel) add(s layer) { p.layers = append(p.layers, s) }

func (p *panel) draw(c draw.Canvas) {
	pl := newPlot()
	pl.Title.Text = p.title
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = faint, faint
	pl.Add(grid)
	if p.under != nil {
		pl.Add(p.under)
	}
	for _, s := range p.layers {
		pl.Add(s.within(p.x, p.y))
	}
	p.x.fitted(p.layers, point.xExtent).apply(&pl.X)
	p.y.fitted(p.layers, point.yExtent).apply(&pl.Y)
	// The library would make room for a logarithmic axis's label near its top.
	pl.Y.Label.Text = " "
	pl.Draw(c)
	label := textStyle(9)
	label.Rotation, label.XAlign, label.YAlign = math.Pi/2, draw.XCenter, draw.YTop
	data := pl.DataCanvas(c)
	c.FillText(label, vg.Point{X: c.Min.X, Y: data.Center().Y}, p.y.label)
}

func newPlot() *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Title.TextStyle.Font, p.Title.Padding = textStyle(10).Font, 4
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Label.TextStyle.Font, a.Tick.Label.Font = textStyle(9).Font, textStyle(8).Font
		a.Padding, a.Label.Padding, a.Tick.Length = 3, 3, 4
	}
	return p
}

// fitted widens a to hold every point, and never leaves it empty.
func (a axis) fitted(all []layer, extent func(point) (low, high float64)) axis {
	if a.min == a.max {
		a.min, a.max = math.Inf(1), math.Inf(-1)
	}
	for _, s := range all {
		for _, at := range s.points {
			low, high := extent(at)
			if middle := (low + high) / 2; a.log && middle <= 0 {
				continue
			} else if a.log {
				low = max(low, middle/3) // a longer error bar runs off the axis
			}
			a.min, a.max = min(a.min, low), max(a.max, high)
		}
	}
	if a.min > a.max {
		a.min, a.max = 1, 1
	}
	switch {
	case a.log:
		low := max(math.Floor(math.Log10(a.min)+1e-9), -300)
		a.min, a.max = math.Pow(10, low), math.Pow(10, max(math.Ceil(math.Log10(a.max)-1e-9), low+1))
	case a.min == a.max:
		a.min, a.max = a.min-1, a.max+1
	}
	return a
}

func (a axis) apply(to *plot.Axis) {
	to.Label.Text, to.Min, to.Max = a.label, a.min, a.max
	to.Tick.Marker = plot.TickerFunc(a.ticks)
	if a.log {
		to.Scale = plot.LogScale{}
	}
}

func (a axis) ticks(low, high float64) (ticks []plot.Tick) {
	for i, word := range a.words {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: word})
	}
	if ticks != nil {
		return ticks
	}
	const intervals = 6
	values := series.Ticks(low, high, intervals, a.whole)
	if a.log {
		values = series.LogTicks(low, high, intervals, a.whole)
	}
	for _, value := range values {
		label := strconv.FormatFloat(value, 'g', 6, 64)
		if a.log && (value < 1e-3 || value > 1e4) {
			label = fmt.Sprintf("1e%.0f", math.Log10(value))
		}
		ticks = append(ticks, plot.Tick{Value: min(max(value, low), high), Label: label})
	}
	return ticks
}
