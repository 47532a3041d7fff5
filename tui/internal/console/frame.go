package console

import (
	"strings"

	"github.com/charmbracelet/x/ansi"
)

const (
	mouseOn  = ansi.SetModeMouseButtonEvent + ansi.SetModeMouseExtSgr
	mouseOff = ansi.ResetModeMouseButtonEvent + ansi.ResetModeMouseExtSgr
)

// A frame is all that the terminal is to show. Each line of its text is as wide as the screen.
type frame struct {
	text  string
	mouse bool
	epoch int // frames of different epochs share nothing
}

// over is what to write to a terminal that shows another frame.
func (f frame) over(shown frame) string {
	var out strings.Builder
	switch {
	case f.mouse && !shown.mouse:
		out.WriteString(mouseOn)
	case !f.mouse && shown.mouse:
		out.WriteString(mouseOff)
	}
	var old []string
	if f.epoch == shown.epoch {
		old = strings.Split(shown.text, "\n")
	}
	for row, line := range strings.Split(f.text, "\n") {
		if row >= len(old) || line != old[row] {
			out.WriteString(ansi.CursorPosition(1, row+1))
			out.WriteString(line)
		}
	}
	return out.String()
}
