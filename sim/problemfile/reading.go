package problemfile

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// An interpreter offers the readings of a document in one format. It changes
// nothing, and knows of no other interpreter; the arbiter chooses among them all.
type interpreter func(d *document, opts Options) []*reading

// A standing is how well a reading accounts for a file. The arbiter takes the highest, and asks if several share it.
type standing int

const (
	impossible standing = iota
	unlikely            // taken only where a flag, a mark or the extension names its format
	weak                // also where --as or --vartype vouches that the file is a problem of this sort
	possible            // taken where nothing is likely, and otherwise mentioned in a note
	likely
	certain // nothing else has this shape by chance
)

// decisive is the reach of a reading that has recognised the file, so that its fault is the file's.
const decisive = math.MaxInt32

// A reading is one interpretation of a file: the problem that it finds and what it assumes, or its fault.
type reading struct {
	content
	opts      Options
	format    string
	choice    string    // the --format that chooses it, if not that one
	firstLine FirstLine // what it takes a list's first line for, if that is in question
	standing  standing
	doubt     error // why it may be wrong; a note if it is chosen all the same

	err      error
	reach    int   // numbers read before the fault, by which the nearest miss is known
	counted  bool  // a header counts something
	miscount error // and wrongly

	notes   []string
	tallies []tally

	// The first numbers with each decimal mark, to catch thousands separators.
	point, comma table.Row
	sureComma    bool
}

// attempt runs one interpretation, which ends at its first [textfile.Fail].
func attempt(format string, opts Options, interpret func(r *reading)) *reading {
	r := &reading{opts: opts, format: format, standing: likely, content: content{places: map[string]int{}}}
	r.err = textfile.Catch(func() {
		interpret(r)
		r.checkDecimals()
	})
	if r.err != nil {
		r.terms, r.places = nil, nil
	}
	return r
}

// single makes an interpreter of a format that has one reading.
func single(format string, interpret func(*reading, *document)) interpreter {
	return func(d *document, opts Options) []*reading {
		return []*reading{attempt(format, opts, func(r *reading) { interpret(r, d) })}
	}
}

func (r *reading) lower(to standing) { r.standing = min(r.standing, to) }

// suspect lowers the standing, for a reason that the user will be told.
func (r *reading) suspect(to standing, line int, format string, args ...any) {
	r.lower(to)
	r.doubt = cmp.Or(r.doubt, textfile.Errorf(line, format, args...))
}

// insist fails with a fault that no other reading's should be reported in place of.
func (r *reading) insist(line int, format string, args ...any) {
	r.reach = decisive
	textfile.Fail(line, format, args...)
}

func (r *reading) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// A tally is a note that may apply to many lines.
type tally struct {
	what         string
	first, count int
}

func (r *reading) tally(line int, what string) {
	for i := range r.tallies {
		if r.tallies[i].what == what {
			r.tallies[i].count++
			return
		}
	}
	r.tallies = append(r.tallies, tally{what, line, 1})
}

func (t tally) String() string {
	if t.count == 1 {
		return fmt.Sprintf("%s (line %d).", t.what, t.first)
	}
	return fmt.Sprintf("%s (%d times, first on line %d).", t.what, t.count, t.first)
}

// number reads field i of a row as a finite number.
func (r *reading) number(row table.Row, i int) float64 {
	field := row.Fields[i]
	value, ok := table.Number(field)
	switch {
	case !ok:
		textfile.Fail(row.Line, "%s is not a number; write it like -1.5 or 2e-3, with no units or thousands separators",
			textfile.Quote(field))
	case math.IsNaN(value) || math.IsInf(value, 0):
		textfile.Fail(row.Line, "%s is not a finite number; replace it with one", textfile.Quote(field))
	case strings.Contains(field, ","):
		if r.comma.Line == 0 {
			r.comma, r.sureComma = table.Row{Line: row.Line, Text: field}, row.Separator() == ';'
		}
		r.sureComma = r.sureComma || !table.IsGrouped(field)
	case r.point.Line == 0 && strings.Contains(field, "."):
		r.point = table.Row{Line: row.Line, Text: field}
	}
	r.reach, r.rounded = r.reach+1, r.rounded || textfile.LosesDigits(field, value)
	return value
}

