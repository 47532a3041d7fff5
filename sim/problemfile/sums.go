package problemfile

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/sum"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// This file gives the symbols of a sum their meaning: Pauli operators, or variables.

// formatOfSum returns pauli or polynomial for a text that is plainly one, even if it breaks off, and otherwise "".
func formatOfSum(s *sum.Sum) string {
	symbols, paulis, hasZ := 0, true, false
	for _, t := range s.Terms {
		for _, symbol := range t.Symbols {
			letters, _ := operatorsOf(symbol)
			symbols, paulis, hasZ = symbols+1, paulis && letters != "", hasZ || strings.Contains(letters, "Z")
		}
	}
	switch {
	case symbols == 0 && !s.Products || s.Err != nil && !s.Starred:
	case paulis && hasZ && (s.Weighted || s.Starred):
		return "pauli"
	case s.Starred && (s.Unsigned == 0 || s.Products):
		return "polynomial"
	}
	return ""
}

func (r *reading) takeSum(s *sum.Sum) {
	textfile.Raise(s.Err)
	r.sense, r.rounded = s.Sense, s.Rounded
}

func (r *reading) readPolynomial(d *document) {
	s := d.sum()
	if s.Unsigned > 0 {
		textfile.Fail(s.Unsigned, "this line starts a term with no sign; put + or - before it, or keep one polynomial")
	}
	r.takeSum(s)
	r.trueSquares = true
	for _, t := range s.Terms {
		var places []int
		for _, symbol := range t.Symbols {
			places = append(places, r.place(t.Line, r.variableOf(t.Line, symbol)))
		}
		r.addProduct(t.Line, func() string { return textfile.Quote(strings.Join(t.Symbols, "*")) }, places, t.Weight)
	}
	if r.labels == nil {
		unexpected(d.table().End(), "a variable")
	}
	// x0, x1 and so on go in their order, whichever appears first.
	if !slices.ContainsFunc(r.labels, func(label string) bool { return stemOf(label) != stemOf(r.labels[0]) }) {
		r.sortBy(func(label string) int { return len(label) })
	}
}

var functions = words("sqrt|abs|exp|log|ln|sin|cos|tan|min|max|sum|pow|round|rational|float|int")

// variableOf returns the label that a symbol is, or that PyQUBO's Binary('a') or Spin('a') holds.
func (r *reading) variableOf(line int, symbol string) string {
	name, argument, isCall := strings.Cut(symbol, "(")
	switch vartype := ising.Vartype(strings.ToLower(name)); {
	case !isCall:
	case functions.has(name) || strings.Contains(name, ".") || strings.HasPrefix(argument, "[["):
		textfile.Fail(line, "%s is code, and qips evaluates nothing; run it, and save the printed value",
			textfile.Quote(symbol))
	case vartype == ising.Binary || vartype == ising.Spin:
		if r.vartype = cmp.Or(r.vartype, vartype); r.vartype != vartype {
			textfile.Fail(line, "bits and spins are mixed; write the polynomial in one kind")
		}
		return strings.Trim(argument[:len(argument)-1], `'"`)
	}
	return symbol
}

// operatorsOf reads a symbol such as Z0, Z0Z1, Z_0, Z(0), PauliZ(wires=['a']) or Z(q(0, 1)) as letters
// and their wires. A string such as IZZ has no wires, and any other symbol no letters.
func operatorsOf(symbol string) (letters string, wires []string) {
	name, argument := symbol, ""
	if at := strings.IndexAny(symbol, "([{"); at > 0 {
		name, argument = symbol[:at], symbol[at+1:len(symbol)-1]
	}
	name = strings.TrimPrefix(name[strings.LastIndexByte(name, '.')+1:], "Pauli")
	name = strings.TrimSuffix(strings.TrimSuffix(name, "dentity"), "_")
	switch isString := name != "" && strings.Trim(name, "IXYZ") == ""; {
	case isString && argument == "":
		return name, nil
	case isString && len(name) == 1:
		wire := strings.TrimPrefix(argument, "wires=")
		if inner, isQubit := strings.CutPrefix(wire, "q("); isQubit && !strings.Contains(inner, ",") {
			wire = strings.TrimSuffix(inner, ")")
		}
		if wire = strings.Trim(wire, `[]'" `); name == "I" && !strings.Contains(wire, "(") { // one on several wires
			wires = strings.Split(strings.NewReplacer(" ", "", "'", "").Replace(wire), ",")
			return strings.Repeat("I", len(wires)), wires
		}
		return name, []string{wire}
	}
	for name != "" && argument == "" {
		rest := strings.TrimLeft(strings.TrimPrefix(name[1:], "_"), "0123456789")
		number := strings.TrimPrefix(name[1:len(name)-len(rest)], "_")
		if strings.IndexByte("IXYZ", name[0]) < 0 || number == "" {
			return "", nil
		}
		letters, wires, name = letters+name[:1], append(wires, number), rest
	}
	return letters, wires
}

