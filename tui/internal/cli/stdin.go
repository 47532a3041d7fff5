package cli

import (
	"context"
	"io"
)

// An interruptible reader gives up when its context ends, so that Ctrl-C works
// while a command waits for standard input.
type interruptible struct {
	ctx    context.Context
	source io.Reader
}

func (r interruptible) Read(p []byte) (int, error) {
	// An abandoned read may still finish, so it gets a buffer of its own.
	buffer, done := make([]byte, min(len(p), 1<<16)), make(chan error, 1)
	go func() {
		n, err := r.source.Read(buffer)
		buffer = buffer[:n]
		done <- err
	}()
	select {
	case err := <-done:
		return copy(p, buffer), err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}
