// Package audit says where a trace of a search leaves the paper.
//
// A [Trace] comes from a CSV file or from records. [Trace.Audit] works out each equation of [search.Stages]
// from the trace's own values in that row and the one before, so one slip does not spoil all that follows.
// A missing column is worked out from the others where it can be. A printed number stands for all that would
// round to it, and a stage that draws at random is tested by its statistics.
package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/qips-explorer/qips/search"
)

// A Difference is a value that the paper does not give.
type Difference struct {
	Circuit int    `json:"circuit"` // as the trace numbers it
	Field   string `json:"field"`
	// Expected and Got are numbers, or true and false. In a random stage they may be a Statistic, which that
	// names, of the circuits up to this one, where the difference became clear.
	Expected  any    `json:"expected"`
	Got       any    `json:"got"`
	Statistic string `json:"statistic,omitzero"`

	Stage    string `json:"stage"`
	Equation string `json:"equation"`
	Evidence string `json:"evidence"` // both values in a sentence, with those that went into the equation

	Row      int   `json:"-"`                 // of the trace, from 0
	Circuits int   `json:"circuits,omitzero"` // how many differ in this field
	Slip     *Slip `json:"slip,omitzero"`

	unslipped bool // its evidence names the mistake, which no small change of one equation gives
	fromStart bool // it is in the first row, and may come from other start values
}

// A Report is the outcome of an audit.
type Report struct {
	Circuits int `json:"circuits"`
	// Fields has the first difference in each field, the earliest first. All has every one, in order.
	Fields []Difference `json:"differences"`
	All    []Difference `json:"-"`

	Checked   []string `json:"checked"`   // fields
	Unchecked []string `json:"unchecked"` // stages of which no equation could be checked
	// Taken lists the trace's other columns, which were taken on trust. Lacking has the fields that it could add.
	Taken   []string `json:"unchecked_columns"`
	Lacking []string `json:"lacking"`
	Notes   []string `json:"notes,omitzero"`
}

// At returns the differences in one row.
func (r *Report) At(row int) []Difference {
	byRow := func(d Difference, row int) int { return d.Row - row }
	first, _ := slices.BinarySearchFunc(r.All, row, byRow)
	end, _ := slices.BinarySearchFunc(r.All, row+1, byRow)
	return r.All[first:end]
}

// Audit compares the trace with a search that starts with p, and makes the changes that the trace lists.
func (t *Trace) Audit(ctx context.Context, p search.Params) (*Report, error) {
	if t == nil || len(t.rows) == 0 {
		return nil, errors.New("it has no circuits")
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	w := &walk{trace: t, params: p, compiled: map[string]compiled{}, lists: map[programKey]list{}}
	if err := w.run(ctx); err != nil {
		return nil, err
	}
	report := &Report{Circuits: len(t.rows), Notes: slices.Clone(t.notes), Fields: []Difference{}}
	counts := map[string]int{}
	for _, d := range w.differences {
		counts[d.Field]++
	}
	for _, d := range w.differences {
		if d.fromStart && counts[d.Field] == 1 {
			report.Notes = append(report.Notes, fmt.Sprintf(
				"%s differs only in the first circuit, as it would from another start, which the paper leaves open.",
				d.Field))
			continue
		}
		report.All = append(report.All, d)
		if !slices.ContainsFunc(report.Fields, func(first Difference) bool { return first.Field == d.Field }) {
			// A few wrong values after the first are mostly its consequences, which many a slip would fit.
			const few = 3
			d.Circuits = counts[d.Field]
			if !d.unslipped && (len(report.Fields) == 0 || d.Circuits > few || d.Statistic != "") {
				d.Slip = w.slipBehind(ctx, d)
			}
			report.Fields = append(report.Fields, d)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(w.blank)) {
		report.Notes = append(report.Notes, fmt.Sprintf("%s is empty in %s where it should have a value.",
			name, english.Plural(w.blank[name], "circuit", "")))
	}
	report.account(w)
	if report.Checked == nil {
		return nil, errors.New("none of its columns follows from the others, so nothing can be checked; " +
			"add n_seed and n_unique, and some of qualified, f_qip, e_qip, accepted and s")
	}
	return report, ctx.Err()
}

// account says what was checked, and what was not.
func (r *Report) account(w *walk) {
	r.Unchecked, r.Taken, r.Lacking = []string{}, []string{}, []string{}
	stages, done := []string{}, map[string]bool{}
	for _, step := range w.listed {
		if _, isField := fieldKinds[step.name]; !isField || step.text == "" && step.law == nil {
			continue
		}
		if stages = appendNew(stages, step.stage); w.checked[step.name] > 0 {
			r.Checked, done[step.stage] = appendNew(r.Checked, step.name), true
		} else if !slices.Contains(w.trace.columns, step.name) {
			r.Lacking = appendNew(r.Lacking, step.name)
		}
	}
	for _, name := range fieldNames {
		if slices.Contains(w.trace.given, name) && !slices.Contains(r.Checked, name) {
			r.Taken = append(r.Taken, name)
		}
	}
	for _, stage := range stages {
		if !done[stage] {
			r.Unchecked = append(r.Unchecked, stage)
		}
	}
}

func appendNew[T cmp.Ordered](list []T, item T) []T {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
