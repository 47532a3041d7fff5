package problemfile

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// dict reads terms keyed by their variables, rows keyed by a variable, or the named parts of a problem.
func (d *draft) dict(items []literal.Item, as role) {
	switch c := columnsOf(items); {
	case !slices.ContainsFunc(items,
		func(item literal.Item) bool { return !isPauliString(item.Key) || item.Value.Kind != literal.Number }):
		for _, item := range items {
			d.pauliTerm(item.Key, item.Value)
		}
	case slices.ContainsFunc(items, isPairTerm):
		d.keyedTerms(items, as)
	case c != nil:
		d.columns(items, *c, as)
	case isNested(items):
		d.nested(items, as)
	case as == "" || as == roleEdges:
		d.record(items)
	case !slices.ContainsFunc(items, func(item literal.Item) bool { return !item.Key.IsContainer() }):
		d.keyedTerms(items, as)
	default:
		items[0].Value.Fail("the keys of %s are not pairs; key each weight by its two variables, as in (0, 1)", as)
	}
}

func isPairTerm(item literal.Item) bool {
	return item.HasKey() && item.Key.Kind != literal.Name && !item.Value.IsContainer() && len(factorsOf(item.Key)) > 1
}

// factorsOf returns the variables that a key multiplies. JSON has to spell them as one string.
func factorsOf(key literal.Value) (labels []string) {
	if key.IsContainer() && key.Kind != literal.Call {
		return labelsIn(key)
	}
	text := strings.TrimSpace(labelOf(key))
	if key.Kind != literal.Text {
		return []string{text}
	}
	if at := strings.IndexAny(text, " -_:;|"); at > 0 {
		if u, v := text[:at], strings.TrimLeft(text[at+1:], " "); v != "" && strings.Trim(u+v, "0123456789") == "" {
			return []string{u, v}
		}
	}
	if strings.IndexAny(text, "([") == 0 {
		var parts []literal.Value
		if textfile.Catch(func() { parts = literal.Decode(text).Values(); labels = factorsOf(parts[0]) }) == nil &&
			len(parts) == 1 {
			return labels
		}
	}
	labels = strings.FieldsFunc(text, func(c rune) bool { return c == ',' || c == '*' })
	if len(labels) == 0 || slices.ContainsFunc(labels, func(label string) bool { return !isBalanced(label) }) {
		// The comma is part of one label, as in x[0,1].
		return []string{text}
	}
	return mapped(labels, func(label string) string { return strings.Trim(label, " '") })
}

// keyedTerms reads weights keyed by pairs. A lone key is the offset, or a variable's linear weight.
func (d *draft) keyedTerms(items []literal.Item, as role) {
	var lone []literal.Item
	for _, item := range items {
		if !item.HasKey() {
			item.Value.Fail("%s has no key, unlike the items around it; correct it", item.Value)
		}
		if labels := factorsOf(item.Key); len(labels) == 1 &&
			(item.Key.Kind == literal.Name || item.Key.Kind == literal.Text) {
			lone = append(lone, item)
		} else {
			d.term(item.Key, d.weight(item.Value), labels...)
		}
	}
	checkKeysDiffer(items)
	for _, item := range lone {
		label := factorsOf(item.Key)[0]
		_, known := d.places[label]
		switch _, whole := table.Whole(label); {
		case known || whole:
			d.term(item.Key, d.weight(item.Value), label)
		case roleOf(label) == roleOffset:
			d.term(item.Key, d.weight(item.Value))
		default:
			item.Key.Fail("the key %s is in no pair; if it is a variable, write it as a pair with itself, "+
				"or else remove it", item.Key)
		}
	}
	if as == roleEdges {
		d.shape = shapeEdges
	}
}

// checkKeysDiffer refuses a key that stands twice: Python keeps the last weight, and a list of terms adds them.
func checkKeysDiffer(items []literal.Item) {
	seen := make(map[string]bool, len(items))
	for _, item := range items {
		if seen[item.Key.Raw()] {
			item.Key.Fail("the key %s appears twice; keep one, with the weight that it should have", item.Key)
		}
		seen[item.Key.Raw()] = true
	}
}

// isNested recognises {u: {v: weight}} and {u: [v, …]}, by keys that come back inside.
func isNested(items []literal.Item) bool {
	keys := map[string]bool{}
	for _, item := range items {
		if !item.HasKey() || item.Key.Kind == literal.Name || !item.Value.IsContainer() {
			return false
		}
		keys[labelOf(item.Key)] = true
	}
	for _, item := range items {
		for _, inner := range item.Value.Items() {
			if v := inner.Name(); isLabel(v) && keys[labelOf(v)] {
				return true
			}
		}
		if roleOf(labelOf(item.Key)) != "" { // a long matrix under "Q" needs no second look
			return false
		}
	}
	return false
}

