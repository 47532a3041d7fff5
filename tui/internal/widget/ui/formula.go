package ui

import (
	"slices"
	"strings"
	"unicode"

	"github.com/qips-explorer/qips/search/formula"
)

// A FormulaInput is a line in which a rule or a condition is typed, over a table of the names that it may use.
type FormulaInput struct{ Input }

// NewFormulaInput returns a line with the cursor at its end.
func NewFormulaInput(text string) FormulaInput { return FormulaInput{NewInput(text)} }

// A Name is a row of that table.
type Name struct{ Name, Value, Meaning string }

// split cuts the line before the name that is being typed, and at the cursor.
func (in *FormulaInput) split() (before, word, after string) {
	runes := []rune(in.Text())
	typed, after := string(runes[:in.model.Position()]), string(runes[in.model.Position():])
	before = strings.TrimRightFunc(typed, func(r rune) bool {
		return r == '_' || r == '"' || unicode.IsLetter(r) || unicode.IsDigit(r)
	})
	return before, typed[len(before):], after
}

// Sorted puts first the names that the one being typed may become.
func (in *FormulaInput) Sorted(names []Name) []Name {
	_, word, _ := in.split()
	place := func(n Name) int {
		return slices.Index([]bool{n.Name == word, strings.HasPrefix(n.Name, word), true}, true)
	}
	slices.SortStableFunc(names, func(a, b Name) int { return place(a) - place(b) })
	return names
}

// Complete makes the name being typed a whole one, if it is the start of that.
func (in *FormulaInput) Complete(name string) {
	if before, word, after := in.split(); strings.HasPrefix(name, word) {
		in.model.SetValue(before + name + after)
		in.model.SetCursor(len([]rune(before + name)))
	}
}

// NameRows sets out the table.
func NameRows(env *Env, names []Name) []string {
	const valueWidth = 11
	rows := make([][]string, len(names))
	for i, n := range names {
		rows[i] = []string{n.Name, Cut(n.Value, valueWidth), env.Muted(n.Meaning)}
	}
	return Table("lrl", rows)
}

// PointAt puts a caret under a fault in a line that follows a prompt of two cells, unless
// the line has scrolled, and the reason under that.
func PointAt(fault *formula.Fault, width int) string {
	caret := strings.Repeat(" ", 2+fault.At) + "^"
	if Width(fault.Text) >= width-3 {
		caret = "  at: " + string([]rune(fault.Text)[fault.At:])
	}
	return caret + "\n" + Wrap(fault.Reason, width)
}

// Scrolled returns the rows around the chosen one, which it marks.
func Scrolled(env *Env, rows []string, chosen, width, height int) []string {
	page := min(max(height, 1), len(rows))
	first := Window(chosen, len(rows), page)
	for i := range rows {
		if rows[i] = "  " + rows[i]; i == chosen {
			rows[i] = env.Select("▸"+rows[i][1:], width)
		}
	}
	if hidden := len(rows) - first - page; hidden > 0 && chosen != first+page-1 {
		rows[first+page-1] = env.Muted("  ↓ " + Count(hidden+1) + " more")
	}
	return rows[first : first+page]
}
