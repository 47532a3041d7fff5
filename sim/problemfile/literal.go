package problemfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// A draft is a reading of the literals of a Python, MATLAB or JSON file, in progress.
type draft struct {
	*reading
	rowsAre string   // matrix, coo or edgelist, where this reading assumes what a list of rows is
	asPairs standing // of a small square that it has taken for a matrix

	shape    shape
	listed   bool      // the labels are all known, so a term may bring no new one
	paulis   *pauliSum // where the terms are Pauli strings
	declared int       // the number of variables, where the file gives it
	sizeLine int
	unstated bool // it has linear and quadratic parts, which may be over bits or spins
	bare     bool // it is a list of rows and nothing else
}

// A shape is the way in which a literal holds its pairs.
type shape int

const (
	shapeDict shape = iota
	shapeMatrix
	shapeTriples
	shapeEdges
)

// literals also serves --format matrix, coo and edgelist, which then say what a list of rows is.
func literals(doc *document, opts Options) []*reading {
	return orPairs("literal", opts, func(r *reading, shape string) standing {
		s := cmp.Or(doc.script(), &script{Value: literal.Decode(doc.Text)})
		d := &draft{reading: r, rowsAre: shape}
		d.weights, d.repeats = map[string]float64{}, replacing
		d.readPreface(s)
		d.body(s.Value, "")
		if s.sparse != nil {
			d.checkCount(2, "stored elements", count(table.Row{Line: 2, Fields: s.sparse}, 0, "entries", maxTerms),
				len(d.terms), 0)
		}
		d.finish()
		return d.asPairs
	})
}

func (d *draft) readPreface(s *script) {
	if sizes := (table.Row{Line: 1, Fields: s.sparse}); s.sparse != nil {
		if s.sparse[1] != s.sparse[2] {
			textfile.Fail(1, "a matrix of %.20s by %.20s is not square; give a square one", s.sparse[1], s.sparse[2])
		}
		d.declare(numbered(0, variables(sizes, 1)))
	}
	for _, title := range s.titles {
		switch roleOf(strings.Trim(title.Text, " \t:,+-.0123456789")) {
		case roleH, roleJ, roleLinear, roleQuadratic, roleOffset:
			textfile.Fail(title.Line, "it is unclear what %s stands for; write name = value, and put { } around items",
				textfile.Quote(title.Text))
		}
		d.noteTitle(title)
	}
}

func (d *draft) finish() {
	hasConstant := d.has(func(t term) bool { return t.i == none })
	switch {
	case d.paulis != nil:
		d.paulis.finish(d.declared)
		return
	case len(d.labels) == 0 && d.declared == 0:
		unexpected(table.Row{Line: 1}, "a term or an edge")
	case d.declared != 0 && !d.listed && d.declared != len(d.labels):
		d.fill(d.sizeLine, d.declared)
	case d.declared != 0:
		d.checkCount(d.sizeLine, "variables", d.declared, len(d.labels), 0)
	}
	d.sortLabels()
	if d.shape == shapeEdges || d.vartype == "" &&
		(d.shape == shapeTriples && d.opts.As != "" || d.rowsAre == "edgelist" && d.shape != shapeMatrix) {
		switch d.graph = true; {
		case hasConstant:
			textfile.Fail(1, "it has an offset, which a graph cannot hold; remove the offset")
		case d.has(func(t term) bool { return t.j == none }):
			textfile.Fail(1, "it has linear terms, which a graph cannot hold; leave out --as and --format")
		case d.sense == ising.Minimize:
			textfile.Fail(1, "it asks to minimise over a graph; remove its sense, and add --minimize for the least cut")
		case d.rowsAre == "coo" && d.opts.As == "":
			textfile.Fail(1, `its pairs have no weights, so they are no terms; use --format edgelist`)
		}
		d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.i == none })
		return
	}
	usual := d.usual
	switch {
	case d.shape == shapeMatrix:
		if d.takeAsMatrix(d.bare); usual != "" || d.unstated {
			d.usual = usual
		}
	case d.shape == shapeDict && d.has(func(t term) bool { return t.i != none && !t.isPair() }) && !d.unstated:
		d.usual = cmp.Or(usual, ising.Binary)
	}
	d.terms = slices.DeleteFunc(d.terms, func(t term) bool { return t.i == none && t.weight == 0 })
	d.mayBeGraph, d.repeats = d.vartype == "" && !hasConstant, directed
	d.unnamed = slices.Equal(d.labels, numbered(0, len(d.labels)))
	if d.bare && d.shape == shapeMatrix && d.format == "literal" {
		d.format = "matrix"
	}
	if cmp.Or(d.vartype, d.opts.Vartype, d.usual) == ising.Spin {
		d.note("Read as E = offset + Σ h·s + Σ J·s·s over s = ±1, " +
			"with dimod's signs. Negate h and J if yours has minus signs.")
	}
}

// body reads the value that holds the pairs, or the whole problem if it has no role.
func (d *draft) body(v literal.Value, as role) {
	if v.Kind == literal.Call {
		d.call(v)
		return
	}
	if !v.IsContainer() {
		v.Fail("expected a matrix, a dict or a list of pairs, but found %s; save the value itself", v)
	}
	items := v.Items()
	if v.Kind == literal.File {
		items = withKeys(items)
		d.bare = len(items) > 0 && !items[0].HasKey() && strings.HasPrefix(strings.TrimSpace(v.Raw()), "[")
	}
	if slices.ContainsFunc(items, literal.Item.HasKey) {
		d.dict(items, as)
	} else if len(items) > 0 {
		d.sequence(v, items, as)
	}
}

