package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
)

// pageWidth is the most columns that a report takes, unless one name or figure is nearly as long.
const pageWidth = 100

// A row is a group's cells in one table.
type row struct {
	sweep.Group
	cells []string
}

// A column is a heading and its cells, padded to one width.
type column []string

func newColumn(name string, rows []row, cell func(row) any) column {
	c := column{name}
	for _, r := range rows {
		c = append(c, fmt.Sprint(cell(r)))
	}
	widest := slices.MaxFunc(c, func(a, b string) int { return utf8.RuneCountInString(a) - utf8.RuneCountInString(b) })
	for i := range c {
		c[i] = fmt.Sprintf("  %-*s", utf8.RuneCountInString(widest), c[i])
	}
	return c
}

func widthOf(columns ...column) (width int) {
	for _, c := range columns {
		width += utf8.RuneCountInString(c[0])
	}
	return width
}

// table leaves out each column of the group that would say nothing. Those that do not fit go in a further block,
// which repeats the group and the first of the header.
func (p printer) table(title string, header []string, rows []row) {
	if len(rows) == 0 {
		return
	}
	var names []column
	name := func(heading string, shown func(row) bool, cell func(row) any) {
		if slices.ContainsFunc(rows, shown) {
			names = append(names, newColumn(heading, rows, cell))
		}
	}
	always := func(row) bool { return true }
	name("family", func(r row) bool { return r.Family != "" }, func(r row) any { return r.Family })
	name("n", always, func(r row) any { return r.N })
	name("seed rank", func(r row) bool { return r.SeedRank > 0 }, func(r row) any { return cmp.Or(seedRank(r.Group), "-") })
	name("contender", always, func(r row) any { return r.Contender })
	name("truth", func(r row) bool { return r.Truth != analysis.Exact }, func(r row) any { return r.Truth })
	name(header[0], always, func(r row) any { return r.cells[0] })

	p.say("%s", title)
	block := slices.Clone(names)
	for i := 1; i < len(header); i++ {
		next := newColumn(header[i], rows, func(r row) any { return r.cells[i] })
		if len(block) > len(names) && widthOf(block...)+widthOf(next) > pageWidth {
			p.block(block)
			block = slices.Clone(names)
		}
		block = append(block, next)
	}
	p.block(block)
}

func (p printer) block(columns []column) {
	for i := range columns[0] {
		var line string
		for _, c := range columns {
			line += c[i]
		}
		fmt.Fprintln(p.w, strings.TrimRight(line, " "))
	}
	fmt.Fprintln(p.w)
}

// say prints a sentence on as many lines as it needs.
func (p printer) say(format string, args ...any) {
	p.wrap(strings.Split(fmt.Sprintf(format, args...), " "), "")
}

// wrap ends each line but the last with a mark, and indents each but the first.
func (p printer) wrap(words []string, mark string) {
	line := words[0]
	for _, word := range words[1:] {
		if utf8.RuneCountInString(line+" "+word+mark) > pageWidth {
			fmt.Fprintln(p.w, line+mark)
			line = "   "
		}
		line += " " + word
	}
	fmt.Fprintln(p.w, line)
}

func seedRank(g sweep.Group) string {
	if g.SeedRank == 0 {
		return ""
	}
	return fmt.Sprint(g.SeedRank)
}
