package recording

import (
	"errors"
	"fmt"
	"io"
	"weak"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim"
)

// A Writer appends circuits to a recording. Each goes to the operating system
// in one write before Append returns, so killing the process loses none. Those
// of an outside sampler are also flushed to the disk.
type Writer struct {
	file *lineFile
	size int64 // of the whole lines in the file

	// spell keeps to the file's version, so that the release that began it still opens it.
	spell speller

	// branchOf finds the branch that a record extends or forks. Its keys are
	// weak, so that a long run need not keep its states.
	branchOf map[weak.Pointer[search.State]]int
	lengths  []int // the circuits in each branch
}

func newWriter(file *lineFile, start *search.State, version int) *Writer {
	w := &Writer{file: file, spell: speller{version}, branchOf: map[weak.Pointer[search.State]]int{}, lengths: []int{0}}
	w.note(start, 0)
	return w
}

func (w *Writer) note(state *search.State, branch int) { w.branchOf[weak.Make(state)] = branch }

// Create starts a recording. If path exists and overwrite is false, the error
// matches [os.ErrExist]. If it is true, the old file stays until the first
// circuit has been written, or the Writer is closed.
func Create(path string, h Header, overwrite bool) (*Writer, error) {
	if err := h.check(); err != nil {
		return nil, err
	}
	created, err := safefile.Create(path, overwrite)
	if err != nil {
		return nil, err
	}
	file := &lineFile{File: created, durable: h.Sampler != ""}
	w := newWriter(file, h.Start, version)
	err = w.writeLine(headerLine{
		Format: formatName, Version: version, Seed: h.Seed, Engine: h.Engine, Sampler: h.Sampler,
		Approximate: h.Start.Params.Approximate(sim.Engine(h.Engine)),
		File:        h.File, FileOptions: h.FileOptions, StartFile: h.StartFile, StartStates: h.StartStates,
		Params: h.Start.Params, Schedule: h.Schedule, Problem: h.Problem.Definition,
		Frontier: mapped(h.Start.Members(), w.spell.member), Controller: h.Start.Controller,
	})
	if err != nil {
		created.Close()
		return nil, err
	}
	return w, nil
}

func (h Header) check() error {
	if h.Start == nil || h.Start.Params == nil || len(h.Start.Frontier) == 0 {
		return errors.New("the header has no first state; set Start to the search's")
	}
	return h.Problem.Check(h.Start.Frontier[0].Bits)
}

// Resume reads a recording whole and opens it for more circuits. A cut last line
// is replaced by the first of them.
func Resume(path string) (*Recording, *Writer, error) {
	s, w, err := reopen(path, scan)
	if err != nil {
		return nil, nil, err
	}
	r, err := s.Recording()
	if err != nil {
		w.Close()
		return nil, nil, err
	}
	return r, w, nil
}

// Continue is [Resume] for a recording of any length. The Writer takes records
// that follow those which the Stream has given, and closing it ends the Stream too.
func Continue(path string) (*Stream, *Writer, error) { return reopen(path, Open) }

func reopen(path string, read func(io.Reader, string) (*Stream, error)) (*Stream, *Writer, error) {
	opened, err := safefile.Open(path)
	if err != nil {
		return nil, nil, err
	}
	file := &lineFile{File: opened}
	s, err := read(file, path)
	if err == nil && s.unfinished {
		_, err = file.WriteAt([]byte("\n"), s.size)
		s.size++
	}
	if err != nil {
		file.Close()
		return nil, nil, err
	}
	file.durable = s.Sampler != ""
	w := newWriter(file, s.Start, s.version)
	w.size, w.lengths = s.size, make([]int, s.Branches())
	for branch := range w.lengths {
		w.lengths[branch] = s.Len(branch)
	}
	s.writer = w
	return s, w, nil
}

func (w *Writer) holds(r *search.Record) bool {
	_, ok := w.branchOf[weak.Make(r.After)]
	return ok
}

// Append writes a record, unless it is there already. The record must follow
// the start or another in the recording; if that is not the end of a branch, a
// new branch forks there. After an error the file is whole and Append can be
// tried again.
func (w *Writer) Append(r *search.Record) error {
	if r == nil {
		return errors.New("the record is nil; check the error that came with it")
	}
	if w.holds(r) {
		return nil
	}
	parent, ok := w.branchOf[weak.Make(r.Before)]
	if !ok {
		return fmt.Errorf("circuit %d does not follow any in %s", r.Circuit, w.file.Name())
	}
	line := circuitLine{
		placement: placement{Circuit: r.Circuit, Branch: parent},
		Proposer:  r.Proposer, Changes: map[string]string{}, Decision: r.Decision, AtGround: r.AtGround,
		Drawn: mapped(r.Drawn, w.spell.seed), Seed: w.spell.seed(r.Seed), Shots: w.spell.shots(r),
		Unchecked: r.Unchecked,
	}
	for _, c := range r.Changes {
		line.Changes[c.Key] = c.To
	}
	if r.Before.Circuit != w.lengths[parent] {
		line.Branch, line.Parent = len(w.lengths), &parent
	}
	if err := w.writeLine(line); err != nil {
		return err
	}
	if line.Parent != nil {
		w.lengths = append(w.lengths, 0)
	}
	w.lengths[line.Branch] = r.Circuit
	w.note(r.After, line.Branch)
	return nil
}

// Reschedule replaces the header's schedule with one that is not empty.
func (w *Writer) Reschedule(s search.Schedule) error {
	if len(s) == 0 {
		return errors.New("a schedule cannot be replaced by an empty one")
	}
	return w.writeLine(placement{Schedule: s})
}

// writeLine first drops anything after the whole lines, such as half a line
// that met a full disk.
func (w *Writer) writeLine(value any) error {
	line, err := encodeLine(value)
	if err != nil {
		return err
	}
	end, err := w.file.Seek(0, io.SeekEnd)
	if err == nil && end != w.size {
		err = w.file.Truncate(w.size)
	}
	if err == nil {
		_, err = w.file.WriteAt(line, w.size)
	}
	if err != nil {
		return err
	}
	w.size += int64(len(line))
	return nil
}

// Close flushes the recording to the disk.
func (w *Writer) Close() error { return errors.Join(w.file.Sync(), w.file.Close()) }
