package sweep

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/dustin/go-humanize"
)

// block is the unit in which most file systems give out room.
const block = 4096

func onDisk(size int64) uint64 { return uint64(max(size+block-1, block)) / block * block }

// Size returns the bytes that the kept sweeps and the cached runs take on the disk, and their joint limit.
func (s *Store) Size() (kept, cached, limit uint64) {
	return total(s.files(keptDir)), total(s.files(runsDir)), s.limit
}

type storeFile struct {
	path string
	fs.FileInfo
}

func total(files []storeFile) (bytes uint64) {
	for _, f := range files {
		bytes += onDisk(f.Size())
	}
	return bytes
}

// files lists what is under one of the store's two folders, but for what another process removes meanwhile.
func (s *Store) files(part string) (files []storeFile) {
	root := filepath.Join(s.dir, part)
	if s.dir == "" {
		return nil
	}
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return nil
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, storeFile{path, info})
		}
		return nil
	})
	return files
}

// reserve counts some bytes against the limit. Measuring the folder is slow, so a process does that only
// when it has filled a sixteenth of the limit, and then clears two: room for two processes at once.
func (s *Store) reserve(bytes int) error {
	const shares, fullFor = 16, 10 * time.Second
	size := onDisk(int64(bytes))
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.room < size && time.Since(s.fullAt) > fullFor {
		share := s.limit / shares
		s.room = min(s.dropRuns(size, 2*share), size+share)
		if s.room < size && size < share {
			s.fullAt = time.Now()
		}
	}
	if s.room < size {
		return fmt.Errorf("%s has reached its limit of %s", s.dir, humanize.IBytes(s.limit))
	}
	s.room -= size
	return nil
}

// dropRuns frees the bytes needed, unless it cannot, and as many as it can of the spare ones. It returns all that are free.
func (s *Store) dropRuns(needed, spare uint64) (free uint64) {
	kept, runs := slices.DeleteFunc(s.files(keptDir), removeIfAbandoned), s.files(runsDir)
	used := total(kept) + total(runs)
	if total(kept)+needed > s.limit && total(kept) < s.limit/2 {
		return 0 // one huge file is no reason to drop every run
	}
	if wanted := used + needed + spare; wanted > s.limit {
		used -= dropOldest(runs, wanted-s.limit)
	}
	return s.limit - min(used, s.limit)
}

// dropOldest removes the runs that have gone unused for longest, until some bytes are freed or none is left.
func dropOldest(runs []storeFile, bytes uint64) (freed uint64) {
	slices.SortFunc(runs, func(a, b storeFile) int { return a.ModTime().Compare(b.ModTime()) })
	for i := 0; i < len(runs) && freed < bytes; i++ {
		if err := os.Remove(runs[i].path); err == nil || os.IsNotExist(err) {
			freed += onDisk(runs[i].Size())
		}
	}
	return freed
}

// removeIfAbandoned deletes a temporary file that a killed process left behind.
func removeIfAbandoned(f storeFile) bool {
	return strings.HasPrefix(f.Name(), ".qips-") && time.Since(f.ModTime()) > time.Hour && os.Remove(f.path) == nil
}
