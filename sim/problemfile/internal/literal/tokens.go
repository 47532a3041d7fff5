package literal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// quotes pairs the marks that open and close a string, a word processor's included.
var quotes = [...][2]string{{`"""`, `"""`}, {`'`, `'`}, {`"`, `"`}, {"‘", "’"}, {"“", "”"}}

func quotesAt(text string) (opening, closing string) {
	for _, pair := range quotes {
		if strings.HasPrefix(text, pair[0]) {
			return pair[0], pair[1]
		}
	}
	return "", ""
}

// NameLength measures the name that starts a text, which may have its module before it.
func NameLength(text string) int {
	if first, _ := utf8.DecodeRuneInString(text); first != '_' && !unicode.IsLetter(first) {
		return 0
	}
	return len(text) - len(strings.TrimLeftFunc(text, func(r rune) bool {
		return r == '_' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r) || '₀' <= r && r <= '₉'
	}))
}

// NumberLength measures the number that starts a text, with any imaginary part: 2j, 1+0j,
// NumPy's padded "1. +0.j" or C++'s (1+2i). In a bare 1+2i, the i may be a variable.
func NumberLength(text string) int {
	n := realLength(text)
	end := n
	if tail := strings.TrimLeft(text[n:], " "); tail != "" && (tail[0] == '+' || tail[0] == '-') {
		end = len(text) - len(tail) + realLength(tail)
	}
	if n == 0 || end == len(text) || text[end] != 'j' && text[end] != 'i' || NameLength(text[end:]) > 1 {
		return n
	}
	closed := strings.HasPrefix(text[end:], "i)") || strings.HasPrefix(text[end:], "i]")
	if text[end] == 'j' || end > n && (closed || strings.Trim(text[n:end], "+-0.") == "") {
		return end + 1
	}
	return n
}

func realLength(text string) int {
	for _, word := range [...]string{"-Infinity", "+Infinity", "-inf", "+inf"} { // to be refused by name
		if strings.HasPrefix(text, word) {
			return len(word)
		}
	}
	return textfile.NumberLength(text)
}
