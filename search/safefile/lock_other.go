//go:build !unix && !windows

package safefile

import "os"

const renamesOpenFiles = false

func tryLock(*os.File) bool  { return true }
func tryShare(*os.File) bool { return true }
