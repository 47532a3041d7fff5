// Package field flattens a record into named values. Breakpoints and CSV
// export read the search's one table, to which a release may add but which keeps every name.
package field

import (
	"slices"

	"github.com/qips-explorer/qips/search"
)

// A Row is a record with the problem that gives its energies their units.
type Row = search.Row

// A Field is one value of a record.
type Field = search.Field

var table = search.Fields()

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
