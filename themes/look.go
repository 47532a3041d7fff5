package themes

import (
	"fmt"
	"math"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// A Look is a theme and a glyph set on one terminal.
type Look struct {
	Theme  Theme
	Glyphs Glyphs
	// Profile is the terminal's colour depth. With termenv.Ascii, only bold, faint and reverse are used.
	Profile termenv.Profile
	// LightTerminal says that the terminal's own background is light. A theme that was made for the
	// other kind paints its background; otherwise the terminal's shows through.
	LightTerminal bool
	// UnknownTerminal says that its background could be either, so that every theme paints its own.
	UnknownTerminal bool
}

func (l *Look) coloured() bool { return l.Theme.coloured && l.Profile != termenv.Ascii }

func (c colour) hex() lipgloss.Color { return lipgloss.Color(fmt.Sprintf("#%06x", uint32(c))) }

// ink is a colour at the terminal's depth.
func (l *Look) ink(c colour) lipgloss.TerminalColor {
	switch l.Profile {
	case termenv.ANSI:
		return lipgloss.ANSIColor(basicColour(c))
	case termenv.ANSI256:
		return lipgloss.ANSIColor(paletteColour(c))
	}
	return c.hex()
}

// paletteColour is the nearest of the 256-colour palette's cube and greys. termenv's conversion
// turns dark colours into saturated ones, which tears a heat ramp apart.
func paletteColour(c colour) int {
	r, g, b := c.channels()
	levels := [...]float64{0, 95, 135, 175, 215, 255}
	nearest, least := 0, math.Inf(1)
	for i := range 240 {
		grey := float64(8 + 10*(i-216))
		pr, pg, pb := grey, grey, grey
		if i < 216 {
			pr, pg, pb = levels[i/36], levels[i/6%6], levels[i%6]
		}
		if distance := (pr-r)*(pr-r) + (pg-g)*(pg-g) + (pb-b)*(pb-b); distance < least {
			nearest, least = i, distance
		}
	}
	return 16 + nearest
}

// basicColour picks one of the 16 colours by hue. The nearest by distance would make every pastel white.
func basicColour(c colour) termenv.ANSIColor {
	r, g, b := c.channels()
	high, low := max(r, g, b), min(r, g, b)
	if high-low < 48 {
		switch {
		case high < 56:
			return termenv.ANSIBlack
		case high < 200:
			return termenv.ANSIBrightBlack
		case high < 235:
			return termenv.ANSIWhite
		}
		return termenv.ANSIBrightWhite
	}
	code := termenv.ANSIBlack
	for i, channel := range [...]float64{r, g, b} {
		if channel > low+0.4*(high-low) && (i != 1 || channel > 0.75*b) && (i != 2 || channel > 0.75*g) {
			code += 1 << i
		}
	}
	if high > 240 {
		code += termenv.ANSIBrightBlack
	}
	return code
}
