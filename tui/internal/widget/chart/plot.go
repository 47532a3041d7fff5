package chart

import (
	"unicode/utf8"

	"github.com/qips-explorer/qips/themes"
)

// A Plot is a canvas with two axes. Make one for each frame, draw on it in data coordinates, and call Render.
type Plot struct {
	canvas     *Canvas
	x, y       Axis
	left, rows int // the data fills the first rows rows, from column left on
	area       box
	marked     int // series drawn with markers so far, to stagger the next
}

// A Style tells a series apart. Give each series of a chart its own Marker, and colour is not needed.
type Style struct {
	Role   themes.Role
	Marker rune // drawn at intervals along a line, or as each point; 0 for dots alone
}

// Nth is the style of the i-th of several series with no meaning of their own.
func Nth(i int) Style {
	return Style{themes.Series1 + themes.Role(i&3), [...]rune{'●', '▲', '■', '◆'}[i&3]}
}

// New returns a plot of so many cells with its axes drawn. A small one drops its ticks to keep room for data.
func New(width, height int, x, y Axis) *Plot {
	p := &Plot{canvas: NewCanvas(width, height), x: x.usable(), y: y.usable(), rows: max(height, 0)}
	if !x.Hidden && height >= 4 {
		p.rows--
	}
	var ticks []float64
	if y.Lanes > 0 {
		p.left = min(y.Lanes, p.canvas.width/2)
	} else if !y.Hidden && width >= 12 {
		ticks = p.yTicks()
		p.left = 4 // the same margin for most charts, so that stacked ones line up
		for _, tick := range ticks {
			p.left = max(p.left, utf8.RuneCountInString(p.y.Format(tick))+1)
		}
		p.left = min(p.left, width/2)
	}
	p.area = box{float64(p.left * DotsAcross), 0, float64(p.canvas.width*DotsAcross - 1), float64(p.rows*DotsDown - 1)}
	p.drawYAxis(ticks)
	if p.rows < height {
		p.drawXAxis()
	}
	return p
}

// yTicks are as many as land evenly on the rows, or else just two.
func (p *Plot) yTicks() []float64 {
	for intervals := min(p.rows/2, 8); intervals > 0; intervals-- {
		if ticks := p.y.ticks(intervals); len(ticks) >= 2 && p.evenlySpaced(ticks) {
			return ticks
		}
	}
	var ticks []float64
	for intervals := 1; len(ticks) < 2 && intervals <= p.rows+1; intervals++ {
		ticks = p.y.ticks(intervals)
	}
	if len(ticks) > 2 {
		return []float64{ticks[0], ticks[len(ticks)-1]}
	}
	return ticks
}

// evenlySpaced allows gaps to differ by a row, as long as no two ticks are on adjacent rows.
func (p *Plot) evenlySpaced(ticks []float64) bool {
	row := func(tick float64) int { return round((1-p.y.share(tick))*float64(p.rows*DotsDown-1)) / DotsDown }
	least, most := p.rows, 0
	for i := 1; i < len(ticks); i++ {
		gap := row(ticks[i]) - row(ticks[i-1])
		gap = max(gap, -gap)
		least, most = min(least, gap), max(most, gap)
	}
	return least == most || least >= 2
}

func (p *Plot) drawYAxis(ticks []float64) {
	if p.left == 0 {
		return
	}
	for row := range p.rows {
		p.canvas.Set(p.left-1, row, '│', themes.Faint)
	}
	for _, tick := range ticks {
		if row, ok := p.row(tick); ok && p.canvas.glyph(p.left-1, row) == '│' {
			label := p.y.Format(tick)
			p.canvas.Text(p.left-1-utf8.RuneCountInString(label), row, label, themes.Muted)
			p.canvas.Set(p.left-1, row, '┤', themes.Faint)
		}
	}
}

func (p *Plot) drawXAxis() {
	end := p.canvas.width
	if length := utf8.RuneCountInString(p.x.Label); length > 0 && end-p.left >= 2*length+4 {
		p.canvas.Text(end-length, p.rows, p.x.Label, themes.Muted)
	}
	for _, tick := range p.x.ticks(max((end-p.left)/8, 2)) {
		column, ok := p.column(tick)
		label := p.x.Format(tick)
		length := utf8.RuneCountInString(label)
		if start := max(min(column-length/2, end-length), 0); ok && p.vacant(start-1, start+length, p.rows, pixels) {
			p.canvas.Text(start, p.rows, label, themes.Muted)
		}
	}
}

