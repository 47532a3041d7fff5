//go:build !windows

package console

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// CanSuspend says whether the system has job control.
const CanSuspend = true

const keyboardPath = "/dev/tty"

// OnResize calls resized, on another goroutine, whenever the terminal changes size, until ctx ends.
func OnResize(ctx context.Context, resized func()) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, syscall.SIGWINCH)
	go func() {
		defer signal.Stop(signals)
		for {
			select {
			case <-signals:
				resized()
			case <-ctx.Done():
				return
			}
		}
	}()
}