// withKeys joins the lines "(0, 1) 2.0", as scipy prints them, into keys and values.
func withKeys(items []literal.Item) []literal.Item {
	joined := items[:0]
	for _, item := range items {
		last := len(joined) - 1
		follows := last >= 0 && !item.Break && !item.HasKey() && !joined[last].HasKey()
		if follows && joined[last].Value.Kind == literal.Tuple && item.Value.Kind == literal.Number &&
			isLabel(joined[last].Value) {
			joined[last].Key, joined[last].Value = joined[last].Value, item.Value
		} else {
			joined = append(joined, item)
		}
	}
	return joined
}

func keysOf(items []literal.Item) []string {
	return mapped(items, func(item literal.Item) string { return item.Key.Text() })
}

func (r *reading) weight(v literal.Value) float64 {
	weight := v.Number()
	r.rounded = r.rounded || textfile.LosesDigits(v.Text(), weight) && !strings.ContainsAny(v.Raw(), "ij")
	return weight
}

// isLabel reports whether a value is a number, a string, or a tuple of such.
func isLabel(v literal.Value) bool {
	return !v.IsContainer() || v.Kind == literal.Tuple &&
		!slices.ContainsFunc(v.Items(), func(item literal.Item) bool { return item.HasKey() || !isLabel(item.Value) })
}

// labelOf spells a label one way: JSON turns 1 into "1", and a tuple into a list.
func labelOf(v literal.Value) string {
	switch {
	case v.Kind == literal.Tuple || v.Kind == literal.List:
		return "(" + strings.Join(labelsIn(v), ", ") + ")"
	case v.IsContainer() || v.Kind == literal.Missing:
		v.Fail("expected a label, but found %s; use numbers, strings or tuples", v)
	case v.Kind == literal.Number && strings.ContainsAny(v.Raw(), ".eE"):
		return formatNumber(v.Number())
	}
	return v.Text()
}

func labelsIn(v literal.Value) []string { return mapped(v.Values(), labelOf) }

// variable returns the place of a label that stands at v.
func (d *draft) variable(v literal.Value, label string) int {
	place, known := d.places[label]
	if known {
		return place
	}
	if d.listed {
		v.Fail("%s is not among the %d variables that the file lists, %s to %s; make them agree", textfile.Quote(label),
			len(d.labels), textfile.Quote(d.labels[0]), textfile.Quote(d.labels[len(d.labels)-1]))
	}
	return d.place(v.Line(), label)
}

// term adds a weight on the product of some variables.
func (d *draft) term(v literal.Value, weight float64, labels ...string) {
	places := make([]int, len(labels), 4+len(labels))
	for i := 0; i < len(labels) && len(labels) <= 2; i++ {
		places[i] = d.variable(v, labels[i])
	}
	d.addProduct(v.Line(), v.String, places, weight)
}

// declare lists all the variables.
func (d *draft) declare(labels []string) {
	for _, label := range labels {
		d.place(1, label)
	}
	if d.listed = len(labels) > 0; len(d.labels) != len(labels) {
		textfile.Fail(1, "its labels repeat, or disagree with its size; give each variable one label")
	}
}

// positions returns the variables of a vector or a matrix of size n.
func (d *draft) positions(v literal.Value, n int) []int {
	if d.listed && len(d.labels) != n {
		v.Fail("this has %d entries, but the file has %d variables; make them agree", n, len(d.labels))
	}
	places := make([]int, n)
	for i := range places {
		if places[i] = i; !d.listed {
			places[i] = d.variable(v, strconv.Itoa(i))
		}
	}
	if d.listed = true; len(d.labels) != n {
		v.Fail("this numbers its variables from 0 to %d, but the file names others too; make them agree", n-1)
	}
	return places
}

func isPauliString(v literal.Value) bool {
	return v.Kind == literal.Text && v.Text() != "" && strings.Trim(v.Text(), "IXYZ") == ""
}

// pauliParts recognises ("IZZ", 1), (1, "IZZ") and ("ZZ", [0, 1], 1).
func pauliParts(row []literal.Value) (letters, wires, weight literal.Value, ok bool) {
	switch {
	case len(row) == 3:
		letters, wires, weight = row[0], row[1], row[2]
		return letters, wires, weight, (isPauliString(letters) || letters.Raw() == `''` || letters.Raw() == `""`) &&
			wires.IsContainer() && weight.Kind == literal.Number
	case len(row) != 2:
	case row[0].Kind == literal.Number:
		letters, weight = row[1], row[0]
	default:
		letters, weight = row[0], row[1]
	}
	return letters, wires, weight, isPauliString(letters) && weight.Kind == literal.Number
}

func (d *draft) pauliTerm(row ...literal.Value) {
	letters, on, weight, ok := pauliParts(row)
	if !ok {
		cmp.Or(row...).Fail(`expected each item to be like ("IZZ", 1.0) or ("ZZ", [0, 1], 1.0); correct the list`)
	}
	var wires []string
	if on.IsContainer() {
		if wires = labelsIn(on); len(wires) != len(letters.Text()) {
			letters.Fail("%s stands with %d qubits; give one for each letter", letters, len(wires))
		}
	}
	d.paulis = cmp.Or(d.paulis, &pauliSum{reading: d.reading})
	d.paulis.addTerm(letters.Line(), letters.Text(), wires, d.weight(weight))
}
