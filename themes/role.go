// Package themes turns text that is painted by meaning into text for one terminal.
//
// A program paints with roles, such as [Qualified] or [Seed], and writes full Unicode. Only the finished
// frame passes through [Look.Render], which picks the colours and folds the glyphs to what the terminal
// can show, cell for cell. So nothing that draws needs to know the theme, the colour depth or the glyph set.
package themes

import (
	"math"
	"strconv"
	"strings"
)

// A Role is what a piece of text means. A theme gives each role its colour.
type Role uint8

// The roles.
const (
	Plain     Role = iota // ordinary text
	Muted                 // labels, units and hints
	Faint                 // borders, axes and what lies in the future
	Heading               // titles and headline values; bold
	Accent                // the focus, the cursor and key names; bold
	Selected              // the chosen row or tab; reversed
	Qualified             // qualified, accepted, found, healthy
	Rejected              // rejected, missed, failed
	Warning               // alarms and changed parameters
	Seed                  // the seed state
	Quantum               // the quantum proposer
	Classical             // classical proposers
	Reference             // targets, clamps and baselines
	Series1               // the first of four series with no meaning of their own
	Series2               // the second
	Series3               // the third
	Series4               // the fourth

	firstHeat
	firstSigned = firstHeat + rampSteps
	roleCount   = firstSigned + rampSteps
)

// rampSteps is odd so that the signed ramp has a step for zero.
const rampSteps = 25

// Heat is the role of a heat-map level from 0 to 1. Levels outside that range are clamped.
func Heat(level float64) Role { return firstHeat + rampStep(level) }

// Signed is the role of a heat-map level from −1 to 1, on a ramp that is quiet at zero.
func Signed(level float64) Role { return firstSigned + rampStep((level+1)/2) }

func rampStep(level float64) Role {
	if !(level > 0) {
		return 0
	}
	return Role(math.Round(min(level, 1) * (rampSteps - 1)))
}

// Paint marks text with the role. The marks have the form of ANSI escape sequences, so the usual
// tools measure and cut painted text correctly, but only [Look.Render] gives them their colours.
func (r Role) Paint(text string) string { return r.PaintOn(Plain, text) }

// PaintOn marks text with the role, over the colour of another. An upper half block painted with one
// heat-map role on another is two pixels of a heat map; without colour it is rendered as a shade.
func (r Role) PaintOn(background Role, text string) string {
	if text == "" || r == Plain && background == Plain {
		return text
	}
	mark := "\x1b[" + strconv.Itoa(int(r)) + ";" + strconv.Itoa(int(background)) + "m"
	return mark + strings.ReplaceAll(text, "\n", reset+"\n"+mark) + reset
}

const reset = "\x1b[m"

// readMark reads the escape sequence at the start of text. Any that is not a mark counts as a reset.
func readMark(text string) (foreground, background Role, length int) {
	if !strings.HasPrefix(text, "\x1b[") {
		return Plain, Plain, 1
	}
	var roles [2]int
	field := 0
	for i := 2; i < len(text); i++ {
		switch c := text[i]; {
		case c >= '0' && c <= '9':
			roles[field] = min(roles[field]*10+int(c-'0'), int(roleCount))
		case c == ';':
			field = 1
		case c == 'm':
			return Role(roles[0]) % roleCount, Role(roles[1]) % roleCount, i + 1
		default:
			return Plain, Plain, i + 1
		}
	}
	return Plain, Plain, len(text)
}
