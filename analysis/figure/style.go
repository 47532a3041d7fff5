package figure

import (
	"image/color"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.Color {
	return color.NRGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	paper = rgb(0xffffff)
	ink   = rgb(0x222222)
	faint = rgb(0xe8e8e8)

	// reference is for diagonals, thresholds and other guides.
	reference = style{colour: rgb(0x777777), width: 0.8, dashes: []vg.Length{3, 2}}

	// Okabe and Ito's colours for colour-blind readers, then some of Paul Tol's.
	hues   = []uint32{0x0072b2, 0xd55e00, 0x009e73, 0x666666, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x332288, 0x999933, 0x882255, 0x44aa99, 0x000000}
	shapes = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.RingGlyph{}, draw.TriangleGlyph{}, draw.CrossGlyph{}, draw.SquareGlyph{}, draw.PyramidGlyph{}, draw.PlusGlyph{}}
)

// category returns the style of the ith of some unordered things.
func category(i int) style {
	return style{colour: rgb(hues[i%len(hues)]), width: 1, shape: shapes[i%len(shapes)], radius: 2.2}
}

// ordinal returns the style of the ith of count ordered things, from dark to light.
func ordinal(i, count int) style {
	s := category(i)
	s.colour, _ = ramp(0, 1).At(0.75 * float64(i) / float64(max(count-1, 1)))
	return s
}

// ramp rises evenly in lightness, through some colours of viridis.
func ramp(low, high float64) palette.ColorMap {
	colours, _ := moreland.NewLuminance([]color.Color{rgb(0x440154), rgb(0x3b528b), rgb(0x21918c), rgb(0x5ec962), rgb(0xfde725)})
	colours.SetMin(low)
	colours.SetMax(high)
	return colours
}

func dots(i int, radius vg.Length) style {
	return style{colour: category(i).colour, shape: draw.CircleGlyph{}, radius: radius}
}

func stroke(hex uint32, width vg.Length) style { return style{colour: rgb(hex), width: width} }
