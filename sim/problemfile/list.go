package problemfile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// lists makes the interpreter of coo or edgelist: rows "u v weight" whose labels may be anything.
// A first line that may be a heading or data gives a reading each way.
func lists(format string) interpreter {
	return func(d *document, opts Options) []*reading {
		var tied bool
		with := func(firstLine FirstLine) *reading {
			return attempt(format, opts, func(r *reading) {
				l := &list{reading: r, table: d.table()}
				l.graph, l.repeats = format == "edgelist", replacing
				tied = l.readTop(firstLine, opts.Format != "" || strings.HasPrefix(d.extension, ".edge"))
				l.read()
			})
		}
		if opts.FirstLine != "" {
			return []*reading{with(opts.FirstLine)}
		}
		asData := with(Data)
		if asData.firstLine == "" {
			return []*reading{asData}
		}
		asHeading := with(Heading)
		if tied && asHeading.err == nil { // the rows below decide how likely a list is, and that one row does not
			asData.standing = asHeading.standing
		}
		return []*reading{asData, asHeading}
	}
}

// A list is a reading of a table in progress.
type list struct {
	*reading
	table *table.Table

	start   int      // the place of the first row below any titles and heading
	columns *columns // where a heading or the rows themselves say which count
	short   []int    // the places in terms of the rows with two fields
}

func (l *list) read() {
	header, n := l.table.At(l.start), 0
	if l.isHeader(header) {
		n, l.start = variables(header, 0), l.start+1
	}
	first := l.table.At(l.start)
	for row := range l.table.From(l.start) {
		if row.Margin() != first.Margin() {
			textfile.Fail(row.Line, "the rows start with different numbers of empty cells; fill in each label")
		}
		l.addRow(l.columns.pick(row))
	}
	if len(l.terms) == 0 && (n == 0 || !l.graph) {
		l.lower(unlikely)
		unexpected(l.table.At(0), `a line "u v weight"`)
	}
	l.weighLabels(n > 0)
	if l.graph {
		l.weighEdges(first, n > 0)
	} else {
		l.weighTerms(header, n > 0)
	}
	if n > 0 {
		l.fill(header.Line, n)
	} else {
		l.sortLabels()
	}
}

// isHeader recognises a first line "n", or above terms "n m". A linear term "u weight" may look like that.
func (l *list) isHeader(row table.Row) bool {
	if l.columns != nil || len(row.Fields) != 2 || l.graph || l.opts.FirstLine == Data {
		return len(row.Fields) == 1 && l.columns == nil
	}
	counts, whole := table.Wholes(row.Fields)
	if !whole || counts[0] < 1 || counts[1] < 0 || len(l.table.At(l.start+1).Fields) != 2 {
		return whole && counts[0] > 0 && counts[1] >= 0
	}
	var lines, pairs int
	for below := range l.table.From(l.start + 1) {
		lines, pairs = lines+1, pairs+len(below.Fields)/3
	}
	return (counts[1] == lines || counts[1] == pairs) && lines-pairs <= counts[0]
}

func (l *list) addRow(row table.Row) {
	f := row.Fields
	if len(f) == 2 {
		l.short = append(l.short, len(l.terms))
	}
	switch {
	case len(f) > 3 && table.IsNumber(f[len(f)-1]) && !slices.ContainsFunc(f[:len(f)-1], table.IsNumber):
		l.reach += l.table.Len
		l.addProduct(row.Line, func() string { return textfile.Quote(row.Text) }, make([]int, len(f)-1), 1)
	case len(f) == 2 && l.graph:
		l.add(row.Line, l.labelled(row, 0), l.labelled(row, 1), 1)
	case len(f) == 2 && table.IsNumber(f[1]):
		l.add(row.Line, l.labelled(row, 0), none, l.number(row, 1))
	case len(f) != 3 && l.graph:
		unexpected(row, `"u v", "u v weight" or "u v {'weight': w}"`)
	case len(f) != 3:
		unexpected(row, `"u v weight"`)
	case l.graph && strings.HasPrefix(f[2], "{") && strings.HasSuffix(f[2], "}"):
		l.add(row.Line, l.labelled(row, 0), l.labelled(row, 1), l.attributesWeight(row))
	default:
		l.add(row.Line, l.labelled(row, 0), l.labelled(row, 1), l.number(row, 2))
	}
}

