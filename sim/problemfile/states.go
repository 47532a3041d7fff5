package problemfile

import (
	"math"
	"os"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// LoadStates reads states of a problem from the file at path: an export of [Solutions], bitstrings,
// rows of values, or the names of variables with their values.
func LoadStates(path string, p *ising.Problem) (states []ising.Bits, err error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	err = textfile.Catch(func() {
		source, err := os.Open(path)
		textfile.Raise(err)
		defer source.Close()
		file, err := textfile.Read(source)
		textfile.Raise(err)
		states = readStates(file.Text, p)
	})
	return states, inFile(path, "a file of states", err)
}

type stateReader struct {
	problem *ising.Problem
	usual   []ising.Assignment // each variable as near to 0 as it can be, as where a solver's file leaves it out
	places  map[string]int     // in usual
	states  []ising.Bits
}

// A given value is a number as a file spells it, on its line.
type given struct {
	name, value string
	line        int
}

func readStates(text string, p *ising.Problem) []ising.Bits {
	s := &stateReader{problem: p, usual: p.Values(p.Nearest(make([]float64, p.N()))), places: map[string]int{}}
	for i, v := range s.usual {
		if s.places[v.Label] = i; !s.knows(inert(v.Label)) {
			s.places[inert(v.Label)] = i
		}
	}
	if t := table.Decode(text, false); strings.IndexAny(strings.TrimSpace(t.At(0).Text), "[{") == 0 {
		s.readValue(literal.Decode(text))
	} else if len(t.Head) > 0 {
		s.readTable(t)
	}
	if s.states == nil {
		textfile.Fail(0, "it holds no state; give a bitstring on each line, or a file that --solutions wrote")
	}
	return s.states
}

func (s *stateReader) knows(name string) bool {
	_, known := s.places[name]
	return known
}

func (s *stateReader) readTable(t *table.Table) {
	for k, row := range t.Head {
		names := slices.ContainsFunc(row.Fields, s.knows) || slices.Contains(row.Fields, "bits")
		below := t.At(k + 1)
		if names && !slices.ContainsFunc(row.Fields, table.IsNumber) && below.Fields != nil && !s.knows(below.Fields[0]) ||
			isExportHeading(row.Fields) {
			s.readColumns(t, k)
			return
		}
	}
	width := len(t.At(0).Fields)
	ragged := slices.ContainsFunc(t.Head, func(row table.Row) bool { return len(row.Fields) != width })
	if ragged || t.Head[len(t.Head)-1].HasWord() || width == 2 && len(s.usual) != 2 {
		s.readNames(t)
		return
	}
	for row := range t.From(0) {
		s.addInOrder(row.Line, row.Fields)
	}
}

func isExportHeading(names []string) bool {
	return strings.HasPrefix(strings.ToLower(strings.Join(names, ",")), exportHeading+",")
}

// readColumns reads a state from each row below heading k: by the variables' names, or else from the column bits.
func (s *stateReader) readColumns(t *table.Table, k int) {
	heading, from := t.At(k), 0
	names := heading.Fields
	margin := max(heading.Margin()-t.At(k+1).Margin(), 0) // pandas leaves the heading of its index empty
	if isExportHeading(names) {
		from = strings.Count(exportHeading, ",") + 1
	}
	if t.FirstComment > heading.Line { // as a spreadsheet's #N/A would be
		textfile.Fail(t.FirstComment, "this row starts like a comment; correct it, or remove it")
	}
	for row := range t.From(k + 1) {
		if len(row.Fields) != len(names)+margin {
			textfile.Fail(row.Line, "this row fills %d cells, and the heading %d; make them agree",
				len(row.Fields), len(names)+margin)
		}
		cells := row.Fields[margin:]
		if bits := slices.Index(names, "bits"); from == 0 && bits >= 0 && !s.knows("bits") {
			s.addInOrder(row.Line, cells[bits:bits+1])
			continue
		}
		var values []given
		for i := from; i < len(names); i++ {
			values = append(values, given{names[i], cells[i], row.Line})
		}
		s.add(row.Line, values)
	}
}

// readNames reads one state from lines "name value" or "name = value", or from the names of the variables that are 1.
func (s *stateReader) readNames(t *table.Table) {
	var values []given
	toCommas := strings.NewReplacer("=", ",", ": ", ",")
	for row := range t.From(0) {
		fields := table.Fields(toCommas.Replace(row.Text))
		switch paired := len(fields)%2 == 0 && len(fields) > 0 && table.IsNumber(fields[1]); {
		case paired:
			for pair := range slices.Chunk(fields, 2) {
				values = append(values, given{pair[0], pair[1], row.Line})
			}
		case row.Line == t.At(0).Line && t.Len > 1 && !slices.ContainsFunc(fields, s.knows) &&
			!slices.ContainsFunc(fields, table.IsNumber):
			// a heading
		default:
			for _, name := range row.Fields {
				values = append(values, given{name, "1", row.Line})
			}
		}
	}
	s.add(t.At(0).Line, values)
}

func (s *stateReader) readValue(v literal.Value) {
	if !v.IsContainer() {
		s.addInOrder(v.Line(), []string{v.Text()})
		return
	}
	items := v.Items()
	keys := keysOf(items)
	// These are the keys under which qips prints states.
	for _, key := range []string{"solutions", "top", "best", "optimum", "best_known", "values", "bits"} {
		at := slices.Index(keys, key)
		if at >= 0 && (items[at].Value.IsContainer() || items[at].Value.Kind == literal.Text) &&
			(key != "top" || items[at].Value.Kind == literal.List) {
			s.readValue(items[at].Value)
			return
		}
	}
	var values []given
	var inOrder []string
	for _, item := range items {
		switch {
		case item.HasKey():
			values = append(values, given{labelOf(item.Key), formatNumber(item.Value.Number()), item.Key.Line()})
		case item.Value.Kind == literal.Text && s.knows(item.Value.Text()):
			values = append(values, given{item.Value.Text(), "1", item.Value.Line()})
		case item.Value.IsContainer() || item.Value.Kind == literal.Text:
			s.readValue(item.Value)
		default:
			inOrder = append(inOrder, formatNumber(item.Value.Number()))
		}
	}
	switch {
	case values != nil && inOrder != nil:
		v.Fail("%s mixes names with bare values; give each value its name, or none", v)
	case values != nil:
		s.add(v.Line(), values)
	case inOrder != nil:
		s.addInOrder(v.Line(), inOrder)
	}
}

// addInOrder takes a bitstring, or a value for each variable.
func (s *stateReader) addInOrder(line int, fields []string) {
	p := s.problem
	own, searched := p.N()-p.SlackBits(), len(s.usual)-len(p.Fixed)
	if b, err := ising.ParseBits(fields[0]); len(fields) == 1 && (searched > 1 || err == nil && b.Len() == own) {
		if err != nil || b.Len() != own && b.Len() != p.N() {
			textfile.Fail(line, "%s is no state of this problem, which has %d bits; give that many 0s and 1s, "+
				"the first variable first", textfile.Quote(fields[0]), own)
		}
		s.states = append(s.states, p.Settle(ising.NewBits(p.N(), func(i int) bool { return i < own && b.At(i) })))
		return
	}
	if len(fields) != searched && len(fields) != len(s.usual) {
		textfile.Fail(line, "this state has %d values, but the problem has %d variables; give one for each",
			len(fields), searched)
	}
	values := make([]given, len(fields))
	for i, field := range fields {
		values[i] = given{s.usual[i].Label, field, line}
	}
	s.add(line, values)
}

// add makes a state of named values.
func (s *stateReader) add(line int, named []given) {
	const solverTolerance = 1e-5
	p, stated := s.problem, make([]given, len(s.usual))
	values := mapped(s.usual, func(v ising.Assignment) float64 { return v.Value })
	for _, g := range named {
		place, known := s.places[g.name]
		if !known {
			textfile.Fail(g.line, "%s is not one of the problem's variables; correct it", textfile.Quote(g.name))
		} else if stated[place].line != 0 {
			textfile.Fail(g.line, "%s is given twice; keep one value", textfile.Quote(g.name))
		}
		stated[place] = g
		if values[place], known = table.Number(g.value); !known || math.IsNaN(values[place]) {
			textfile.Fail(g.line, "%s is not a number, so it is no value of %s; correct it", textfile.Quote(g.value),
				textfile.Quote(g.name))
		}
	}
	state := p.Nearest(values)
	for place, v := range p.Values(state) {
		switch g := stated[place]; {
		case g.line == 0 && v.Value != 0 && p.Integers != nil && place < len(s.usual)-len(p.Fixed):
			textfile.Fail(line, "%s is left out, and cannot be 0; give its value", textfile.Quote(v.Label))
		case g.line != 0 && math.Abs(v.Value-values[place]) > solverTolerance:
			textfile.Fail(g.line, "%s cannot be %s; the nearest value that it can take is %g", textfile.Quote(v.Label),
				textfile.Quote(g.value), v.Value)
		}
	}
	s.states = append(s.states, state)
}
