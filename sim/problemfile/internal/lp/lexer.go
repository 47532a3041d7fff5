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

// symbols maps each spelling of an operator to one, longest spellings first.
var symbols = [][2]string{
	{"->", "->"}, {"<->", "->"}, {"<=", "<="}, {"=<", "<="}, {">=", ">="}, {"=>", ">="}, {"==", "="},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"^", "^"}, {"[", "["}, {"]", "]"}, {"/", "/"}, {":", ":"},
	{"<", "<="}, {">", ">="}, {"=", "="}, {"≤", "<="}, {"≥", ">="}, {"\u2013", "-"}, {"\u2014", "-"},
}

// nameEnders are the characters that a name cannot hold.
const nameEnders = " \t\n\\+-*^[]:<>=≤≥\u2013\u2014"

func next(c *textfile.Cursor) token {
	t := token{line: c.Line, first: c.First, indented: c.Indented}
	if c.Rest == "" {
		return t
	}
	if size := textfile.NumberLength(c.Rest); size > 0 && c.Rest[0] != '+' && c.Rest[0] != '-' {
		t.kind, t.text = number, c.Take(size)
		return t
	}
	for _, s := range symbols {
		if strings.HasPrefix(c.Rest, s[0]) {
			c.Take(len(s[0]))
			t.kind, t.text = symbol, s[1]
			return t
		}
	}
	t.kind, t.text = name, c.Take(nameLength(c.Rest))
	return t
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