// attributesWeight finds the weight in the Python dict that ends a row.
func (l *list) attributesWeight(row table.Row) (weight float64) {
	attributes := row.Fields[2]
	if !strings.Contains(strings.ToLower(attributes), "weight") {
		if attributes != "{}" {
			l.tally(row.Line, otherAttributes)
		}
		return 1
	}
	var given []string
	var others bool
	err := textfile.Catch(func() {
		for _, item := range literal.Decode(attributes).Items()[0].Value.Items() {
			if strings.EqualFold(item.Key.Text(), "weight") {
				given = append(given, item.Value.Text())
			} else {
				others = true
			}
		}
	})
	if err != nil || len(given) != 1 {
		unexpected(row, `"u v {'weight': w}"`)
	}
	if others {
		l.tally(row.Line, otherAttributes)
	}
	return l.number(table.Row{Line: row.Line, Fields: given}, 0)
}

const otherAttributes = "Ignored edge attributes other than 'weight'"

// labelled returns the place of the label in a field.
func (l *list) labelled(row table.Row, field int) int {
	label := row.Fields[field]
	l.reach++
	if place, known := l.places[label]; known {
		return place
	}
	switch {
	case label == "":
		textfile.Fail(row.Line, "a label is missing; fill in the empty cell")
	case strings.IndexAny(label, "([{") == 0 && !isBalanced(label),
		strings.IndexAny(label, `"(`) == 0 && strings.Count(label, `"`) == 1:
		textfile.Fail(row.Line, "the label %s is not closed; put the whole label in quotes, on one line",
			textfile.Quote(label))
	case (l.columns == nil || table.IsNumber(label)) && !isPlausibleLabel(label):
		l.lower(unlikely)
	}
	return l.place(row.Line, label)
}

