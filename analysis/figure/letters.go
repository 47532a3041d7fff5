package figure

import (
	"slices"
	"strings"
)

// The paper's columns, from the left.
var (
	rankColumns  = []string{"blind", "classical", "quantum"} // of Figures 1c–e and 5
	roundColumns = []string{"classical", "quantum"}          // of Figure 4
)

// inColumns returns the contenders with the given ones first, in their order.
func (v view) inColumns(columns []string) []string {
	present := where(columns, func(name string) bool { return slices.Contains(v.contenders, name) })
	return append(present, where(v.contenders, func(name string) bool { return !slices.Contains(columns, name) })...)
}

// A lettering gives a row of panels the paper's letters, one for each of its columns.
// A row of ours has no letters, and nor has a contender of ours.
type lettering struct {
	columns []string
	letters string
}

// title puts before a panel's title the letters of the contenders that it shows.
func (l lettering) title(text string, shown ...string) string {
	var letters []string
	for i, letter := range l.letters {
		if slices.Contains(shown, l.columns[i]) {
			letters = append(letters, string(letter))
		}
	}
	return strings.TrimSpace(strings.Join(letters, ", ") + "  " + text)
}

// lettering returns that of a row. The paper has none of these figures for a fixed seed.
func (v view) lettering(columns []string, letters string) lettering {
	if v.summaries[0].SeedRank > 0 {
		letters = ""
	}
	return lettering{columns, letters}
}
