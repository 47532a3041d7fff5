package recording

import (
	"errors"

	"github.com/qips-explorer/qips/search/safefile"
)

// A lineFile is a recording's file, which is written a line at a time.
type lineFile struct {
	*safefile.File
	durable bool // each line is flushed to the disk
	failed  bool // the last write did not succeed
}

// WriteAt writes one line. The header publishes the file, unless it replaces
// another: that one is worth more until there is a circuit.
func (f *lineFile) WriteAt(line []byte, offset int64) (int, error) {
	n, err := f.File.WriteAt(line, offset)
	if err == nil && f.durable {
		err = f.Sync()
	}
	if err == nil && (offset > 0 || !f.Replaces()) {
		err = f.Publish()
	}
	f.failed = err != nil
	return n, err
}

// Close publishes the file, unless a write has just failed.
func (f *lineFile) Close() (err error) {
	if !f.failed {
		err = f.Publish()
	}
	return errors.Join(err, f.File.Close())
}
