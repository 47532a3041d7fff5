package sweep

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/qips-explorer/qips/search/safefile"
)

const keptDir = "findings"

// A Store keeps small sweeps, and one cache of runs that they and any [Race] share. When it is full, the
// runs that have gone unused for longest make room. A kept sweep goes only when it is removed.
//
// Any number of goroutines and processes may use one folder. A failure of the disk never stops a race.
type Store struct {
	dir   string
	limit uint64

	mu       sync.Mutex
	held     map[runKey][]byte
	heldSize int
	room     uint64    // that may be filled before the folder is measured again
	fullAt   time.Time // when it last had none
}

// NewStore returns the store in a folder, which need not exist, of at most limit bytes. With no
// folder it keeps no sweep, and holds runs in memory.
func NewStore(dir string, limit uint64) *Store {
	if limit > 0 {
		go codeVersion() // before a new build can take the program's place on the disk
	}
	return &Store{dir: dir, limit: limit}
}

// Folder is that of the kept sweep with a name.
func (s *Store) Folder(name string) string { return filepath.Join(s.dir, keptDir, name) }

// A Kept is a sweep in a store. [Load] reads its folder, with those of its runs that are still cached.
type Kept struct {
	Dir  string
	Plan Plan            // without its Problem
	Note json.RawMessage // what its keeper made of it
	Err  error           // why the others are empty

	fingerprint string
}

// Keep saves a plan whose runs were raced with this store, and a note, under a name that suits a file.
// If the name is taken, replaces is asked about that note while no other process can change it.
func (s *Store) Keep(name string, plan Plan, note json.RawMessage, replaces func(json.RawMessage) bool) error {
	if s.dir == "" {
		return nil
	}
	stored := newStoredPlan(plan)
	stored.Code, stored.Note = CodeVersion(), note
	if err := errors.Join(checkKeptName(name), stored.checkShape()); err != nil {
		return err
	}
	text, err := encode(planFormat, formatVersion, stored)
	if err != nil {
		return err
	}
	if err := s.reserve(len(text) + block); err != nil { // its folder takes a block
		return err
	}
	if err = s.replacePlan(filepath.Join(s.Folder(name), planFile), text, replaces); err == nil && plan.Problem != nil {
		s.keepProblem(stored)
	}
	return err
}

func checkKeptName(name string) error {
	if !validName.MatchString(name) {
		return fmt.Errorf("a kept sweep cannot be called %q; use up to 40 letters, digits and dashes", name)
	}
	return nil
}

// keepProblem saves the problem once for all its sweeps, since its user may edit the file that it came from.
// It passes over one that would take much of the store, and a failure costs the sweep only its report.
func (s *Store) keepProblem(plan storedPlan) {
	const termBytes = 50 // at most, near enough
	path := problemPath(filepath.Join(s.dir, keptDir), plan.Fingerprint)
	d := plan.Problem.Definition
	size := termBytes * (plan.Problem.N() + len(d.Objective.Quadratic) + len(d.Terms) + len(d.Edges))
	if _, err := os.Stat(path); err != nil && uint64(size) < s.limit/8 && s.reserve(size) == nil {
		_ = saveProblem(path, plan.Problem)
	}
}

// replacePlan waits for another process that is saving the same sweep, and on a full disk gives up cached runs.
func (s *Store) replacePlan(path string, text []byte, replaces func(json.RawMessage) bool) (err error) {
	const tries, pause = 5, 40 * time.Millisecond
	for range tries {
		switch err = tryReplace(path, text, replaces); {
		case err == nil, errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
			return err
		case errors.Is(err, syscall.ENOSPC), errors.Is(err, syscall.EDQUOT):
			dropOldest(s.files(runsDir), 2*onDisk(int64(len(text))))
		default:
			time.Sleep(pause)
		}
	}
	return err
}

func tryReplace(path string, text []byte, replaces func(json.RawMessage) bool) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	_, missing := os.Stat(path) // a file that arrives meanwhile has no lock of ours, and must be asked about first
	file, err := safefile.Create(path, missing == nil)
	if err != nil {
		return err
	}
	defer file.Close()
	var old storedPlan
	_, err = readFile(path, planFormat, &old, "")
	if _, newer := errors.AsType[newerError](err); newer || err == nil && !replaces(old.Note) {
		return err
	}
	if _, err := file.WriteAt(text, 0); err != nil {
		return err
	}
	return file.Publish()
}

// List returns the kept sweeps whose names begin with a prefix, in the order of their names.
func (s *Store) List(prefix string) (list []Kept, err error) {
	if s.dir == "" {
		return nil, nil
	}
	entries, err := os.ReadDir(filepath.Join(s.dir, keptDir))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), prefix) {
			continue
		}
		dir := s.Folder(entry.Name())
		plan, _, err := readPlan(dir, "restore it, or delete its folder")
		if !errors.Is(err, fs.ErrNotExist) { // a crash may leave a folder empty
			list = append(list, Kept{dir, plan.Plan, plan.Note, err, plan.Fingerprint})
		}
	}
	return list, err
}

// Remove deletes a kept sweep, and its problem if no other has that.
func (s *Store) Remove(name string) error {
	if err := checkKeptName(name); err != nil || s.dir == "" {
		return err
	}
	plan, _, _ := readPlan(s.Folder(name), "")
	if err := os.RemoveAll(s.Folder(name)); err != nil || plan.Fingerprint == "" {
		return err
	}
	others, err := s.List("")
	needs := func(k Kept) bool { return k.Err != nil || k.fingerprint == plan.Fingerprint }
	if err == nil && !slices.ContainsFunc(others, needs) {
		os.Remove(problemPath(filepath.Join(s.dir, keptDir), plan.Fingerprint))
	}
	return err
}

// Clear empties the cache of runs, and removes every kept sweep too if asked.
func (s *Store) Clear(keptToo bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.held, s.heldSize = nil, 0; s.dir == "" {
		return nil
	}
	err := os.RemoveAll(filepath.Join(s.dir, runsDir))
	if keptToo {
		err = errors.Join(err, os.RemoveAll(filepath.Join(s.dir, keptDir)))
	}
	return err
}
