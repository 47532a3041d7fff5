// Package recording stores a search as JSON Lines: a header, then a line for
// each circuit. A recording holds the problem, the parameters and every shot,
// so reading one needs neither a simulator nor the original problem file.
// docs/stored.md describes the format.
package recording

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

const (
	formatName = "qips-recording"
	version    = 2 // and every earlier one is read
)

// A Header describes a run before its first circuit.
type Header struct {
	Problem *ising.Problem
	Seed    uint64
	Start   *search.State

	// Schedule lists the parameter changes that the run is to make, so that a
	// resumed run makes those still ahead of it.
	Schedule search.Schedule

	// File is the path that the problem was read from, if any, and FileOptions
	// how. They are a note for the user: reading a recording never opens it.
	File        string
	FileOptions problemfile.Options

	// StartStates are those that the user put in the first frontier, and StartFile a note of where they came from.
	StartStates []ising.Bits
	StartFile   string

	Engine  string // what simulated the circuits, if anything did
	Sampler string // or else the outside program that measured them; never run by a reader
}

type headerLine struct {
	Format      string              `json:"format"`
	Version     int                 `json:"version"`
	Seed        uint64              `json:"seed"`
	Engine      string              `json:"engine,omitzero"`
	Approximate bool                `json:"approximate,omitzero"` // only for other readers
	Sampler     string              `json:"sampler,omitzero"`
	File        string              `json:"file,omitzero"`
	FileOptions problemfile.Options `json:"file_options,omitzero"`
	StartFile   string              `json:"start_file,omitzero"`
	StartStates []ising.Bits        `json:"start_states,omitempty"`
	Params      *search.Params      `json:"params"`
	Schedule    search.Schedule     `json:"schedule,omitempty"`
	Problem     ising.Definition    `json:"problem"`
	Frontier    []memberText        `json:"frontier"`
	Controller  search.Controller   `json:"controller"`
}

// A placement is the part of a line that says where it belongs: a circuit of a
// branch, or else only a schedule that replaces the last.
type placement struct {
	Circuit  int             `json:"circuit,omitzero"`
	Branch   int             `json:"branch,omitzero"`
	Parent   *int            `json:"parent,omitzero"` // on the first line of a fork
	Schedule search.Schedule `json:"schedule,omitempty"`
}

type circuitLine struct {
	placement
	Proposer  search.Mode       `json:"proposer,omitzero"`
	Changes   map[string]string `json:"changes,omitempty"`
	Drawn     []seedText        `json:"drawn,omitempty"`
	Seed      seedText          `json:"seed,omitzero"`
	Shots     []shotText        `json:"shots,omitempty"`
	Unchecked bool              `json:"unchecked,omitzero"`
	Decision  *search.Decision  `json:"decision,omitzero"`
	AtGround  bool              `json:"at_ground,omitzero"`
}

// seal returns the end of a line: a checksum of all before it. Without one, a
// damaged digit would read as another valid run.
func seal(content []byte) []byte {
	return fmt.Appendf(nil, `,"crc":"%08x"}`, crc32.ChecksumIEEE(content))
}

func encodeLine(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	content := bytes.TrimSuffix(data, []byte("}"))
	return append(append(content, seal(content)...), '\n'), nil
}

func isSealed(line []byte) bool {
	end := len(line) - len(seal(nil))
	return end > 0 && bytes.Equal(line[end:], seal(line[:end]))
}
