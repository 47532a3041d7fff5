package figure

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A heatMap paints square cells, with colours that span low to high.
type heatMap struct {
	cells           []cell
	side, low, high float64
	texts           []string // if set, one for each cell
}

// A cell is placed by its lower left corner.
type cell struct{ x, y, value float64 }

// Plot implements [plot.Plotter]. Cells overlap a little, or seams would show between them.
func (m heatMap) Plot(c draw.Canvas, p *plot.Plot) {
	const overlap = 0.5
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point {
		return vg.Point{X: toX(min(max(x, p.X.Min), p.X.Max)), Y: toY(min(max(y, p.Y.Min), p.Y.Max))}
	}
	colours := ramp(m.low, m.high)
	for _, cell := range m.cells {
		colour, _ := colours.At(min(max(cell.value, m.low), m.high))
		far := at(cell.x+m.side, cell.y+m.side).Add(vg.Point{X: overlap, Y: overlap})
		c.SetColor(colour)
		c.Fill(vg.Rectangle{Min: at(cell.x, cell.y), Max: far}.Path())
	}
	for i, text := range m.texts {
		cell, style := m.cells[i], textStyle(7)
		if style.XAlign, style.YAlign = draw.XCenter, draw.YCenter; cell.value < (m.low+m.high)/2 {
			style.Color = paper
		}
		c.FillText(style, at(cell.x+m.side/2, cell.y+m.side/2), text)
	}
}

// colourBar is the key to a heat map of the axis's range.
func colourBar(a axis) *plot.Plot {
	bar := newPlot()
	bar.Add(&plotter.ColorBar{ColorMap: ramp(a.min, a.max), Vertical: true, Colors: 64})
	bar.HideX()
	a.apply(&bar.Y)
	return bar
}
