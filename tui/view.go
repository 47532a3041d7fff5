package tui

import (
	"errors"
	"fmt"
	"strings"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// The least heights of terminal at which each line around the panes is shown.
const (
	headerFrom = 1
	footerFrom = 6
	statusFrom = 9
	tabsFrom   = 12
)

// View is the whole terminal. Bubble Tea calls it after every message, so a frame is drawn once and kept.
func (m *model) View() string { return m.shown().text }

// A frame is what the terminal shows, and what the mouse can hit there.
type frame struct {
	text    string
	targets []target
}

// A drawing is a frame being made. It only reads the model.
type drawing struct {
	*model
	view         ui.View
	targets      []target
	timeBarDrawn bool
}

func (m *model) shows(from int) int {
	if m.height >= from {
		return 1
	}
	return 0
}

// body is the area of the panes.
func (m *model) body() ui.Rect {
	top := m.shows(headerFrom) + m.shows(tabsFrom)
	bottom := len(m.verdict) + m.shows(statusFrom) + m.shows(footerFrom)
	return ui.Rect{Y: top, Width: m.width, Height: max(m.height-top-bottom, 0)}
}

func (m *model) draw() frame {
	if m.width <= 0 || m.height <= 0 {
		return frame{}
	}
	d := &drawing{model: m, view: m.tab.View(m.env)}
	margins := func(line string) string { return ui.Pad(" "+line, m.width) }
	lines := []string{margins(m.header(m.width - 2))}
	if m.height >= tabsFrom {
		lines = append(lines, ui.Pad(d.tabLine(), m.width))
	}
	body := d.drawPanes()
	d.timeBarInBorder(body, m.area)
	d.targets = append(d.targets, target{
		Rect:  ui.Rect{Y: m.area.Y + m.area.Height, Width: m.width, Height: len(m.verdict)},
		click: func(int, int) tea.Msg { return tweak.DetailsMsg{} },
	})
	var dialog ui.DialogView
	if m.Dialog() != nil {
		dialog = m.Dialog().View(m.env)
		d.cover(body, dialog)
	}
	if m.height >= statusFrom {
		status := d.status(m.width - 2)
		status = status[:min(len(status), max((len(body)+1)/3, 1))]
		body = append(body[:len(body)+1-len(status)], m.verdict...)
		for _, line := range status {
			body = append(body, margins(line))
		}
	}
	lines = append(lines, body...)
	if m.height >= footerFrom {
		footer := margins(m.footer(dialog.Hints, m.width-2))
		d.hintTargets(footer, len(lines))
		lines = append(lines, footer)
	}
	return frame{m.env.Finish(strings.Join(lines, "\n")), d.targets}
}

// dialogArea is where a dialog's box lies: at the right edge if it is docked, at the foot, or in the middle.
func (m *model) dialogArea(dialog ui.DialogView) ui.Rect {
	body := m.body()
	width := min(max(ui.Width(dialog.Title), ui.Width(dialog.Note), lipgloss.Width(dialog.Body))+4, body.Width)
	height := min(lipgloss.Height(dialog.Body)+2, body.Height)
	switch {
	case dialog.Low:
		return ui.Rect{Y: body.Y + body.Height - height, Width: body.Width, Height: height}
	case !dialog.Docked:
		return ui.Rect{X: (body.Width - width) / 2, Y: body.Y + (body.Height-height)/2, Width: width, Height: height}
	case body.Width-width < 16:
		return body
	}
	return ui.Rect{X: body.Width - width, Y: body.Y, Width: width, Height: body.Height}
}

// cover lays a dialog's box beside the panes, over their foot, or over their middle with the rest dimmed.
func (d *drawing) cover(body []string, dialog ui.DialogView) {
	at := d.dialogArea(dialog)
	indented := " " + strings.ReplaceAll(dialog.Body, "\n", "\n ")
	box := d.env.Box(d.env.Accent(dialog.Title), indented, dialog.Note, at.Width, at.Height, themes.Accent)
	for i, line := range body {
		row := d.area.Y + i - at.Y
		switch {
		case dialog.Docked:
			body[i] += box[row]
		case row < 0 && dialog.Low:
		case row < 0 || row >= at.Height:
			body[i] = d.env.Faint(ansi.Strip(line))
		default:
			before := ui.Pad(ansi.Truncate(ansi.Strip(line), at.X, ""), at.X)
			after := ui.Pad(ansi.TruncateLeft(ansi.Strip(line), at.X+at.Width, ""), d.width-at.X-at.Width)
			body[i] = d.env.Faint(before) + box[row] + d.env.Faint(after)
		}
	}
	if !dialog.Docked {
		d.targets = []target{dialogTarget(ui.Rect{Width: d.width, Height: d.height}, 0)}
	}
	d.targets = append(d.targets, dialogTarget(at, at.Height-2))
}

// status is the line under the panes. A long message takes more lines, over the panes.
func (d *drawing) status(width int) []string {
	message, err := d.message, d.run.Err()
	refusal, refused := errors.AsType[*search.Refusal](err)
	_, ruleFailed := errors.AsType[*search.RuleError](err)
	_, picking := d.Dialog().(*ui.Picker)
	switch {
	case message != "":
	case refused && picking: // the list of remedies gives the cause
	case refused:
		message = d.env.Problem(refusal.Cause) + "  " + d.env.Hint("run", "what fits")
	case errors.Is(err, timeline.ErrCannotRecord):
		message = d.env.Problem(fmt.Errorf("%w, and %s saves elsewhere", err, d.env.Keys.Key("save")))
	case ruleFailed && d.Dialog() != nil:
		message = d.env.Problem(err)
	case ruleFailed:
		message = d.env.Problem(err) + "  " + d.env.Hint("parameters", "edit it")
	case err != nil:
		message = d.env.Problem(err) + "  " + d.env.Hint("run", "try again")
	case d.run.Cursor() == 0 && d.run.Setup().Start.Path != "" && d.view.Status == nil:
		message = d.env.Muted("No circuit has run yet. Random states fill the frontier beside yours.")
	case d.view.Status != nil:
		return []string{d.view.Status(d.env, width)}
	default:
		return []string{ui.Narrate(d.env, d.run.Record(), width)}
	}
	return strings.Split(ui.Wrap(message, width), "\n")
}