// vacant reports whether a stretch of a row holds nothing above the given layer.
func (p *Plot) vacant(first, last, row int, highest layer) bool {
	for column := first; column <= last; column++ {
		if cell := p.canvas.at(column, row); cell != nil && cell.layer > highest {
			return false
		}
	}
	return true
}

// Lane returns a plot for lines and points on some of this one's rows, with its own y axis and a label in
// the margin. Series that would be a tangle on one axis get a lane each.
func (p *Plot) Lane(firstRow, rows int, y Axis, label string, role themes.Role) *Plot {
	lane := *p
	lane.y = y.usable()
	lane.area.top, lane.area.bottom = float64(firstRow*DotsDown), min(float64((firstRow+rows)*DotsDown-1), p.area.bottom)
	if middle := firstRow + rows/2; middle < p.rows && p.left > 0 {
		p.canvas.Text(0, middle, string([]rune(label)[:min(utf8.RuneCountInString(label), p.left-1)]), role)
		p.canvas.Set(p.left-1, middle, '┤', themes.Faint)
	}
	return &lane
}

// Size is the number of cells that hold data.
func (p *Plot) Size() (columns, rows int) { return p.canvas.width - p.left, p.rows }

// X is the value at the middle of a column of the canvas.
func (p *Plot) X(column int) float64 { return p.xAt(float64(column*DotsAcross) + 0.5) }

func (p *Plot) dotX(x float64) float64 { return p.area.left + p.x.share(x)*(p.area.right-p.area.left) }
func (p *Plot) dotY(y float64) float64 {
	return p.area.bottom - p.y.share(y)*(p.area.bottom-p.area.top)
}

func (p *Plot) column(x float64) (int, bool) {
	dot := p.dotX(x)
	return round(dot) / DotsAcross, p.area.contains(dot, p.area.top)
}

func (p *Plot) row(y float64) (int, bool) {
	dot := p.dotY(y)
	return round(dot) / DotsDown, p.area.contains(p.area.left, dot)
}

// HLine draws a dashed reference line behind the data, with a label at its right end if that is free.
// Draw it after the data.
func (p *Plot) HLine(y float64, label string, role themes.Role) {
	row, ok := p.row(y)
	if !ok {
		return
	}
	end := p.canvas.width
	for column := p.left; column < end; column++ {
		p.canvas.put(column, row, '┄', role, guide)
	}
	length := utf8.RuneCountInString(label)
	for start := end - length; start >= p.left && length > 0; start-- {
		if p.vacant(start, start+length-1, row, guide) {
			p.canvas.Text(start, row, label, role)
			return
		}
	}
}

// VLine draws a dashed upright line behind the data, with a label at its top.
func (p *Plot) VLine(x float64, label string, role themes.Role) {
	if column, ok := p.upright(x, '┊', role); ok {
		p.canvas.Text(max(min(column, p.canvas.width-utf8.RuneCountInString(label)), p.left), 0, label, role)
	}
}

// Cursor draws the solid upright line that marks the moment or the value being read off.
func (p *Plot) Cursor(x float64) { p.upright(x, '│', themes.Accent) }

func (p *Plot) upright(x float64, glyph rune, role themes.Role) (column int, ok bool) {
	column, ok = p.column(x)
	for row := 0; ok && row < p.rows; row++ {
		p.canvas.put(column, row, glyph, role, guide)
	}
	return column, ok
}

// Mark writes one character at a point.
func (p *Plot) Mark(x, y float64, glyph rune, role themes.Role) { p.Text(x, y, string(glyph), role) }

// Text writes unpainted text from a point rightwards, moved left if it would not fit.
func (p *Plot) Text(x, y float64, text string, role themes.Role) {
	column, inX := p.column(x)
	if row, inY := p.row(y); inX && inY {
		p.canvas.Text(max(min(column, p.canvas.width-utf8.RuneCountInString(text)), p.left), row, text, role)
	}
}

// Render paints the plot.
func (p *Plot) Render(styles *themes.Styles) string { return p.canvas.Render(styles) }
