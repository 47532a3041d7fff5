// Package chart draws every chart of the explorer, as text painted with [themes] roles.
//
// It draws on ntcharts' canvas and dot grid, with its lines and columns. What it adds is what those lack:
// clipping, so that any size, NaN, infinity or far-off point is safe; layers; half-cell heat maps; and
// round and logarithmic ticks. A [Plot] has axes and takes data coordinates; a
// [Canvas] takes cells and dots. Both render to exactly the size they were made with.
//
// ntcharts' own charts hang or panic on such points, style every cell apart, which is slow, and draw nothing
// when 100 bars do not fit.
package chart

import (
	"math"
	"strings"
	"unicode/utf8"

	"github.com/NimbleMarkets/ntcharts/canvas"
	"github.com/NimbleMarkets/ntcharts/canvas/graph"
	"github.com/NimbleMarkets/ntcharts/canvas/runes"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
)

// A cell holds this many dots.
const (
	DotsAcross = 2
	DotsDown   = 4
)

// A Canvas is a grid of cells, with the origin at the top left. Characters cover dots, and dots cover
// guides and heat-map pixels, whatever the order of drawing. Whatever falls outside is clipped.
type Canvas struct {
	width, height int
	glyphs        canvas.Model
	cells         []cell
	dots          *runes.PatternDotsGrid
	clusters      []cluster
}

type layer uint8

const (
	blank layer = iota
	pixels
	guide
	dotted
	written
)

// A cell is how a glyph of the canvas is painted. ntcharts would style each cell on its own, which makes a
// frame several times slower, so its canvas holds no styles and Render paints runs of cells.
type cell struct {
	layer        layer
	role         themes.Role
	upper, lower themes.Role // heat-map pixels
}

// NewCanvas returns a blank canvas of so many cells.
func NewCanvas(width, height int) *Canvas {
	width, height = max(width, 0), max(height, 0)
	return &Canvas{
		width: width, height: height, glyphs: canvas.New(width, height), cells: make([]cell, width*height),
		dots: runes.NewPatternDotsGrid(width*DotsAcross, height*DotsDown),
	}
}

func (c *Canvas) at(column, row int) *cell {
	if column < 0 || column >= c.width || row < 0 || row >= c.height {
		return nil
	}
	return &c.cells[row*c.width+column]
}

// claim gives a cell to a layer and a role, unless a higher layer has it.
func (c *Canvas) claim(column, row int, role themes.Role, layer layer) bool {
	cell := c.at(column, row)
	if cell == nil || layer < cell.layer {
		return false
	}
	cell.role, cell.layer = role, layer
	return true
}

func (c *Canvas) put(column, row int, glyph rune, role themes.Role, layer layer) {
	if c.claim(column, row, role, layer) {
		c.glyphs.SetRune(canvas.Point{X: column, Y: row}, glyph)
	}
}

func (c *Canvas) glyph(column, row int) rune {
	return c.glyphs.Cell(canvas.Point{X: column, Y: row}).Rune
}

// column raises a bar from a cell, to a height in eighths of a row.
func (c *Canvas) column(column, foot, eighths int, role themes.Role) {
	graph.DrawColumnBottomToTop(&c.glyphs, canvas.Point{X: column, Y: foot}, float64(eighths)/8, c.glyphs.Style)
	for row := range (eighths + 7) / 8 {
		c.claim(column, foot-row, role, written)
	}
}

// Set writes one narrow character.
func (c *Canvas) Set(column, row int, glyph rune, role themes.Role) {
	c.put(column, row, glyph, role, written)
}

// A cell holds one rune, so private-use ones stand for what is not one rune in one cell.
const (
	rightHalf    = '\U000F0000' // of a wide character
	firstCluster = rightHalf + 1
)

// A cluster is a character that is wide, or has marks upon it.
type cluster struct {
	text string
	wide bool
}

// Text writes unpainted text from a cell rightwards.
func (c *Canvas) Text(column, row int, text string, role themes.Role) {
	for text != "" {
		character, width := ansi.FirstGraphemeCluster(text, ansi.GraphemeWidth)
		text = text[len(character):]
		glyph, size := utf8.DecodeRuneInString(character)
		if width == 0 {
			continue
		}
		if width > 1 || size < len(character) || glyph >= rightHalf {
			glyph, c.clusters = firstCluster+rune(len(c.clusters)), append(c.clusters, cluster{character, width > 1})
		}
		c.Set(column, row, glyph, role)
		column++
		if width > 1 {
			c.Set(column, row, rightHalf, role)
			column++
		}
	}
}

