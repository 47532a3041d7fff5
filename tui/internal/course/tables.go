package course

import (
	"strings"

	"github.com/qips-explorer/qips/tui/internal/course/lab"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// How the columns of the tables are aligned, for [ui.Table].
const (
	TermsAlign  = "lrrr"
	LedgerAlign = "rrrlrrlr"
)

// Terms lists those of a puzzle's energy under a heading. Unless it is worked, the last column is empty.
func Terms(p lab.Puzzle, worked bool) [][]string {
	rows := [][]string{{"wish", "J, h", "bits", "adds"}}
	add := func(weight float64, variables ...int) {
		var names []string
		bits, term := "", -weight
		for _, i := range variables {
			names, bits = append(names, ui.Cut(p.Problem.Label(i), 8)), bits+p.State.String()[i:i+1]
			term *= p.State.Spin(i)
		}
		short := func(x float64) string { return strings.TrimSuffix(ui.Signed(x, 2), ".00") }
		row := []string{strings.Join(names, "–"), short(weight), bits, ""}
		if worked {
			row[3] = short(term)
		}
		rows = append(rows, row)
	}
	for _, c := range p.Model.J {
		add(c.Weight, c.I, c.J)
	}
	for i, h := range p.Model.H {
		if h != 0 {
			add(h, i)
		}
	}
	return rows
}

// LedgerRows lists the circuits of a ledger under a heading.
func LedgerRows(l lab.Ledger) [][]string {
	word := map[bool]string{true: "yes", false: "no"}
	rows := [][]string{{"n_seed", "n_unique", "score", "qualified", "rate f", "draw", "kept", "step S"}}
	for _, r := range l.Records {
		d := r.Decision
		rows = append(rows, []string{
			ui.Count(r.Outcome.NSeed), ui.Count(r.Outcome.NUnique), ui.Decimal(d.Energy.Total(), 1), word[d.Qualified],
			ui.Decimal(d.Next.Rate, 3), ui.Decimal(d.Verdict.Draw, 2), word[d.Verdict.Accepted],
			ui.Decimal(d.Next.S, 3),
		})
	}
	return rows
}
