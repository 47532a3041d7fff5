//go:build unix

package input

import (
	"os"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"golang.org/x/sys/unix"
	"golang.org/x/term"
)

// Open returns the option that has a program read the terminal a whole key at a time. send is that program's
// Send, which keeps its place among the keys: Bubble Tea hands on all that it has read before it reads again.
func Open(send func(tea.Msg)) (option tea.ProgramOption, release func(), err error) {
	t := &terminal{File: os.Stdin}
	release = func() {}
	if !term.IsTerminal(int(t.Fd())) { // a problem came down a pipe
		if t.File, err = os.Open("/dev/tty"); err != nil {
			return nil, nil, err
		}
		release = func() { t.Close() }
	}
	t.decoder = decoder{next: t.next, deliver: send}
	return tea.WithInput(t), release, nil
}

// A terminal is still a file, so that Bubble Tea makes it raw and waits for it. That wait knows nothing of
// any buffer of ours, so there is none: the file is read a byte at a time.
type terminal struct {
	*os.File
	decoder decoder
}

// Read gives one key, or nothing.
func (t *terminal) Read(p []byte) (int, error) {
	var first [1]byte
	if _, err := t.File.Read(first[:]); err != nil {
		return 0, err
	}
	return copy(p, t.decoder.key(first[0])), nil
}

// next uses select, since poll takes no terminal on macOS. An error will come again in Read.
func (t *terminal) next(wait time.Duration) (byte, bool) {
	fd := int(t.Fd())
	for deadline := time.Now().Add(wait); ; {
		var files unix.FdSet
		files.Set(fd)
		left := unix.NsecToTimeval(max(time.Until(deadline), 0).Nanoseconds())
		ready, err := unix.Select(fd+1, &files, nil, nil, &left)
		if err == unix.EINTR {
			continue
		}
		var b [1]byte
		if ready > 0 {
			_, err = t.File.Read(b[:])
		}
		return b[0], ready > 0 && err == nil
	}
}
