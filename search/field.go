package search

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/qips-explorer/qips/sim/ising"
)

// A Row is a record with the problem that gives its energies their units.
type Row struct {
	*Record
	Problem *ising.Problem
}

// A Field is one value of a record.
type Field struct {
	Name    string
	Meaning string
	Zero    any // an int, float64, bool or string: the type of its values

	// Controller is true of a field that only steps with a decision have.
	Controller bool

	get func(Row) any
}

// Fields returns every field, in the order of the CSV columns.
func Fields() []Field { return slices.Clone(fields) }

// Of returns the field's value in a row, or nil if the row has none or is incomplete.
func (f Field) Of(row Row) any {
	if f.get == nil || row.Record == nil || row.Problem == nil || f.Controller && row.Decision == nil {
		return nil
	}
	return f.get(row)
}

// valueText rounds a value for reading.
func valueText(value any) string {
	switch v := value.(type) {
	case nil:
		return "none"
	case float64:
		return fmt.Sprintf("%.4g", v)
	case string:
		return strconv.Quote(v)
	default:
		return fmt.Sprint(v)
	}
}

type fieldValue interface{ int | float64 | bool | string }

// everyStep describes a field that every record has.
func everyStep[T fieldValue](name, meaning string, get func(Row) T) Field {
	var zero T
	return Field{Name: name, Meaning: meaning, Zero: zero, get: func(r Row) any { return get(r) }}
}

// decided describes a field that needs a decision.
func decided[T fieldValue](name, meaning string, get func(Row) T) Field {
	f := everyStep(name, meaning, get)
	f.Controller = true
	return f
}

// compared describes a field that the first trial lacks, having nothing to be compared with.
func compared(name, meaning string, get func(Verdict) float64) Field {
	return Field{Name: name, Meaning: meaning, Zero: 0.0, Controller: true, get: func(r Row) any {
		if r.Decision.Verdict.First {
			return nil
		}
		return get(r.Decision.Verdict)
	}}
}
