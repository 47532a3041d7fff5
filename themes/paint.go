package themes

import (
	"slices"
	"strings"
	"sync"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// This file lets a program paint before it knows the look. The explorer has no use for that.

// dark is the dark theme in true colour. Where roles share a colour there, they
// differ here by a few steps in 255, so that painted text tells its role.
var dark = sync.OnceValue(func() *Styles {
	taken := map[string]bool{}
	return Look{Theme: builtIn[0], Profile: termenv.TrueColor}.stylesIn(func(r Role) colour {
		for nudge := colour(0); ; nudge++ {
			c := builtIn[0].colour(r) ^ nudge
			if written := opening(renderer.NewStyle().Foreground(c.hex())); !taken[written] {
				taken[written] = true
				return c
			}
		}
	})
})

// Style is [Styles.Style] in the dark theme.
func (r Role) Style() lipgloss.Style { return dark().Style(r) }

// Paint is [Styles.Paint] in the dark theme.
func (r Role) Paint(text string) string { return dark().Paint(r, text) }

// PaintOn is [Styles.PaintOn] in the dark theme.
func (r Role) PaintOn(background Role, text string) string {
	return dark().PaintOn(r, background, text)
}

// Render repaints in the look what the methods of [Role] have painted, and then calls [Styles.Finish].
// It is quicker to paint with the look's own [Styles].
func (l Look) Render(painted string) string {
	styles := l.Styles()
	var out strings.Builder
	var foreground, background Role
	for {
		text, _, more := strings.Cut(painted, "\x1b")
		out.WriteString(styles.PaintOn(foreground, background, text))
		if !more {
			return styles.Finish(out.String())
		}
		sequence := leadingSequence(painted[len(text):])
		painted = painted[len(text)+len(sequence):]
		if at := slices.Index(dark().backgrounds[:], sequence); at >= 0 {
			background = Role(at)
		} else {
			_, channels, _ := strings.Cut(sequence, "38;2;") // a border has the colour without the weight
			at = slices.Index(dark().backgrounds[:], "\x1b[48;2;"+channels)
			foreground, background = Role(max(at, 0)), Plain
		}
	}
}
