// Package safefile writes files whole or not at all, and never over another
// unasked, even when several processes write at once.
//
// [Write] makes a file in one go, and [Grow] one whose start is worth keeping. A [File] stays open for more.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// Check returns an error if Write would refuse path, so that a command can fail
// before its long work. It matches [fs.ErrExist] where overwrite would help.
func Check(path string, overwrite bool) error {
	info, err := os.Stat(path)
	if err == nil && info.Mode().IsRegular() {
		if err := checkFree(path, info); err != nil {
			return err
		}
	}
	switch {
	case path == "":
		return errors.New("the path to write to is empty; give the name of a file")
	case err == nil && info.IsDir():
		return fmt.Errorf("%s is a folder; give the name of a file", path)
	case err == nil && info.Mode().IsRegular() && !overwrite:
		return existsError(path)
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return fmt.Errorf("%w; make its folder, or choose another", failed(path, err))
	}
	return nil
}

type existsError string

func (e existsError) Error() string      { return string(e) + " already exists" }
func (existsError) Is(target error) bool { return target == fs.ErrExist }

// Write fills a temporary file beside path, and then gives it that name. Without overwrite,
// the error matches [fs.ErrExist] if another file has the name by then. A pipe or device,
// such as /dev/stdout, is written directly.
func Write(path string, overwrite bool, fill func(io.Writer) error) error {
	return Grow(path, overwrite, func(file io.Writer, _ func() error) error {
		w := bufio.NewWriter(file)
		if err := fill(w); err != nil {
			return err
		}
		return w.Flush()
	})
}

// Grow is [Write] with no buffer. Once fill has called keep, the file has its name, and whatever is
// written stays there even if fill fails or the process is killed.
func Grow(path string, overwrite bool, fill func(w io.Writer, keep func() error) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		device, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err == nil {
			err = errors.Join(fill(device, func() error { return nil }), device.Close())
		}
		return failed(path, err)
	}
	file, err := Create(path, overwrite)
	if err != nil {
		return err
	}
	switch err = failed(path, fill(io.NewOffsetWriter(file, 0), file.Publish)); {
	case err != nil:
	case file.temporary == "":
		err = file.Sync()
	default:
		err = file.Publish()
	}
	return errors.Join(err, file.Close())
}

// Rescue saves what the user gave no path for, or whose own file has failed. It has write
// make a file of a new name, in the working folder or else among the temporary files.
// The name sorts by time, and differs between runs that start together.
func Rescue(kind, extension string, write func(path string) error) (path string, err error) {
	when, unique := time.Now().Format("20060102-150405"), strings.ToLower(rand.Text()[:5])
	for _, folder := range []string{".", os.TempDir()} {
		path = filepath.Join(folder, fmt.Sprintf("qips-%s-%s-%s%s", kind, when, unique, extension))
		if err = write(path); err == nil {
			return path, nil
		}
		if !errors.Is(err, fs.ErrExist) {
			os.Remove(path)
		}
	}
	return "", fmt.Errorf("neither the working folder nor %s can take it: %w; make room, or set TMPDIR",
		os.TempDir(), cause(err))
}

// failed names the user's path instead of the temporary one.
func failed(path string, err error) error {
	if err == nil {
		return nil
	}
	return &fs.PathError{Op: "cannot write", Path: path, Err: cause(err)}
}

// cause drops the names of files from an error.
func cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
