// Package loop lets background goroutines hand their results to the one goroutine that owns the
// explorer's state, so that no state needs a lock and no panic leaves the terminal raw.
package loop

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync"
)

// A Loop is a queue of functions for the owning goroutine to run.
type Loop struct {
	ctx  context.Context
	stop context.CancelFunc
	wake chan struct{}

	mu      sync.Mutex
	queue   []func()
	working int
}

// New returns an empty loop.
func New() *Loop {
	ctx, stop := context.WithCancel(context.Background())
	return &Loop{ctx: ctx, stop: stop, wake: make(chan struct{}, 1)}
}

// Close cancels every job and does not wait for them.
func (l *Loop) Close() { l.stop() }

// Wait blocks until there may be something to drain. It reports false once the loop is closed.
func (l *Loop) Wait() bool {
	select {
	case <-l.wake:
		return true
	case <-l.ctx.Done():
		return false
	}
}

// Drain runs what has been posted, in order. It raises again any panic of a job, as a [Panic].
func (l *Loop) Drain() {
	l.mu.Lock()
	queue := l.queue
	l.queue = nil
	l.mu.Unlock()
	for _, f := range queue {
		f()
	}
}

// Idle reports whether no job is at work and nothing waits to be drained.
func (l *Loop) Idle() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.working == 0 && len(l.queue) == 0
}

func (l *Loop) post(f func()) {
	l.mu.Lock()
	l.queue = append(l.queue, f)
	l.mu.Unlock()
	l.Wake()
}

// Wake asks for a new frame. Any goroutine may call it.
func (l *Loop) Wake() {
	select {
	case l.wake <- struct{}{}:
	default:
	}
}

func (l *Loop) count(jobs int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.working += jobs
}

// A Panic is a job's panic, with the stack of the goroutine where it happened.
type Panic struct {
	Value any
	Stack []byte
}

func (p Panic) Error() string { return fmt.Sprintf("%v\n\n%s", p.Value, p.Stack) }

// A Job is a slot for one piece of background work at a time. The zero Job is idle.
// Only the owning goroutine may call its methods.
type Job struct {
	cancel context.CancelFunc
	ended  chan struct{} // closed when the goroutine last started has returned
}

// Start cancels what the job was doing and runs work in a goroutine once that has returned, so two runs
// of one job never overlap and may share a buffer. work must touch no state of the explorer; it calls
// post with functions that do. These run on the owning goroutine, unless the job was cancelled meanwhile.
func (j *Job) Start(l *Loop, work func(ctx context.Context, post func(func()))) {
	j.Cancel()
	ctx, cancel := context.WithCancel(l.ctx)
	previous, ended := j.ended, make(chan struct{})
	j.cancel, j.ended = cancel, ended
	post := func(f func()) {
		l.post(func() {
			if ctx.Err() == nil {
				f()
			}
		})
	}
	l.count(1)
	go func() {
		defer close(ended)
		defer func() {
			if value := recover(); value != nil {
				failure := Panic{value, debug.Stack()}
				l.post(func() { panic(failure) })
			}
			post(j.Cancel)
			l.post(func() { l.count(-1) })
		}()
		if previous != nil {
			<-previous
		}
		if ctx.Err() == nil {
			work(ctx, post)
		}
	}()
}

// Cancel stops the job and discards whatever it has posted that has not yet run.
func (j *Job) Cancel() {
	if j.cancel != nil {
		j.cancel()
		j.cancel = nil
	}
}

// Busy reports whether the job has been started and has neither finished nor been cancelled.
func (j *Job) Busy() bool { return j.cancel != nil }

// Compute starts work with a single result, which it hands to done on the owning goroutine.
func Compute[T any](l *Loop, j *Job, work func(context.Context) (T, error), done func(T, error)) {
	j.Start(l, func(ctx context.Context, post func(func())) {
		result, err := work(ctx)
		post(func() {
			j.Cancel()
			done(result, err)
		})
	})
}
