package problemfile

import (
	"regexp"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A list is the rows "u v weight" of a file whose labels may be anything.
type list struct {
	labels  []string
	places  map[string]int // in labels
	entries []entry
	first   row
	widths  map[int]int // how many rows have each number of fields
}

type entry struct {
	ising.Pair
	line int
}

// columnName matches the usual headings of a list's first two columns.
var columnName = regexp.MustCompile(`(?i)^(source target|src (dst|dest|tgt)|from to|head tail|row col(umn)?|(node|vertex|var|variable)_?(1|a|i|u) (node|vertex|var|variable)_?(2|b|j|v))$`)

// weightName matches the usual headings of its third.
var weightName = regexp.MustCompile(`(?i)^(w|q|j|weight|value|bias|coeff\w*|cost)$`)

// weightLike matches a dictionary, and what spreadsheets leave in place of a number.
var weightLike = regexp.MustCompile(`(?i)^([{#?]|(n/?a|null|none)$)`)

// isNoWeight reports whether a field is not even a mistyped or missing weight.
func isNoWeight(field string) bool {
	return isWord(field) && !looksNumeric(field) && !weightLike.MatchString(field)
}

// isListTitle tells a title from a first row whose labels are words.
func (s *source) isListTitle(r row) bool {
	if isNumber(r.fields[0]) {
		return len(r.fields) > 2 && isWord(r.fields[1]) && isNoWeight(r.fields[2])
	}
	switch len(r.fields) {
	case 2:
		next, ok := s.peekSecond()
		oneCell := slices.Contains(split(r.text, separatorOf(r.text)), r.fields[0]+" "+r.fields[1])
		return oneCell || columnName.MatchString(r.fields[0]+" "+r.fields[1]) ||
			ok && isWord(r.fields[1]) && !slices.ContainsFunc(next.fields[:min(2, len(next.fields))], isWord) ||
			ok && len(next.fields) == 3 && weightName.MatchString(next.fields[2])
	case 3:
		return isNoWeight(r.fields[2])
	}
	return true
}

// readList reads the rest of the file, with the weight of each row from weigh.
func (s *source) readList(weigh func(row) float64) *list {
	l := &list{places: map[string]int{}, widths: map[int]int{}}
	for r, ok := s.next(); ok; r, ok = s.next() {
		weight := weigh(r)
		if s.err != nil {
			break
		}
		if l.entries == nil {
			l.first = r
		}
		l.widths[len(r.fields)]++
		l.entries = append(l.entries, entry{ising.Pair{I: l.place(s, r, 0), J: l.place(s, r, 1), Weight: weight}, r.line})
		if len(l.entries) > maxTerms {
			s.fail(r.line, "the lines of data are past the limit of %d; use a smaller problem", maxTerms)
		}
	}
	if s.err == nil && len(l.entries) > 0 {
		l.checkFirstRow(s)
	}
	l.checkTitles(s, weigh)
	return l
}

// checkTitles reads a title again as data, to report its fault, if it names
// a variable or nothing else was left.
func (l *list) checkTitles(s *source, weigh func(row) float64) {
	for _, r := range s.titles {
		_, known := l.places[r.fields[0]]
		if len(l.entries) == 0 && len(s.titles) > 1 || known && len(r.fields) == 3 && !weightName.MatchString(r.fields[2]) {
			weigh(r)
		}
	}
}

func (l *list) place(s *source, r row, field int) int {
	label := r.fields[field]
	if place, ok := l.places[label]; ok {
		return place
	}
	index, whole := parseWhole(label)
	switch {
	case label == "":
		s.fail(r.line, "a label is missing; fill in the empty cell")
	case len(l.labels) == ising.MaxVariables:
		s.fail(r.line, "the variables are past the limit of %d; use a smaller problem", ising.MaxVariables)
	case s.guessing && isNumber(label) && (!whole || index < 0):
		s.fail(r.line, "%s is unlikely as a label; if it is one, name the --format", textfile.Quote(label))
	}
	l.places[label] = len(l.labels)
	l.labels = append(l.labels, label)
	return len(l.labels) - 1
}

// checkFirstRow refuses a row like "Graph 1", which reads as data but shares
// no word with the rest and differs from them in kind.
func (l *list) checkFirstRow(s *source) {
	head, rest := l.entries[0], l.entries[1:]
	word := slices.IndexFunc(l.labels[:head.J+1], isWord)
	recurs := slices.ContainsFunc(rest, func(e entry) bool { return e.I == word || e.J == word })
	if word < 0 || recurs || len(rest) == 0 {
		return
	}
	_, restNumbered := wholeLabels(l.labels[head.J+1:])
	if restNumbered && len(l.labels) > head.J+2 || len(rest) > 1 && len(l.widths) == 2 && l.widths[len(l.first.fields)] == 1 {
		s.fail(head.line, "%s may be a title or data; put # before a title, or move data further down", textfile.Quote(l.first.text))
	}
}

// checkLikely turns down, while guessing, what is more likely prose or a matrix.
func (l *list) checkLikely(s *source) {
	if !s.guessing {
		return
	}
	words := slices.ContainsFunc(l.labels, isWord)
	if len(l.entries) == 0 || words && (slices.ContainsFunc(l.labels, isNumber) || len(l.labels) == 2*len(l.entries)) {
		s.progress = 0
		s.fail(max(l.first.line, 1), "these lines do not look like a list of pairs; if they are one, name the --format")
	}
}

// sort puts labels that are all whole numbers in their order. Others stay as they first appear.
func (l *list) sort() {
	values, ok := wholeLabels(l.labels)
	if !ok {
		return
	}
	sorted := slices.Compact(slices.Sorted(slices.Values(values)))
	l.labels = l.labels[:len(sorted)]
	for i, value := range sorted {
		l.labels[i] = strconv.Itoa(value)
	}
	for i, value := range values {
		values[i], _ = slices.BinarySearch(sorted, value)
	}
	l.renumber(values)
}

func (l *list) renumber(places []int) {
	for k := range l.entries {
		e := &l.entries[k]
		e.I, e.J = places[e.I], places[e.J]
	}
}
