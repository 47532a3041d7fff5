package recording

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

// A Recording is a run as it was read.
type Recording struct {
	Header

	// Branches holds the original run and then each fork of it, every one from
	// circuit 1. A fork shares the records before it with its parent.
	Branches [][]*search.Record
	Current  int // the branch that was written last

	// Cut says that the file ended in the middle of a line, which was left out.
	Cut bool
}

// Records returns the current branch.
func (r *Recording) Records() []*search.Record { return r.Branches[r.Current] }

// End returns the state after the current branch.
func (r *Recording) End() *search.State { return r.stateAfter(r.Records()) }

func (r *Recording) stateAfter(records []*search.Record) *search.State {
	if len(records) == 0 {
		return r.Start
	}
	return records[len(records)-1].After
}

// Load reads the recording at path.
func Load(path string) (*Recording, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return Read(file, path)
}

// Read reads a recording whole. The name appears in errors. [Open] needs far less memory.
func Read(source io.Reader, name string) (*Recording, error) {
	s, err := scan(source, name)
	if err != nil {
		return nil, err
	}
	return s.Recording()
}

// ErrNotRecording is wrapped by the error for a file of another kind.
var ErrNotRecording = errors.New("is not a qips recording")

var (
	byteOrderMark = []byte("\ufeff")
	errChecksum   = errors.New("the line does not match its checksum")
)

// checkSignature refuses other files, and other versions, from their first
// bytes: nothing else about a later version can be assumed.
func (s *Stream) checkSignature(lines *bufio.Reader) error {
	if start, _ := lines.Peek(len(byteOrderMark)); bytes.Equal(start, byteOrderMark) {
		skipped, _ := lines.Discard(len(byteOrderMark))
		s.size += int64(skipped)
	}
	start, err := lines.Peek(lines.Size())
	if err != nil && err != io.EOF {
		return fmt.Errorf("cannot be read: %w", err)
	}
	format, found := signature(start)
	switch {
	case len(start) == 0:
		return fmt.Errorf("%w: it is empty; 'qips run --record PATH' makes one", ErrNotRecording)
	case bytes.HasPrefix(start, []byte{0xff, 0xfe}) || bytes.HasPrefix(start, []byte{0xfe, 0xff}):
		return fmt.Errorf("%w: it is UTF-16; if it was one, convert it back to UTF-8", ErrNotRecording)
	case bytes.HasPrefix(start, []byte{0x1f, 0x8b}) || bytes.HasPrefix(start, []byte("\xfd7zXZ")):
		return fmt.Errorf("%w: it is compressed; unpack it first", ErrNotRecording)
	case format != formatName:
		return fmt.Errorf("%w; 'qips run --record PATH' makes one", ErrNotRecording)
	case found > version:
		return fmt.Errorf("is a recording of version %d, newer than this qips, which reads version %d; upgrade qips to open it", found, version)
	case found < 1:
		return errors.New("is damaged at line 1: it has no valid version; use a copy as it was written")
	}
	s.version = found
	return nil
}

// signature finds the format and version in what may be only the start of a header.
func signature(start []byte) (format string, version int) {
	decoder := json.NewDecoder(bytes.NewReader(start))
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		key, _ := decoder.Token()
		switch key {
		case "format":
			err = decoder.Decode(&format)
		case "version":
			err = decoder.Decode(&version)
		default:
			err = decoder.Decode(new(json.RawMessage))
		}
	}
	return format, version
}

func decodeLine(line []byte, value any) error {
	if !isSealed(line) {
		return errChecksum
	}
	return json.Unmarshal(line, value)
}

func (s *Stream) readHeader(line []byte) error {
	var h headerLine
	err := decodeLine(line, &h)
	if err == nil {
		s.Problem, err = ising.NewProblem(h.Problem)
	}
	var frontier []search.Member
	if err == nil {
		states := stateReader{n: s.Problem.N()}
		frontier = mapped(h.Frontier, states.member)
		err = cmp.Or(h.check(), states.err, s.Problem.Check(h.StartStates...))
	}
	if err != nil {
		return fmt.Errorf("is damaged at line 1, its header: %w; use a copy as it was written, or record the run again", err)
	}
	s.Seed, s.Schedule, s.Engine, s.Sampler = h.Seed, h.Schedule, h.Engine, h.Sampler
	s.File, s.FileOptions, s.StartFile, s.StartStates = h.File, h.FileOptions, h.StartFile, h.StartStates
	s.Start = &search.State{Params: h.Params, Frontier: frontier, Controller: h.Controller, Held: frontier[0]}
	return nil
}

// readCircuit restores the record on a line.
func readCircuit(text []byte, before *search.State, n int) (*search.Record, error) {
	var line circuitLine
	if err := decodeLine(text, &line); err != nil {
		return nil, err
	}
	params, err := changed(before.Params, line.Changes)
	if err != nil {
		return nil, err
	}
	states := stateReader{n: n}
	stored := search.Record{
		Proposer: line.Proposer, Params: params, Decision: line.Decision, AtGround: line.AtGround,
		Drawn: mapped(line.Drawn, states.seed), Seed: states.seed(line.Seed), Unchecked: line.Unchecked,
	}
	stored.Shots = states.shots(line.Shots, stored.Seed.Bits)
	if err := cmp.Or(states.err, checkRecord(&stored, before)); err != nil {
		return nil, err
	}
	return search.Restore(before, stored), nil
}

func changed(last *search.Params, changes map[string]string) (*search.Params, error) {
	if len(changes) == 0 {
		return last, nil
	}
	next := *last
	for key, value := range changes {
		if err := next.Set(key, value); err != nil {
			return nil, err
		}
	}
	return &next, next.CanFollow(*last)
}
