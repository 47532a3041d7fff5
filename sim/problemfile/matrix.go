package problemfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// maxMatrix is about the largest matrix of single digits that fits in a file.
const maxMatrix = 11_000

// matrices offers the first of a table's layouts that is a square, or else the fault of the usual one.
func matrices(d *document, opts Options) []*reading {
	var lines []table.Row
	var separator byte
	layouts := []func(*reading){
		func(r *reading) {
			lines = r.gridLines(d.table())
			separator = separatorOfGrid(lines)
			newGrid(r, lines, separator).read()
		},
		// Runs of tabs may line the columns up instead of marking empty cells.
		func(r *reading) {
			if separator != '\t' {
				textfile.Fail(0, "it has no tabs")
			}
			newGrid(r, lines, table.Blanks).read()
		},
		func(r *reading) { r.readFlatMatrix(d.table()) },
	}
	var first *reading
	for _, layout := range layouts {
		r := attempt("matrix", opts, func(r *reading) {
			r.skipTitles(d.table(), func(int) bool { return false })
			layout(r)
			r.takeAsMatrix(true)
		})
		if first = cmp.Or(first, r); r.err == nil {
			return []*reading{r}
		}
	}
	return []*reading{first}
}

// takeAsMatrix makes the terms a QUBO, unless they look like a graph. In the oldest shapes
// that takes an adjacency matrix; in others, as do the couplings of spins, either of its signs.
func (r *reading) takeAsMatrix(oldShape bool) {
	r.mirrored, r.mayBeGraph, r.usual = true, true, ising.Binary
	if !r.isGraphLike() {
		return
	}
	symmetric, positive := repetitionOf(r.terms).symmetric, r.has(term.isPair) && !r.hasNegative()
	if r.opts.Format != "matrix" && (symmetric && positive || !oldShape && (symmetric || positive)) {
		r.usual = ""
	}
	if (symmetric || r.terms == nil) && len(r.labels) > 2 && !r.hasDiagonal() && r.standing == likely {
		r.standing = certain
	}
}

func (r *reading) addEntry(line, i, j int, weight float64) {
	if weight != 0 {
		r.add(line, i, j, weight)
	}
}

func (r *reading) gridLines(t *table.Table) (lines []table.Row) {
	for line := range t.Lines() {
		if lines = append(lines, line); len(lines) > maxMatrix+table.MaxTitles {
			textfile.Fail(line.Line, "the rows of the matrix are past the limit of %d; "+
				"list its entries with --format coo", maxMatrix)
		}
	}
	// pandas has read the table without index_col, and saved it again.
	savedTwice := func(heading string) bool {
		old, rest, _ := strings.Cut(heading, ",")
		return (old == "" || strings.HasPrefix(old, "Unnamed: 0.")) && strings.HasPrefix(rest, "Unnamed: 0")
	}
	for len(lines) > 0 && savedTwice(lines[0].Text) {
		r.tally(lines[0].Line, "Ignored a column of row numbers")
		for i := range lines {
			_, lines[i].Text, _ = strings.Cut(lines[i].Text, ",")
		}
	}
	return lines
}

// separatorOfGrid goes by the last lines, which are past any title.
func separatorOfGrid(lines []table.Row) byte {
	var found []byte
	for _, line := range slices.Backward(lines) {
		separator := line.Separator()
		if separator != ';' && isTabbed(line.Text) {
			separator = '\t'
		}
		if found = append(found, separator); len(found) > 1 && strings.Trim(line.Text, " \t,;") != "" {
			break
		}
	}
	for _, separator := range [...]byte{';', '\t', ','} {
		if slices.Contains(found, separator) {
			return separator
		}
	}
	return table.Blanks
}

// isTabbed reports whether tabs alone part the numbers of a line.
func isTabbed(line string) bool {
	return strings.Contains(line, "\t") && !strings.Contains(line, ",\t") &&
		!slices.ContainsFunc(strings.Split(line, "\t"), func(cell string) bool {
			first, _, spaced := strings.Cut(strings.TrimSpace(cell), " ")
			return spaced && table.IsNumber(first) || strings.Count(cell, ",") > 1
		})
}

// readFlatMatrix reads n and then n × n numbers, however they are wrapped.
func (r *reading) readFlatMatrix(t *table.Table) {
	if len(t.Head) == 0 {
		unexpected(t.At(0), "a row of numbers")
	}
	n, cell := count(t.At(0), 0, "rows", maxMatrix), -1
	for row := range t.From(0) {
		for i := range row.Fields {
			if cell == n*n {
				unexpected(row, "the end of the matrix")
			} else if cell >= 0 {
				r.addEntry(row.Line, cell/n, cell%n, r.number(row, i))
			}
			cell++
		}
	}
	if cell != n*n || n < 2 {
		unexpected(t.End(), "all its numbers")
	}
	if r.lower(possible); t.Len > 2 && t.Len != n*n+1 { // too like a counted list of edges to guess
		r.lower(unlikely)
	}
	r.labels, r.unnamed = numbered(0, n), true
	r.note("Took the first number as the size of the matrix, and the rest as its rows in turn.")
}

