package safefile

import (
	"os"

	"golang.org/x/sys/windows"
)

// Windows renames nothing that is open.
const renamesOpenFiles = false

// tryLock keeps two writers apart. A file system without locks is used all the same.
func tryLock(file *os.File) bool { return lockByte(file, windows.LOCKFILE_EXCLUSIVE_LOCK) }

// tryShare fails if the file has the lock of a writer.
func tryShare(file *os.File) bool { return lockByte(file, 0) }

// lockByte locks a byte far past the end of any file, since a lock here shuts readers out of what it covers.
func lockByte(file *os.File, kind uint32) bool {
	at := windows.Overlapped{OffsetHigh: 1 << 30}
	err := windows.LockFileEx(windows.Handle(file.Fd()), kind|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, &at)
	return err != windows.ERROR_LOCK_VIOLATION
}
