package textfile

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable spells out control and direction-changing characters, as in \x1b,
// so that text from a file cannot drive a terminal.
func Printable(s string) string {
	var out strings.Builder
	for _, r := range s {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// Quote returns the start of s in quotes, safe and short enough for a message.
func Quote(s string) string {
	const longest = 48
	count := 0
	for i := range s {
		if count++; count > longest {
			s = s[:i] + "…"
			break
		}
	}
	return `"` + Printable(strings.ReplaceAll(s, "\t", " ")) + `"`
}
