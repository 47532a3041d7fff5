package ui

import (
	"strings"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/themes"
)

// Width is the number of cells that one line of painted text takes.
func Width(line string) int {
	// Charts are mostly braille, blocks and box lines, which need no grapheme clustering.
	width, marking := 0, false
	for _, r := range line {
		switch {
		case marking:
			marking = r != 'm'
		case r == '\x1b':
			marking = true
		case r >= ' ' && r <= '~', r >= 0x2500 && r <= 0x25cf, r >= 0x2800 && r <= 0x28ff:
			width++
		default:
			return ansi.StringWidth(line)
		}
	}
	return width
}

// Cut shortens a line to at most width cells, ending it with "…" if anything was lost.
func Cut(line string, width int) string {
	switch {
	case width <= 0:
		return ""
	case Width(line) <= width:
		return line
	}
	return ansi.Truncate(line, width, "…")
}

// Pad cuts or pads a line to exactly width cells.
func Pad(line string, width int) string {
	if spare := width - Width(line); spare >= 0 {
		return line + strings.Repeat(" ", spare)
	}
	line = Cut(line, width)
	return line + spaces(width-Width(line))
}

// PadLeft is Pad with the text at the right.
func PadLeft(line string, width int) string { return Pad(spaces(width-Width(line))+line, width) }

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Spread puts two texts at the ends of a line. The left one is cut first.
func Spread(left, right string, width int) string {
	right = Cut(right, width)
	return Pad(Cut(left, width-Width(right)-min(Width(right), 1)), width-Width(right)) + right
}

// Fitting is the first of the wordings that fits in width cells, or else the last, cut.
func Fitting(width int, wordings ...string) string {
	line := ""
	for _, line = range wordings {
		if Width(line) <= width {
			break
		}
	}
	return Cut(line, width)
}

// Join joins as many of the parts as fit in width cells, leaving out empty ones.
func Join(width int, separator string, parts ...string) string {
	line := ""
	for _, part := range parts {
		switch {
		case line == "":
			line = part
		case part == "":
		case Width(line+separator+part) > width:
			return Cut(line, width)
		default:
			line += separator + part
		}
	}
	return Cut(line, width)
}

// Dot separates the phrases of a status line.
func (e *Env) Dot() string { return e.Faint(" · ") }

// Lines cuts or pads text to exactly height lines of exactly width cells.
func Lines(text string, width, height int) []string {
	lines := make([]string, max(height, 0))
	for i := range lines {
		var line string
		line, text, _ = strings.Cut(text, "\n")
		lines[i] = Pad(line, width)
	}
	return lines
}

// Beside sets a text of the given width to the left of another.
func Beside(left string, width int, right string) string {
	rights := strings.Split(right, "\n")
	lines := Lines(left, width, max(strings.Count(left, "\n")+1, len(rights)))
	for i, line := range rights {
		lines[i] += line
	}
	return strings.Join(lines, "\n")
}

// Wrap breaks painted text into lines of at most width cells, between words where it can.
// The lines that continue an indented one are indented as far.
func Wrap(text string, width int) string {
	width = max(width, 1)
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		words := strings.TrimLeft(paragraph, " ")
		indent := spaces(len(paragraph) - len(words))
		if Width(paragraph) > width {
			indent = indent[:min(len(indent), width/2)]
		}
		open := ""
		for _, line := range breakWords(words, width-len(indent)) {
			// A style that is open at a break must not colour the border, and must go on after it.
			line, open = open+line, ""
			if at := strings.LastIndex(line, "\x1b["); at >= 0 && !strings.HasPrefix(line[at:], reset) {
				open = line[at : at+strings.IndexByte(line[at:], 'm')+1]
				line += reset
			}
			lines = append(lines, indent+line)
		}
	}
	return strings.Join(lines, "\n")
}

// reset is what lipgloss ends styled text with.
const reset = "\x1b[0m"

// breakWords never breaks at a hyphen, as ansi.Wrap does, which would split flags and negative numbers.
func breakWords(words string, width int) []string {
	if Width(words) <= width {
		return []string{words}
	}
	lines, used := []string{""}, -1
	for word := range strings.SplitSeq(words, " ") {
		size := Width(word)
		if used >= 0 && used+1+size <= width {
			lines[len(lines)-1] += " " + word
			used += 1 + size
			continue
		}
		if used < 0 {
			lines = nil
		} else if word == "" {
			continue
		}
		lines = append(lines, strings.Split(ansi.Hardwrap(word, width, true), "\n")...)
		used = Width(lines[len(lines)-1])
	}
	return lines
}

// Select paints a whole row as the chosen one.
func (e *Env) Select(line string, width int) string {
	return e.Paint(themes.Selected, Pad(ansi.Strip(line), width))
}

// Table aligns rows of painted cells in columns two cells apart. align has an 'l' or an 'r' for each column.
// bubbles' table has no right alignment, and counts escape sequences as text when it cuts a cell.
func Table(align string, rows [][]string) []string {
	widths := make([]int, len(align))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], Width(cell))
		}
	}
	lines := make([]string, len(rows))
	for r, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			if cells[i] = Pad(cell, widths[i]); align[i] == 'r' {
				cells[i] = PadLeft(cell, widths[i])
			}
		}
		lines[r] = strings.TrimRight(strings.Join(cells, "  "), " ")
	}
	return lines
}

// Window is the first of the height rows to show out of count so that row chosen is near the middle.
func Window(chosen, count, height int) int { return max(min(chosen-height/2, count-height), 0) }

// Notice is a muted message in the middle of a pane that has nothing to draw.
func (e *Env) Notice(f Frame, text string) Content {
	lines := strings.Split(Wrap(text, min(f.Width, 60)), "\n")
	for i, line := range lines {
		lines[i] = spaces((f.Width-Width(line))/2) + e.Muted(line)
	}
	return Content{Body: strings.Repeat("\n", max(f.Height-len(lines), 0)/2) + strings.Join(lines, "\n")}
}

// Centred sets a block of lines in the middle of a frame.
func Centred(f Frame, lines []string) string {
	width := 0
	for _, line := range lines {
		width = max(width, Width(line))
	}
	margin := strings.Repeat(" ", max(f.Width-width, 0)/2)
	return strings.Repeat("\n", max(f.Height-len(lines), 0)/2) + margin + strings.Join(lines, "\n"+margin)
}

// Spaced puts an empty line between blocks if the frame has room for that.
func Spaced(f Frame, blocks []string) []string {
	lines := strings.Split(strings.Join(blocks, "\n\n"), "\n")
	if len(lines) > f.Height {
		return strings.Split(strings.Join(blocks, "\n"), "\n")
	}
	return lines
}