// nested reads a dict of rows: a matrix if they hold numbers, and otherwise networkx's adjacency.
func (d *draft) nested(items []literal.Item, as role) {
	for _, item := range items {
		d.variable(item.Key, labelOf(item.Key))
	}
	d.shape, d.repeats = shapeMatrix, directed
	cells, columns := map[[2]string]bool{}, map[string]bool{}
	before := len(d.terms)
	for _, item := range items {
		from := labelOf(item.Key)
		for _, inner := range item.Value.Items() {
			to, weight := inner.Name(), 1.0
			switch {
			case !inner.HasKey():
				d.shape, d.listed = shapeEdges, true
			case inner.Value.IsContainer():
				d.shape, weight = shapeEdges, d.attributeWeight(inner.Value)
			default:
				weight = d.weight(inner.Value)
			}
			d.term(to, weight, from, labelOf(to))
			cells[[2]string{from, labelOf(to)}], columns[labelOf(to)] = true, true
		}
	}
	// The columns of a DataFrame have this shape too, whatever they hold.
	entries := d.terms[before:]
	isTable := len(items) > 1 && len(columns) > 1 && len(columns) != len(items) &&
		len(entries) == len(items)*len(columns)
	if isTable || d.shape == shapeEdges && (as != "" && as != roleEdges || len(cells) < len(entries)) {
		items[0].Key.Fail("these look like the columns of a table, and not a matrix or a graph; save them with to_csv")
	}
	if d.shape == shapeMatrix && as != roleJ && d.rowsAre != "matrix" && len(entries) == 9 &&
		slices.Equal(d.labels, numbered(0, 3)) {
		byRow, byColumn := make([][]float64, 3), make([][]float64, 3)
		for _, e := range entries {
			byRow[e.i], byColumn[e.j] = append(byRow[e.i], e.weight), append(byColumn[e.j], e.weight)
		}
		if max(standingAsPairs(byRow), standingAsPairs(byColumn)) == likely {
			d.choice = "matrix"
			d.suspect(impossible, items[0].Key.Line(),
				"this may be a matrix or a table of three terms; if they are terms, save them with to_csv")
		}
	}
}

// attributeWeight returns the weight among an edge's attributes, which is 1 if there is none.
func (d *draft) attributeWeight(attributes literal.Value) float64 {
	weight := 1.0
	for _, item := range attributes.Items() {
		switch {
		case !item.HasKey() || item.Key.Kind == literal.Number: // a multigraph's parallel edges
			attributes.Fail("expected an edge's attributes, but found %s; write {'weight': w}", attributes)
		case strings.EqualFold(item.Key.Text(), "weight"):
			weight = d.weight(item.Value)
		default:
			d.tally(attributes.Line(), otherAttributes)
		}
	}
	return weight
}

// columnsOf recognises {"row": […], "col": […], "data": […]}.
func columnsOf(items []literal.Item) *columns {
	const most = 10
	if len(items) > most || slices.ContainsFunc(items,
		func(item literal.Item) bool { return !item.Value.IsContainer() }) {
		return nil
	}
	if c := namedColumns(keysOf(items)); c != nil && items[c.u].Value.Kind == literal.List &&
		(c.weight != none || len(items) == 2) {
		return c
	}
	return nil
}

func (d *draft) columns(items []literal.Item, c columns, as role) {
	lists := make([][]literal.Value, len(items))
	for i, item := range items {
		if c.uses(i) {
			lists[i] = item.Value.Values()
		} else if roleOf(item.Key.Text()) != roleAside {
			item.Key.Fail("it is unclear what %s does to the objective; remove it", item.Key)
		}
	}
	if len(lists[c.v]) != len(lists[c.u]) || c.weight != none && len(lists[c.weight]) != len(lists[c.u]) {
		items[0].Key.Fail("the columns differ in length; give each an entry for every pair")
	}
	for k := range lists[c.u] {
		d.namedRow(func(i int) literal.Value { return lists[i][k] }, c, as)
	}
}

// namedRows reads a list of dicts, such as {"source": 0, "target": 1, "weight": 2}.
func (d *draft) namedRows(items []literal.Item, as role) {
	var c *columns
	for _, item := range items {
		cells := item.Value.Items()
		if c == nil || !slices.Equal(c.names, keysOf(cells)) {
			if c = namedColumns(keysOf(cells)); c == nil {
				item.Value.Fail("%s does not name two variables; call them source and target", item.Value)
			}
		}
		for i, cell := range cells {
			text := cell.Value.Text()
			isAmount := cell.Value.Kind == literal.Number ||
				!cell.Value.IsContainer() && mayBeWeight(text) && !placeholders.has(text) && !table.LooksNumeric(text)
			if !c.uses(i) && c.weight == none && !isIndexName(c.names[i]) && isAmount {
				cell.Key.Fail(unsureWeight, cell.Key)
			} else if !c.uses(i) {
				d.tally(cell.Key.Line(), otherAttributes)
			}
		}
		d.namedRow(func(i int) literal.Value { return cells[i].Value }, *c, as)
	}
}

func (d *draft) namedRow(cell func(column int) literal.Value, c columns, as role) {
	weight := 1.0
	if d.shape = shapeEdges; c.weight != none {
		if weight = d.weight(cell(c.weight)); as != roleEdges {
			d.shape = shapeTriples
		}
	}
	d.term(cell(c.u), weight, labelOf(cell(c.u)), labelOf(cell(c.v)))
}
