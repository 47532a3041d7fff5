package problemfile

import "strconv"

// numbered returns n labels that count from first.
func numbered(first, n int) []string {
	labels := make([]string, n)
	for i := range labels {
		labels[i] = strconv.Itoa(first + i)
	}
	return labels
}
