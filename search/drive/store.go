package drive

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/recording"
	"github.com/qips-explorer/qips/search/safefile"
)

// A store is the file of a run, and the circuits on their way to it.
type store struct {
	Options // never changed

	mu      sync.Mutex
	path    string            // of the writer's file
	writer  *recording.Writer // nil until the file is open, and after close
	spare   bool              // the store chose the file's name
	closed  bool
	waiting []*search.Record // not yet written
	added   bool             // this driver has run or been given a circuit

	// history holds every circuit of a paid run, to start another file with.
	history []*search.Record
}

func newStore(options Options) store {
	var path string
	var history, waiting []*search.Record
	if options.Paid {
		history = slices.Clip(options.Earlier)
	}
	if options.Resumed != nil {
		path = options.Path
	} else if options.Path != "" || options.Paid {
		waiting = slices.Clip(options.Earlier)
	}
	options.Earlier = nil
	return store{Options: options, path: path, writer: options.Resumed, history: history, waiting: waiting}
}

func (s *store) keepsFile() bool { return s.Path != "" || s.Paid }

// prepare makes sure that the next circuit has somewhere to go, before it is paid for.
func (s *store) prepare() error {
	if !s.keepsFile() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.Path == "" && s.writer == nil && !s.closed {
		return s.moveToSpare()
	}
	return s.flush()
}

func (s *store) save(records []*search.Record) error {
	if !s.keepsFile() {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.added = s.added || len(records) > 0
	s.waiting = append(s.waiting, records...)
	if s.Paid {
		s.history = append(s.history, records...)
	}
	return s.flush()
}

// flush writes the waiting circuits. Paid ones that their file does not take go
// to another, which the run then keeps to.
func (s *store) flush() error {
	if s.closed {
		return errors.New("the run's recording has been closed")
	}
	if s.Path == "" && s.writer == nil {
		if !s.added {
			return nil
		}
		return s.moveToSpare()
	}
	err := s.write()
	if err == nil || !s.Paid || !s.added {
		return err
	}
	if spareErr := s.moveToSpare(); spareErr != nil {
		return fmt.Errorf("%w; %w", err, spareErr)
	}
	return fmt.Errorf("%w; the whole run is in %s instead", err, s.path)
}

func (s *store) write() error {
	if s.writer == nil {
		if _, err := os.Stat(s.Path); err == nil && s.Overwrite && len(s.waiting) == 0 {
			return nil // there is nothing to replace it with yet
		}
		writer, err := s.create(s.Path, s.Overwrite)
		if err != nil {
			return err
		}
		s.path, s.writer = s.Path, writer
	}
	for len(s.waiting) > 0 {
		if err := s.writer.Append(s.waiting[0]); err != nil {
			return fmt.Errorf("at circuit %d, %w", s.waiting[0].Circuit, err)
		}
		s.waiting = s.waiting[1:]
	}
	s.waiting = nil
	return nil
}

func (s *store) create(path string, overwrite bool) (*recording.Writer, error) {
	if s.Header.Problem == nil || s.Header.Start == nil {
		return nil, errors.New("a recording needs Options.Header, with its Problem and Start")
	}
	return recording.Create(path, s.Header, overwrite)
}

// moveToSpare writes the whole run to a new file, and goes on there.
func (s *store) moveToSpare() error {
	var writer *recording.Writer
	path, err := safefile.Rescue("shots", ".jsonl", func(path string) (err error) {
		if writer, err = s.create(path, false); err != nil {
			return err
		}
		for _, record := range s.history {
			if err := writer.Append(record); err != nil {
				writer.Close()
				return err
			}
		}
		return nil
	})
	if err != nil {
		return fmt.Errorf("the shots need a file, and %w", err)
	}
	if s.writer != nil {
		_ = s.writer.Close() // it has failed already, and the new file has all that it had
		if s.spare {
			os.Remove(s.path)
		}
	}
	s.path, s.writer, s.spare, s.waiting = path, writer, true, nil
	return nil
}

// keepReply saves a reply that was paid for but cannot be used, and adds its file to the error that refused it.
func keepReply(reply []byte, refusal error) error {
	path, err := safefile.Rescue("reply", ".txt", func(path string) error {
		return safefile.Write(path, false, func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "%s\n", reply)
			return err
		})
	})
	if err != nil {
		return refusal
	}
	return fmt.Errorf("%w; the reply is in %s", refusal, path)
}

func (s *store) status() (path string, missing []*search.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.added && s.writer == nil {
		return s.path, nil // the earlier circuits are wherever they came from
	}
	return s.path, slices.Clone(s.waiting)
}

func (s *store) close() (err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.closed {
		return nil
	}
	if s.added && len(s.waiting) > 0 {
		err = s.flush()
	}
	s.closed = true
	if s.writer == nil {
		return err
	}
	err = errors.Join(err, s.writer.Close())
	s.writer = nil
	if s.spare && !s.added {
		os.Remove(s.path) // it holds nothing new
		s.path = ""
	}
	return err
}
