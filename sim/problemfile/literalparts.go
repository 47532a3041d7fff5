package problemfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// A part is a value with its role.
type part struct {
	literal.Item
	role role
}

// record reads named parts: the keys of a dict, or the assignments of a file.
func (d *draft) record(items []literal.Item) {
	if slices.Contains(keysOf(items), "quadratic_head") {
		items[0].Key.Fail("this is a printed to_serializable(); save it with json.dump")
	}
	parts := mapped(items, func(item literal.Item) part { return part{item, roleOfItem(item)} })
	hasPairs := slices.ContainsFunc(parts, func(p part) bool { return p.role.holdsPairs() })
	hasPaulis := slices.ContainsFunc(parts, holdsPaulis)
	for i, p := range parts {
		switch {
		case holdsPaulis(p), !hasPairs && (p.role == roleH && p.Key.Text() == "H" || p.role == roleWeights):
			// With no other pairs, H or coeffs is the whole problem.
			parts[i].role = roleBody
		case hasPaulis && (p.role == roleBody || p.role == roleEdges):
			// A Hamiltonian says all, so this is what it came from.
			parts[i].role = roleAside
		}
	}
	d.assemble(items[0].Value, parts)
}

// holdsPaulis recognises a list whose first item is a weighted Pauli string.
func holdsPaulis(p part) (is bool) {
	if raw := p.Value.Raw(); p.role != roleAside && p.Value.Kind == literal.List &&
		strings.ContainsAny(startOf(raw), "IZ") {
		_ = textfile.Catch(func() { _, _, _, is = pauliParts(p.Value.Values()[0].Values()) })
	}
	return is
}

// call reads a printed model, or the call that builds one from literals.
func (d *draft) call(v literal.Value) {
	callee, items := v.Callee(), v.Items()
	name := callee[strings.LastIndexByte(callee, '.')+1:]
	switch isModel := strings.HasSuffix(name, "BinaryQuadraticModel") || strings.HasSuffix(name, "BQM"); {
	case len(items) == 0:
		v.Fail("%s holds no terms; run the code, and save the printed value", v)
	case isModel && len(items) == 2, name == "BinaryPolynomial":
		d.trueSquares = !isModel
		d.arguments(v, items, roleBody, roleVartype)
	case isModel && len(items) == 3:
		d.arguments(v, items, roleLinear, roleQuadratic, roleVartype)
	case isModel:
		d.arguments(v, items, roleLinear, roleQuadratic, roleOffset, roleVartype)
	case name == "from_qubo":
		d.arguments(v, items, roleQ, roleOffset)
	case name == "from_ising":
		d.arguments(v, items, roleH, roleJ, roleOffset)
	case name == "SparsePauliOp":
		d.arguments(v, items, roleBody, roleWeights)
	case strings.HasSuffix(callee, "SparsePauliOp.from_list"),
		strings.HasSuffix(callee, "SparsePauliOp.from_sparse_list"):
		d.arguments(v, items, roleBody, roleSize)
	default:
		v.Fail("%s would have to be evaluated, and qips evaluates nothing; print a matrix, a dict keyed by pairs "+
			"or a BinaryQuadraticModel, or write an LP file", v)
	}
}

// arguments gives each item the role of its keyword, or else of its position.
func (d *draft) arguments(v literal.Value, items []literal.Item, roles ...role) {
	var parts []part
	for i, item := range items {
		switch {
		case item.HasKey():
			parts = append(parts, part{item, roleOfItem(item)})
		case i < len(roles):
			parts = append(parts, part{item, roles[i]})
		default:
			item.Value.Fail("it is unclear what %s does to the objective; remove it", item.Value)
		}
	}
	d.assemble(v, parts)
}

