package config

import (
	"os"
	"path/filepath"
	"runtime"
)

// StateFolder is where qips keeps what it remembers for the user. It need not exist yet.
func StateFolder() (string, error) {
	if folder := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(folder) {
		return filepath.Join(folder, "qips"), nil
	}
	if runtime.GOOS == "windows" || runtime.GOOS == "darwin" {
		folder, err := os.UserConfigDir()
		return filepath.Join(folder, "qips"), err
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state", "qips"), err
}
