// Package progress keeps a student's page and answers between runs of the program.
package progress

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"

	"github.com/qips-explorer/qips/search/safefile"
)

const version = 1

// An Answer is what a student gave on one page.
type Answer struct {
	Text  string `json:"text"` // a number, that of a choice, or a formula
	Right bool   `json:"right"`
	Tries int    `json:"tries,omitzero"` // on a page that allows several
}

// Work is one student's.
type Work struct {
	Page    string            `json:"page,omitzero"` // by its ID, as are the answers
	Short   bool              `json:"short_route,omitzero"`
	Answers map[string]Answer `json:"answers,omitzero"`
}

// A Record is a student's work, and where it is kept. The zero Record is kept nowhere.
type Record struct {
	Work
	Student    string
	Introduced bool // the user has opened the lesson or the step view

	Path string
	Err  error // why the file could not be read; it is then left alone, and Path is empty
}

type file struct {
	Version    int             `json:"version"`
	Introduced bool            `json:"introduced"`
	Student    string          `json:"student"` // the last one
	Students   map[string]Work `json:"students"`
}

var studentNumber = regexp.MustCompile(`^[A-Za-z0-9._-]{0,32}$`)

// CheckStudent says why a text cannot be a student's number, or returns nil.
func CheckStudent(student string) error {
	if !studentNumber.MatchString(student) {
		return fmt.Errorf("a student's number cannot be %q; use up to 32 digits, letters, dots and dashes", student)
	}
	return nil
}

// Open reads a student's record from the file in a folder, or with nil that of the last student.
func Open(folder string, student *string) Record {
	path := filepath.Join(folder, "lesson.json")
	f, err := read(path)
	if student != nil {
		f.Student = *student
	}
	if err != nil {
		return Record{Student: f.Student, Err: err}
	}
	return Record{Work: f.Students[f.Student], Student: f.Student, Introduced: f.Introduced, Path: path}
}

func read(path string) (f file, err error) {
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return f, nil
	case err != nil:
		return f, err
	}
	// An editor on Windows may have put a byte-order mark first.
	err = json.Unmarshal(bytes.TrimPrefix(data, []byte("\uFEFF")), &f)
	switch {
	case f.Version > version:
		return file{}, fmt.Errorf("%s is from a later release of qips; use that one, or move the file away", path)
	case err == nil && f.Version != version:
		err = errors.New("it has no version")
	}
	if err = cmp.Or(err, CheckStudent(f.Student)); err != nil {
		return file{}, fmt.Errorf("%s is damaged (%w); move it away to start afresh", path, err)
	}
	return f, nil
}

// Saver returns a function that saves the record as it is now, and that any goroutine may call.
// It keeps what another explorer has saved meanwhile: other students, and answers given first.
func (r Record) Saver() func() error {
	r.Answers = maps.Clone(r.Answers)
	return func() error {
		f, err := read(r.Path)
		if err != nil {
			return err
		}
		answers := map[string]Answer{}
		maps.Copy(answers, r.Answers)
		for page, saved := range f.Students[r.Student].Answers {
			mine := answers[page]
			if retried := mine.Tries > 0 && !saved.Right && (mine.Right || mine.Tries > saved.Tries); !retried {
				answers[page] = saved
			}
		}
		students := map[string]Work{}
		maps.Copy(students, f.Students)
		students[r.Student] = Work{r.Page, r.Short, answers}
		if err := os.MkdirAll(filepath.Dir(r.Path), 0o777); err != nil {
			return err
		}
		return safefile.Write(r.Path, true, func(w io.Writer) error {
			encoder := json.NewEncoder(w)
			encoder.SetIndent("", "  ")
			encoder.SetEscapeHTML(false)
			return encoder.Encode(file{version, f.Introduced || r.Introduced, r.Student, students})
		})
	}
}
