package field

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// WriteCSV writes a header and a row a circuit. A value that a step lacks is an
// empty cell, and numbers keep every digit.
func WriteCSV(w io.Writer, problem *ising.Problem, records iter.Seq[*search.Record]) error {
	if w == nil || records == nil {
		return errors.New("the writer or the records are nil")
	}
	if err := problem.Check(); err != nil {
		return err
	}
	out := csv.NewWriter(w)
	cells := Names()
	if err := out.Write(cells); err != nil {
		return err
	}
	for r := range records {
		if r == nil {
			return errors.New("one of the records is nil; check the error that came with it")
		}
		clear(cells)
		for i, f := range table {
			if v := f.Of(Row{Record: r, Problem: problem}); v != nil {
				cells[i] = fmt.Sprint(v)
			}
		}
		if err := out.Write(cells); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}
