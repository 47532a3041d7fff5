package sweep

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/qips-explorer/qips/search"
)

// heldBytes bounds the runs that are held in memory because the disk may not or will not take them.
const heldBytes = 32 << 20

// digest names some values by their JSON. Those that have none get a name that nothing else has.
func digest(values ...any) string {
	h := sha256.New()
	if json.NewEncoder(h).Encode(values) != nil {
		return rand.Text()
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// CodeVersion identifies the running program by its bytes, since a version number would miss a local change.
// A program that cannot read itself gets a version that no other process has.
func CodeVersion() string { return codeVersion() }

var codeVersion = sync.OnceValue(func() string {
	h := sha256.New()
	path, _ := os.Executable()
	program, err := os.Open(path)
	if err == nil {
		defer program.Close()
		_, err = io.Copy(h, program)
	}
	if err != nil {
		return digest(rand.Text())
	}
	return digest(h.Sum(nil))
})

// A runKey is all that the result of a search depends on.
type runKey struct {
	Code, Problem string
	Params        search.Params
	Seed          uint64
	Ranked        bool
	Diagnosed     bool
}

// checksum takes the place of a plan's in a cached run.
func (k runKey) checksum() uint32 { return crc32.ChecksumIEEE([]byte(digest(k))) }

func (s *Store) runPath(k runKey) string { return filepath.Join(s.dir, runsDir, digest(k)+".json") }

// cached returns a function that gives copies of a run under an ID, or nil if the store lacks the run.
func (s *Store) cached(k runKey, id ID) func() *Run {
	s.mu.Lock()
	text := s.held[k]
	s.mu.Unlock()
	if text == nil && s.dir != "" {
		text, _ = os.ReadFile(s.runPath(k))
		_ = os.Chtimes(s.runPath(k), time.Time{}, time.Now()) // so that it is among the last to go
	}
	read := func() *Run {
		stored := storedRun{Run: new(Run)}
		if _, err := decode(text, runFormat, &stored); err != nil || stored.Plan != k.checksum() {
			return nil
		}
		stored.ID, stored.counts, stored.Reused = id, stored.runCounts, true
		if stored.check() != nil {
			return nil
		}
		return stored.Run
	}
	if read() == nil {
		return nil
	}
	return read
}

// cache keeps a finished run, in memory if not on the disk.
func (s *Store) cache(k runKey, r *Run) {
	text, err := encode(runFormat, runVersion, storedRun{k.checksum(), r, r.counts})
	if err != nil {
		return
	}
	// A policy may depend on what its program read, which the version of the code does not show.
	if s.dir != "" && k.Params.Policy == "" && s.writeCached(s.runPath(k), text) == nil {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.heldSize += len(text); s.held == nil || s.heldSize > heldBytes {
		s.held, s.heldSize = map[runKey][]byte{}, len(text)
	}
	s.held[k] = text
}

// writeCached does without safefile, whose flush would add to every short run. A file that is cut short
// fails its checksum and is written again, and two writers of one file write the same bytes.
func (s *Store) writeCached(path string, text []byte) error {
	if err := s.reserve(len(text)); err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	err := os.WriteFile(path, text, 0o666)
	if err != nil {
		os.Remove(path)
	}
	return err
}
