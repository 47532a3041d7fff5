// Package job runs slow work as a [tea.Cmd] that can be cancelled, and whose stale results are ignored.
//
// Work runs on another goroutine, so it may use only what it captured and must change no model. Its
// outcome comes back to Update as a [Result], or piece by piece as a [Report]. Work that must not be
// cancelled goes in a [Queue].
package job

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
)

// A Job is a slot for one piece of work at a time. The zero Job is idle. It belongs to one model.
type Job struct {
	ctx    context.Context // of the work under way, or nil
	cancel context.CancelFunc
	turn   *sync.Mutex // held by the work, so that it can share a buffer with the work that it replaced
}

// Cancel stops the work. Messages from it that are still on their way will be ignored.
func (j *Job) Cancel() {
	if j.Busy() {
		j.cancel()
		j.ctx = nil
	}
}

// Busy reports whether work has been started and has neither ended nor been cancelled.
func (j *Job) Busy() bool { return j.ctx != nil }

// Waiter returns a function that blocks until the job's work so far has returned. Any goroutine may call
// that; cancel the work first.
func (j *Job) Waiter() func() {
	turn := cmp.Or(j.turn, new(sync.Mutex))
	return func() {
		turn.Lock()
		defer turn.Unlock()
	}
}

// A Panic is the message of work that panicked. Bubble Tea would print a command's panic before it
// restores the terminal, where the text is lost.
type Panic struct {
	Value any
	Stack []byte
}

func (p Panic) Error() string { return fmt.Sprintf("%v\n\n%s", p.Value, p.Stack) }

// start cancels the job's work, and returns the command that does the new work once the old has returned.
func (j *Job) start(work func(context.Context) tea.Msg) tea.Cmd {
	j.Cancel()
	if j.turn == nil {
		j.turn = new(sync.Mutex)
	}
	j.ctx, j.cancel = context.WithCancel(context.Background())
	ctx, turn := j.ctx, j.turn
	return func() tea.Msg {
		turn.Lock()
		defer turn.Unlock()
		if ctx.Err() != nil {
			return nil
		}
		return recovering(func() tea.Msg { return work(ctx) })
	}
}

// recovering turns a panic of the work into its message.
func recovering(work func() tea.Msg) (msg tea.Msg) {
	defer func() {
		if value := recover(); value != nil {
			msg = Panic{value, debug.Stack()}
		}
	}()
	return work()
}

// A Result is the message that ends the work of [Run].
type Result[T any] struct {
	Value T
	Err   error
	of    context.Context
}

// Run replaces the job's work with work that has one result.
func Run[T any](j *Job, work func(context.Context) (T, error)) tea.Cmd {
	return j.start(func(ctx context.Context) tea.Msg {
		value, err := work(ctx)
		return Result[T]{value, err, ctx}
	})
}

// Ends reports whether this is the result that the job is waiting for, and if so makes the job idle.
func (r Result[T]) Ends(j *Job) bool {
	awaited := r.of == j.ctx
	if awaited {
		j.Cancel()
	}
	return awaited
}
