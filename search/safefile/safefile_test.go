package safefile_test

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/qips-explorer/qips/search/safefile"
)

func TestAFileIsReplacedWholeAndOnlyOnRequest(t *testing.T) {
	t.Chdir(t.TempDir())
	full := errors.New("no room")
	for _, step := range []struct {
		text         string
		overwrite    bool
		failure, err error
		left         string
	}{
		{"first", false, nil, nil, "first"},
		{"unasked", false, nil, os.ErrExist, "first"},
		{"half", true, full, full, "first"},
		{"second", true, nil, nil, "second"},
	} {
		err := safefile.Write("file", step.overwrite, func(w io.Writer) error {
			_, err := io.WriteString(w, step.text)
			return errors.Join(err, step.failure)
		})
		left, _ := os.ReadFile("file")
		entries, _ := os.ReadDir(".")
		if !errors.Is(err, step.err) || string(left) != step.left || len(entries) != 1 {
			t.Errorf("writing %q gives %v, and leaves %q among %d files", step.text, err, left, len(entries))
		}
	}
	err := safefile.Check("missing/file", true)
	if err == nil || !strings.Contains(err.Error(), "cannot write missing/file") {
		t.Errorf("a missing folder gives %v", err)
	}
}

func text(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func TestOfManyWritersAtOnceOnlyOneSucceeds(t *testing.T) {
	const writers, rounds = 8, 100
	t.Chdir(t.TempDir())
	for round := range rounds {
		path, errs := fmt.Sprint(round), make([]error, writers)
		var filled, done sync.WaitGroup
		filled.Add(writers)
		for i := range writers {
			done.Go(func() {
				errs[i] = safefile.Write(path, false, func(w io.Writer) error {
					filled.Done()
					filled.Wait() // all have found the name free
					return text(fmt.Sprint(i))(w)
				})
			})
		}
		done.Wait()
		left, _ := os.ReadFile(path)
		for i, err := range errs {
			if won := string(left) == fmt.Sprint(i); won && err != nil || !won && !errors.Is(err, os.ErrExist) {
				t.Fatalf("writer %d has the error %v, and the file is that of writer %s", i, err, left)
			}
		}
	}
	if entries, _ := os.ReadDir("."); len(entries) != rounds {
		t.Errorf("%d files are left", len(entries))
	}
}

func TestAFileThatIsBeingWrittenIsNotReplacedEvenIfItCameLate(t *testing.T) {
	t.Chdir(t.TempDir())
	err := safefile.Write("file", true, func(io.Writer) error {
		growing, err := safefile.Create("file", false)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { growing.Close() })
		_, err = growing.WriteAt([]byte("paid for"), 0)
		return errors.Join(err, growing.Publish())
	})
	if left, _ := os.ReadFile("file"); err == nil || string(left) != "paid for" {
		t.Errorf("the error is %v, and the file holds %q", err, left)
	}
}

func TestALinkStaysAndItsFileKeepsItsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Symlink("target", "link"); err != nil {
		t.Skip(err)
	}
	err := errors.Join(safefile.Write("link", false, text("first")), os.Chmod("target", 0o600),
		safefile.Write("link", true, text("second")))
	left, _ := os.ReadFile("target")
	if info, _ := os.Stat("link"); err != nil || string(left) != "second" || info.Mode().Perm() != 0o600 {
		t.Errorf("the error is %v, and the target holds %q", err, left)
	}
}

func TestAWriterShutsOutWritersAndNoReader(t *testing.T) {
	t.Chdir(t.TempDir())
	err := safefile.Grow("file", false, func(w io.Writer, keep func() error) error {
		err := errors.Join(text("first")(w), keep(), text(" second")(w))
		if _, err := safefile.Open("file"); err == nil || !strings.Contains(err.Error(), "another qips") {
			t.Errorf("a second writer gets %v", err)
		}
		if read, err := os.ReadFile("file"); string(read) != "first second" {
			t.Errorf("a reader gets %q, %v", read, err)
		}
		return errors.Join(err, io.ErrClosedPipe)
	})
	if left, _ := os.ReadFile("file"); !errors.Is(err, io.ErrClosedPipe) || string(left) != "first second" {
		t.Errorf("the error is %v, and the file holds %q", err, left)
	}
	if file, err := safefile.Open("file"); err != nil || file.Close() != nil {
		t.Errorf("the next writer gets %v", err)
	}
}

func TestAKilledWritersFileIsRemovedAndNoOther(t *testing.T) {
	t.Chdir(t.TempDir())
	const prefix = ".qips-ABCDEFGHIJKLMNOPQRSTUVWXY"
	killed, recent, open, users := prefix+"2", prefix+"3", prefix+"4", ".qips-notes"
	for name, age := range map[string]time.Duration{killed: time.Hour, recent: 0, open: time.Hour, users: time.Hour} {
		if err := errors.Join(os.WriteFile(name, nil, 0o666), os.Chtimes(name, time.Time{}, time.Now().Add(-age))); err != nil {
			t.Fatal(err)
		}
	}
	held, err := safefile.Open(open)
	if err != nil {
		t.Fatal(err)
	}
	defer held.Close()
	err = safefile.Write("file", false, text(""))
	if left, _ := filepath.Glob("*"); err != nil || !slices.Equal(left, []string{recent, open, users, "file"}) {
		t.Errorf("%v are left, %v", left, err)
	}
}
