// Package themes gives text its lipgloss style by meaning, and adapts a frame to one terminal.
//
// A [Look] is a theme on a terminal, and gives the [Styles] that a program paints with: by roles, such as
// [Qualified] or [Seed], and in full Unicode. [Styles.Finish] then folds the frame's glyphs to what the
// terminal can show, cell for cell.
package themes

import "math"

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
