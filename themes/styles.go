package themes

import (
	"io"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// Styles are the lipgloss style of every role in one [Look]. They never change, so any goroutine may use them.
type Styles struct {
	glyphs Glyphs
	shaded bool // heat maps are drawn in shading characters, for want of colours or half blocks
	styles [roleCount]lipgloss.Style

	// The escape sequences that lipgloss opens text with are kept, since a frame has thousands
	// of runs and working a style out takes microseconds.
	foregrounds, backgrounds [roleCount]string
	plainInk                 string          // for plain text on a colour
	backdrop                 string          // the theme's own background, where the terminal's will not do
	own                      map[string]bool // all that these styles write; true for a background
}

// renderer writes colours as they are given, since a Look has already chosen them for the terminal.
var renderer = func() *lipgloss.Renderer {
	r := lipgloss.NewRenderer(io.Discard)
	r.SetColorProfile(termenv.TrueColor)
	return r
}()

const reset = "\x1b[0m"

// Styles returns the look's styles. Keep them until the look changes.
func (l Look) Styles() *Styles { return l.stylesIn(l.Theme.colour) }

func (l Look) stylesIn(colourOf func(Role) colour) *Styles {
	plain := renderer.NewStyle()
	s := &Styles{glyphs: l.Glyphs, own: map[string]bool{}}
	s.shaded = !l.coloured() || l.Profile == termenv.ANSI || l.Glyphs == ASCII
	if l.coloured() && (l.UnknownTerminal || l.Theme.background.light() != l.LightTerminal) {
		s.backdrop = opening(plain.Background(l.ink(l.Theme.background)).Foreground(l.ink(colourOf(Plain))))
	}
	if !s.shaded {
		s.plainInk = opening(plain.Foreground(l.ink(colourOf(Plain))))
		s.own[s.plainInk] = false
	}
	for role := range roleCount {
		style := plain.Bold(role == Heading || role == Accent || role == Selected).Reverse(role == Selected)
		switch {
		case role == Plain:
		case role >= firstHeat && s.shaded:
			style = s.styles[Muted]
		case !l.coloured(), l.Profile == termenv.ANSI && role == Muted:
			style = style.Faint(role == Faint || role == Muted)
		default:
			ink := l.ink(colourOf(role))
			style = style.Foreground(ink)
			s.own[opening(plain.Foreground(ink))] = false // as a border has it
			if !s.shaded {
				s.backgrounds[role] = opening(plain.Background(ink))
				s.own[s.backgrounds[role]] = true
			}
		}
		s.styles[role], s.foregrounds[role] = style, opening(style)
		s.own[s.foregrounds[role]] = false
	}
	return s
}

// opening is the escape sequence that turns a style on.
func opening(style lipgloss.Style) string {
	sequence, _, _ := strings.Cut(style.Render("x"), "x")
	return sequence
}

// Glyphs is the set that [Styles.Finish] folds a frame to.
func (s *Styles) Glyphs() Glyphs { return s.glyphs }

// Style is a role's lipgloss style, for borders and bubbles. Its padding, size and border may be
// changed. [Styles.Finish] makes plain any text that is given another colour or weight.
func (s *Styles) Style(r Role) lipgloss.Style { return s.styles[r%roleCount] }

// Paint gives text a role's style. Unlike Style(r).Render, it leaves tabs and the lengths of lines alone.
func (s *Styles) Paint(r Role, text string) string { return s.PaintOn(r, Plain, text) }

// PaintOn paints text with a role, over the colour of another. An upper half block painted with one
// heat-map role on another is two pixels of a heat map; without colour it becomes a shade.
func (s *Styles) PaintOn(r, background Role, text string) string {
	r, background = r%roleCount, background%roleCount
	if s.shaded && r >= firstHeat {
		shade := string(s.glyphs.shade(r, background))
		text = strings.ReplaceAll(strings.ReplaceAll(text, "▀", shade), "▄", shade)
	}
	start := s.foregrounds[r] + s.backgrounds[background]
	if r == Plain && background != Plain {
		start = s.plainInk + start
	}
	if text == "" || start == "" {
		return text
	}
	return start + strings.ReplaceAll(text, "\n", reset+"\n"+start) + reset
}
