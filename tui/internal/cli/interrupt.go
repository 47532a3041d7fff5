package cli

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/qips-explorer/qips/search/safefile"
	"github.com/qips-explorer/qips/sim/sampler"
)

// patience is how long an interrupted command has to stop by itself.
const patience = 500 * time.Millisecond

// lastWords is how long it has after a second interrupt, to say where its work was saved.
const lastWords = 2 * time.Second

// echoTime is how soon after an interrupt another is taken for the same one. GNU timeout signals the process
// and then its group, and a wrapper may pass on a Ctrl-C that the terminal has already sent.
const echoTime = 500 * time.Millisecond

// exitHolds counts the work that must be wound up before the process ends.
var exitHolds atomic.Int32

// holdExit keeps an interrupted process alive until release, for work that would
// otherwise leave a raw terminal, a temporary file or unsaved shots behind.
func holdExit() (release func()) {
	exitHolds.Add(1)
	return func() { exitHolds.Add(-1) }
}

// runningSampler is the outside program that a second Ctrl-C has to end.
var runningSampler atomic.Pointer[sampler.Program]

// graceEnds is when a sampler that was told to stop will be killed. Until then
// one interrupt is enough, since a time-out or a key has stood for the first.
var graceEnds atomic.Pointer[time.Time]

// watchSignals returns a context that ends at the first interrupt or hang-up, and
// a channel that closes once another interrupt has ended any sampler.
func watchSignals() (context.Context, <-chan struct{}) {
	ctx, cancel := context.WithCancel(context.Background())
	signals, hurried := make(chan os.Signal, 2), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT)
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signal.Notify(signals, syscall.SIGHUP)
	}
	go func() {
		received := <-signals
		first, end := time.Now(), graceEnds.Load()
		cancel()
		impatient := received == os.Interrupt && end != nil && first.Before(*end)
		for !impatient {
			// A terminal that closes often sends two hang-ups, however far apart.
			impatient = <-signals != syscall.SIGHUP && time.Since(first) > echoTime
		}
		if program := runningSampler.Load(); program != nil {
			program.Kill()
		}
		close(hurried)
	}()
	return ctx, hurried
}

// finishes runs work, and reports false if it gave up waiting after ctx ended.
// Ctrl-C is thus prompt even in a stage that cannot be cancelled, such as
// waiting on a pipe or generating millions of couplings. Once hurried, it
// ignores the holds.
func finishes(ctx context.Context, hurried <-chan struct{}, work func()) bool {
	done := make(chan struct{})
	go func() {
		work()
		close(done)
	}()
	select {
	case <-done:
		return true
	case <-ctx.Done():
	}
	for {
		held := exitHolds.Load() > 0
		select {
		case <-done:
			return true
		case <-hurried:
			return closesWithin(done, lastWords)
		case <-time.After(patience):
			if !held && exitHolds.Load() == 0 {
				return false
			}
		}
	}
}

func closesWithin(done <-chan struct{}, limit time.Duration) bool {
	select {
	case <-done:
		return true
	case <-time.After(limit):
		return false
	}
}

// writeFile is [safefile.Write], with time to clean up after an interrupt.
func writeFile(path string, overwrite bool, fill func(io.Writer) error) error {
	defer holdExit()()
	return safefile.Write(path, overwrite, fill)
}
