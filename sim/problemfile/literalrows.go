package problemfile

import (
	"slices"

	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// rows are those of a list. Each is parsed when it is asked for.
type rows struct {
	literal.Value
	height int
	at     func(int) []literal.Value
	tuples bool // a list of tuples, which is how Python holds edges
}

// sequence reads items with no keys: the parts of a problem, or its rows.
func (d *draft) sequence(v literal.Value, items []literal.Item, as role) {
	switch first := items[0].Value; {
	case v.Kind == literal.File && len(items) == 1:
		d.body(first, as)
	case !first.IsContainer() && v.Kind != literal.File:
		d.rows(flatRows(v, items), as)
	case as == "" && areParts(items):
		d.parts(v, items)
	case first.Kind == literal.Braces && slices.ContainsFunc(first.Items(), literal.Item.HasKey):
		d.namedRows(items, as)
	default:
		at := func(i int) []literal.Value { return items[i].Value.Values() }
		d.rows(rows{v, len(items), at, first.Kind == literal.Tuple && v.Kind != literal.Tuple}, as)
	}
}

// flatRows splits MATLAB's [1 2; 3 4], whose rows end at semicolons or line ends.
func flatRows(v literal.Value, items []literal.Item) rows {
	var all [][]literal.Value
	for i, item := range items {
		if i == 0 || item.Break {
			all = append(all, nil)
		}
		all[len(all)-1] = append(all[len(all)-1], item.Value)
	}
	if len(all) == 1 && len(items) > 1 {
		v.Fail("%s is one flat list; give a matrix as a list of its rows", v)
	}
	return rows{v, len(all), func(i int) []literal.Value { return all[i] }, false}
}

// areParts tells (Q, offset) and (h, J, offset) from a list of rows.
func areParts(items []literal.Item) bool {
	if len(items) < 2 || len(items) > 4 || !items[0].Value.IsContainer() {
		return false
	}
	if !items[len(items)-1].Value.IsContainer() {
		return true
	}
	if len(items) > 2 {
		return false
	}
	first, second := items[0].Value.Items(), items[1].Value.Items()
	if len(second) == 0 {
		return items[1].Value.Kind == literal.Braces
	}
	isVector := !slices.ContainsFunc(first, func(item literal.Item) bool { return item.Value.Kind != literal.Number })
	return slices.ContainsFunc(second, isPairTerm) || isVector && second[0].Value.Kind == literal.List
}

// parts reads what to_qubo and to_ising return.
func (d *draft) parts(v literal.Value, items []literal.Item) {
	switch d.bare = false; {
	case !items[1].Value.IsContainer():
		d.arguments(v, items, roleBody, roleOffset)
	case v.Kind == literal.File: // print(bqm.linear, bqm.quadratic) looks the same, whatever the vartype
		d.arguments(v, items, roleLinear, roleQuadratic, roleOffset, roleVartype)
	default:
		d.arguments(v, items, roleH, roleJ, roleOffset, roleVartype)
	}
}

func (d *draft) rows(t rows, as role) {
	switch _, _, _, isPauli := pauliParts(t.at(0)); {
	case isPauli:
		for i := range t.height {
			d.pauliTerm(t.at(i)...)
		}
	case d.isMatrix(t, as):
		d.matrix(t)
	default:
		d.pairRows(t, as)
	}
}

// isMatrix tells a matrix from a list of pairs. Where two or three rows may be either, it sets asPairs.
func (d *draft) isMatrix(t rows, as role) bool {
	first := t.at(0)
	switch width := len(first); {
	case slices.ContainsFunc(first, literal.Value.IsContainer):
		return false
	case d.rowsAre == "matrix" || width < 2 || width > 4:
		return true
	case d.rowsAre != "" || as == roleEdges || t.height != width:
		return false
	}
	square, zeroDiagonal := make([][]float64, t.height), true
	for i := range square {
		for j, cell := range t.at(i) {
			quoted := len(first) == 3 && first[2].Kind == literal.Text && table.IsNumber(cell.Text()) // weights too
			if cell.Kind != literal.Number && cell.Kind != literal.Name && !quoted {
				return false
			}
			square[i] = append(square[i], cell.Number())
			zeroDiagonal = zeroDiagonal && (i != j || square[i][j] == 0)
		}
	}
	asPairs := standingAsPairs(square)
	switch {
	case asPairs == impossible || len(first) == 2 && as != "":
		return true
	case t.tuples && as != roleQ, as != "" && as != roleQ && !zeroDiagonal:
		return false
	case as != "" && as != roleQ: // the last of three couplings would be 0
		asPairs = possible
	}
	d.asPairs = asPairs
	return true
}

// matrix reads a square, or a triangle whose rows leave out their empty cells.
func (d *draft) matrix(t rows) {
	n := t.height
	if n > maxMatrix {
		t.Fail("the rows of the matrix are past the limit of %d; list its entries in a dict", maxMatrix)
	}
	places, lower, upper := d.positions(t.Value, n), n > 1 && len(t.at(0)) == 1, n > 1 && len(t.at(n-1)) == 1
	d.shape = shapeMatrix
	for i := range n {
		cells, start, width := t.at(i), 0, n
		if lower {
			width = i + 1
		} else if upper {
			start, width = i, n-i
		}
		if len(cells) != width {
			t.Fail("a matrix with %d rows needs %[1]d numbers in each, but row %d has %d; make it square", n, i+1,
				len(cells))
		}
		for j, cell := range cells {
			if weight := d.weight(cell); weight != 0 {
				d.add(cell.Line(), places[i], places[start+j], weight)
			}
		}
	}
}

// pairRows reads the rows (u, v), (u, v, weight), (u, v, {attributes}), ((u, v), weight) and (weight, (u, v)).
func (d *draft) pairRows(t rows, as role) {
	first, key := t.at(0), none
	if len(first) == 2 && first[0].IsContainer() != first[1].IsContainer() {
		key = slices.IndexFunc(first, literal.Value.IsContainer)
	}
	if key != none && first[1-key].Kind != literal.Number {
		key = none
	}
	switch {
	case as == roleEdges || d.rowsAre == "edgelist":
		d.shape = shapeEdges
	case key != none:
		d.shape = shapeDict
		if key == 1 { // as QAOA codes write a cost of spins, and others one of bits
			d.unstated, d.trueSquares = true, true
		}
	case len(first) == 3 && first[2].Kind != literal.Braces:
		d.shape = shapeTriples
	case as == "":
		d.shape = shapeEdges
	default:
		t.Fail("%s is neither a square matrix nor a list of (u, v, weight); correct it", t)
	}
	weightFirst := d.shape == shapeTriples && areWeightsFirst(t)
	if weightFirst {
		d.note("Took the first item of each row as its weight, since it is no label.")
	}
	for i := range t.height {
		switch row := t.at(i); {
		case len(row) != len(first) || len(row) > 3 || len(row) < 2:
			t.Fail("row %d of %d has %d items; give a square matrix, or rows that are all (u, v) or all "+
				"(u, v, weight). %s", i+1, t.height, len(row), reduceToPairs)
		case key != none:
			d.term(row[key], d.weight(row[1-key]), factorsOf(row[key])...)
		case weightFirst:
			d.term(row[0], d.weight(row[0]), endOf(row[1]), endOf(row[2]))
		case len(row) == 2:
			d.term(row[0], 1, endOf(row[0]), endOf(row[1]))
		case row[2].Kind == literal.Braces:
			d.term(row[0], d.attributeWeight(row[2]), endOf(row[0]), endOf(row[1]))
		default:
			d.term(row[0], d.weight(row[2]), endOf(row[0]), endOf(row[1]))
		}
	}
	if len(first) == 2 && key == none && as == "" && d.opts.As == "" && d.rowsAre != "edgelist" && d.isScattered(true) {
		d.choice = "edgelist"
		d.suspect(impossible, t.Line(), "these pairs do not join up as the edges of a graph would")
	}
}

// areWeightsFirst recognises triples that start with a number, where not all of those can be labels or not all
// the last weights.
func areWeightsFirst(t rows) (telling bool) {
	isLabel := func(v literal.Value) bool {
		return v.Kind != literal.Number || isPlainInteger(v.Raw()) && table.IsIndex(v.Raw())
	}
	for i := range t.height {
		row := t.at(i)
		if len(row) != 3 || row[0].Kind != literal.Number || !isLabel(row[1]) || !isLabel(row[2]) {
			return false
		}
		telling = telling || !isLabel(row[0]) || row[2].Kind != literal.Number && table.IsWord(row[2].Text())
	}
	return telling
}

// endOf is the label at one end of a pair, where a negative number or a fraction is more likely a weight.
func endOf(v literal.Value) string {
	if v.Kind == literal.Number && (v.Number() < 0 || isNotIndex(labelOf(v)) && v.Number() < 1<<53) {
		v.Fail("%s is unlikely as a label, and the rows are no square matrix; correct them", v)
	}
	return labelOf(v)
}
