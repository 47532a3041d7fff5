package problemfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// columns says which fields of a row hold a pair and its weight.
type columns struct {
	u, v, weight int      // the weight may be none
	names        []string // one for each column

	// For columns that no heading names.
	note     string
	standing standing
}

func (c columns) uses(i int) bool { return i == c.u || i == c.v || i == c.weight }

var (
	// pairNames are the usual headings of a pair's two columns, joined by a slash.
	pairNames = words("source/target|src/dst|src/dest|src/tgt|from/to|head/tail|tail/head|i/j|u/v|start/end|" +
		"origin/destination|level0/level1")
	rowAndColumn = words("row|rows", "/", "col|column", "|s")
	numberedEnds = words("node|vertex|var|variable|qubit|spin", "0|1|a|i|u", "/", "node|vertex|var|variable|qubit|spin",
		"1|2|b|j|v")
	weightNames = words("w|q|j|qij|jij|weight|weights|val|vals|value|values|data|bias|cost|coef|coefs|coeff|coeffs|" +
		"coefficient|coefficients")
	// amountNames head a column that is a weight if it is the only one left, whatever its cells hold.
	amountNames = words("price|amount|distance|length|km|miles|capacity|strength|score|profit|fee|fare|duration")
	// indexNames head a column that only numbers the rows.
	indexNames = words("|unnamed:|unnamed:.|index|idx|id|key|no|no.|edge|edgeid|row")
)

const unsureWeight = "%s holds numbers, but its name does not say that they are weights; rename it weight, or remove it"

func isIndexName(name string) bool {
	return indexNames.has(name) || strings.HasPrefix(name, "Unnamed: ") && indexNames.has(stemOf(name))
}

func namePair(u, v string) bool {
	return pairNames.has(u+"/"+v) || rowAndColumn.has(u+"/"+v) || numberedEnds.has(u+"/"+v)
}

// stemOfTwins returns "person" for person_a and person_b, and "" for names that are not a pair's.
func stemOfTwins(u, v string) string {
	for _, ends := range [...][2]string{{"_a", "_b"}, {" a", " b"}, {"_1", "_2"}, {"1", "2"}, {"_from", "_to"}} {
		stem, ok := strings.CutSuffix(strings.ToLower(u), ends[0])
		if ok && len(stem) > 1 && stem == stemOf(stem) && strings.ToLower(v) == stem+ends[1] {
			return u[:min(len(stem), len(u))]
		}
	}
	return ""
}

// isPairHeading reports whether two names head a pair's columns. node1 node2 above node3 node4 is an edge.
func isPairHeading(names []string, below string) bool {
	if stem := cmp.Or(stemOfTwins(names[0], names[1]), stemOfTwins(names[1], names[0])); stem != "" {
		return !strings.Contains(below, stem)
	}
	return namePair(names[0], names[1]) || namePair(names[1], names[0])
}

// namedColumns finds a pair and a weight among headings, or returns nil.
func namedColumns(names []string) *columns {
	const mostNames = 100
	for u := 0; u < len(names) && len(names) <= mostNames; u++ {
		v := slices.IndexFunc(names, func(name string) bool {
			return name != names[u] && (namePair(names[u], name) || len(names) > 2 && stemOfTwins(names[u], name) != "")
		})
		if c := (columns{u: u, v: v, names: names}); v >= 0 {
			c.weight = c.namedWeight()
			return &c
		}
	}
	return nil
}

// namedWeight returns the column called weight, or else the only one with a name of that kind.
func (c columns) namedWeight() int {
	var likely []int
	for i, name := range c.names {
		if i != c.u && i != c.v && strings.EqualFold(name, "weight") {
			return i
		}
		if i != c.u && i != c.v && weightNames.has(name) {
			likely = append(likely, i)
		}
	}
	if len(likely) != 1 {
		return none
	}
	return likely[0]
}