// spell appends the character that a private-use rune stands for. One that has lost a half is a blank.
func (c *Canvas) spell(run []rune, column, row int) []rune {
	isWide := func(glyph rune) bool { return glyph >= firstCluster && c.clusters[glyph-firstCluster].wide }
	switch glyph := c.glyph(column, row); {
	case glyph == rightHalf && isWide(c.glyph(column-1, row)):
		return run
	case glyph == rightHalf, isWide(glyph) && c.glyph(column+1, row) != rightHalf:
		return append(run, ' ')
	default:
		return append(run, []rune(c.clusters[glyph-firstCluster].text)...)
	}
}

// Pixel colours half a cell with a themes.Heat or themes.Signed role. There are two values of y a row.
func (c *Canvas) Pixel(column, y int, role themes.Role) {
	cell := c.at(column, y>>1)
	if cell == nil || role == themes.Plain {
		return
	}
	cell.layer = max(cell.layer, pixels)
	if y&1 == 0 {
		cell.upper = role
	} else {
		cell.lower = role
	}
}

// Dot sets one dot. A cell takes the role of the last dot set in it.
func (c *Canvas) Dot(x, y int, role themes.Role) {
	if x >= 0 && y >= 0 {
		c.dots.Set(x, y)
		c.claim(x/DotsAcross, y/DotsDown, role, dotted)
	}
}

// Line joins two points, given in dots.
func (c *Canvas) Line(x0, y0, x1, y1 float64, role themes.Role) {
	bounds := box{0, 0, float64(c.width*DotsAcross - 1), float64(c.height*DotsDown - 1)}
	for _, p := range bounds.segment(x0, y0, x1, y1) {
		c.Dot(p.X, p.Y, role)
	}
}

// box is a rectangle of dots, edges included.
type box struct{ left, top, right, bottom float64 }

func (b box) contains(x, y float64) bool {
	return x > b.left-0.5 && x < b.right+0.5 && y > b.top-0.5 && y < b.bottom+0.5
}

// segment is the dots of the part of a line inside the box (Liang–Barsky clipping).
func (b box) segment(x0, y0, x1, y1 float64) []canvas.Point {
	dx, dy := x1-x0, y1-y0
	if !finite(dx) || !finite(dy) || b.right < b.left || b.bottom < b.top {
		return nil
	}
	const slack = 0.49 // what still rounds to a dot inside
	enter, leave := 0.0, 1.0
	for _, edge := range [4][2]float64{{-dx, x0 - b.left}, {dx, b.right - x0}, {-dy, y0 - b.top}, {dy, b.bottom - y0}} {
		switch towards, room := edge[0], edge[1]+slack; {
		case towards < 0:
			enter = max(enter, room/towards)
		case towards > 0:
			leave = min(leave, room/towards)
		case room < 0:
			return nil
		}
	}
	if enter > leave {
		return nil
	}
	point := func(t float64) canvas.Point {
		return canvas.Point{X: round(clamp(x0+t*dx, b.left, b.right)), Y: round(clamp(y0+t*dy, b.top, b.bottom))}
	}
	return graph.GetLinePoints(point(enter), point(leave))
}

// Render paints the canvas.
func (c *Canvas) Render(styles *themes.Styles) string {
	if c.width == 0 {
		return strings.Repeat("\n", max(c.height-1, 0))
	}
	var out strings.Builder
	patterns, blocks := c.dots.BraillePatterns(), styles.Glyphs() == themes.Block
	run := make([]rune, 0, c.width)
	for row := range c.height {
		if row > 0 {
			out.WriteByte('\n')
		}
		var foreground, background themes.Role
		for column := range c.width {
			glyph, fg, bg := c.appearance(column, row, patterns[row][column])
			// As blocks, the dots of what lies behind the data would outweigh it.
			if blocks && c.at(column, row).layer == dotted && (fg == themes.Faint || fg == themes.Muted) {
				glyph = '·'
			}
			if fg != foreground || bg != background {
				out.WriteString(styles.PaintOn(foreground, background, string(run)))
				run, foreground, background = run[:0], fg, bg
			}
			if glyph >= rightHalf {
				run = c.spell(run, column, row)
			} else {
				run = append(run, glyph)
			}
		}
		out.WriteString(styles.PaintOn(foreground, background, string(run)))
		run = run[:0]
	}
	return out.String()
}

func (c *Canvas) appearance(column, row int, dots rune) (glyph rune, foreground, background themes.Role) {
	cell := c.at(column, row)
	switch {
	case cell.layer == blank:
		return ' ', themes.Plain, themes.Plain
	case cell.layer == pixels && cell.upper == themes.Plain:
		return '▄', cell.lower, themes.Plain
	case cell.layer == pixels:
		return '▀', cell.upper, cell.lower
	case cell.layer == dotted:
		return dots, cell.role, cell.upper
	}
	return c.glyph(column, row), cell.role, cell.upper
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func round(v float64) int { return int(math.Round(v)) }

// clamp also turns NaN into low.
func clamp(v, low, high float64) float64 {
	if !(v > low) {
		return low
	}
	return min(v, high)
}
