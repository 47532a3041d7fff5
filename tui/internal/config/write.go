package config

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// Save writes the settings as TOML, with every parameter and its meaning.
func (s Settings) Save(path string, overwrite bool) error {
	if file := s.Source.Path; file != "" && file != "-" {
		s.Source.Path = relativeTo(filepath.Dir(path), file)
	}
	if s.Start.Path != "" {
		s.Start.Path = relativeTo(filepath.Dir(path), s.Start.Path)
	}
	return safefile.Write(path, overwrite, func(w io.Writer) error { return s.write(w, true) })
}

// WriteChanges is Save with only the parameters that differ from the defaults, and with paths as they are.
func (s Settings) WriteChanges(w io.Writer) error { return s.write(w, false) }

// relativeTo names a file as seen from a folder, where that is possible.
func relativeTo(folder, file string) string {
	absoluteFolder, _ := filepath.Abs(folder)
	absoluteFile, err := filepath.Abs(file)
	if err != nil || filepath.IsAbs(file) {
		return file
	}
	if relative, err := filepath.Rel(absoluteFolder, absoluteFile); err == nil {
		return filepath.ToSlash(relative)
	}
	return absoluteFile
}

// problemSection is [Source] in TOML.
type problemSection struct {
	Family   string        `toml:"family,omitempty"`
	N        int           `toml:"n,omitempty"`
	Instance int           `toml:"instance,omitempty"`
	File     string        `toml:"file,omitempty"`
	Format   string        `toml:"format,omitempty"`
	Sense    ising.Sense   `toml:"sense,omitempty"`
	Vartype  ising.Vartype `toml:"vartype,omitempty"`
	As       ising.Kind    `toml:"as,omitempty"`
	Index    int           `toml:"index,omitempty"`
	Penalty  float64       `toml:"penalty,omitempty"`

	IgnoreCounts bool                  `toml:"ignore_counts,omitempty"`
	FirstLine    problemfile.FirstLine `toml:"first_line,omitempty"`
}

func (s Source) section() problemSection {
	if s.Path == "" {
		return problemSection{Family: s.Family, N: s.N, Instance: s.Instance}
	}
	f := s.File
	return problemSection{
		File: s.Path, Format: f.Format, Sense: f.Sense, Vartype: f.Vartype, As: f.As, Index: f.Index,
		Penalty: f.Penalty, IgnoreCounts: f.IgnoreCounts, FirstLine: f.FirstLine,
	}
}

func (s Settings) write(w io.Writer, everything bool) error {
	var out strings.Builder
	seed := strconv.FormatUint(s.Seed, 10)
	if s.Seed > math.MaxInt64 {
		seed = strconv.Quote(seed)
	}
	for line := range strings.Lines(s.Note) {
		fmt.Fprintf(&out, "# %s\n", strings.TrimSuffix(line, "\n"))
	}
	fmt.Fprintf(&out, "# Settings for qips --config. Any line can be left out.\nversion = %d\nseed = %s\n", version, seed)

	group, usual := "", Defaults().Params
	for _, d := range search.Parameters() {
		if !everything && s.Params.Get(d.Key) == usual.Get(d.Key) {
			continue
		}
		if d.Group != group {
			group = d.Group
			fmt.Fprintf(&out, "\n# %s\n", group)
		}
		value := s.Params.Get(d.Key)
		if d.Formula || d.Choices != nil && value != "true" && value != "false" {
			value = strconv.Quote(value)
		}
		fmt.Fprintf(&out, "%-26s # %s\n", d.Key+" = "+value, d.Meaning)
	}
	out.WriteString("\n")

	rest := struct {
		Start   string              `toml:"start,omitempty"`
		Changes []string            `toml:"changes,omitempty"`
		Problem problemSection      `toml:"problem,omitempty"`
		Display Display             `toml:"display,omitempty"`
		Keys    map[string][]string `toml:"keys,omitempty"`
	}{Start: s.Start.Path, Problem: s.Source.section(), Display: s.Display, Keys: s.Keys}
	for _, c := range s.Changes {
		rest.Changes = append(rest.Changes, c.String())
	}
	if _, err := io.WriteString(w, out.String()); err != nil {
		return err
	}
	return toml.NewEncoder(w).Encode(rest)
}
