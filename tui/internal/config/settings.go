// Package config describes a run and the explorer's look, as a settings file
// and as the command line that reproduces them.
package config

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/sim/qasm"
	"github.com/qips-explorer/qips/tui/internal/examples"
)

// Settings are all that flags and settings files can say.
type Settings struct {
	Source  Source
	Start   Start
	Seed    uint64
	Params  search.Params   // at the start of the run
	Changes search.Schedule // during it
	Sampler Sampler

	Display Display
	Keys    map[string][]string // the keys of each rebound action

	Note string // comment lines for the top of a saved file; not read back
}

// ExactDefaults are [Defaults] for a study, which approximates only if asked.
func ExactDefaults() Settings {
	s := Defaults()
	s.Params = search.Defaults()
	return s
}

// Defaults returns the settings of qips with no arguments.
func Defaults() Settings {
	params := search.Defaults()
	params.Engine = sim.Any
	return Settings{
		Source:  Source{Family: "sk", N: 20, Instance: 1},
		Seed:    1,
		Params:  params,
		Sampler: Sampler{QASM: qasm.Version2, Timeout: 10 * time.Minute},
	}
}

// Start names a file of the user's own states for the first frontier.
type Start struct {
	Path   string
	States []ising.Bits // once it has been read
}

// Sampler names an outside program to take the simulator's place. Only flags
// set it, so that opening a file never runs a command.
type Sampler struct {
	Command string       // empty for the simulator
	QASM    qasm.Dialect // what it reads
	Timeout time.Duration
}

// Display chooses the explorer's look. A zero field leaves the choice to it.
type Display struct {
	Theme  string `toml:"theme,omitempty"`
	Glyphs string `toml:"glyphs,omitempty"`
	Mouse  *bool  `toml:"mouse,omitempty"`
}

// A Source says where a problem comes from: the file at Path, or else a family.
type Source struct {
	Family   string `json:"family,omitzero"` // as [ising.NamedFamily] takes it
	N        int    `json:"n,omitzero"`
	Instance int    `json:"instance,omitzero"`

	Path string              `json:"path,omitzero"` // "-" is standard input, and example:NAME one of package examples
	File problemfile.Options `json:"options,omitzero"`
}

// IsFile reports whether Path names an ordinary file that exists.
func (s Source) IsFile() bool {
	info, err := os.Stat(s.Path)
	return s.Path != "-" && err == nil && info.Mode().IsRegular()
}

// Absolute returns the source as it is named from any working folder.
func (s Source) Absolute() Source {
	if path, err := filepath.Abs(s.Path); err == nil && s.IsFile() {
		s.Path = path
	}
	return s
}

// StoredSuffix ends the name of a file that holds a problem as qips stores it.
const StoredSuffix = ".qips.json"

// Load generates or reads the problem.
func (s Source) Load(stdin io.Reader) (*ising.Problem, error) {
	switch s.Path {
	case "":
		family, err := ising.NamedFamily(s.Family, s.N, s.Instance)
		if err != nil {
			return nil, err
		}
		return family.Generate()
	case "-":
		return problemfile.Read(stdin, "standard input", s.File)
	}
	if strings.HasSuffix(s.Path, StoredSuffix) {
		if flags := strings.TrimSpace(s.File.Flags()); flags != "" {
			return nil, fmt.Errorf("%s holds a problem as it was read already; drop %s", s.Path, flags)
		}
		return sweep.ReadProblem(s.Path)
	}
	if name, ok := strings.CutPrefix(s.Path, examples.Prefix); ok {
		if _, err := os.Stat(s.Path); err != nil { // a file of that name comes first
			return examples.Load(name, s.File)
		}
	}
	return problemfile.Load(s.Path, s.File)
}
