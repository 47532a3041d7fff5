package problemfile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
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
func (s *source) cleanLabels(labels []string) error {
	seen := make(map[string]bool, len(labels))
	changed := false
	for i, label := range labels {
		labels[i] = textfile.Printable(label)
		changed = changed || labels[i] != label
		if seen[labels[i]] {
			return fmt.Errorf("two variables have the label %s; rename one", textfile.Quote(label))
		}
		seen[labels[i]] = true
	}
	if a, b, ok := differInCase(labels); ok {
		s.note("Kept %s and %s apart, though only their case differs.", textfile.Quote(a), textfile.Quote(b))
	}
	if changed {
		s.note(`Spelled out the control characters in labels, as in \x1b.`)
	}
	return nil
}

func differInCase(labels []string) (a, b string, found bool) {
	seen := make(map[string]string, len(labels))
	for _, label := range labels {
		folded := strings.ToLower(label)
		if other, ok := seen[folded]; ok {
			return other, label, true
		}
		seen[folded] = label
	}
	return "", "", false
}

// wholeLabels returns the labels as numbers, if all are whole numbers.
func wholeLabels(labels []string) ([]int, bool) {
	values := make([]int, len(labels))
	for i, label := range labels {
		var ok bool
		if values[i], ok = parseWhole(label); !ok {
			return nil, false
		}
	}
	return values, true
}

// countsFrom reports whether the labels are the numbers first, first+1 and so on.
func countsFrom(first int, labels []string) bool {
	values, ok := wholeLabels(labels)
	for i := range values {
		values[i] -= i
	}
	return ok && !slices.ContainsFunc(values, func(start int) bool { return start != first })
}

func labelsOf(p *ising.Problem) []string {
	labels := make([]string, p.N())
	for i := range labels {
		labels[i] = p.Label(i)
	}
	return labels
}

// positions labels a format that only numbers its variables.
func positions(first int) func([]string) []string {
	return func(wanted []string) []string { return numbered(first, len(wanted)) }
}

// risingIntegers labels a format that takes any indices, and sorts by them.
func risingIntegers(wanted []string) []string {
	previous := -1
	for _, label := range wanted {
		if !isPlainInteger(label) {
			return numbered(0, len(wanted))
		}
		value, _ := strconv.Atoi(label)
		if value <= previous {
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
