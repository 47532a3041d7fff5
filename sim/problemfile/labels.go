package problemfile

import (
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// numbered returns n labels that count from first.
func numbered(first, n int) []string {
	labels := make([]string, n)
	for i := range labels {
		labels[i] = strconv.Itoa(first + i)
	}
	return labels
}

// cleanLabels makes labels safe to print, and checks that they tell the variables apart.
func (r *reading) cleanLabels(labels []string) {
	seen, folded := make(map[string]bool, len(labels)), make(map[string]string, len(labels))
	var changed, alike bool
	for i, label := range labels {
		labels[i] = textfile.Printable(label)
		if changed = changed || labels[i] != label; seen[labels[i]] {
			textfile.Fail(0, "two variables have the label %s; rename one", textfile.Quote(label))
		}
		if other, ok := folded[strings.ToLower(label)]; ok && !alike {
			alike = true
			r.note("Kept %s and %s apart, though only their case differs.", textfile.Quote(other),
				textfile.Quote(label))
		}
		seen[labels[i]], folded[strings.ToLower(label)] = true, label
	}
	if changed {
		r.note(`Spelled out the control characters in labels, as in \x1b.`)
	}
}

// positions labels a format that only numbers its variables.
func positions(first int) func([]string) []string {
	return func(wanted []string) []string { return numbered(first, len(wanted)) }
}

// risingIntegers labels a format that takes any indices, and sorts by them.
func risingIntegers(wanted []string) []string {
	previous := -1
	for _, label := range wanted {
		value, _ := strconv.Atoi(label)
		if !isPlainInteger(label) || value <= previous {
			return numbered(0, len(wanted))
		}
		previous = value
	}
	return wanted
}

// isPlainInteger reports whether a label is an integer as JSON would write it.
func isPlainInteger(label string) bool {
	value, err := strconv.Atoi(label)
	return err == nil && strconv.Itoa(value) == label && -1<<53 <= value && value <= 1<<53
}
