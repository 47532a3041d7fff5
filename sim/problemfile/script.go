package problemfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// A script is a text of Python, MATLAB or JSON values, apart from what stands above them.
type script struct {
	literal.Value
	titles []table.Row
	sparse []string // the entries, rows and columns that scipy's heading counts
}

const (
	prompt    = `(>>> |(In|Out) ?\[\d+\]: *)?`
	caption   = `[\pL_][\pL\d_., ]*`
	modelCall = `[\w.]*(?i:array|matrix|tensor|dict|counter|view|model|bqm|polynomial|pauli|qubo|ising)[\w.]*\(`
)

var (
	// opensLiteral matches a line on which a bracket opens a value.
	opensLiteral = regexp.MustCompile(`^\s*` + prompt + `(` + caption + `= *-?[\w.]*|` + caption + `: *)?([\[({]|` +
		modelCall + `)`)
	// statement matches a line that may come before that, and is no title.
	statement = regexp.MustCompile(`^\s*(` + prompt + `(import |from |` + caption + `=)|['"]|` +
		caption + `: *([-+.\de]+|\w+|'.*'|".*"),?\s*$|[-\d])`)
	// bareValue matches the start of a value that has no name of its own and is not one item of many.
	bareValue = regexp.MustCompile(`^\s*(\[\s*(\[|\(|$)|\{|` + modelCall + `|\[[^\]]*\]\s*$)`)
	// sparseHeading matches what scipy prints above the entries of a sparse matrix.
	sparseHeading = regexp.MustCompile(`^\s*<[\w ]+ sparse \w+ of dtype '\w+'\s+` +
		`with (\d+) stored elements(?: \([^)]*\))? and shape \((\d+), (\d+)\)>\s*(?:Coords\s+Values)?`)
)

// decodeScript blanks scipy's heading and any titles, so that lines keep their numbers. It returns nil for a table.
func decodeScript(text string, t *table.Table) *script {
	if match := sparseHeading.FindStringSubmatch(text); match != nil {
		blanked := strings.Repeat("\n", strings.Count(match[0], "\n")) + text[len(match[0]):]
		return &script{Value: literal.Decode(blanked), sparse: match[1:]}
	}
	// The labels of a square with an empty corner may look like code.
	isRagged := func(row table.Row) bool { return len(table.Split(row.Text, ',')) != t.Len }
	rows := rowsToLiteral(text, t)
	if rows == nil || t.At(0).Margin() == 1 && !slices.ContainsFunc(t.Head, isRagged) {
		return nil
	}
	s, last := new(script), rows[len(rows)-1]
	lines := strings.SplitN(text, "\n", last.Line)
	for i, row := range rows[:len(rows)-1] {
		namesNext := strings.HasSuffix(strings.TrimSpace(row.Text), ":") && i+2 == len(rows) &&
			bareValue.MatchString(startOf(last.Text))
		// A line such as "a -1.5" is a title unless pairs follow one a line.
		isTerm := len(row.Fields) == 2 && table.IsNumber(row.Fields[1]) &&
			strings.HasPrefix(strings.TrimSpace(last.Text), "(")
		if !namesNext && !isTerm && !statement.MatchString(row.Text) {
			s.titles, lines[row.Line-1] = append(s.titles, row), ""
		}
	}
	s.Value = literal.Decode(strings.Join(lines, "\n"))
	return s
}

// rowsToLiteral returns the rows down to the one on which a literal opens, or nil if the text holds none.
func rowsToLiteral(text string, t *table.Table) (rows []table.Row) {
	const mostRows = 500 // linear terms may come first, one a line
	for row := range t.Lines() {
		if row.Fields = table.Fields(startOf(row.Text)); row.Fields == nil {
			continue
		}
		switch rows = append(rows, row); {
		case opensLiteral.MatchString(startOf(row.Text)):
			if isTupleEdge(row) || isBalanced(row.Text) && endsInTable(text, row) {
				return nil
			}
			return rows
		case len(row.Fields) > 1 && !row.HasWord() || len(rows) == mostRows:
			return nil
		}
	}
	return nil
}

// isTupleEdge recognises networkx's "(0, 0) (1, 0)", with or without a weight.
func isTupleEdge(row table.Row) bool {
	f := row.Fields
	return (len(f) == 2 || len(f) == 3 && !table.IsTuple(f[2])) && table.IsTuple(f[0]) && table.IsTuple(f[1]) &&
		!strings.HasSuffix(strings.TrimSpace(startOf(row.Text)), ",")
}

// endsInTable tells the brackets of a title, such as "[weights]", from those of a literal.
func endsInTable(text string, title table.Row) bool {
	text = strings.TrimRight(text, " \t\n,;")
	last := text[strings.LastIndexByte(text, '\n')+1:]
	return strings.Count(text, "\n") >= title.Line && !strings.ContainsAny(last, "[](){}:=#%") &&
		len(table.Fields(last)) > 1
}