// findHeading returns the columns that row k names, or nil if it names none.
func findHeading(t *table.Table, k int) *columns {
	row, next := t.At(k), t.At(k+1)
	if next.Fields == nil {
		return nil
	}
	if c := findSeries(row, next); c != nil {
		return c
	}
	// pandas leaves the heading of its index empty, and does not print one.
	unnamed, last := row.Margin()-next.Margin(), row.Fields[len(row.Fields)-1]
	indented := strings.IndexAny(row.Text, " \t") == 0
	if indented && len(next.Fields) == len(row.Fields)+1 && len(row.Fields) > 1 && rowsNumbered(t, k+1, true) > 0 {
		unnamed = 1
	}
	numbered := table.CountsFrom(0, row.Fields)
	if len(row.Fields) < 2 || unnamed < 0 || numbered && unnamed == 0 || !numbered && mayBeWeight(last) && last != "0" {
		return nil
	}
	names := append(make([]string, unnamed), row.Fields...)
	if cells := table.Split(row.Text, row.Separator()); len(cells) == len(next.Fields) && len(cells) > len(names) &&
		slices.Equal(cells[:len(names)], names) {
		names = cells // the last are empty
	}
	c := namedColumns(names)
	if c == nil && len(names) > 2 && len(next.Fields) == len(names) {
		c = unnamedColumns(t, k, names)
	}
	fits := len(next.Fields) == len(names) || len(next.Fields) < len(names) && row.Separator() != table.Blanks
	if c != nil && fits && (len(names) > 2 ||
		isPairHeading(row.Fields, t.Below(k)) && surveyBelow(t, k).recurring == 0) {
		return c
	}
	if unnamed > 0 && !strings.HasPrefix(row.Text, " ") {
		textfile.Fail(row.Line, "the heading has an empty first cell, but the columns are not row numbers "+
			"and a list of pairs; call the pair's columns source and target")
	}
	return nil
}

// findSeries recognises the one name that pandas writes over a Series, after an empty cell for each
// level of its index. The index must be a pair.
func findSeries(row, next table.Row) *columns {
	separator := row.Separator()
	if strings.HasPrefix(row.Text, "\t") {
		separator = '\t'
	}
	cells := table.Split(row.Text, separator)
	levels := slices.IndexFunc(cells, func(cell string) bool { return cell != "" })
	if levels <= 0 || strings.Join(cells[levels+1:], "") != "" || next.Margin() > 0 ||
		strings.HasPrefix(next.Text, "\t") {
		return nil
	}
	switch keyed := len(withKeySplit(next.Fields)) == 3; {
	case levels == len(next.Fields) && len(table.Split(next.Text, separator)) > levels,
		levels == len(next.Fields)-1 && keyed:
		return &columns{u: 0, v: 1, weight: 2, names: []string{"", "", cells[levels]}}
	case levels == len(next.Fields)-1:
		textfile.Fail(row.Line, "this is a Series whose index is no pair; index it by two variables")
	}
	return nil
}

// unnamedColumns finds the pair, whatever it is called, beside an index or a weight.
func unnamedColumns(t *table.Table, k int, names []string) *columns {
	c, first := columns{u: none, v: none, names: names}, 0
	for first < len(names)-2 && isIndexName(names[first]) {
		first++
	}
	if first > 0 && rowsNumbered(t, k+1, false) == 0 {
		return nil
	}
	if c.weight = c.namedWeight(); c.weight != none && c.weight < len(names)-1 && len(names[c.weight]) == 1 {
		c.weight = none // as likely an index, as in p,q,r
	}
	var rest []int
	for i := first; i < len(names); i++ {
		if i != c.weight {
			rest = append(rest, i)
		}
	}
	if len(rest) < 2 || c.weight == none && (first == 0 || len(rest) > 3) || len(rest) > 2 && c.weight > rest[2] {
		return nil
	}
	c.u, c.v = rest[0], rest[1]
	return &c
}

// rowsNumbered counts the rows from k on if their first field rises, and is 0 if it does not.
// If strict, it must count from 0 without a gap.
func rowsNumbered(t *table.Table, k int, strict bool) (rows int) {
	previous := -1
	for row := range t.From(k) {
		index, whole := table.Whole(row.Fields[0])
		if !whole || index <= previous || strict && index != previous+1 {
			return 0
		}
		previous, rows = index, rows+1
	}
	return rows
}