func (r *reading) readPauliSum(d *document) {
	s := d.sum()
	r.takeSum(s)
	h := &pauliSum{reading: r, leftFirst: s.Boxed}
	for _, t := range s.Terms {
		var all string
		var on []string
		for _, symbol := range t.Symbols {
			letters, wires := operatorsOf(symbol)
			if letters == "" || wires == nil && letters != "I" && len(t.Symbols) > 1 {
				textfile.Fail(t.Line, `expected a term such as "0.5 * IZZ" or "0.5 Z0 Z1", but found %s; correct it`,
					textfile.Quote(symbol))
			}
			if letters != "I" || wires != nil {
				all, on = all+letters, append(on, wires...)
			}
		}
		h.addTerm(t.Line, all, on, t.Weight)
	}
	h.finish(0)
}

// A pauliSum gathers a Hamiltonian of Zs and ZZs over bits, with Z = 1 − 2x, so that a bit is what measuring gives.
type pauliSum struct {
	*reading
	width     int  // of the strings, such as IZZ, that name every qubit
	leftFirst bool // they start with qubit 0, where Qiskit's end with it
}

// addTerm adds letters on the given wires, or on all qubits if there are none.
func (h *pauliSum) addTerm(line int, letters string, wires []string, weight float64) {
	quoted := func() string { return textfile.Quote(letters) }
	if wires == nil && letters != "" {
		if h.width != 0 && len(letters) != h.width {
			textfile.Fail(line, "%s has %d letters, and the terms before it %d; make them agree", quoted(),
				len(letters), h.width)
		}
		h.width = len(letters)
	}
	var zs []int
	for i, letter := range []byte(letters) {
		var wire string
		switch {
		case letter != 'I' && letter != 'Z' && weight != 0:
			textfile.Fail(line, "%s has an X or a Y, so it is no cost of bits; give the cost Hamiltonian alone, "+
				"without a mixer", quoted())
		case wires != nil:
			wire = wires[i]
		case letter != 'Z':
			continue
		case h.leftFirst:
			wire = strconv.Itoa(i)
		default:
			wire = strconv.Itoa(len(letters) - 1 - i)
		}
		place := h.place(line, wire)
		if at := slices.Index(zs[:min(len(zs), 8)], place); letter == 'Z' && at >= 0 { // Z·Z = 1
			zs = slices.Delete(zs, at, at+1)
		} else if letter == 'Z' {
			zs = append(zs, place)
		}
	}
	if len(zs) >= 2 {
		h.addProduct(line, quoted, zs, 4*weight)
	}
	h.add(line, none, none, weight)
	for _, z := range zs {
		h.add(line, z, none, -2*weight)
	}
}

// finish numbers the qubits from 0, idle ones too, unless the wires have names.
func (h *pauliSum) finish(declared int) {
	if qubits, whole := table.Wholes(h.labels); whole && !slices.ContainsFunc(h.labels, isNotIndex) {
		n := max(slices.Max(append(qubits, -1))+1, h.width)
		if declared != 0 {
			h.checkCount(1, "qubits", max(declared, 1), max(n, declared), 0)
		}
		if n = max(n, declared); n == 0 || n > ising.MaxVariables {
			textfile.Fail(1, "it acts on %d qubits; give a Hamiltonian on 1 to the limit of %d", n, ising.MaxVariables)
		}
		h.renumber(qubits, numbered(0, n))
		h.unnamed = true
	}
	h.vartype = ising.Binary
	h.note("Read as a sum of Pauli Zs: bit i is what measuring qubit i gives, " +
		"1 where Z = -1. qips prints qubit 0 leftmost.")
	if h.width > 0 && h.leftFirst {
		h.note("Took the leftmost letter of a Pauli string as qubit 0, as CUDA-Q does.")
	} else if h.width > 0 {
		h.note("Took the rightmost letter of a Pauli string as qubit 0, as Qiskit does.")
	}
}
