package chart

import (
	"math"
	"strings"

	"github.com/NimbleMarkets/ntcharts/canvas/runes"

	"github.com/qips-explorer/qips/themes"
)

// Heat fills the plot with two pixels a cell. level gives each a themes.Heat or themes.Signed role,
// or themes.Plain to leave it empty.
func (p *Plot) Heat(level func(x, y float64) themes.Role) {
	for half := range 2 * p.rows {
		y := p.y.value(1 - (2*float64(half)+0.5)/p.area.bottom)
		for column := p.left; column < p.canvas.width; column++ {
			p.canvas.Pixel(column, half, level(p.X(column), y))
		}
	}
}

// Scale is a heat map's legend: width cells of the ramp between two labels. ramp takes 0 to 1.
func Scale(styles *themes.Styles, low, high string, width int, ramp func(level float64) themes.Role) string {
	var out strings.Builder
	for i := range width {
		role := ramp((float64(i) + 0.5) / float64(width))
		out.WriteString(styles.PaintOn(role, role, "▀"))
	}
	return styles.Paint(themes.Muted, low+" ") + out.String() + styles.Paint(themes.Muted, " "+high)
}

// A Bar is one bar of a bar chart.
type Bar struct {
	Value float64
	Role  themes.Role
	Cap   rune // if not 0, written above the bar, or at the foot of an empty one
	Apart bool // keeps a gap from its neighbours where there is no column for one, at some cost in precision
}

// Bars spreads bars evenly across the plot, so the x axis should run from half a step before the first to
// half a step after the last. With fewer columns than bars they are drawn in dots, and the taller of those
// that share a column shows. A value above the axis's minimum is never drawn as nothing.
func (p *Plot) Bars(bars []Bar) {
	columns, _ := p.Size()
	for i, bar := range bars {
		share := clamp(p.y.share(bar.Value), 0, 1)
		first, end := p.left+i*columns/len(bars), p.left+(i+1)*columns/len(bars)
		switch pitch := columns / len(bars); {
		case pitch == 0:
			p.dots(i*columns*DotsAcross/len(bars), (i+1)*columns*DotsAcross/len(bars), share, bar.Role)
			end = first + 1
		case pitch > 1:
			end = first + pitch - (pitch+4)/6 // equal widths, with a gap
			p.blocks(first, end, share, bar.Role)
		case bar.Apart:
			p.quarters(2*p.left+2*i*columns/len(bars), 2*columns/len(bars)-1, share, bar.Role)
			end = first + 1
		default:
			p.blocks(first, end, share, bar.Role)
		}
		if bar.Cap != 0 && p.rows > 0 {
			p.canvas.Set((first+end-1)/2, max(p.rows-1-int(math.Ceil(share*float64(p.rows))), 0), bar.Cap, bar.Role)
		}
	}
}

// dots draws a bar on columns of dots, at least one, counted from the y axis.
func (p *Plot) dots(first, end int, share float64, role themes.Role) {
	for dot := first; dot < max(end, first+1) && share > 0; dot++ {
		x := p.area.left + float64(dot)
		p.join(x, p.area.bottom, x, p.area.bottom*(1-share), role)
	}
}

func (p *Plot) blocks(first, end int, share float64, role themes.Role) {
	if share == 0 {
		return
	}
	eighths := max(round(share*float64(8*p.rows)), 1)
	for column := first; column < end; column++ {
		p.canvas.column(column, p.rows-1, eighths, role)
	}
}

// quarters draws a bar in quarter cells; its first edge and its width are in half columns.
func (p *Plot) quarters(first, width int, share float64, role themes.Role) {
	if share == 0 {
		return
	}
	height := max(round(share*float64(2*p.rows)), 1)
	for column := first / 2; 2*column < first+width; column++ {
		low, full := '▄', '█'
		switch {
		case 2*column < first:
			low, full = '▗', '▐'
		case 2*column+1 == first+width:
			low, full = '▖', '▌'
		}
		for row := range min(height/2, p.rows) {
			p.canvas.Set(column, p.rows-1-row, full, role)
		}
		if height%2 == 1 {
			p.canvas.Set(column, p.rows-1-height/2, low, role)
		}
	}
}

func lowerBlock(eighths int) rune { return runes.LowerBlockOne + rune(min(eighths, 8)-1) }

// Sparkline draws values from low to high in one unpainted row of at most width cells.
// Where several share a cell it shows the greatest.
func Sparkline(values []float64, low, high float64, width int) string {
	line := make([]rune, max(min(width, len(values)), 0))
	for i := range line {
		line[i] = ' '
		for _, v := range values[i*len(values)/len(line) : (i+1)*len(values)/len(line)] {
			if finite(v) {
				line[i] = max(line[i], lowerBlock(1+round(7*clamp((v-low)/(high-low), 0, 1))))
			}
		}
	}
	return string(line)
}

// Meter is a level bar of width cells, filled to a share from 0 to 1.
func Meter(styles *themes.Styles, share float64, width int, role themes.Role) string {
	width = max(width, 0)
	filled := round(clamp(share, 0, 1) * float64(width))
	return styles.Paint(role, strings.Repeat("■", filled)) +
		styles.Paint(themes.Faint, strings.Repeat("·", width-filled))
}

// Outline draws the border of a region of any shape behind the data, on the cells just inside it.
func (p *Plot) Outline(inside func(x, y float64) bool, role themes.Role) {
	in := map[[2]int]bool{}
	for row := range p.rows {
		y := p.y.value(1 - (float64(row*DotsDown)+1.5)/p.area.bottom)
		for column := p.left; column < p.canvas.width; column++ {
			if inside(p.X(column), y) {
				in[[2]int{column, row}] = true
			}
		}
	}
	for cell := range in {
		x, y, arms := cell[0], cell[1], 0
		for bit, step := range [4][2]int{{-1, 0}, {1, 0}, {0, -1}, {0, 1}} {
			// The border runs to a neighbour if any of the four cells beside the two is outside.
			dx, dy := step[0], step[1]
			flanked := in[[2]int{x + dy, y + dx}] && in[[2]int{x - dy, y - dx}] &&
				in[[2]int{x + dx + dy, y + dy + dx}] && in[[2]int{x + dx - dy, y + dy - dx}]
			if in[[2]int{x + dx, y + dy}] && !flanked {
				arms |= 1 << bit
			}
		}
		if arms > 0 || !in[[2]int{x + 1, y}] {
			p.canvas.put(x, y, []rune("┼───│┘└┴│┐┌┬│┤├┼")[arms], role, guide)
		}
	}
}
