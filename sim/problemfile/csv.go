package problemfile

import (
	"strings"
)

// inert keeps a spreadsheet from running a label as a formula, by the
// apostrophe that marks text.
func inert(label string) string {
	if strings.IndexAny(strings.TrimSpace(label), "=+-@＝＋－＠") == 0 && !isPlainInteger(label) {
		return "'" + label
	}
	return label
}

// csvCell quotes all but the plainest text, so that no choice of separator can
// split a formula out of it.
func csvCell(text string) string {
	if strings.ContainsAny(text, ",;\" #") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}