// findBareColumns recognises, with no heading, row numbers or weights before the pairs.
func findBareColumns(t *table.Table, k int) *columns {
	row := t.At(k)
	f := row.Fields
	if len(f) != 3 && len(f) != 4 || table.IsWord(f[0]) {
		return nil
	}
	c := &columns{u: 1, v: 2, weight: none, names: make([]string, len(f)), standing: likely}
	named := len(f) == 3 && !mayBeWeight(f[1]) && !mayBeWeight(f[2])
	// A chain of terms in three variables counts down its first column too.
	weighted := len(f) == 4 && table.IsNumber(f[3]) && !table.CountsFrom(0, f[:3]) && row.Separator() != table.Blanks
	if (named || weighted) && rowsNumbered(t, k, true) > 2 {
		if c.note = "Ignored the first column, which numbers the rows."; len(f) == 4 {
			c.weight = 3
		}
		return c
	}
	rows, negative, fractional := 0, 0, false
	for row := range t.From(k) {
		f := row.Fields
		weight, ok := table.Number(f[0])
		if !ok || len(f) != 3 || named && (mayBeWeight(f[1]) || mayBeWeight(f[2])) ||
			!named && slices.ContainsFunc(f[1:], isNotIndex) {
			return nil
		}
		if rows++; weight < 0 {
			negative++
		}
		fractional = fractional || weight != float64(int(weight))
	}
	if rows < 2 || !named && !fractional && negative < 2 {
		return nil
	}
	c.weight, c.standing, c.note = 0, possible, "Took the first column as the weights, since it holds no labels."
	return c
}

// useHeading adopts the heading at the list's start. A lone further column of amounts is the weight, whatever its name.
func (l *list) useHeading(c columns) {
	heading := l.table.At(l.start)
	l.start, l.columns, l.reach = l.start+1, &c, l.reach+l.table.Len+1
	if table.CountsFrom(0, heading.Fields) && len(heading.Fields) > 1 { // as pandas writes over a matrix
		l.lower(possible)
		l.reach = 0
	}
	var others, amounts []int
	for i, name := range c.names {
		if !c.uses(i) && !isIndexName(name) {
			if others = append(others, i); c.weight == none && (amountNames.has(name) || l.holdsAmounts(i)) {
				amounts = append(amounts, i)
			}
		}
	}
	if len(others) == 1 && len(amounts) == 1 {
		c.weight = others[0]
	} else if amounts != nil {
		textfile.Fail(heading.Line, unsureWeight, "the column "+textfile.Quote(c.names[amounts[0]]))
	}
	l.note("Took line %d as a heading, with the pair in columns %d and %d.", heading.Line, c.u+1, c.v+1)
	for i, name := range c.names {
		switch {
		case i == c.weight:
			l.note("Took the weights from the column %s.", textfile.Quote(name))
		case !c.uses(i) && name == "":
			l.note("Ignored column %d, which has no heading.", i+1)
		case !c.uses(i):
			l.note("Ignored the column %s.", textfile.Quote(name))
		}
	}
}

// holdsAmounts reports whether the first cell of a column may be a weight, or else half of them.
func (l *list) holdsAmounts(column int) bool {
	rows, amounts := 0, 0
	for row := range l.table.From(l.start) {
		if rows++; column < len(row.Fields) && mayBeWeight(row.Fields[column]) {
			amounts++
		}
		if rows == 1 && (amounts == 1 || column >= len(row.Fields)) {
			return true
		}
	}
	return 2*amounts >= rows
}

// pick returns a row as its pair and any weight.
func (c *columns) pick(row table.Row) table.Row {
	if c != nil && len(row.Fields) == 2 && len(c.names) == 3 && c.weight == 2 {
		row.Fields = withKeySplit(row.Fields)
	}
	if c != nil {
		if len(row.Fields) > len(c.names) || len(row.Fields) < len(c.names) && row.Separator() == table.Blanks {
			textfile.Fail(row.Line, "this row has %d cells, and the heading %d; make them agree", len(row.Fields),
				len(c.names))
		}
		cells := append(row.Fields, make([]string, len(c.names)-len(row.Fields))...)
		if row.Fields = []string{cells[c.u], cells[c.v]}; c.weight != none {
			row.Fields = append(row.Fields, cells[c.weight])
		}
		if c.weight != none && cells[c.weight] == "" {
			textfile.Fail(row.Line, "this row has no value for its weight; fill it in, "+
				"or remove the column to read plain edges")
		}
	}
	row.Fields = withKeySplit(row.Fields)
	return row
}

// withKeySplit turns the fields "(0, 1)" and "2.5", a dict's key and value, into three.
func withKeySplit(fields []string) []string {
	if len(fields) != 2 || !table.IsTuple(fields[0]) || table.IsWord(fields[1]) {
		return fields
	}
	parts := table.Split(fields[0][1:len(fields[0])-1], ',')
	return append(mapped(parts, func(part string) string { return strings.Trim(part, ` '"`) }), fields[1])
}
