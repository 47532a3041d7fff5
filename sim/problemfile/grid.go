package problemfile

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// A grid is the lines of a table with one separator, and the square of numbers within them. Their cells
// are split again when needed, because most are zeros that would cost 16 bytes each to keep.
type grid struct {
	*reading
	rows      []gridRow
	separator byte

	body []gridRow
	left int // the column of its first number
}

type gridRow struct {
	table.Row
	width      int    // in cells
	start, end int    // the cells outside these are empty
	head       string // the cell at start
	words      int    // cells after it that are not numbers
	numbers    int    // cells after it that are
}

func (row gridRow) empty() bool { return row.end == 0 }

func newGrid(r *reading, lines []table.Row, separator byte) *grid {
	g := &grid{reading: r, separator: separator}
	for _, line := range lines {
		cells := table.Split(line.Text, separator)
		row := gridRow{Row: line, width: len(cells)}
		for i, cell := range cells {
			switch {
			case cell == "":
				continue
			case row.empty():
				row.start, row.head = i, cell
			case table.IsNumber(cell):
				row.numbers++
			default:
				row.words++
			}
			row.end = i + 1
		}
		g.rows = append(g.rows, row)
	}
	return g
}

// cells returns a row from its first filled cell to its last.
func (g *grid) cells(row gridRow) []string {
	return table.Split(row.Text, g.separator)[row.start:row.end]
}

// extent returns the columns outside which all rows are empty.
func extent(rows []gridRow) (start, end int) {
	start = table.MaxFields
	for _, row := range rows {
		if !row.empty() {
			start, end = min(start, row.start), max(end, row.end)
		}
	}
	return start, end
}

func heads(rows []gridRow) []string {
	return mapped(rows, func(row gridRow) string { return row.head })
}

func hasRowLabels(rows []gridRow) bool { return !slices.ContainsFunc(heads(rows), table.IsNumber) }

func areCounted(cells []string) bool { return table.CountsFrom(0, cells) || table.CountsFrom(1, cells) }

// findBody peels titles, a line holding n, a header and row labels off the grid.
func (g *grid) findBody() {
	rows := slices.DeleteFunc(slices.Clone(g.rows), gridRow.empty)
	if len(rows) == 0 {
		unexpected(table.Row{Line: 1}, "a row of numbers")
	}
	above := g.rowsAboveBody(rows)
	top, square := rows[:above], g.rows
	if above > 0 {
		square = square[1+slices.IndexFunc(square, func(row gridRow) bool { return row.Line == top[above-1].Line }):]
	}
	// With its rows of empty cells, ",1,2 / ,,3 / ,," is a square.
	isSquare := !slices.ContainsFunc(square, func(row gridRow) bool { return row.width != len(square) })
	g.body = rows[above:]
	g.left, _ = extent(g.body)
	if isSquare && above > 0 && top[above-1].words == len(square)-1 && top[above-1].end == len(square) &&
		!hasRowLabels(g.body) {
		g.body, g.left = square, 0 // a header vouches for every row and column
	}
	var header, side []string
	if n := len(g.body); above > 0 {
		if cells := g.cells(top[above-1]); len(cells) == n || len(cells) == n+1 && g.hasSideColumn(cells[1:]) {
			top, header = top[:above-1], cells[len(cells)-n:]
		}
	}
	if g.hasSideColumn(header) {
		g.left, side = g.left+1, heads(g.body)
	} else if header == nil && isSquare {
		g.trimMargins(square)
	}
	isFull := func(row gridRow) bool { return row.end-g.left != len(g.body) || row.width == row.end }
	if header == nil && side == nil && g.isCounted() && !slices.ContainsFunc(g.body, isFull) {
		g.suspect(unlikely, g.body[0].Line, "the first column may number the rows, with the last column empty; "+
			"fill that column in, or remove the empty cells that end the rows")
	}
	g.chooseLabels(header, side)
	for _, row := range top {
		if size, whole := table.Whole(row.head); whole && row.end-row.start == 1 {
			g.checkCount(row.Line, "rows", size, len(g.body), 0)
			g.note("Took line %d as the size of the matrix.", row.Line)
		} else {
			g.noteTitle(row.Row)
		}
	}
}

// hasSideColumn reports whether each row starts with a label or its number.
func (g *grid) hasSideColumn(header []string) bool {
	_, end := extent(g.body)
	oneMore := end-g.left == len(g.body)+1
	return hasRowLabels(g.body) || oneMore && g.isCounted() ||
		header != nil && (oneMore || slices.Equal(header, heads(g.body)))
}

// isCounted reports whether the first column counts the rows.
func (g *grid) isCounted() bool { return len(g.body) > 2 && areCounted(heads(g.body)) }

