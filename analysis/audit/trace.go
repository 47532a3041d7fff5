package audit

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Trace is a run as a table, with a row for each circuit and any of the columns of [search.Fields].
type Trace struct {
	// N is the number of variables, or 0 if it is not known. Annealing, the steered circuit and some rules need it.
	N int

	given   []string // its fields, those of text included
	columns []string
	rows    []row
	start   map[string]float64 // the controller before the first row, if the trace has it
	notes   []string
	// sampled says that rows are missing, perhaps chosen by their values, so that statistics would mislead.
	sampled bool
}

type row struct {
	number   int // as the trace has it
	circuit  int // from 1
	cells    []cell
	proposer search.Mode // or ""
	changes  []search.Setting
	decided  bool // the controller took part
}

// A cell is a number with how far rounding may have moved it. True is 1, and an empty cell is NaN.
type cell struct{ value, rounding float64 }

// fieldKinds has an example of each field that is no text.
var fieldKinds = func() map[string]any {
	kinds := map[string]any{}
	for _, f := range search.Fields() {
		if f.Zero != "" {
			kinds[f.Name] = f.Zero
		}
	}
	return kinds
}()

var numericFields = slices.DeleteFunc(search.Fields(), func(f search.Field) bool { return f.Zero == "" })

// jitterDraw is the one value of a record that the audit reads, and that is no field.
const jitterDraw = "R_jit"

// Add takes the next record of a run on a problem. The trace must be empty or made of records.
func (t *Trace) Add(problem *ising.Problem, r *search.Record) {
	if problem == nil || r == nil || r.Before == nil || r.After == nil || t.start == nil && t.rows != nil {
		return
	}
	if t.rows == nil {
		t.N, t.start, t.given = problem.N(), startOf(r.Before.Controller), fieldNames
		for _, f := range numericFields {
			t.columns = append(t.columns, f.Name)
		}
		t.columns = append(t.columns, jitterDraw)
	}
	added := row{
		number: r.Circuit, circuit: r.Circuit, proposer: r.Proposer, decided: r.Decision != nil,
		changes: search.ScheduleOf([]*search.Record{r}), cells: make([]cell, 0, len(t.columns)),
	}
	for _, f := range numericFields {
		added.cells = append(added.cells, cell{value: number(f.Of(search.Row{Record: r, Problem: problem}))})
	}
	draw := cell{value: math.NaN()}
	if r.Decision != nil {
		draw.value = r.Decision.Jitter.Draw
	}
	added.cells = append(added.cells, draw)
	t.rows = append(t.rows, added)
}

func number(value any) float64 {
	switch v := value.(type) {
	case int:
		return float64(v)
	case float64:
		return v
	case bool:
		return either(v, 1.0, 0)
	}
	return math.NaN()
}

func startOf(c search.Controller) map[string]float64 {
	k := c.Retained.Controls()
	return map[string]float64{
		"t_retained": k.T, "u1_retained": k.U[0], "u2_retained": k.U[1], "v1_retained": k.V[0], "v2_retained": k.V[1],
		"w_retained": k.W, "s": c.S, "f_qip": c.Rate, "f_jit": c.RateJit, "f_0": c.RatePlain,
		"since_contracted": 0, "accepted": 0, "accepted_at": 0, "any_accepted": 0,
	}
}

// span returns all the values that a cell can stand for.
func (t *Trace) span(row, column int) span {
	c := t.rows[row].cells[column]
	if fieldKinds[t.columns[column]] != 0.0 {
		return exactly(c.value)
	}
	return span{c.value - c.rounding, c.value + c.rounding}.widened(ownRounding)
}

// Columns names those of the trace that hold numbers, or true and false.
func (t *Trace) Columns() []string { return slices.Clone(t.columns) }

// Row returns the number of a row's circuit, and its value in each of the columns: a float64, a bool or nil.
func (t *Trace) Row(i int) (circuit int, values []any) {
	if i < 0 || i >= len(t.rows) {
		return 0, nil
	}
	for k, c := range t.rows[i].cells {
		values = append(values, typed(t.columns[k], c.value))
	}
	return t.rows[i].number, values
}

func typed(name string, x float64) any {
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return nil
	case isCondition(name):
		return x != 0
	}
	return x
}

// part returns some of the rows, and the parameters before them, given those at the start.
func (t *Trace) part(first, end int, start search.Params) (*Trace, search.Params) {
	part, p := *t, start
	for _, r := range t.rows[:first] {
		p = either(r.circuit == 1, start, p)
		for _, c := range r.changes {
			_ = p.Set(c.Key, c.Value) // a walk has been through them
		}
	}
	part.rows = t.rows[first:end]
	return &part, p
}

// shifted returns the trace with one column's values taken from some rows further down.
func (t *Trace) shifted(column string, by int) *Trace {
	other, k := *t, slices.Index(t.columns, column)
	other.rows = slices.Clone(t.rows)
	for i := range other.rows {
		cells := slices.Clone(t.rows[i].cells)
		if cells[k] = (cell{value: math.NaN()}); 0 <= i+by && i+by < len(t.rows) {
			cells[k] = t.rows[i+by].cells[k]
		}
		other.rows[i].cells = cells
	}
	return &other
}
