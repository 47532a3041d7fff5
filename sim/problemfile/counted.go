package problemfile

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// This file reads the look-alikes: an "n m" header, then m triplets that number the variables.

// index reads field i as one of the labelled variables, which count from first.
func (r *reading) index(row table.Row, i, first int) int {
	value, ok := table.Whole(row.Fields[i])
	if last := first + len(r.labels) - 1; !ok || value < first || value > last {
		textfile.Fail(row.Line, "%s is not an index from %d to %d, as this format and the header require; "+
			"correct it, or name another --format", textfile.Quote(row.Fields[i]), first, last)
	}
	r.reach++
	return value - first
}

// addTriplet adds a row "i j weight", or "i j" with the weight 1 if the file has no weights.
func (r *reading) addTriplet(row table.Row, first int, weighted bool) {
	switch {
	case weighted && len(row.Fields) != 3:
		unexpected(row, `"i j weight"`)
	case weighted:
		r.add(row.Line, r.index(row, 0, first), r.index(row, 1, first), r.number(row, 2))
	case len(row.Fields) != 2:
		unexpected(row, `"i j" with no weight, like the lines before it`)
	default:
		r.add(row.Line, r.index(row, 0, first), r.index(row, 1, first), 1)
	}
}

// checkLines compares a header's count with the terms of a kind.
func (r *reading) checkLines(header table.Row, things string, declared int, is func(term) bool) {
	zeros := countOf(r.terms, func(t term) bool { return is(t) && t.weight == 0 })
	r.checkCount(header.Line, things, declared, countOf(r.terms, is), zeros)
}

func anyTerm(term) bool { return true }

// isRemarked recognises a header with a remark after it, such as "800 19176 J".
func isRemarked(header table.Row) bool {
	f := header.Fields
	return len(f) > 2 && !slices.ContainsFunc(f[:2], table.IsWord) && !slices.ContainsFunc(f[2:], mayBeWeight)
}

// skipBlockTitles returns the place of the header.
func (r *reading) skipBlockTitles(t *table.Table) int {
	return r.skipTitles(t, func(k int) bool {
		next := t.At(k + 1)
		return t.At(k).HasWord() && !(isRemarked(t.At(k)) && len(next.Fields) == 3 && !next.HasWord())
	})
}

// startBlock reads "n m", and returns m.
func (r *reading) startBlock(header table.Row, first int) int {
	if isRemarked(header) {
		r.note("Ignored %s after the header on line %d.", textfile.Quote(strings.Join(header.Fields[2:], " ")),
			header.Line)
	} else if len(header.Fields) != 2 {
		unexpected(header, `the header "variables lines"`)
	}
	r.labels, r.terms = numbered(first, variables(header, 0)), nil
	return count(header, 1, "lines", ising.MaxCouplings+ising.MaxVariables)
}

func (r *reading) readBlock(t *table.Table, at, first int, weighted bool) {
	lines := r.startBlock(t.At(at), first)
	for row := range t.From(at + 1) {
		r.addTriplet(row, first, weighted)
	}
	r.checkLines(t.At(at), "lines of data", lines, anyTerm)
}

// gsets counts the vertices from 1, or from 0 if a vertex 0 appears.
func gsets(d *document, opts Options) []*reading {
	from := func(first int) *reading {
		return attempt("gset", opts, func(r *reading) {
			t := d.table()
			at := r.skipBlockTitles(t)
			weighted := len(t.At(at+1).Fields) != 2
			if !weighted {
				r.note("The edges have no weights, so each weighs 1.")
			}
			if first == 0 {
				r.note("The vertices count from 0.")
			}
			r.graph, r.repeats = true, adding
			r.readBlock(t, at, first, weighted)
		})
	}
	usual := from(1)
	if usual.err != nil {
		if other := from(0); other.reach > usual.reach {
			return []*reading{other}
		}
	}
	return []*reading{usual}
}

// readHalfMatrix reads mqlib, biqmac and qs.
func (r *reading) readHalfMatrix(d *document) {
	t := d.table()
	r.readBlock(t, r.skipBlockTitles(t), 1, true)
	r.mirrorPairs(r.format == "mqlib")
	switch offset, given := settingOf(t, "objectiveoffset"); {
	case r.format == "qs" && given:
		r.add(offset.Line, none, none, r.number(offset, 1))
	case r.format == "qs":
		r.note(`Found no comment "# ObjectiveOffset value", so the constant is 0.`)
	case given:
		r.tally(offset.Line, "Ignored the comment ObjectiveOffset, which counts only with --format qs")
	}
}

// mirrorPairs takes the terms as one triangle of a symmetric matrix, so that a pair counts twice.
func (r *reading) mirrorPairs(maximise bool) {
	if r.vartype = ising.Binary; maximise {
		r.sense = ising.Maximize
	}
	for k, t := range r.terms {
		if t.isPair() {
			r.terms[k].weight *= 2
		}
	}
}