// isPlausibleLabel turns down the pieces of code and of formulas, such as "(0," and "+".
func isPlausibleLabel(label string) bool {
	if table.IsNumber(label) {
		return table.IsIndex(label)
	}
	named := strings.ContainsFunc(label, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
	return named && isBalanced(label) && !strings.ContainsAny(label, "=*^<>{}") &&
		strings.IndexAny(label, "+-[") != 0 && !strings.HasSuffix(label, ":") && !strings.HasSuffix(label, ",")
}

func isBalanced(text string) bool {
	return !slices.ContainsFunc([]string{"()", "[]", "{}"}, func(pair string) bool {
		return strings.Count(text, pair[:1]) != strings.Count(text, pair[1:])
	})
}

// weighLabels asks for evidence that the rows are a list, since nearly any text splits into labels.
func (l *list) weighLabels(sized bool) {
	named := slices.ContainsFunc(l.labels, table.IsWord)
	underOddNames := l.start > 0 && len(l.table.At(l.start-1).Fields) == 2
	switch {
	case len(l.terms) == 0 || named && slices.ContainsFunc(l.labels, table.IsNumber):
		l.lower(unlikely)
	case l.columns != nil:
	case named && len(l.labels) == 2*len(l.terms):
		l.lower(unlikely)
	case !sized && len(l.short) > 0 && l.isScattered(underOddNames):
		l.lower(weak)
	}
}

// isScattered recognises pairs of numbers that are more likely points or prices than edges, because none
// comes again. Under a name that says nothing of a graph, numbers that do not join up are sign enough.
func (c *content) isScattered(oddlyNamed bool) bool {
	apart := len(c.labels) == 2*len(c.terms)
	values, whole := table.Wholes(c.labels)
	if !whole || len(values) == 0 {
		return apart
	}
	return slices.Max(values) > len(values) && (apart || oddlyNamed && len(c.labels) > len(c.terms)+1)
}

// weighTerms finishes a reading as coo.
func (l *list) weighTerms(header table.Row, sized bool) {
	if l.short != nil {
		l.weighLinearRows()
	}
	_, fromZero := l.places["0"]
	switch {
	case !sized:
	case len(header.Fields) == 1 && !l.hasDiagonal(): // as QED-C writes a graph
		l.lower(possible)
	case len(header.Fields) == 2:
		declared := count(header, 1, "lines", maxTerms)
		l.checkLines(header, "lines of data", declared,
			func(t term) bool { return t.j != none || declared == len(l.terms) })
		if !fromZero && l.short == nil { // gset, mqlib and biqmac count from 1
			l.lower(weak)
		}
	}
	if c, ok := settingOf(l.table, "vartype"); ok {
		l.vartype = vartypeNamed(c.Line, c.Fields[1])
	}
	if c, ok := settingOf(l.table, "offset"); ok {
		l.tally(c.Line, "Ignored an offset in a comment, as dimod does")
	}
}

func vartypeNamed(line int, name string) ising.Vartype {
	lower := strings.ToLower(name)
	if strings.Contains(lower, "spin") || lower == "ising" {
		return ising.Spin
	}
	if !strings.Contains(lower, "binary") && lower != "boolean" && lower != "qubo" {
		textfile.Fail(line, "the vartype is %s; write BINARY or SPIN", textfile.Quote(name))
	}
	return ising.Binary
}

// weighLinearRows tells rows "u weight" from pairs that have lost their weight: they name each variable once,
// and stand together or hold weights that can be no labels.
func (l *list) weighLinearRows() {
	sure := countOf(l.short, func(k int) bool { return !isIndex(l.terms[k].weight) })
	once := areDistinct(mapped(l.short, func(k int) int32 { return l.terms[k].i }))
	first, last, rows := l.short[0], l.short[len(l.short)-1], len(l.short)
	together := last-first == rows-1 && (first == 0 || last == len(l.terms)-1)
	if !once || rows == len(l.terms) || !(together && rows > 1 || 2*sure > rows && (together || rows > 1)) {
		l.reach = 3 * first
		textfile.Fail(int(l.terms[first].line), `this line has two fields, where a term is "u v weight"; correct it`)
	}
	l.note("Read the lines of two fields as linear terms: %d, from line %d.", rows, l.terms[first].line)
	if l.lower(possible); sure == 0 {
		l.lower(weak)
	}
}

// weighEdges finishes a reading as edgelist.
func (l *list) weighEdges(first table.Row, sized bool) {
	values, whole := table.Wholes(l.labels)
	if whole && len(l.terms) > 1 && l.columns == nil && l.opts.FirstLine == "" {
		if len(first.Fields) == 2 {
			l.weighAsHeader(first, values)
		} else if !sized && (l.start > 0 || first.Separator() != table.Blanks) {
			l.weighAsIndexed(first, values)
		}
	}
	if 0 < len(l.short) && len(l.short) < len(l.terms) && l.standing > unlikely {
		l.suspect(unlikely, int(l.terms[l.short[0]].line),
			"an edge has no weight, as %d of %d have not; each weighs 1 in an edgelist", len(l.short), len(l.terms))
	}
}

// weighAsHeader looks into a first edge that may be the header "vertices edges".
func (l *list) weighAsHeader(first table.Row, values []int) {
	head, rest := l.terms[0], l.terms[1:]
	n, m, highest := values[head.i], values[head.j], 0
	recurs := false
	for _, e := range rest {
		highest = max(highest, values[e.i], values[e.j])
		recurs = recurs || e.i == head.j || e.j == head.j
	}
	const doubt = `%s may be the header "vertices edges" and not an edge, as with --format gset`
	switch counts := m == len(rest) && highest <= n; {
	case len(l.short) == 1 && (m == len(rest) || highest <= n && l.opts.Format == ""):
		l.reach = 0
		textfile.Fail(first.Line, doubt, textfile.Quote(first.Text))
	case counts && highest < n && !recurs:
		l.suspect(possible, first.Line, doubt, textfile.Quote(first.Text))
	case counts:
		l.suspect(likely, first.Line, doubt, textfile.Quote(first.Text))
	case !recurs && highest <= n && len(rest) > 2 && m > highest:
		l.suspect(unlikely, first.Line, doubt, textfile.Quote(first.Text))
	}
}

// weighAsIndexed looks into three columns that may be a row number and a pair. Read as edges, those have loops.
func (l *list) weighAsIndexed(first table.Row, values []int) {
	from, ring := values[l.terms[0].i], true
	for k, e := range l.terms {
		if values[e.i] != from+k || from > 1 || !isIndex(e.weight) {
			return
		}
		ring = ring && (values[e.j] == values[e.i]+1 || k == len(l.terms)-1)
	}
	const doubt = "the first column may number the rows or hold a label; " +
		"add the heading index,source,target or source,target,weight"
	if slices.ContainsFunc(l.terms, func(e term) bool { return !e.isPair() }) && (len(l.terms) > 3 || l.opts.As != "") {
		l.suspect(unlikely, first.Line, doubt)
	} else if len(l.terms) > 3 && !ring {
		l.suspect(likely, first.Line, doubt)
	}
}
