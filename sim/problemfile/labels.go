package problemfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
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

// isPlainInteger reports whether a label is an integer as JSON would write it.
func isPlainInteger(label string) bool {
	value, err := strconv.Atoi(label)
	return err == nil && strconv.Itoa(value) == label && -1<<53 <= value && value <= 1<<53
}

// sortLabels puts labels that are all whole numbers in their order. Others stay as they first appear.
// 1.0 is another spelling of 1, but 01 is another label.
func (c *content) sortLabels() {
	values, whole := table.Wholes(c.labels)
	if !whole {
		return
	}
	for i, label := range c.labels {
		if !isPadded(label) {
			c.labels[i] = strconv.Itoa(values[i])
		}
	}
	c.sortBy(func(label string) int { value, _ := strconv.Atoi(label); return value })
}

// sortBy orders the labels by a rank, and then by their text. Equal ones become one variable.
func (c *content) sortBy(rank func(label string) int) {
	compare := func(a, b string) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), strings.Compare(a, b)) }
	sorted := slices.Compact(slices.SortedFunc(slices.Values(c.labels), compare))
	place := func(label string) int { i, _ := slices.BinarySearchFunc(sorted, label, compare); return i }
	c.renumber(mapped(c.labels, place), sorted)
}

func isPadded(label string) bool {
	return len(label) > 1 && label[0] == '0' && strings.Trim(label, "0123456789") == ""
}

// renumber moves each variable to its new place among new labels.
func (c *content) renumber(places []int, labels []string) {
	places = append([]int{none}, places...) // so that none stays
	for k, t := range c.terms {
		c.terms[k].i, c.terms[k].j = int32(places[t.i+1]), int32(places[t.j+1])
	}
	c.labels, c.places = labels, nil
}

// fill numbers the n variables that a header declares, unused ones too, from 0 or else from 1.
func (r *reading) fill(line, n int) {
	r.sortLabels()
	values, whole := table.Wholes(r.labels)
	first := 0
	if slices.Contains(values, n) {
		first = 1
	}
	outside := func(value int) bool { return value < first || value >= first+n }
	if !whole || slices.ContainsFunc(values, outside) || !areDistinct(values) {
		r.checkCount(line, map[bool]string{false: "variables", true: "vertices"}[r.graph], n, len(r.labels), 0)
		return
	}
	for i := range values {
		values[i] -= first
	}
	r.counted = true
	r.renumber(values, numbered(first, n))
	r.note("Took the number of vertices or variables from line %d. They count from %d.", line, first)
}
