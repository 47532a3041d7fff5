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

func startsName(text string) bool {
	r, _ := utf8.DecodeRuneInString(text)
	return r == '_' || unicode.IsLetter(r)
}

func inName(r rune) bool { return r == '_' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// numberLength returns the length of the number that starts a text, or 0. NumPy
// pads a complex number to line up a column, as in "1. +0.j".
func numberLength(text string) int {
	n := realLength(text)
	if n == 0 {
		return 0
	}
	if strings.HasPrefix(text[n:], "j") {
		return n + 1
	}
	tail := strings.TrimLeft(text[n:], " ")
	if tail == "" || tail[0] != '+' && tail[0] != '-' {
		return n
	}
	imaginary := realLength(tail)
	if imaginary > 0 && strings.HasPrefix(tail[imaginary:], "j") {
		return len(text) - len(tail) + imaginary + 1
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