func (r *reading) checkDecimals() {
	switch comma := textfile.Quote(r.comma.Text); {
	case r.comma.Line == 0:
	case r.point.Line != 0:
		textfile.Fail(r.comma.Line, "%s has a comma, but %s on line %d has a point; "+
			"use one decimal mark and no thousands separators", comma, textfile.Quote(r.point.Text), r.point.Line)
	case !r.sureComma:
		textfile.Fail(r.comma.Line,
			"the comma in %s may mark decimals or thousands; write a decimal point, or leave it out", comma)
	default:
		r.note("Read commas in numbers as decimal commas.")
	}
}

// count reads field i of a header as a number of things, up to a limit.
func count(header table.Row, i int, things string, limit int) int {
	value, ok := table.Whole(header.Fields[i])
	if huge, _ := table.Number(header.Fields[i]); huge > float64(limit) {
		textfile.Fail(header.Line, "%s %s is past the limit of %d; use a smaller problem",
			textfile.Quote(header.Fields[i]), things, limit)
	}
	if !ok || value < 0 {
		textfile.Fail(header.Line, "the number of %s must be a whole number from 0 up, not %s",
			things, textfile.Quote(header.Fields[i]))
	}
	return value
}

// variables reads field i of a header as the number of variables.
func variables(header table.Row, i int) int {
	n := count(header, i, "variables", ising.MaxVariables)
	if n == 0 {
		textfile.Fail(header.Line, "a problem needs at least one variable, but the header declares none")
	}
	return n
}

// checkCount compares a header's count with what followed it. It need not count lines whose weight is zero.
func (r *reading) checkCount(line int, things string, declared, found, zeros int) {
	r.counted = true
	switch {
	case declared == found:
	case declared < found && declared >= found-zeros:
		r.note("The header on line %d leaves out %s whose weight is zero.", line, things)
	default:
		r.note("The header on line %d counts %d %s; read the %d that are there.", line, declared, things, found)
		r.miscount = cmp.Or(r.miscount, textfile.Errorf(line, "the header counts %d %s, but the file has %d; "+
			"correct the header, or check that the file is complete", declared, things, found))
	}
}

// skipTitles notes a table's comments and the titles that start it, and returns how many those are.
func (r *reading) skipTitles(t *table.Table, isTitle func(k int) bool) (titles int) {
	if t.Comments > 0 {
		r.tallies = append(r.tallies, tally{"Skipped a comment line", t.FirstComment, t.Comments})
	}
	for ; titles < min(len(t.Head), table.MaxTitles) && isTitle(titles); titles++ {
		r.noteTitle(t.At(titles))
	}
	return titles
}

// noteTitle passes over a title, unless it gives a number that the objective would lose.
func (r *reading) noteTitle(title table.Row) {
	words := strings.FieldsFunc(strings.ToLower(title.Text),
		func(c rune) bool { return strings.ContainsRune(" \t:=,;\"()", c) })
	r.note("Ignored line %d as a title or heading: %s.", title.Line, textfile.Quote(strings.Trim(title.Text, " \t,;")))
	for i, word := range words {
		if value, _ := table.Number(word); value != 0 && i > 0 && (words[i-1] == "offset" || words[i-1] == "constant") {
			r.insist(title.Line, `this title gives an offset, which would be lost; write {"Q": …, "offset": …}, `+
				`or put # before the title to leave it out`)
		}
		r.speaksOfMaximum = r.speaksOfMaximum || strings.HasPrefix(word, "maximi") ||
			word == "max" && i > 0 && words[i-1] == "sense"
	}
}

// unexpected is the fault of a row with the wrong layout, or of a file that ends before it.
func unexpected(row table.Row, layout string) {
	if row.Text == "" {
		textfile.Fail(row.Line, "the file ends without %s; check that it is complete and that --format is right",
			layout)
	}
	textfile.Fail(row.Line, "expected %s, but found %s; correct the line, or name another --format",
		layout, textfile.Quote(strings.TrimSpace(row.Text)))
}