func (g *grid) rowsAboveBody(rows []gridRow) (above int) {
	for ; above < min(len(rows)-1, table.MaxTitles); above++ {
		if g.isHeader(rows[above], rows[above+1:]) {
			return above + 1
		}
		if !isAboveBody(rows[above], rows[above+1:]) {
			break
		}
	}
	return above
}

// isAboveBody recognises a title, a header of words, and a line that holds n.
func isAboveBody(row gridRow, below []gridRow) bool {
	last, alone := below[len(below)-1], row.words+row.numbers == 0
	if table.IsWord(row.head) {
		mostlyWords := row.words > 0 && row.words >= row.numbers
		onlyLabel := table.IsNumber(last.head) && !table.LooksNumeric(row.head) &&
			(row.words > 0 || alone || row.end != last.end)
		return mostlyWords || onlyLabel || alone && (row.width < last.width || below[0].words > 0)
	}
	n, whole := table.Whole(row.head)
	_, end := extent(below)
	// The top of a lower triangle stands alone too, but the rows below it grow wider than n.
	return alone && whole && row.start == 0 &&
		(n == len(below) && (end <= n || table.IsWord(last.head)) || n == len(below)-1 && below[0].words > 0)
}

// isHeader recognises a header that may hold numbers: one that repeats the row
// labels, or "0,1,2" over a body that is square without it.
func (g *grid) isHeader(row gridRow, below []gridRow) bool {
	n, cells := len(below), g.cells(row)
	start, end := extent(below)
	// Beside weights, a word in the corner is a mistyped weight of a symmetric matrix.
	isWeight := func(cell string) bool { return table.IsNumber(cell) && !table.IsIndex(cell) }
	if len(cells) == n+1 && table.IsWord(row.head) && end-start == n+1 && !slices.ContainsFunc(cells, isWeight) {
		cells = cells[1:]
	}
	agrees := slices.Equal(cells, heads(below)) || table.CountsFrom(0, cells) && table.CountsFrom(0, heads(below))
	switch flush := row.start == start && end-start == n; {
	case len(cells) != n:
		return false
	case table.CountsFrom(0, cells) && flush || areCounted(cells) && hasRowLabels(below):
		return true
	case end-start > n+1 || !agrees || flush:
		return false
	}
	// A symmetric matrix with an empty diagonal also has its first row down its side.
	for i, labelled := range below {
		if under := g.cells(labelled); i+1 < len(under) && under[i+1] != "" {
			return true
		}
	}
	if table.CountsFrom(1, cells) {
		textfile.Fail(row.Line, "this row may be labels or weights; fill the diagonal with zeros")
	}
	return table.CountsFrom(0, cells) || slices.ContainsFunc(cells, table.IsWord)
}

// trimMargins makes a square the body, without the outer rows that are empty along with their columns.
func (g *grid) trimMargins(rows []gridRow) {
	start, end := extent(rows)
	for i, row := range rows {
		if !row.empty() {
			start, end = min(start, i), max(end, i+1)
		}
	}
	g.body, g.left = rows[start:end], start
}

// chooseLabels prefers words to numbers, and the rows' labels to the header's.
func (g *grid) chooseLabels(header, side []string) {
	switch g.labels = side; {
	case header == nil && side != nil && table.IsNumber(side[0]):
		g.note("Took the first column as row numbers.")
	case slices.Equal(header, side) && !areCounted(side) && !slices.ContainsFunc(side, table.IsWord):
		g.note("Took the first row and the first column as labels, since they agree and their corner holds no number.")
	case header == nil || slices.Equal(header, side):
	case side == nil:
		g.labels = header
		g.note("Took the labels from the row above the matrix.")
	case slices.Equal(slices.Sorted(slices.Values(header)), slices.Sorted(slices.Values(side))):
		g.insist(g.body[0].Line, "the rows and the columns have their labels in different orders; "+
			"put them in one order")
	case table.IsNumber(side[0]) && !areCounted(side):
		textfile.Fail(g.body[0].Line, "the rows hold one number more than there are rows, "+
			"and the first is no row number; make the matrix square")
	case table.IsNumber(side[0]):
		g.labels = header
		g.note("Took the labels from the header, and ignored the first column as row numbers.")
	default:
		g.note("Took the labels from the first column, and ignored the header, which starts %s.",
			textfile.Quote(header[0]))
	}
	namesPairs := len(header) <= 3 && !slices.Equal(header, side) && side != nil && namedColumns(header) != nil
	listsNeighbours := slices.ContainsFunc(side, func(label string) bool {
		return strings.HasSuffix(label, ":") && table.IsIndex(strings.TrimSuffix(label, ":"))
	})
	if namesPairs || listsNeighbours || len(g.body) == 1 {
		g.lower(unlikely)
	}
	if g.labels == nil {
		g.labels, g.unnamed = numbered(0, len(g.body)), true
	}
}
