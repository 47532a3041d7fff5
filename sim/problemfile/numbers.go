package problemfile

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// spellings maps a decimal comma, a dash for a minus and Fortran's exponent to Go's.
var spellings = strings.NewReplacer(",", ".", "\u2013", "-", "\u2014", "-", "\u2010", "-", "\u2011", "-", "d", "e", "D", "e")

// parseNumber also takes NaN and infinities, for the caller to refuse by name.
func parseNumber(field string) (float64, bool) {
	if strings.ContainsAny(field, "_xX") { // Go's own literals
		return 0, false
	}
	value, err := strconv.ParseFloat(field, 64)
	if errors.Is(err, strconv.ErrSyntax) {
		value, err = strconv.ParseFloat(spellings.Replace(field), 64)
	}
	return value, !errors.Is(err, strconv.ErrSyntax)
}

func isNumber(field string) bool {
	_, ok := parseNumber(field)
	return ok
}

func isWord(field string) bool { return !isNumber(field) }

// looksNumeric tells a mistyped number, like 1.2.3, from a word.
func looksNumeric(field string) bool { return strings.IndexAny(field, "+-.0123456789") == 0 }

// parseWhole takes 3 as well as the 3.0 and 3.000e+00 of spreadsheets and numpy.
func parseWhole(field string) (int, bool) {
	if value, err := strconv.Atoi(field); err == nil {
		return value, true
	}
	value, ok := parseNumber(field)
	if !ok || value != math.Trunc(value) || math.Abs(value) > 1<<53 || grouped.MatchString(field) {
		return 0, false
	}
	return int(value), true
}

// grouped matches a number whose mark may be a decimal or a thousands separator.
var grouped = regexp.MustCompile(`^\D?[1-9]\d{0,2}[.,]\d{3}$`)

// decimalMarks remembers which marks a file's numbers use, to catch thousands
// separators. Each row holds the first such number.
type decimalMarks struct {
	point, comma          row
	sureComma, semicolons bool
}

// number reads field i of a row as a finite number.
func (s *source) number(r row, i int) float64 {
	field := r.fields[i]
	value, ok := parseNumber(field)
	switch marks := &s.decimals; {
	case !ok:
		s.fail(r.line, "%s is not a number; write it like -1.5 or 2e-3, with no units or thousands separators", textfile.Quote(field))
	case math.IsNaN(value) || math.IsInf(value, 0):
		s.fail(r.line, "%s is not a finite number; replace it with one", textfile.Quote(field))
	case strings.Contains(field, ","):
		if marks.comma.line == 0 {
			marks.comma = row{line: r.line, text: field}
		}
		marks.sureComma = marks.sureComma || !grouped.MatchString(field)
	case marks.point.line == 0 && strings.Contains(field, "."):
		marks.point = row{line: r.line, text: field}
	}
	if s.err == nil {
		s.progress++
	}
	return value
}

// checkDecimals runs once all numbers are read.
func (s *source) checkDecimals() {
	switch marks := s.decimals; {
	case marks.comma.line == 0:
	case marks.point.line != 0:
		s.fail(marks.comma.line, "%s has a comma, but %s on line %d has a point; use one decimal mark and no thousands separators",
			textfile.Quote(marks.comma.text), textfile.Quote(marks.point.text), marks.point.line)
	case !marks.sureComma && !marks.semicolons:
		s.fail(marks.comma.line, "the comma in %s may mark decimals or thousands; write a decimal point, or leave it out", textfile.Quote(marks.comma.text))
	default:
		s.note("Read commas in numbers as decimal commas.")
	}
}

// count reads field i of a header as a number of things, up to a limit.
func (s *source) count(r row, i int, things string, limit int) int {
	value, ok := parseWhole(r.fields[i])
	if huge, _ := parseNumber(r.fields[i]); huge > float64(limit) {
		s.fail(r.line, "%s %s is past the limit of %d; use a smaller problem", textfile.Quote(r.fields[i]), things, limit)
		return 0
	}
	if !ok || value < 0 {
		s.fail(r.line, "the number of %s must be a whole number from 0 up, not %s", things, textfile.Quote(r.fields[i]))
		return 0
	}
	return value
}

// index reads field i as one of n variables numbered from first, and returns
// its position. After a fault it returns 0.
func (s *source) index(r row, i, first, n int) int {
	value, ok := parseWhole(r.fields[i])
	if !ok || value < first || value >= first+n {
		s.fail(r.line, "%s is not an index from %d to %d, as this format and the header require; correct it, or name another --format",
			textfile.Quote(r.fields[i]), first, first+n-1)
		return 0
	}
	s.progress++
	return value - first
}

// formatNumber writes the shortest text that reads back as the same value.
func formatNumber(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-5 || size >= 1e15) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
