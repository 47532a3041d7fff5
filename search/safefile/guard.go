package safefile

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// inputs are the files that this process reads, by name.
var inputs sync.Map

// Protect makes this package refuse to replace a file, by whatever path or link it is named.
func Protect(name string, file fs.FileInfo) { inputs.Store(name, file) }

// Unprotect allows a file again, by the name that [Protect] was given.
func Unprotect(name string) { inputs.Delete(name) }

// checkFree refuses a file that no permission to overwrite covers.
func checkFree(path string, file fs.FileInfo) error {
	for name, input := range inputs.Range {
		if !os.SameFile(file, input.(fs.FileInfo)) {
			continue
		}
		if name == path {
			return fmt.Errorf("%s is an input of this command, which never overwrites one; choose another name", path)
		}
		return fmt.Errorf("%s is the same file as %s, which this command reads and never overwrites; choose another name",
			path, name)
	}
	if isLocked(path) {
		return busy(path)
	}
	return nil
}

func isLocked(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	return !tryShare(file)
}

// Same reports whether two paths name one file, which need not exist yet.
func Same(a, b string) bool {
	a, b = followLinks(a), followLinks(b)
	if sameExisting(a, b) {
		return true
	}
	return filepath.Base(a) == filepath.Base(b) && sameExisting(filepath.Dir(a), filepath.Dir(b))
}

func sameExisting(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// followLinks also follows a link to a file that does not exist.
func followLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	const mostLinks = 40
	for range mostLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return path
}
