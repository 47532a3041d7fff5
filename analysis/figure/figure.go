// Package figure draws results after the figures of D. J. Jacobs, "Quantum
// Interference as a Proposal Mechanism for Combinatorial Optimization".
//
// [Sweep] draws those of a sweep's report, a [FixedSeed] those of an ensemble, and
// a [Trajectory] that of one search. [CDFs], [TopStates] and [Objective] draw the
// rest. Each is a [Figure], which writes itself as SVG or PNG. docs/reproduction.md
// gives the command for every figure of the paper.
package figure

import (
	"io"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// A Figure is a titled grid of plots.
type Figure struct {
	Name string // a relative path with slashes and no extension

	title, note string
	rows        []row
	narrow      bool // its title needs no more room than one panel gives
}

// A row is panels side by side, with their legend or colour bar at the right.
type row struct {
	panels []*panel
	scale  *plot.Plot // drawn in the legend's place
}

const (
	panelWidth    = 3.3 * vg.Inch
	panelHeight   = 2.6 * vg.Inch
	leastKeyWidth = 1.6 * vg.Inch
	titleHeight   = 0.46 * vg.Inch
	noteHeight    = 0.14 * vg.Inch // a line
	margin        = 0.1 * vg.Inch
)

// WriteSVG draws the figure as SVG.
func (f Figure) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(f.size())
	f.draw(draw.New(canvas))
	_, err := canvas.WriteTo(w)
	return err
}

// WritePNG draws the figure as PNG.
func (f Figure) WritePNG(w io.Writer) error {
	canvas := vgimg.NewWith(vgimg.UseWH(f.size()), vgimg.UseDPI(120))
	f.draw(draw.New(canvas))
	_, err := vgimg.PngCanvas{Canvas: canvas}.WriteTo(w)
	return err
}

func (f Figure) columns() int {
	columns := 2 // room for the title
	if f.narrow {
		columns = 1
	}
	for _, r := range f.rows {
		columns = max(columns, len(r.panels))
	}
	return columns
}

// keyWidth makes room for the longest name in a legend.
func (f Figure) keyWidth() vg.Length {
	const thumbnail = 20
	width := leastKeyWidth
	for _, r := range f.rows {
		for _, p := range r.panels {
			for _, s := range p.layers {
				width = max(width, textStyle(8).Width(s.name)+thumbnail+margin)
			}
		}
	}
	return width
}

func (f Figure) width() vg.Length { return vg.Length(f.columns())*panelWidth + f.keyWidth() + 2*margin }

// noteLines breaks the note to fit the figure.
func (f Figure) noteLines() []string {
	lines, room := []string{""}, f.width()-4*margin
	for _, word := range strings.Fields(f.note) {
		last := len(lines) - 1
		longer := strings.TrimSpace(lines[last] + " " + word)
		if textStyle(8.5).Width(longer) <= room {
			lines[last] = longer
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

func (f Figure) headHeight() vg.Length { return titleHeight + vg.Length(len(f.noteLines()))*noteHeight }

func (f Figure) size() (width, height vg.Length) {
	return f.width(), f.headHeight() + vg.Length(len(f.rows))*panelHeight + margin
}

func (f Figure) draw(c draw.Canvas) {
	c.FillPolygon(paper, []vg.Point{c.Min, {X: c.Max.X, Y: c.Min.Y}, c.Max, {X: c.Min.X, Y: c.Max.Y}})
	c.FillText(textStyle(13), vg.Point{X: c.Min.X + 2*margin, Y: c.Max.Y - 2.6*margin}, f.title)
	for i, line := range f.noteLines() {
		y := c.Max.Y - 4.4*margin - vg.Length(i)*noteHeight
		c.FillText(textStyle(8.5), vg.Point{X: c.Min.X + 2*margin, Y: y}, line)
	}
	for i, r := range f.rows {
		top := c.Max.Y - f.headHeight() - vg.Length(i)*panelHeight
		area := func(left, width vg.Length) draw.Canvas {
			left += c.Min.X + margin
			corners := vg.Rectangle{Min: vg.Point{X: left + margin, Y: top - panelHeight + margin}, Max: vg.Point{X: left + width - margin, Y: top}}
			return draw.Canvas{Canvas: c.Canvas, Rectangle: corners}
		}
		for j, p := range r.panels {
			p.draw(area(vg.Length(j)*panelWidth, panelWidth))
		}
		r.drawKey(area(vg.Length(len(r.panels))*panelWidth, f.keyWidth()))
	}
}

// drawKey names each series of the row once.
func (r row) drawKey(c draw.Canvas) {
	c.Max.Y -= 1.5 * margin // level with the panels' tops
	if r.scale != nil {
		c.Max.X, c.Min.Y = c.Min.X+0.7*vg.Inch, c.Min.Y+4*margin
		r.scale.Draw(c)
		return
	}
	legend := plot.NewLegend()
	legend.Top, legend.Left, legend.TextStyle, legend.ThumbnailWidth = true, true, textStyle(8), 16
	named := map[string]bool{"": true}
	for _, p := range r.panels {
		for _, s := range p.layers {
			if !named[s.name] {
				named[s.name] = true
				legend.Add(s.name, s)
			}
		}
	}
	legend.Padding = min(3, c.Size().Y/vg.Length(len(named))-8)
	legend.Draw(c)
}

func textStyle(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

// wrapped breaks panels into rows of at most four, as even as possible.
func wrapped(panels []*panel) (rows []row) {
	for left := (len(panels) + 3) / 4; left > 0; left-- {
		count := (len(panels) + left - 1) / left
		rows, panels = append(rows, row{panels: panels[:count]}), panels[count:]
	}
	return rows
}
