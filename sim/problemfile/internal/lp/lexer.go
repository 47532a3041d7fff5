package lp

import (
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

type tokenKind int

const (
	endOfText tokenKind = iota
	number
	name
	symbol
)

type token struct {
	kind     tokenKind
	text     string
	line     int
	first    bool // on its line
	indented bool
}

func (t token) String() string {
	if t.kind == endOfText {
		return "the end of the file"
	}
	return textfile.Quote(t.text)
}

// A lexer is a position in the text. Copy it to look ahead.
type lexer struct {
	rest    string
	line    int
	midLine bool
}

// symbols maps each spelling of an operator to one, longest spellings first.
var symbols = [][2]string{
	{"->", "->"}, {"<->", "->"}, {"<=", "<="}, {"=<", "<="}, {">=", ">="}, {"=>", ">="}, {"==", "="},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"^", "^"}, {"[", "["}, {"]", "]"}, {"/", "/"}, {":", ":"},
	{"<", "<="}, {">", ">="}, {"=", "="}, {"≤", "<="}, {"≥", ">="}, {"\u2013", "-"}, {"\u2014", "-"},
}

// nameEnders are the characters that a name cannot hold.
const nameEnders = " \t\n\\+-*^[]:<>=≤≥\u2013\u2014"

func (l *lexer) next() token {
	indented := l.skipSpace()
	t := token{line: l.line, first: !l.midLine, indented: indented}
	if l.rest == "" {
		return t
	}
	l.midLine = true
	if size := textfile.NumberLength(l.rest); size > 0 && l.rest[0] != '+' && l.rest[0] != '-' {
		t.kind, t.text, l.rest = number, l.rest[:size], l.rest[size:]
		return t
	}
	for _, s := range symbols {
		if rest, ok := strings.CutPrefix(l.rest, s[0]); ok {
			t.kind, t.text, l.rest = symbol, s[1], rest
			return t
		}
	}
	size := nameLength(l.rest)
	t.kind, t.text, l.rest = name, l.rest[:size], l.rest[size:]
	return t
}

func (l *lexer) skipSpace() (indented bool) {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c == ' ' || c == '\t':
			l.rest, indented = l.rest[1:], true
		case c == '\n':
			l.rest, l.midLine, indented = l.rest[1:], false, false
			if l.rest != "" {
				l.line++
			}
		case c == '\\':
			l.skipLine()
		default:
			return indented
		}
	}
	return indented
}

// skipLine returns what is left of the line.
func (l *lexer) skipLine() string {
	skipped, _, _ := strings.Cut(l.rest, "\n")
	l.rest = l.rest[len(skipped):]
	return skipped
}

// nameLength keeps the subscripts that Gurobi writes, as in x[0,1].
func nameLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case r == '[':
			depth++
		case r == ']' && depth > 0:
			depth--
		case strings.ContainsRune(nameEnders, r):
			return i
		}
	}
	return len(text)
}

// IsName reports whether every LP reader takes text as the name of a variable.
func IsName(text string) bool {
	// HiGHS and dimod end a line at a semicolon that starts a word.
	const longest, punctuation, notFirst = 255, "!#$%&(),.;?@_{}~", "0123456789.,;"
	foreign := func(r rune) bool {
		alphanumeric := 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
		return !alphanumeric && !strings.ContainsRune(punctuation, r)
	}
	if text == "" || len(text) > longest || strings.ContainsFunc(text, foreign) {
		return false
	}
	// They also offer each word to strtod, which finds a number in "info" and "nancy".
	lower := strings.ToLower(text)
	if strings.ContainsAny(text[:1], notFirst) || strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan") {
		return false
	}
	// And they know a keyword anywhere on a line, so two names may make one.
	for keyword := range keywords {
		if first, _, _ := strings.Cut(keyword, " "); first == lower {
			return false
		}
	}
	return lower != "free"
}
