package themes

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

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
}

// Render gives painted text its colours and folds it to the glyph set. Every character keeps its
// column. Control characters and foreign escape sequences are dropped, so no label can drive the terminal.
func (l Look) Render(painted string) string {
	var (
		out                    strings.Builder
		foreground, background Role
		current                string
		styles                 = map[[2]Role]string{}
		inks                   [roleCount]string
	)
	out.Grow(2 * len(painted))
	shaded := !l.coloured() || l.Profile == termenv.ANSI || l.Glyphs == ASCII
	style, stale := "", true
	for i := 0; i < len(painted); {
		r, size := utf8.DecodeRuneInString(painted[i:])
		switch {
		case r == '\x1b':
			foreground, background, size = readMark(painted[i:])
			stale = true
		case r == '\n':
			if current != "" {
				out.WriteString(reset)
			}
			out.WriteByte('\n')
			current = ""
		case !unicode.IsControl(r):
			if stale {
				pair, known := [2]Role{foreground, background}, false
				if style, known = styles[pair]; !known {
					style = l.style(foreground, background, shaded, &inks)
					styles[pair] = style
				}
				stale = false
			}
			if style != current {
				out.WriteString("\x1b[0" + style + "m")
				current = style
			}
			if (r == '▀' || r == '▄') && shaded && foreground >= firstHeat {
				r = l.Glyphs.shade(foreground, background)
			}
			l.Glyphs.fold(&out, r)
		}
		i += size
	}
	if current != "" {
		out.WriteString(reset)
	}
	return out.String()
}

func (l *Look) coloured() bool { return l.Theme.coloured && l.Profile != termenv.Ascii }

// style is the SGR parameters of a pair of roles, each after a semicolon.
func (l *Look) style(foreground, background Role, shaded bool, inks *[roleCount]string) string {
	if shaded {
		background = Plain
		if foreground >= firstHeat {
			foreground = Muted
		}
	}
	style := emphasis[foreground]
	if !l.coloured() || l.Profile == termenv.ANSI && foreground == Muted {
		if foreground == Faint || foreground == Muted {
			style = ";2"
		}
		return style + l.backdrop()
	}
	ink := func(role Role) string {
		if inks[role] == "" {
			inks[role] = l.ink(l.Theme.colour(role))
		}
		return inks[role]
	}
	if background != Plain {
		return style + ";" + ink(foreground) + ";" + asBackground(ink(background))
	}
	backdrop := l.backdrop()
	if foreground == Plain && backdrop == "" {
		return ""
	}
	return style + backdrop + ";" + ink(foreground)
}

var emphasis = map[Role]string{Heading: ";1", Accent: ";1", Selected: ";1;7"}

// backdrop sets the theme's own background and text colour, if the terminal's would not suit it.
func (l *Look) backdrop() string {
	if !l.coloured() || l.Theme.background.light() == l.LightTerminal {
		return ""
	}
	return ";" + asBackground(l.ink(l.Theme.background)) + ";" + l.ink(l.Theme.roles[Plain])
}

// ink is the SGR parameters that make c the foreground.
func (l *Look) ink(c colour) string {
	if l.Profile == termenv.ANSI {
		return strconv.Itoa(basicColour(c))
	}
	if l.Profile == termenv.ANSI256 {
		return "38;5;" + strconv.Itoa(paletteColour(c))
	}
	return fmt.Sprintf("38;2;%d;%d;%d", c>>16, c>>8&0xff, c&0xff)
}

func asBackground(ink string) string {
	if ink[0] == '9' {
		return "10" + ink[1:]
	}
	return "4" + ink[1:]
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
func basicColour(c colour) int {
	r, g, b := c.channels()
	high, low := max(r, g, b), min(r, g, b)
	if high-low < 48 {
		switch {
		case high < 56:
			return 30
		case high < 200:
			return 90
		case high < 235:
			return 37
		}
		return 97
	}
	code := 30
	for i, channel := range [...]float64{r, g, b} {
		if channel > low+0.4*(high-low) && (i != 1 || channel > 0.75*b) && (i != 2 || channel > 0.75*g) {
			code += 1 << i
		}
	}
	if high > 240 {
		code += 60
	}
	return code
}