// assemble reads the parts in the order in which they depend on each other.
func (d *draft) assemble(v literal.Value, parts []part) {
	named := d.byRole(parts)
	pairs, hasPairs := named[roleBody]
	linear, hasLinear := named[roleLinear]
	if !hasPairs && !hasLinear {
		v.Fail("found no Q, no h and J, no edges and no dict keyed by pairs; give one of them")
	}
	for _, role := range []role{roleVartype, roleSense, roleKind, roleOffset, roleSize, roleLabels, roleLinear} {
		if p, ok := named[role]; ok {
			d.readPart(role, p)
		}
	}
	if hasPairs {
		d.readPairs(pairs, named[roleWeights].Value, hasLinear)
	} else if weights, ok := named[roleWeights]; ok {
		weights.Value.Fail("it is unclear what %s does to the objective; remove it", weights.Name())
	}
	hasConstant := d.has(func(t term) bool { return t.i == none })
	switch {
	case pairs.role == roleJ && linear.role != roleLinear, linear.role == roleH && pairs.role != roleQ:
		d.usual = ising.Spin
	case pairs.role == roleQ,
		pairs.role == roleBody && !hasLinear && hasConstant && d.shape != shapeTriples && !d.unstated:
		d.usual = cmp.Or(d.usual, ising.Binary)
	case hasLinear:
		d.unstated = true
	}
}

// byRole files all parts that hold pairs under roleBody, and h under roleLinear.
func (d *draft) byRole(parts []part) map[role]part {
	named := map[role]part{}
	var ignored []literal.Item
	for _, p := range parts {
		slot := p.role
		switch raw := p.Value.Raw(); {
		case slot == roleAside || raw == "None" || raw == "null":
			ignored = append(ignored, p.Item)
			continue
		case slot == roleArcs:
			if p.Value.Number() != 0 && d.repeats != directed {
				d.repeats = map[bool]repeatRule{true: directed, false: adding}[p.Key.Text() == "directed"]
			}
			continue
		case slot.holdsPairs():
			slot = roleBody
		case slot == roleH:
			slot = roleLinear
		}
		if earlier, taken := named[slot]; taken && (slot != roleLabels || labelOf(earlier.Value) != labelOf(p.Value)) {
			p.Value.Fail("it is unclear how %s and %s go together; keep one, or name the parts Q, or h and J, "+
				"and offset", earlier.Name(), p.Name())
		}
		named[slot] = p
	}
	d.noteIgnored(ignored)
	return named
}

// noteIgnored names the first few items that hold anything.
func (r *reading) noteIgnored(items []literal.Item) {
	var names []string
	for _, item := range items {
		if strings.Trim(item.Value.Raw(), "{}[]\" \n") != "" && len(names) < 10 {
			names = append(names, item.Name().String())
		}
	}
	if names != nil {
		r.note("Ignored %s.", strings.Join(names, ", "))
	}
}

func (d *draft) readPart(slot role, p part) {
	switch v, word := p.Value, strings.ToLower(startOf(p.Value.Text())); slot {
	case roleVartype:
		d.vartype = vartypeNamed(v.Line(), startOf(v.Text()))
	case roleSense: // sense = "max", or maximize = True
		negated := word == "false"
		if negated || word == "true" {
			word = strings.ToLower(p.Key.Text())
		}
		if !strings.HasPrefix(word, "max") && !strings.HasPrefix(word, "min") {
			v.Fail(`the sense is %s; write "min" or "max"`, v)
		}
		if d.sense = ising.Minimize; strings.HasPrefix(word, "max") != negated {
			d.sense = ising.Maximize
		}
	case roleKind:
		if d.kind = ising.IndependentSet; strings.Contains(word, "clique") {
			d.kind = ising.Clique
		}
	case roleOffset:
		d.term(v, d.weight(v))
	case roleSize:
		d.declared, d.sizeLine = variables(table.Row{Line: v.Line(), Fields: []string{v.Raw()}}, 0), v.Line()
	case roleLabels:
		d.readLabels(v)
	case roleLinear:
		d.trueSquares = true
		d.readLinear(v)
	}
}

