package safefile

import (
	"crypto/rand"
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"time"
)

func temporaryName() string { return ".qips-" + rand.Text() }

var isTemporary = regexp.MustCompile(`^\.qips-[A-Z2-7]{26}$`).MatchString

// abandonedAfter spares the file of a writer on another host, whose lock may not show here.
const abandonedAfter = 10 * time.Minute

// tidied are the folders that this process has cleared, since a sweep writes thousands of files to one.
var tidied sync.Map

// removeAbandoned clears a folder of the temporary files of writers that were killed.
func removeAbandoned(folder string) {
	if whole, err := filepath.Abs(folder); err == nil {
		folder = whole
	}
	if _, done := tidied.LoadOrStore(folder, true); done {
		return
	}
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !isTemporary(entry.Name()) {
			continue
		}
		path := filepath.Join(folder, entry.Name())
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > abandonedAfter && !isLocked(path) {
			os.Remove(path)
		}
	}
}
