//go:build !unix

package safefile

import "os"

// Windows renames nothing that is open, which also keeps a file that another qips is writing from being replaced.
const renamesOpenFiles = false

// tryLock takes no lock: one on Windows would shut out readers too.
func tryLock(*os.File) bool { return true }

func isLocked(string) bool { return false }
