package ui

import (
	"cmp"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
)

// Muted paints a label, a unit or a hint. It and the next four are Paint for the commonest roles.
func (e *Env) Muted(text string) string   { return e.Paint(themes.Muted, text) }
func (e *Env) Faint(text string) string   { return e.Paint(themes.Faint, text) }
func (e *Env) Heading(text string) string { return e.Paint(themes.Heading, text) }
func (e *Env) Accent(text string) string  { return e.Paint(themes.Accent, text) }
func (e *Env) Warning(text string) string { return e.Paint(themes.Warning, text) }

// Chart paints a plot or a canvas.
func (e *Env) Chart(c interface{ Render(*themes.Styles) string }) string { return c.Render(e.Styles) }

// Legend is a series' entry in the legend of its chart.
func (e *Env) Legend(style chart.Style, label string) string {
	return e.Paint(style.Role, string(cmp.Or(style.Marker, '─'))) + " " + label
}

// Problem is an error, painted as one.
func (e *Env) Problem(err error) string { return e.Paint(themes.Rejected, "✗ "+err.Error()) }