// maxProblems is far above the 45 of OR-Library's longest file.
const maxProblems = 1000

func (r *reading) readOrlib(d *document) {
	t, wanted := d.table(), max(r.opts.Index, 1)
	at, problems := r.skipTitles(t, func(k int) bool { return t.At(k).HasWord() }), 1
	if len(t.At(at).Fields) == 1 {
		problems, at = max(count(t.At(at), 0, "problems", maxProblems), 1), at+1
	} else {
		r.lower(unlikely)
	}
	next, stop := iter.Pull(t.From(at))
	defer stop()
	var chosen content
	for k := 1; k <= problems; k++ {
		header, ok := next()
		if !ok {
			header = t.End()
		}
		lines := r.startBlock(header, 1)
		for ok && (k == problems || len(r.terms) < lines) {
			var row table.Row
			if row, ok = next(); ok {
				r.addTriplet(row, 1, true)
			}
		}
		if r.checkLines(header, "lines of data", lines, anyTerm); k == wanted {
			chosen = r.content
		}
	}
	if wanted > problems {
		r.insist(0, "it holds %d problems, so there is no problem %d; give an --index from 1 to %[1]d", problems,
			wanted)
	}
	r.content = chosen
	r.mirrorPairs(true)
	if problems > 1 {
		r.note("Read problem %d of the %d in the file; --index chooses another.", wanted, problems)
	}
}

// problemLine returns the place of the "p …" header that qbsolv and DIMACS share.
func (r *reading) problemLine(t *table.Table, layout string, kinds wordSet) int {
	at := r.skipTitles(t, func(k int) bool {
		row := t.At(k)
		isData := (row.Is("e") || row.Is("n")) && !slices.ContainsFunc(row.Fields[1:], table.IsWord)
		return row.HasWord() && !row.Is("p") && !isData
	})
	if header := t.At(at); len(header.Fields) != len(strings.Fields(layout)) || !header.Is("p") ||
		!kinds.has(header.Fields[1]) {
		unexpected(header, fmt.Sprintf("the header %q", layout))
	}
	return at
}

func (r *reading) readQbsolv(d *document) {
	t := d.cTable()
	at := r.problemLine(t, "p qubo 0 variables diagonals pairs", words("qubo"))
	header := t.At(at)
	if !words("0|unconstrained").has(header.Fields[2]) {
		r.tally(header.Line, "Ignored the header's topology")
	}
	r.labels, r.unnamed, r.vartype = numbered(0, variables(header, 3)), true, ising.Binary
	diagonals, pairs := count(header, 4, "diagonals", maxTerms), count(header, 5, "pairs", ising.MaxCouplings)
	for row := range t.From(at + 1) {
		r.addTriplet(row, 0, true)
	}
	r.checkLines(header, "diagonals", diagonals, func(t term) bool { return !t.isPair() })
	r.checkLines(header, "pairs", pairs, term.isPair)
	for _, c := range t.Settings {
		if (c.Is("scale") || c.Is("offset")) && table.IsNumber(c.Fields[1]) {
			r.note("Ignored the comment \"c %s %s\" on line %d, as qbsolv does.", c.Fields[0], c.Fields[1], c.Line)
		}
	}
}

func (r *reading) readDimacs(d *document) {
	t := d.cTable()
	at := r.problemLine(t, "p edge vertices edges", words("edge|edges|col|clq"))
	header := t.At(at)
	r.labels, r.weights = numbered(1, variables(header, 2)), map[string]float64{}
	r.graph, r.repeats, r.kind = true, once, ising.IndependentSet
	if d.extension == ".clq" || strings.EqualFold(header.Fields[1], "clq") {
		r.kind = ising.Clique
	}
	declared, distinct := count(header, 3, "edges", maxTerms), map[uint64]bool{}
	for row := range t.From(at + 1) {
		switch fields := row.Fields; {
		case row.Is("e") && (len(fields) == 3 || len(fields) == 4):
			row.Fields = fields[1:]
			r.addTriplet(row, 1, len(fields) == 4)
			distinct[r.terms[len(r.terms)-1].key()] = true
		case row.Is("n") && len(fields) == 3:
			vertex, weight := r.labels[r.index(row, 1, 1)], r.number(row, 2)
			if earlier, given := r.weights[vertex]; given && earlier != weight {
				textfile.Fail(row.Line, "this vertex already has the weight %s; give it one weight",
					formatNumber(earlier))
			}
			r.weights[vertex] = weight
		default:
			unexpected(row, `an edge "e u v" or a weight "n v w"`)
		}
	}
	// Where edges are listed both ways, some headers count lines and others edges.
	if r.counted = true; declared != len(distinct) {
		r.checkCount(header.Line, "edges", declared, len(r.terms), 0)
	}
	if 0 < len(r.weights) && len(r.weights) < len(r.labels) {
		r.note("Vertices with no \"n\" line weigh 1.")
	}
}
