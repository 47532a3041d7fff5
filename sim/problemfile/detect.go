package problemfile

import (
	"cmp"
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
	if strings.HasPrefix(text, "%%MatrixMarket") { // its size line would pass for a triplet
		return ising.Definition{}, errors.New("MatrixMarket is not supported; write the matrix in full, or remove the banner and the size line and use --format coo")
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
	def, err := found.define(s)
	if err != nil {
		return def, err
	}
	return def, s.cleanLabels(def.Labels)
}

func detect(text, name string, opts Options) (format, how string, err error) {
	start := strings.TrimSpace(text)[0]
	if start == '{' || start != '[' && extensionOf(name) == ".json" {
		format, err = formatOfJSON(text)
		return format, "content", err
	}
	if format := formatByContent(text); format != "" {
		return format, "content", nil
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
	{"coo", regexp.MustCompile(`(?i)^\W*#\s*vartype\s*[=:]`)},
	{"lp", regexp.MustCompile(`(?i)^\s*((max|min)(imi[sz]e|imum)?\s*($|\\|\s\w+\s*:)|subject\s+to\s*$)`)},
	{"edgelist", regexp.MustCompile(`^[^#%\\]+\s\{(\}|'\w+':.*\})\s*$`)},
}

func formatByContent(text string) string {
	// A signature comes before the data, though perhaps after many comments.
	const mostLines, longestSignature = 5000, 200
	lines := 0
	for line := range strings.Lines(text) {
		for _, signature := range signatures {
			if signature.line.MatchString(line[:min(len(line), longestSignature)]) {
				return signature.format
			}
		}
		if lines++; lines == mostLines {
			break
		}
	}
	return ""
}

func formatOfJSON(text string) (string, error) {
	if strings.HasPrefix(text, `{"format":"qips-recording"`) {
		return "", errors.New("it is a recording, not a problem; open it with qips replay")
	}
	s := newSource(text, Options{})
	file := s.readJSON().object()
	for _, sign := range [][2]string{{"variable_ids", "bqpjson"}, {"variable_labels", "bqm"}} {
		if _, ok := file.optional(sign[0]); ok {
			return sign[1], nil
		}
	}
	if _, ok := file.optional("layers"); ok {
		return "", errors.New("it is a circuit, not a problem; open it with qips circuit")
	}
	return "", cmp.Or(s.err, errors.New("it is JSON, but neither dimod's (variable_labels) nor bqpjson (variable_ids); convert it to one of them"))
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
