package textfile

import "strings"

// A Cursor stands at the start of a token, or at the end of its text. Copy it to look ahead.
type Cursor struct {
	Rest            string
	Line            int
	First, Indented bool // the token starts its line; blanks stand before it
	comment         byte
}

// NewCursor starts on a text in which comments run from a mark to the end of their line.
func NewCursor(text string, comment byte) Cursor {
	c := Cursor{Rest: text, Line: 1, comment: comment}
	c.Take(0)
	c.First = true
	return c
}

// Take returns the next n bytes, and moves to the token after them.
func (c *Cursor) Take(n int) (taken string) {
	taken, c.Rest = c.Rest[:n], c.Rest[n:]
	c.Line += strings.Count(taken, "\n")
	for c.First, c.Indented = false, false; c.Rest != ""; c.Rest = c.Rest[1:] {
		switch c.Rest[0] {
		case ' ', '\t':
			c.Indented = true
		case '\n':
			c.Line, c.First, c.Indented = c.Line+min(len(c.Rest)-1, 1), true, false
		case c.comment:
			c.Rest = c.Rest[len(FirstLine(c.Rest))-1:]
		default:
			return taken
		}
	}
	return taken
}

// FirstLine returns a text up to its first line end.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