// A region is a triangle of a matrix, or its diagonal.
type region struct {
	written            bool // it has any number
	gapLine, gapColumn int  // its first empty cell
}

func (g *grid) read() {
	g.findBody()
	shifted := g.checkShape()
	var regions [3]region // below the diagonal, on it and above it
	for i, row := range g.body {
		row.Fields = table.Split(row.Text, g.separator)
		for j := range g.body {
			cell, in := g.left+j, &regions[cmp.Compare(j, i)+1]
			if shifted {
				cell -= i
			}
			if cell >= g.left && cell < len(row.Fields) && row.Fields[cell] != "" {
				g.addEntry(row.Line, i, j, g.number(row.Row, cell))
				in.written = true
			} else if in.gapLine == 0 {
				in.gapLine, in.gapColumn = row.Line, cell+1
			}
		}
	}
	// Empty cells are zeros only where a whole triangle, or just the diagonal, is. Elsewhere they are pandas' NaN.
	for _, in := range regions {
		if regions[0].written && regions[2].written && in.written && in.gapLine != 0 {
			textfile.Fail(in.gapLine, "cell %d is empty, but no triangle of the matrix is; write its number, or 0",
				in.gapColumn)
		}
	}
	if slices.ContainsFunc(regions[:], func(in region) bool { return in.gapLine != 0 }) {
		g.note("Read the empty cells as 0.")
	}
}

// checkShape accepts a square, or a triangle whose rows leave out their empty
// cells. It reports whether row i then starts at column i.
func (g *grid) checkShape() (shifted bool) {
	n := len(g.body)
	lower, upper := true, n > 1
	for i, row := range g.body {
		lower = lower && row.end-g.left == i+1
		upper = upper && row.end-g.left == n-i && row.width == row.end
	}
	if lower || upper {
		return upper
	}
	for _, row := range g.body {
		if row.end-g.left == n && row.words == 0 && n > 3 {
			g.reach += n // a square but for a few rows is still likely a matrix
		}
		if !row.empty() && row.numbers == 0 && table.IsWord(row.head) && row.end-g.left != n {
			unexpected(row.Row, "a row of numbers")
		}
		if cells := max(row.end, min(row.width, g.left+n)) - g.left; cells != n {
			textfile.Fail(row.Line, "a matrix with %d rows needs %[1]d numbers in each, but this row has %d; "+
				"make it square, or name another --format", n, cells)
		}
	}
	return false
}

// standingAsPairs weighs a square of two or three rows as a list of pairs, against a matrix that is likely.
// A list names each pair once. A likely one has three in order, which lie in the upper triangle
// or make a ring; it skips no index, and its last weight is not 0.
func standingAsPairs(rows [][]float64) standing {
	pairs, used := map[[2]float64]bool{}, map[float64]bool{}
	symmetric, ascending, upper, loops, highest, trace := true, true, true, false, 0.0, 0.0
	for i, row := range rows {
		if len(row) != len(rows) || len(rows) < 2 || len(rows) > 3 || !isIndex(row[0]) || !isIndex(row[1]) {
			return impossible
		}
		pairs[[2]float64{row[0], row[1]}], used[row[0]], used[row[1]] = true, true, true
		ascending = ascending && (i == 0 || slices.Compare(rows[i-1][:2], row[:2]) < 0)
		upper, loops = upper && row[0] <= row[1], loops || row[0] == row[1]
		highest, trace = max(highest, row[0], row[1]), trace+row[i]
		for j := range i {
			symmetric = symmetric && row[j] == rows[j][i]
		}
	}
	switch adjacency := symmetric && trace == 0; {
	case len(pairs) < len(rows), adjacency && len(rows) == 2:
		return impossible
	case adjacency, len(rows) == 2, !ascending, !upper && (loops || len(used) != 3),
		highest > float64(len(used)), rows[2][2] == 0:
		return possible
	}
	return likely
}

func isIndex(value float64) bool { return table.IsIndex(formatNumber(value)) }

// orPairs offers a small square of numbers as a matrix and as lists, unless the options name its shape.
// It takes the format to read a file as, "" being what suits it, and returns how well a list would do.
func orPairs(format string, opts Options, read func(r *reading, shape string) standing) []*reading {
	if slices.Contains(shapes, opts.Format) {
		return []*reading{attempt(opts.Format, opts, func(r *reading) { read(r, opts.Format) })}
	}
	asPairs := impossible
	readings := []*reading{attempt(format, opts, func(r *reading) { asPairs = read(r, "") })}
	if asPairs == impossible {
		return readings
	}
	readings[0].choice = "matrix"
	for _, shape := range []string{"edgelist", "coo"} {
		if shape == "coo" && opts.As != "" { // the same graph
			break
		}
		readings = append(readings, attempt(format, opts, func(r *reading) {
			r.choice = shape
			read(r, shape)
			r.lower(asPairs)
		}))
	}
	return readings
}
