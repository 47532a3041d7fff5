package ui

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
)

// A Pane is one framed picture or text. Only Title, Shows and Draw are required.
type Pane struct {
	Title   string
	Short   string // the title where the frame is narrow
	Shows   string // the explanation: what the pane shows
	Healthy string // and what healthy looks like
	Draw    func(env *Env, f Frame) Content

	// Probe gives the zoomed pane a read-off cursor, which the arrows move over a grid of this size.
	// Without it they move through time.
	Probe func(env *Env) (columns, rows int)
	// Home is where that cursor starts; without it, at 0, 0.
	Home func(env *Env) (x, y int)
	// Key names, as a comparable value, all but the Frame and styles that Draw depends on. The pane is
	// drawn again only when it changes. Without it, the pane is drawn for every frame.
	Key func(env *Env) any
	// Click makes the message of a mouse click, in the cells of the body.
	Click func(env *Env, f Frame, x, y int) tea.Msg
	// Scroll makes that of the mouse wheel, positive downwards. Without it the wheel moves through time.
	Scroll func(steps int) tea.Msg

	cachedFor drawing
	cached    Rendering
}

// A Frame is the room that a pane has inside its border, and how it is being looked at.
// Width and Height are at least 1.
type Frame struct {
	Width, Height   int
	Focused, Zoomed bool
	X, Y            int // the read-off cursor while zoomed, within the pane's Probe; Y grows upwards
}

// Content is what a pane draws. All of it may be painted, and all of it is cut to fit.
type Content struct {
	Value string // the current value, after the title
	Body  string
	Note  string // a legend or the values under the cursor, in the bottom border; it has Width−2 cells
	// Time is the time chart that starts at the body's left edge, if there is one.
	Time *chart.Plot
}

type drawing struct {
	frame  Frame
	styles *themes.Styles
	key    any
}

// A Rendering is a pane in its border.
type Rendering struct {
	Text string      // f.Height+2 lines of f.Width+2 cells
	Time *chart.Plot // as in Content
}

// Render draws the pane, or returns what it drew last if its Key allows.
func (p *Pane) Render(env *Env, f Frame) Rendering {
	if p.Key == nil {
		return p.framed(env, f)
	}
	if now := (drawing{f, env.Styles, p.Key(env)}); p.cached.Text == "" || now != p.cachedFor {
		p.cachedFor, p.cached = now, p.framed(env, f)
	}
	return p.cached
}

func (p *Pane) framed(env *Env, f Frame) Rendering {
	var content Content
	if f.Width > 0 && f.Height > 0 {
		content = p.Draw(env, f)
	}
	line, heading, marker := themes.Faint, themes.Plain, ""
	if f.Focused {
		line, heading, marker = themes.Muted, themes.Accent, "▸ "
	}
	title := func(name string) string {
		if content.Value == "" {
			return env.Paint(heading, marker+name)
		}
		return env.Paint(heading, marker+name) + "  " + content.Value
	}
	top := title(p.Title)
	if p.Short != "" {
		top = Fitting(f.Width-2, top, title(p.Short))
	}
	box := env.Box(top, content.Body, content.Note, f.Width+2, f.Height+2, line)
	return Rendering{strings.Join(box, "\n"), content.Time}
}

var border = lipgloss.RoundedBorder()

// Box draws a rounded border, with text in its top and bottom edges, as height lines of width cells.
func (e *Env) Box(top, body, bottom string, width, height int, role themes.Role) []string {
	if width < 3 || height < 2 {
		return Lines(top, width, height)
	}
	plain, ink := e.Style(themes.Plain), e.Style(role).GetForeground()
	lines := []string{edge(border.TopLeft, top, border.TopRight, width, plain.Foreground(ink))}
	if height > 2 {
		sides := plain.Border(border, false, true).BorderForeground(ink).TabWidth(0)
		inside := strings.Join(Lines(body, width-2, height-2), "\n")
		lines = append(lines, strings.Split(sides.Render(inside), "\n")...)
	}
	return append(lines, edge(border.BottomLeft, bottom, border.BottomRight, width, plain.Foreground(ink)))
}

// edge is the top or bottom of a border. lipgloss cannot set text into one.
func edge(left, text, right string, width int, line lipgloss.Style) string {
	text = Cut(strings.ReplaceAll(text, "\n", " "), width-4)
	if text != "" {
		text = " " + text + " "
	}
	return line.Render(left) + text + line.Render(strings.Repeat(border.Top, max(width-2-Width(text), 0))+right)
}

// Controlled draws a pane of the controller, or says why the settings have none.
func Controlled(draw func(*Env, Frame) Content) func(*Env, Frame) Content {
	return func(env *Env, f Frame) Content {
		switch params := env.Run.Params(); {
		case params.Controlled():
			return draw(env, f)
		case params.Mode.Controlled():
			return env.Notice(f, "These rules give the controller no step.")
		default:
			return env.Notice(f, "The "+string(params.Mode)+" mode has no controller.")
		}
	}
}

// Legend joins as many entries as fit in the bottom border.
func (f Frame) Legend(entries ...string) string { return Join(f.Width-2, "  ", entries...) }
