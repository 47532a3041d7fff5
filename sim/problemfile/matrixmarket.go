package problemfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// bannerOf returns the words of the first line of https://math.nist.gov/MatrixMarket/formats.html, or nil.
func bannerOf(d *document) []string {
	const mark = "%matrixmarket"
	for line := range strings.Lines(strings.ToLower(d.Text[:min(len(d.Text), 4096)])) {
		if before, banner, found := strings.Cut(line, mark); found && strings.Trim(before, "% \t\"',;") == "" {
			return strings.FieldsFunc("matrixmarket "+banner,
				func(c rune) bool { return strings.ContainsRune(" \t\n,;\"", c) })
		}
	}
	return nil
}

func (r *reading) readMatrixMarket(d *document) {
	t, banner := d.table(), bannerOf(d)
	at := r.skipTitles(t, func(k int) bool { return t.At(k).HasWord() })
	has := func(word string) bool { return slices.Contains(banner, word) }
	switch {
	case has("complex") || has("hermitian"):
		textfile.Fail(1, "the matrix is complex, and an objective needs real numbers; save its real part")
	case has("skew-symmetric"):
		textfile.Fail(1, "the matrix is skew-symmetric, so x·Q·x is 0 for every x; save the matrix of the objective")
	case banner != nil && (!has("matrix") || has("array") == has("coordinate") || has("general") == has("symmetric")):
		textfile.Fail(1, "the banner is %s; write one like %%%%MatrixMarket matrix coordinate real general",
			textfile.Quote(strings.Join(banner, " ")))
	}
	header, sizes := t.At(at), []string{"rows", "columns", "entries"}
	if has("array") {
		sizes = sizes[:2]
	}
	if len(header.Fields) != len(sizes) {
		unexpected(header, fmt.Sprintf("the sizes %q", strings.Join(sizes, " ")))
	}
	r.labels = numbered(1, variables(header, 0))
	if columns := variables(header, 1); columns != len(r.labels) {
		textfile.Fail(header.Line, "the matrix is %d by %d; a QUBO or an adjacency matrix is square", len(r.labels),
			columns)
	}
	pattern := has("pattern") || banner == nil && len(t.At(at+1).Fields) == 2
	if has("array") {
		r.readColumns(t, at+1, has("symmetric"))
	} else {
		for row := range t.From(at + 1) {
			r.addTriplet(row, 1, !pattern)
		}
		r.checkLines(header, "lines of data", count(header, 2, "entries", maxTerms), anyTerm)
	}
	triangle := !r.has(func(t term) bool { return t.i < t.j }) || !r.has(func(t term) bool { return t.i > t.j })
	if has("symmetric") && !triangle && repetitionOf(r.terms).repeated {
		textfile.Fail(header.Line,
			"the banner says symmetric, but both triangles are listed; write general in it, or keep one triangle")
	}
	if banner == nil && triangle && !pattern && r.has(term.isPair) && r.opts.As == "" {
		r.halfStated = textfile.Errorf(header.Line, "without a banner, one triangle may stand for both; add the "+
			`first line "%%%%MatrixMarket matrix coordinate real symmetric", or the same with general`)
	}
	for _, t := range r.terms {
		if has("symmetric") && t.isPair() {
			r.add(int(t.line), int(t.j), int(t.i), t.weight)
		}
	}
	if r.takeAsMatrix(false); pattern {
		r.usual = ""
	}
}

// readColumns reads a dense matrix, of which a symmetric one lists the lower triangle.
func (r *reading) readColumns(t *table.Table, from int, symmetric bool) {
	n, i, j := len(r.labels), 0, 0
	for row := range t.From(from) {
		if len(row.Fields) != 1 || j == n {
			unexpected(row, fmt.Sprintf("one number a line for a matrix of %d rows, and no more", n))
		}
		r.addEntry(row.Line, i, j, r.number(row, 0))
		if i++; i == n && symmetric {
			i, j = j+1, j+1
		} else if i == n {
			i, j = 0, j+1
		}
	}
	if j < n {
		unexpected(t.End(), fmt.Sprintf("column %d of the %d that its sizes declare", j+1, n))
	}
}
