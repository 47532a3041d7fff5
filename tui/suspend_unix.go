//go:build unix

package tui

import (
	"os"
	"os/signal"
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
)

// canSuspend reports whether a shell is there to resume the process. There is none when the process's group
// leads its session, as under "ssh -t host qips".
func canSuspend() bool {
	session, sessionErr := unix.Getsid(0)
	group, groupErr := unix.Getpgid(0)
	return sessionErr == nil && groupErr == nil && session != group
}

// watchStops makes SIGTSTP do what Ctrl-Z does. Bubble Tea then gives the terminal back and raises that signal
// itself, with suspending set. Go cannot hand a caught SIGTSTP back to the system, so SIGSTOP stands for it.
func watchStops(program *tea.Program, suspending *atomic.Bool) (stop func()) {
	stops := make(chan os.Signal, 1)
	signal.Notify(stops, unix.SIGTSTP)
	go func() {
		for range stops {
			if suspending.Swap(false) {
				_ = unix.Kill(os.Getpid(), unix.SIGSTOP)
			} else {
				go program.Send(tea.SuspendMsg{})
			}
		}
	}()
	return func() {
		signal.Stop(stops)
		close(stops)
	}
}
