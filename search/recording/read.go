package recording

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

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

	size       int64 // of the lines that were read
	unfinished bool  // the last of them is whole but for its line end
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

// Read reads a recording. The name appears in errors.
func Read(source io.Reader, name string) (*Recording, error) {
	lines := bufio.NewReaderSize(source, 1<<16)
	r := &Recording{Branches: make([][]*search.Record, 1)}
	if err := r.checkSignature(lines); err != nil {
		return nil, fmt.Errorf("%s %w", name, err)
	}
	for number := 1; ; number++ {
		raw, err := lines.ReadBytes('\n')
		last := err == io.EOF
		if err != nil && !last {
			return nil, err
		}
		switch line := bytes.TrimSpace(raw); {
		case len(line) == 0:
		case r.Start == nil:
			if err := r.readHeader(line); err != nil {
				return nil, fmt.Errorf("%s %w", name, err)
			}
		case last && !isSealed(line):
			r.Cut = true
			return r, nil
		default:
			if err := r.readLine(line); err != nil {
				return nil, fmt.Errorf("%s is damaged at line %d: %w; a copy of the lines before it will open", name, number, err)
			}
		}
		r.size += int64(len(raw))
		if last {
			r.unfinished = len(raw) > 0
			return r, nil
		}
	}
}

// ErrNotRecording is wrapped by the error for a file of another kind.
var ErrNotRecording = errors.New("is not a qips recording")

var (
	byteOrderMark = []byte("\ufeff")
	errChecksum   = errors.New("the line does not match its checksum")
)

// checkSignature refuses other files, and other versions, from their first
// bytes: nothing else about a later version can be assumed.
func (r *Recording) checkSignature(lines *bufio.Reader) error {
	if start, _ := lines.Peek(len(byteOrderMark)); bytes.Equal(start, byteOrderMark) {
		skipped, _ := lines.Discard(len(byteOrderMark))
		r.size += int64(skipped)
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
	case found != version:
		return errors.New("is damaged at line 1: it has no valid version; use a copy as it was written")
	}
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

func (r *Recording) readHeader(line []byte) error {
	var h headerLine
	err := decodeLine(line, &h)
	if err == nil {
		r.Problem, err = ising.NewProblem(h.Problem)
	}
	if err == nil {
		err = h.check(r.Problem.N())
	}
	if err != nil {
		return fmt.Errorf("is damaged at line 1, its header: %w; use a copy as it was written, or record the run again", err)
	}
	r.Seed, r.Schedule, r.Engine, r.Sampler = h.Seed, h.Schedule, h.Engine, h.Sampler
	r.File, r.FileOptions = h.File, h.FileOptions
	r.Start = &search.State{Params: h.Params, Frontier: h.Frontier, Controller: h.Controller, Held: h.Frontier[0]}
	return nil
}

func (r *Recording) readLine(text []byte) error {
	var line bodyLine
	if err := decodeLine(text, &line); err != nil {
		return err
	}
	if line.Circuit == 0 && line.Schedule != nil {
		r.Schedule = line.Schedule
		return nil
	}
	earlier, err := r.recordsBefore(line)
	if err != nil {
		return err
	}
	before := r.stateAfter(earlier)
	params, err := changed(before.Params, line.Changes)
	if err == nil {
		err = line.check(before, params, r.Problem.N())
	}
	if err != nil {
		return err
	}
	record := search.Restore(before, search.Record{
		Proposer: line.Proposer, Params: params, Drawn: line.Drawn, Seed: line.Seed,
		Shots: slices.Clone(line.Shots), Decision: line.Decision, AtGround: line.AtGround,
	})
	if line.Parent != nil {
		r.Branches = append(r.Branches, nil)
	}
	r.Current, r.Branches[line.Branch] = line.Branch, append(earlier, record)
	return nil
}

// recordsBefore returns the records that lead up to a line's circuit.
func (r *Recording) recordsBefore(line bodyLine) ([]*search.Record, error) {
	exists := func(branch int) bool { return 0 <= branch && branch < len(r.Branches) }
	if parent := line.Parent; parent != nil {
		if line.Branch != len(r.Branches) || !exists(*parent) || line.Circuit < 1 || line.Circuit > len(r.Branches[*parent])+1 {
			return nil, errors.New("it forks from a circuit that was not recorded")
		}
		return slices.Clip(r.Branches[*parent][:line.Circuit-1]), nil
	}
	if !exists(line.Branch) {
		return nil, fmt.Errorf("branch %d was never started", line.Branch)
	}
	records := r.Branches[line.Branch]
	if line.Circuit != len(records)+1 {
		return nil, fmt.Errorf("it holds circuit %d where circuit %d belongs", line.Circuit, len(records)+1)
	}
	return records, nil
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
