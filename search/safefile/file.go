package safefile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// A File is open and locked, so that no other qips writes or replaces it.
// A new one has a temporary name until it is published.
type File struct {
	*os.File
	path string // as the caller gave it

	temporary string // "" once it is published
	target    string // the path, with links followed
	overwrite bool
	replaced  *os.File // what is at the target, also locked; or nil
}

// Open opens a file that exists, to read it and write more.
func Open(path string) (*File, error) {
	if err := checkOrdinary(path); err != nil {
		return nil, err
	}
	file, err := openLocked(path, os.O_RDWR)
	if err != nil {
		return nil, err
	}
	return &File{File: file, path: path}, nil
}

// Create begins a file that [File.Publish] will put at path. It refuses what [Check] does.
func Create(path string, overwrite bool) (f *File, err error) {
	if err := Check(path, overwrite); err != nil {
		return nil, err
	}
	if err := checkOrdinary(path); err != nil {
		return nil, err
	}
	f = &File{path: path, target: followLinks(path), overwrite: overwrite}
	removeAbandoned(filepath.Dir(f.target))
	f.temporary = filepath.Join(filepath.Dir(f.target), temporaryName())
	if f.File, err = openLocked(f.temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL); err != nil {
		return nil, failed(path, err)
	}
	if overwrite {
		if err := f.lockReplaced(); err != nil {
			f.Close()
			return nil, err
		}
	}
	return f, nil
}

func checkOrdinary(path string) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not an ordinary file, which a recording must be", path)
	}
	return nil
}

func openLocked(path string, flags int) (*os.File, error) {
	file, err := os.OpenFile(path, flags, 0o666)
	if err != nil {
		return nil, err
	}
	if !tryLock(file) || !stillAt(path, file) {
		file.Close()
		return nil, busy(path)
	}
	return file, nil
}

func busy(path string) error {
	return fmt.Errorf("another qips is writing to %s; choose another name, or stop it first", path)
}

// stillAt reports false if another writer replaced a file between its opening and its locking.
func stillAt(path string, file *os.File) bool {
	named, err := os.Stat(path)
	if err != nil {
		return false
	}
	opened, err := file.Stat()
	return err == nil && os.SameFile(named, opened)
}

// lockReplaced locks what is at the path, if anything, and takes on its permissions.
func (f *File) lockReplaced() (err error) {
	f.replaced, err = openLocked(f.path, os.O_RDWR) // NFS locks only what is open for writing
	if errors.Is(err, fs.ErrPermission) {
		f.replaced, err = openLocked(f.path, os.O_RDONLY)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	if info, err := f.replaced.Stat(); err == nil {
		_ = f.Chmod(info.Mode().Perm()) // not every file system has permissions
	}
	return nil
}

// Replaces reports whether publishing the file will remove another.
func (f *File) Replaces() bool { return f.replaced != nil }

// Publish flushes the file to the disk and gives it its name, unless it has that already.
// It stays open. After an error, whatever was at the path is still there.
func (f *File) Publish() error {
	if f.temporary == "" {
		return nil
	}
	if err := f.Sync(); err != nil {
		return err
	}
	if f.replaced == nil {
		switch err := f.moveBy(renameUnlessTaken); {
		case !errors.Is(err, fs.ErrExist):
			return failed(f.path, err)
		case !f.overwrite:
			return existsError(f.path)
		}
		if err := f.lockReplaced(); err != nil { // it has come since Create
			return err
		}
	}
	return failed(f.path, f.moveBy(os.Rename))
}

// moveBy takes the file from its temporary name to its target.
func (f *File) moveBy(rename func(from, to string) error) (err error) {
	if !renamesOpenFiles {
		f.File.Close()
		f.replaced.Close()
	}
	name := f.temporary
	if err = rename(f.temporary, f.target); err == nil {
		f.replaced.Close()
		name, f.temporary, f.replaced = f.target, "", nil
	}
	if !renamesOpenFiles {
		var openErr error
		f.File, openErr = openLocked(name, os.O_RDWR)
		err = errors.Join(err, openErr)
	}
	return err
}

// renameUnlessTaken checks and renames in one step, so that of two writers only one succeeds.
func renameUnlessTaken(from, to string) error {
	err := os.Link(from, to)
	if err == nil {
		os.Remove(from)
	}
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// Where the file system has no links, an empty file holds the name for a moment.
	holder, err := os.OpenFile(to, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	holder.Close()
	if err = os.Rename(from, to); err != nil {
		os.Remove(to)
	}
	return err
}

// Name returns the path, whatever the file is called meanwhile.
func (f *File) Name() string { return f.path }

// WriteAt is that of [os.File], with the path in its errors.
func (f *File) WriteAt(p []byte, offset int64) (int, error) {
	n, err := f.File.WriteAt(p, offset)
	return n, failed(f.path, err)
}

// Sync likewise.
func (f *File) Sync() error { return failed(f.path, f.File.Sync()) }

// Close ends the lock. A file that has not been published is removed.
func (f *File) Close() error {
	err := f.File.Close()
	f.replaced.Close()
	if f.temporary != "" {
		os.Remove(f.temporary)
	}
	return failed(f.path, err)
}
