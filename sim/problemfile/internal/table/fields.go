package table

import (
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
)

// MaxFields is a matrix row at the limit of size, with its label.
const MaxFields = ising.MaxVariables + 1

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = ' '

// SeparatorOf tells what separates the fields of a line. Commas do unless all
// are inside numbers among blanks, as in "1 2 0,5".
func SeparatorOf(line string) byte {
	var quoted, comma, bareComma, blank, pointAfterComma bool
	line = strings.TrimSpace(line)
	marks := 0 // the commas in this word
	for i := 0; i < len(line); i += stride(line[i:]) {
		switch c := line[i]; {
		case c == '"':
			quoted = !quoted
		case quoted:
		case c == ';':
			return ';'
		case c == ',':
			comma, marks = true, marks+1
			bareComma = bareComma || i == 0 || i == len(line)-1 || !isDigit(line[i-1]) || !isDigit(line[i+1])
		case c == ' ' || c == '\t':
			blank, marks = true, 0
		}
		pointAfterComma = pointAfterComma || marks > 0 && line[i] == '.' || marks > 1
	}
	// In "Asset 2,0.5,3" the blank is in a label. In "1 2 1,234.5" it parts numbers, of which one is mistyped.
	if bareComma || comma && !blank || pointAfterComma && hasOneSpacedLabel(line) {
		return ','
	}
	return Blanks
}

func hasOneSpacedLabel(line string) bool {
	label, rest, _ := strings.Cut(line, ",")
	words := strings.Fields(label)
	return !strings.ContainsAny(rest, " \t") && len(words) > 0 && IsWord(words[0]) &&
		(len(words) == 2 || strings.Contains(rest, ","))
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// Split cuts a line into trimmed, unquoted cells, keeping the empty ones and each tuple whole. It
// stops one past MaxFields. encoding/csv cannot take blanks as one separator.
func Split(line string, separator byte) []string {
	padding := " \t"
	switch separator {
	case Blanks:
		line = strings.TrimSpace(line)
	case '\t':
		padding = " "
	}
	cells := make([]string, 0, 4)
	for more := true; more && len(cells) <= MaxFields; {
		quoted, rest := cutQuoted(strings.TrimLeft(line, padding))
		end := 0
		for end < len(rest) && rest[end] != separator && (rest[end] != '\t' || separator != Blanks) {
			end += stride(rest[end:])
		}
		if more = end < len(rest); more {
			rest, line = rest[:end], rest[end+1:]
		}
		cells = append(cells, strings.TrimSpace(quoted+rest))
	}
	return cells
}

// cutQuoted takes a leading "…" off text, in which "" is a quote.
func cutQuoted(text string) (quoted, rest string) {
	if !strings.HasPrefix(text, `"`) {
		return "", text
	}
	for i := 1; i < len(text); i++ {
		if text[i] != '"' {
			continue
		}
		if !strings.HasPrefix(text[i:], `""`) {
			return strings.ReplaceAll(text[1:i], `""`, `"`), text[i+1:]
		}
		i++
	}
	return "", text
}

// Fields splits a row of a list. networkx's attributes stay one field.
func Fields(text string) []string {
	line, attributes := strings.TrimLeft(strings.TrimSpace(text), ",;"), ""
	if i := strings.IndexByte(line, '{'); i > 0 && strings.HasSuffix(line, "}") {
		line, attributes = strings.TrimRight(line[:i], " \t,;"), line[i:]
	}
	if line = strings.Trim(line, ",;"); line == "" {
		return nil
	}
	separator := SeparatorOf(line)
	if separator == Blanks && strings.Contains(line, "\t") && hasSpacedLabel(line) {
		separator = '\t'
	}
	fields := Split(line, separator)
	for len(fields) > 0 && fields[len(fields)-1] == "" {
		fields = fields[:len(fields)-1]
	}
	if attributes != "" {
		fields = append(fields, attributes)
	}
	return fields
}

// hasSpacedLabel reports whether a line with tabs holds a name like "New York".
func hasSpacedLabel(line string) bool {
	for cell := range strings.SplitSeq(line, "\t") {
		if first, _, spaced := strings.Cut(strings.TrimSpace(cell), " "); spaced && len(first) > 1 && IsWord(first) {
			return true
		}
	}
	return false
}

// IsTuple recognises a field such as (0, 1): a vertex of a networkx grid, or a dict's key.
func IsTuple(field string) bool { return field != "" && tupleLength(field) == len(field) }

// stride is the step past the first byte of a text, or past the tuple that starts there.
func stride(text string) int {
	if text[0] != '(' {
		return 1
	}
	return max(tupleLength(text), 1)
}

// tupleLength returns the length of the tuple that starts a text, or 0.
func tupleLength(text string) int {
	const longest = 200
	if len(text) < 2 || text[0] != '(' || !isDigit(text[1]) && !strings.ContainsAny(text[1:2], `'"(-n`) {
		return 0
	}
	depth := 0
	for i := 0; i < min(len(text), longest) && text[i] != '='; i++ {
		switch text[i] {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth == 0 && strings.Contains(text[:i], ",") {
			return i + 1
		} else if depth == 0 {
			break
		}
	}
	return 0
}
