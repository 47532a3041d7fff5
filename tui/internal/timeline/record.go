package timeline

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/search/safefile"
)

// A File takes each circuit as it is computed. After a restart, recording goes on in a new file beside it.
type File struct {
	Path      string // "" for none
	Overwrite bool
}

// ErrCannotRecord is wrapped by the error of a run that paused because its file could not be written.
var ErrCannotRecord = errors.New("cannot record")

// Path is the file that the run was asked to record to, or "".
func (t *Timeline) Path() string { return t.path }

// Unsaved counts the circuits, on all branches, that no file holds.
func (t *Timeline) Unsaved() int { return t.added - t.saved }

func (r *run) header(setup Setup) recording.Header {
	header := setup.Header(setup.Problem, r.start, r.engine)
	if loaded := r.setup.Recording; loaded != nil && loaded.Sampler != "" {
		header.Sampler = loaded.Sampler
	}
	return header
}

// inWritingOrder lists the records of all branches. The last circuit of the current one goes last, which
// makes that the branch that a replay opens on.
func inWritingOrder(branches [][]*search.Record, current int) []*search.Record {
	branches = slices.Clone(branches)
	split := max(len(branches[current])-1, 0)
	last := branches[current][split:]
	branches[current] = branches[current][:split]
	return slices.Concat(append(branches, last)...)
}

// Snapshot returns a function that records the run as far as it has got now, and that any goroutine may call.
// Send the message once that has succeeded.
func (t *Timeline) Snapshot() (save func(path string, overwrite bool) error, saved SavedMsg) {
	var branches [][]*search.Record
	for _, branch := range t.branches {
		branches = append(branches, branch.own)
	}
	header, records := t.header(t.Setup()), inWritingOrder(branches, slices.Index(t.branches, t.branch))
	return func(path string, overwrite bool) error {
		writer, err := recording.Create(path, header, overwrite)
		if err != nil {
			return err
		}
		for _, record := range records {
			if err := writer.Append(record); err != nil {
				return errors.Join(err, writer.Close())
			}
		}
		return writer.Close()
	}, SavedMsg{t.added}
}

// keep notes a circuit that the timeline has accepted, for the run's file if it has one.
func (t *Timeline) keep(record *search.Record) {
	t.added++
	if t.setup.paid() { // those are on disk before they get here
		if path, missing := t.driver.Saved(); path != "" && len(missing) == 0 {
			t.saved = t.added
		}
	} else if t.path != "" {
		t.unwritten = append(t.unwritten, record)
	}
}

// written is the outcome of the timeline's own writing.
type written struct {
	saved   SavedMsg // zero after a failure
	rescued string   // the path of a file that was written unasked
	err     error    // pauses the run
}

// writeKept hands the circuits that wait to the run's file.
func (t *Timeline) writeKept() tea.Cmd {
	if t.unwritten == nil {
		return nil
	}
	driver, records, saved := t.driver, t.unwritten, SavedMsg{t.added}
	t.unwritten = nil
	return t.writes.Add(func() written {
		if err := driver.Save(records...); err != nil {
			return written{err: fmt.Errorf("%w: %w; running on tries again", ErrCannotRecord, err)}
		}
		return written{saved: saved}
	})
}

// rescue saves a run that memory is too short for, unless a file holds it, and adds to the error where it is.
func (t *Timeline) rescue(shortage error) tea.Cmd {
	if t.Unsaved() == 0 {
		return nil
	}
	driver, kept := t.driver, t.writeKept()
	save, saved := t.Snapshot()
	return tea.Batch(kept, t.writes.Add(func() written {
		if path, missing := driver.Saved(); path != "" && len(missing) == 0 {
			return written{saved: saved}
		}
		path, err := safefile.Rescue("paused", ".jsonl", func(path string) error { return save(path, false) })
		if err != nil {
			return written{err: fmt.Errorf("%w; the run could not be saved: %w", shortage, err)}
		}
		return written{saved, path, fmt.Errorf("%w; the run is saved in %s", shortage, path)}
	}))
}

func (t *Timeline) noteWritten(w written) {
	t.saved = max(t.saved, w.saved.added)
	if w.rescued != "" {
		t.earlier = append(t.earlier, Saved{Path: w.rescued})
	}
}

// Saved says what became of a run that the user must not lose.
type Saved struct {
	Path    string           // of its recording, or ""
	Missing []*search.Record // paid circuits that no file would take
	Err     error
}

func (t *Timeline) closeFile() {
	for _, w := range t.writes.Finish() {
		t.noteWritten(w) // the driver holds what it could not write, and tries again
	}
	saved := Saved{Err: t.driver.Close()}
	if t.setup.paid() {
		saved.Path, saved.Missing = t.driver.Saved()
	}
	if saved.Path != "" || saved.Err != nil {
		t.earlier = append(t.earlier, saved)
	}
}

// Files lists the files that were written unasked or hold paid shots, and the failures to write one.
// The run on screen is among them once the model is closed.
func (t *Timeline) Files() []Saved { return t.earlier }

// UnusedPath returns path, or else the first of name-2.ext, name-3.ext… that is free.
func UnusedPath(path string) string {
	extension := filepath.Ext(path)
	candidate := path
	for number := 2; ; number++ {
		if _, err := os.Lstat(candidate); err != nil {
			return candidate
		}
		candidate = fmt.Sprintf("%s-%d%s", strings.TrimSuffix(path, extension), number, extension)
	}
}
