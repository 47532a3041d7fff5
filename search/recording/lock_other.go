//go:build !unix

package recording

import "os"

// tryLock takes no lock: one on Windows would shut out readers too.
func tryLock(*os.File) bool { return true }
