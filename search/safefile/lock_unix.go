//go:build unix

package safefile

import (
	"os"

	"golang.org/x/sys/unix"
)

const renamesOpenFiles = true

// tryLock keeps two writers apart. A file system without locks is used all the same.
func tryLock(file *os.File) bool {
	return unix.Flock(int(file.Fd()), unix.LOCK_EX|unix.LOCK_NB) != unix.EWOULDBLOCK
}

// tryShare fails if the file has the lock of a writer.
func tryShare(file *os.File) bool {
	return unix.Flock(int(file.Fd()), unix.LOCK_SH|unix.LOCK_NB) != unix.EWOULDBLOCK
}
