package problemfile

import (
	"fmt"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// unmarked are the formats with no signature, in the order of blame when all fail alike.
var unmarked = []string{"matrix", "gset", "mqlib", "biqmac", "orlib", "coo", "edgelist"}

// A fit is a format that can read a file.
type fit struct {
	format
	isGraph bool
	vartype ising.Vartype
}

// formatByShape reads the file in every unmarked format. Exactly one must fit.
func formatByShape(text string, opts Options) (string, error) {
	fits, err := fitting(text, opts)
	if err != nil {
		return "", err
	}
	if allowed := slices.DeleteFunc(slices.Clone(fits), opts.rulesOut); len(allowed) > 0 {
		fits = allowed
	}
	if len(fits) == 1 {
		return fits[0].name, nil
	}
	ambiguous := &AmbiguousError{reason: "its layout fits several formats"}
	for _, f := range fits {
		choice := opts
		choice.Format = f.name
		if !f.isGraph && f.vartype == "" && opts.Vartype == "" {
			ambiguous.Candidates = append(ambiguous.Candidates, eitherVartype(choice)...)
		} else {
			ambiguous.Candidates = append(ambiguous.Candidates, Candidate{choice, f.meaning})
		}
	}
	return "", ambiguous
}

// fitting returns the formats that fit, or else the fault of the one that got furthest.
func fitting(text string, opts Options) (fits []fit, err error) {
	furthest := -1
	opts.Index = 0 // a wrong one is no sign of another format
	for _, name := range unmarked {
		f, _ := formatNamed(name)
		s := newSource(text, opts)
		s.guessing = true
		found, fault := f.read(s)
		if fault == nil {
			fits = append(fits, newFit(f, found))
		} else if s.progress > furthest {
			furthest, err = s.progress, fmt.Errorf("%w (no format fits the file; this is as %s)", fault, name)
		}
	}
	if len(fits) > 0 {
		return fits, nil
	}
	return nil, err
}

func newFit(f format, found content) fit {
	if p, ok := found.(*polynomial); ok {
		return fit{format: f, vartype: p.Vartype}
	}
	return fit{format: f, isGraph: true}
}

// rulesOut reports whether the other options make no sense with a format.
func (o Options) rulesOut(f fit) bool {
	if o.Index > 0 {
		return f.name != "orlib"
	}
	if f.isGraph {
		return o.Vartype != "" && o.As == ""
	}
	return o.As != "" || o.Vartype != "" && f.vartype != "" && f.vartype != o.Vartype
}