// readLabels reads a list of labels, or of networkx's nodes {"id": label, "weight": w}.
func (d *draft) readLabels(v literal.Value) {
	var labels []string
	for _, node := range v.Values() {
		if node.Kind != literal.Braces {
			labels = append(labels, labelOf(node))
			continue
		}
		attributes := node.Items()
		id, weight := slices.Index(keysOf(attributes), "id"), slices.Index(keysOf(attributes), "weight")
		if id < 0 {
			node.Fail(`the node %s has no "id"; give it one`, node)
		}
		if labels = append(labels, labelOf(attributes[id].Value)); weight >= 0 {
			d.weights[labels[len(labels)-1]] = d.weight(attributes[weight].Value)
		}
	}
	d.declare(labels)
}

// readLinear reads a list by position, a dict by label, or a list of (label, weight).
func (d *draft) readLinear(v literal.Value) {
	switch items := v.Items(); {
	case len(items) == 0:
	case slices.ContainsFunc(items, literal.Item.HasKey):
		checkKeysDiffer(items)
		for _, item := range items {
			d.term(item.Value, d.weight(item.Value), labelOf(item.Key))
		}
	case items[0].Value.IsContainer():
		for _, item := range items {
			row := item.Value.Values()
			if len(row) != 2 {
				item.Value.Fail("expected a linear weight or (label, weight), but found %s; correct it", item.Value)
			}
			d.term(item.Value, d.weight(row[1]), labelOf(row[0]))
		}
	default:
		for i, place := range d.positions(v, len(items)) {
			d.add(v.Line(), place, none, d.weight(items[i].Value))
		}
	}
}

func (d *draft) readPairs(p part, weights literal.Value, hasLinear bool) {
	before, as := len(d.terms), p.role
	if as == roleBody && !hasLinear {
		as = ""
	}
	if weights.Kind != literal.Missing || startsWithPauliString(p.Value) {
		d.readWeighted(p, weights)
	} else {
		d.body(p.Value, as)
	}
	pairs := d.terms[before:]
	selfPair := slices.IndexFunc(pairs, func(t term) bool { return t.i == t.j && t.weight != 0 })
	switch {
	case hasLinear && d.shape == shapeEdges:
		p.Value.Fail("a graph has no linear weights; name the pairs J for an Ising model, or Q for a QUBO")
	case as != roleJ:
	case selfPair >= 0 && (!hasLinear || d.shape == shapeMatrix):
		textfile.Fail(int(pairs[selfPair].line),
			"J couples a spin to itself; move that weight to h if it is a field, or else to the offset")
	case d.shape == shapeMatrix && d.rowsAre != "matrix" && d.opts.As == "" && repetitionOf(pairs).symmetric:
		d.choice, d.asPairs = "matrix", impossible
		d.suspect(impossible, p.Value.Line(), "its J is symmetric, so a pair may count once or twice; "+
			"as a matrix both triangles count, so to count it once, save np.triu(J)")
	}
}

func startsWithPauliString(v literal.Value) bool {
	return v.Kind == literal.List && strings.IndexAny(strings.TrimLeft(startOf(v.Raw())[1:], " \n"), `'"`) == 0 &&
		isPauliString(v.Items()[0].Value)
}

// readWeighted reads terms whose weights stand in a list of their own. Pauli strings with none weigh 1.
func (d *draft) readWeighted(p part, list literal.Value) {
	terms := p.Value.Values()
	weights := slices.Repeat(literal.Decode("1").Values(), len(terms))
	if list.Kind != literal.Missing {
		weights = list.Values()
	}
	if len(weights) != len(terms) {
		p.Value.Fail("there are %d terms and %d weights; make them agree", len(terms), len(weights))
	}
	// Such lists hold Ising models as often as QUBOs.
	d.unstated, d.trueSquares = true, true
	for i, t := range terms {
		if isPauliString(terms[0]) {
			d.pauliTerm(t, weights[i])
		} else {
			d.term(t, d.weight(weights[i]), factorsOf(t)...)
		}
	}
	if p.role == roleEdges {
		d.shape = shapeEdges
	}
}
