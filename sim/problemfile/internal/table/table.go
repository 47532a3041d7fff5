// Package table decodes text into rows of fields, whatever separates them.
// It gives no meaning to any row.
package table

import (
	"cmp"
	"iter"
	"strings"
)

// A Row is a line that holds data.
type Row struct {
	Line   int
	Text   string   // without any comment at its end
	Fields []string // without the empty cells that a spreadsheet leaves around them

	start int // in the table's text
}

// Is reports whether the row starts with the keyword, in either case.
func (r Row) Is(keyword string) bool { return strings.EqualFold(r.Fields[0], keyword) }

// Separator returns what parts the row's fields.
func (r Row) Separator() byte { return SeparatorOf(r.Text) }

// Margin counts the empty cells that start the row.
func (r Row) Margin() int {
	text := strings.TrimSpace(r.Text)
	return len(text) - len(strings.TrimLeft(text, ",;"))
}

// A Table never changes. Only its first rows are kept split, so a long file costs no memory.
type Table struct {
	Head []Row // enough for titles, a header and a look below them
	Len  int   // of all the rows

	Comments, FirstComment int   // how many lines are, but for the settings, and the line of the first
	Settings               []Row // the comments of two fields, such as "# vartype=SPIN", in lower case

	text      string
	lastLine  int
	cComments bool
}

// MaxTitles keeps a file of prose from passing for a very long title.
const MaxTitles = 10

// Decode finds the rows of a text. Lines that start with #, % or // are comments, and so are those with c if asked.
func Decode(text string, cComments bool) *Table {
	const mostSettings = 100
	t := &Table{text: text, cComments: cComments}
	for r := range t.lines(Row{Line: 1}) {
		t.lastLine = r.Line
		comment, isComment := t.comment(r.Text)
		if isComment {
			r.Fields = setting(comment)
		}
		switch {
		case r.Fields != nil && len(t.Settings) < mostSettings:
			t.Settings = append(t.Settings, r)
		case isComment:
			t.Comments, t.FirstComment = t.Comments+1, cmp.Or(t.FirstComment, r.Line)
		case !isEmpty(r.Text):
			t.Len++
		}
	}
	for r := range t.rows(Row{Line: 1}, true) {
		if t.Head = append(t.Head, r); len(t.Head) == MaxTitles+4 {
			break
		}
	}
	return t
}

// settingNames are the comments that some format gives a meaning to.
var settingNames = map[string]bool{"vartype": true, "objectiveoffset": true, "scale": true, "offset": true,
	"format": true}

func setting(comment string) []string {
	const longest = 200
	if len(comment) > longest {
		return nil
	}
	fields := strings.FieldsFunc(strings.ToLower(comment),
		func(r rune) bool { return strings.ContainsRune(" \t=:;\"#", r) })
	if len(fields) != 2 || !settingNames[strings.Trim(fields[0], ",")] {
		return nil
	}
	return []string{strings.Trim(fields[0], ","), strings.Trim(fields[1], ",")}
}

// At returns one of the first rows, counted from 0. Past the last it has no fields.
func (t *Table) At(k int) Row {
	if k < len(t.Head) {
		return t.Head[k]
	}
	return t.End()
}

// End returns a row with no fields, on the last line.
func (t *Table) End() Row { return Row{Line: max(t.lastLine, 1), start: len(t.text)} }

// From yields the rows from one of the first on.
func (t *Table) From(k int) iter.Seq[Row] { return t.rows(t.At(k), true) }

// Lines yields the rows unsplit, and with them the lines of empty cells, which may be rows of a triangle.
func (t *Table) Lines() iter.Seq[Row] { return t.rows(Row{Line: 1}, false) }

// Below returns the text after one of the first rows.
func (t *Table) Below(k int) string { return t.text[t.At(k+1).start:] }

func (t *Table) rows(from Row, split bool) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for r := range t.lines(from) {
			_, isComment := t.comment(r.Text)
			if isComment || isEmpty(r.Text) && (split || !strings.ContainsAny(r.Text, "\t,;")) {
				continue
			}
			if r.Text = uncommented(r.Text); split {
				r.Fields = Fields(r.Text)
			}
			if (!split || len(r.Fields) > 0) && !yield(r) {
				return
			}
		}
	}
}

func (t *Table) lines(from Row) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for r := (Row{Line: from.Line, start: from.start}); r.start < len(t.text); r.Line++ {
			r.Text, _, _ = strings.Cut(t.text[r.start:], "\n")
			if !yield(r) {
				return
			}
			r.start += len(r.Text) + 1
		}
	}
}

func isEmpty(line string) bool { return strings.Trim(line, " \t,;\"") == "" }

func (t *Table) comment(line string) (comment string, is bool) {
	switch line = strings.TrimLeft(line, " \t\""); {
	case line == "":
		return "", false
	case line[0] == '#' || line[0] == '%' || t.cComments && (line[0] == 'c' || line[0] == 'C'):
		return line[1:], true
	}
	return strings.CutPrefix(line, "//")
}

// uncommented removes a comment that follows the data on a line.
func uncommented(line string) string {
	quoted := false
	for i := range len(line) {
		if line[i] == '"' {
			quoted = !quoted
		}
		if !quoted && line[i] == '#' && i > 0 && (line[i-1] == ' ' || line[i-1] == '\t') {
			return line[:i]
		}
	}
	return line
}
