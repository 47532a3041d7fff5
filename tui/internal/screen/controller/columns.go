package controller

import (
	"slices"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// A column of the ledger.
type column struct {
	heading string
	width   int
	from    int // the least room, after the circuit's number, in which it appears
	cell    cell
}

// A cell gives a column's text for one circuit, and what that means.
type cell func(field.Row) (string, themes.Role)

// leastNoteWidth is the least room worth giving to a row's events.
const leastNoteWidth = 10

var columns = []column{
	{"returns", 7, 35, plain(func(r field.Row) string { return brief(float64(r.Outcome.NSeed), 0, 7) })},
	{"distinct", 8, 35, plain(func(r field.Row) string { return brief(float64(r.Outcome.NUnique), 0, 8) })},
	{"qualified", 9, 0, decided(qualification)},
	{"score", 6, 88, ofDecision(func(d *search.Decision) string { return brief(d.Energy.Total(), 1, 6) })},
	{"ΔE", 5, 43, ofDecision(delta)},
	{"chance", 6, 95, ofDecision(func(d *search.Decision) string { return ui.Percent(d.Verdict.Probability) })},
	{"accept", 6, 0, decided(acceptance)},
	{"f_QIP", 5, 41, decided(rate)},
	{"step S", 6, 81, ofDecision(func(d *search.Decision) string { return brief(d.Next.S, 2, 6) })},
	{"scale t", 7, 48, ofDecision(func(d *search.Decision) string { return ui.Decimal(d.Trial.Controls().T, 2) })},
	{"share w", 7, 124, ofDecision(func(d *search.Decision) string { return ui.Decimal(d.Trial.Controls().W, 2) })},
	{"jitter", 6, 102, ofDecision(func(d *search.Decision) string { return choose(d.Jitter.Used, "yes", "") })},
	{"joined", 6, 109, plain(joined)},
	{"f_jit", 5, 136, ofDecision(func(d *search.Decision) string { return ui.Decimal(d.Next.RateJit, 2) })},
	{"f_0", 4, 136, ofDecision(func(d *search.Decision) string { return ui.Decimal(d.Next.RatePlain, 2) })},
}

// shortColumns make room for ΔE and t where the ledger stands beside other panes.
var shortColumns = map[string]column{
	"qualified": {heading: "window", width: 6}, "scale t": {heading: "t", width: 4},
}

// fittingColumns returns the columns that a width has room for, and the cells left over.
func fittingColumns(width int) (fitting []column, spare int) {
	fitting = slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.from > width })
	tight := width < 70
	for i, c := range fitting {
		if short, has := shortColumns[c.heading]; has && tight {
			fitting[i].heading, fitting[i].width = short.heading, short.width
		}
		width -= fitting[i].width + 1
	}
	return fitting, width
}

func plain(text func(field.Row) string) cell {
	return func(r field.Row) (string, themes.Role) { return text(r), themes.Plain }
}

// decided leaves a cell empty in a step that has no decision.
func decided(c cell) cell {
	return func(r field.Row) (string, themes.Role) {
		if r.Decision == nil {
			return "·", themes.Faint
		}
		return c(r)
	}
}

func ofDecision(text func(*search.Decision) string) cell {
	return decided(plain(func(r field.Row) string { return text(r.Decision) }))
}

func qualification(r field.Row) (string, themes.Role) {
	if miss := field.MissOf(r.Record); miss != field.Inside {
		return choose(miss == field.TooBroad, "broad", "narrow"), themes.Rejected
	}
	return "yes", themes.Qualified
}

func acceptance(r field.Row) (string, themes.Role) {
	if r.Decision.Verdict.Accepted {
		return "yes", themes.Qualified
	}
	return "no", themes.Rejected
}

func joined(r field.Row) string { return choose(r.Joined > 0, brief(float64(r.Joined), 0, 6), "") }

func delta(d *search.Decision) string {
	return choose(d.Verdict.First, "", brief(d.Verdict.Delta, 1, 5))
}

func rate(r field.Row) (string, themes.Role) {
	return ui.Decimal(r.Decision.Next.Rate, 2), choose(underAlarmLevel(r.Record), themes.Warning, themes.Plain)
}

// brief writes a value in at most width cells, giving up decimals and then digits.
func brief(v float64, decimals, width int) string {
	for ; decimals >= 0; decimals-- {
		if text := ui.Decimal(v, decimals); ui.Width(text) <= width {
			return text
		}
	}
	for _, unit := range "kMG" {
		v /= 1000
		if text := ui.Decimal(v, 0) + string(unit); ui.Width(text) <= width {
			return text
		}
	}
	return "…"
}

func choose[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
