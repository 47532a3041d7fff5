// Package problemfile reads and writes QUBO, Ising and graph problems in the
// formats of the field's tools, and exports solutions. docs/formats.md gives
// the conventions of each format.
//
// A file is decoded once, each format's interpreter offers its readings, and one
// arbiter takes the sole best. If several do as well, the error is an
// [*AmbiguousError]. Lesser readings, and whatever was ignored, are in the problem's
// Notes. Names, labels, notes and errors hold no control characters.
package problemfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// Options says what a file does not. The zero value of a field leaves it to the
// file. Errors call the fields by their command-line flags.
type Options struct {
	Format  string        `json:"format,omitzero"`  // one of [Formats]
	Sense   ising.Sense   `json:"sense,omitzero"`   // overrides the sense of the file or its format
	Vartype ising.Vartype `json:"vartype,omitzero"` // for triplets and matrices, which may be either
	As      ising.Kind    `json:"as,omitzero"`      // the problem to pose on a graph
	Index   int           `json:"index,omitzero"`   // which problem of an OR-Library file, from 1

	// Penalty is the least that breaking a constraint of an LP file costs, in the
	// objective's units. Zero chooses weights that keep the optimum feasible.
	Penalty float64 `json:"penalty,omitzero"`

	// IgnoreCounts reads the lines that are there when a header counts more or fewer.
	IgnoreCounts bool `json:"ignore_counts,omitzero"`

	FirstLine FirstLine `json:"first_line,omitzero"`
}

// A FirstLine says what starts a list of pairs, below any titles.
type FirstLine string

// The two things that it may be.
const (
	Heading FirstLine = "heading"
	Data    FirstLine = "data"
)

// Flags returns the options as command-line flags, such as "--format coo --vartype spin".
func (o Options) Flags() string {
	var flags []string
	add := func(given bool, flag string, value any) {
		if given {
			flags = append(flags, fmt.Sprint(flag, value))
		}
	}
	add(o.Format != "", "--format ", o.Format)
	add(o.Sense != "", "--", o.Sense+"imize")
	add(o.Vartype != "", "--vartype ", o.Vartype)
	add(o.As != "", "--as ", o.As)
	add(o.Index != 0, "--index ", o.Index)
	add(o.Penalty != 0, "--penalty ", o.Penalty)
	add(o.IgnoreCounts, "--ignore-counts", "")
	add(o.FirstLine != "", "--first-line ", o.FirstLine)
	return strings.Join(flags, " ")
}

func (o Options) validate() error {
	switch {
	case o.Sense != "" && o.Sense != ising.Minimize && o.Sense != ising.Maximize:
		return fmt.Errorf("there is no sense %.40q; choose min or max", o.Sense)
	case o.Vartype != "" && o.Vartype != ising.Binary && o.Vartype != ising.Spin:
		return fmt.Errorf("there is no --vartype %.40q; choose binary or spin", o.Vartype)
	case o.As != "" && o.As != ising.MaxCut && o.As != ising.IndependentSet && o.As != ising.Clique:
		return fmt.Errorf("there is no --as %.40q; choose maxcut, mis or clique", o.As)
	case o.FirstLine != "" && o.FirstLine != Heading && o.FirstLine != Data:
		return fmt.Errorf("there is no --first-line %.40q; choose heading or data", o.FirstLine)
	case o.Index < 0:
		return fmt.Errorf("--index counts from 1, so it cannot be %d", o.Index)
	case !(o.Penalty >= 0) || math.IsInf(o.Penalty, 0):
		return fmt.Errorf("--penalty is a cost, so it cannot be %v; give a positive number", o.Penalty)
	case o.Format != "" && !slices.Contains(Formats(), o.Format):
		return fmt.Errorf("there is no format %s; choose %s", textfile.Quote(o.Format), strings.Join(Formats(), ", "))
	}
	return nil
}

// Load reads the problem in the file at path, which may be compressed with gzip, bzip2 or xz.
func Load(path string, opts Options) (*ising.Problem, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, "a problem file", err)
	}
	defer file.Close()
	return Read(file, path, opts)
}

// Read reads a problem from r. The name appears in errors, and its extension
// helps to tell the format.
func Read(r io.Reader, name string, opts Options) (*ising.Problem, error) {
	opts.Format = strings.ToLower(opts.Format)
	if err := opts.validate(); err != nil {
		return nil, err
	}
	var problem *ising.Problem
	err := textfile.Catch(func() {
		file, err := textfile.Read(r, binaryMarks()...)
		textfile.Raise(err)
		def := define(newDocument(file, name), opts)
		def.Name, def.Notes = textfile.Printable(filepath.Base(name)), append(file.Notes, def.Notes...)
		problem, err = ising.NewProblem(def)
		textfile.Raise(err)
	})
	return problem, inFile(name, "a problem file", err)
}

// inFile puts the file's name before any error.
func inFile(name, kind string, err error) error {
	if err == nil {
		return nil
	}
	name = textfile.Printable(name)
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("cannot read %s: %w; give the path of %s", name, path.Err, kind)
	}
	if _, ok := errors.AsType[*textfile.LineError](err); ok {
		return fmt.Errorf("%s, %w", name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

// An AmbiguousError says that a file can be read in several ways, or only with
// other options. Read it again with the Options of one of the candidates.
type AmbiguousError struct {
	Candidates []Candidate

	reason string
	fault  error // in place of a reason, why the file could not be read as it is
}

// A Candidate is one way to read an ambiguous file.
type Candidate struct {
	Options Options // the caller's options, with the choice filled in
	Meaning string  // such as "maximum cut of a weighted graph"
}

// Reason says why the file was not read, without the candidates.
func (e *AmbiguousError) Reason() string {
	if e.fault != nil {
		return e.fault.Error()
	}
	return e.reason
}

// Unwrap returns the fault that the candidates avoid, if there is one.
func (e *AmbiguousError) Unwrap() error { return e.fault }

// Error names the candidates and their flags.
func (e *AmbiguousError) Error() string {
	if e.fault != nil || len(e.Candidates) == 1 {
		or := map[bool]string{true: "or "}[strings.Contains(e.Reason(), ";")] // the fault has advice of its own
		return fmt.Sprintf("%s; %sread it with %s", e.Reason(), or, listCandidates(e.Candidates, " or "))
	}
	return fmt.Sprintf("%s; choose one of %s", e.reason, listCandidates(e.Candidates, ", "))
}

func listCandidates(candidates []Candidate, between string) string {
	describe := func(c Candidate) string { return fmt.Sprintf("%s (%s)", c.Options.Flags(), c.Meaning) }
	return strings.Join(mapped(candidates, describe), between)
}
