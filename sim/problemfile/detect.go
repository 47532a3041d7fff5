package problemfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
)

// define reads text in the format that the options, its content, its extension
// or its shape decide, in that order.
func define(text, name string, opts Options) (ising.Definition, error) {
	if strings.TrimSpace(text) == "" {
		return ising.Definition{}, errors.New("it is empty; give a file that holds a problem")
	}
	var how string
	if opts.Format == "" {
		var err error
		if opts.Format, how, err = detect(text, name, opts); err != nil {
			return ising.Definition{}, err
		}
	}
	f, err := formatNamed(opts.Format)
	if err != nil {
		return ising.Definition{}, err
	}
	if opts.Index > 1 && f.name != "orlib" {
		return ising.Definition{}, fmt.Errorf("--index chooses among the problems of an orlib file, but a %s file holds one; leave the flag out", f.name)
	}
	s := newSource(text, opts)
	if how != "" {
		s.note("Recognised as %s by its %s.", f.name, how)
	}
	def, err := f.define(s)
	def.Format, def.Notes = f.name, s.allNotes()
	return def, err
}

func (f format) define(s *source) (ising.Definition, error) {
	found, err := f.read(s)
	if err != nil {
		return ising.Definition{}, err
	}
	if s.checkDecimals(); s.err != nil {
		return ising.Definition{}, s.err
	}
	return found.define(s)
}

func detect(text, name string, opts Options) (format, how string, err error) {
	if format, err := formatByContent(text); format != "" || err != nil {
		return format, "content", err
	}
	if format := formatByExtension(name); format != "" {
		return format, "extension", nil
	}
	format, err = formatByShape(text, opts)
	return format, "layout", err
}

// signatures are lines that only one format has.
var signatures = []struct {
	format string
	line   *regexp.Regexp
}{
	{"qbsolv", regexp.MustCompile(`(?i)^\W*p\W+qubo\b`)},
	{"dimacs", regexp.MustCompile(`(?i)^\W*p\W+(` + strings.Join(dimacsKinds, "|") + `)\W+\d`)},
	{"qs", regexp.MustCompile(`(?i)^\W*#\W*ObjectiveOffset\b`)},
}

func formatByContent(text string) (string, error) {
	// A signature comes before the data, though perhaps after many comments.
	const mostLines, longestSignature = 5000, 200
	lines := 0
	for line := range strings.Lines(text) {
		for _, signature := range signatures {
			if signature.line.MatchString(line[:min(len(line), longestSignature)]) {
				return signature.format, nil
			}
		}
		if lines++; lines == mostLines {
			break
		}
	}
	return "", nil
}

func extensionOf(name string) string {
	name = strings.ToLower(name)
	return filepath.Ext(strings.TrimSuffix(strings.TrimSuffix(name, ".gz"), ".xz"))
}

func formatByExtension(name string) string {
	for _, f := range formats {
		if slices.Contains(f.extensions, extensionOf(name)) {
			return f.name
		}
	}
	return ""
}

func formatByShape(text string, opts Options) (string, error) {
	return "", errors.New("neither its content nor its extension tells the format; name it with --format")
}
