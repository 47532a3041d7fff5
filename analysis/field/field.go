// Package field flattens a record into named values. Breakpoints and CSV
// export read the search's one table, to which a release may add but which keeps every name.
package field

import (
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A Row is a record with the problem that gives its energies their units.
type Row search.Row

// A Field is one value of a record.
type Field search.Field

var table = func() (all []Field) {
	for _, f := range search.Fields() {
		all = append(all, Field(f))
	}
	return all
}()

// All returns every field, in the order of the CSV columns.
func All() []Field { return slices.Clone(table) }

// Names returns the name of every field.
func Names() []string {
	names := make([]string, len(table))
	for i, f := range table {
		names[i] = f.Name
	}
	return names
}

// Named returns the field with a name.
func Named(name string) (Field, bool) {
	i := slices.IndexFunc(table, func(f Field) bool { return f.Name == name })
	if i < 0 {
		return Field{}, false
	}
	return table[i], true
}

// Of returns the field's value in a row, or nil if the row has none or is incomplete.
func (f Field) Of(row Row) any { return search.Field(f).Of(search.Row(row)) }

// Text returns the field's value in a row, rounded for reading.
func (f Field) Text(row Row) string { return search.Term{Value: f.Of(row)}.Text() }

// Type names the kind of value for a reader.
func (f Field) Type() string {
	switch f.Zero.(type) {
	case int:
		return "integer"
	case float64:
		return "number"
	case bool:
		return "true/false"
	}
	return "text"
}
