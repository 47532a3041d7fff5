package job

import (
	"slices"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
)

// A Queue does work in order, and never drops any. It is for writing files, which quitting must not cut
// short. The zero Queue is empty. It belongs to one model.
type Queue[T any] struct {
	pending []*func() tea.Msg // each does its work once, whoever calls it
}

// Done is the message that ends one piece of a queue's work.
type Done[T any] struct {
	Value T
	of    *func() tea.Msg
}

// Add returns the command that does some work, after all that was added before.
func (q *Queue[T]) Add(work func() T) tea.Cmd {
	earlier, run := q.Waiter(), new(func() tea.Msg)
	*run = sync.OnceValue(func() tea.Msg {
		earlier()
		return recovering(func() tea.Msg { return Done[T]{work(), run} })
	})
	q.pending = append(q.pending, run)
	return *run
}

// Waiter returns a function that any goroutine may call to have the work so far done.
func (q *Queue[T]) Waiter() func() {
	if len(q.pending) == 0 {
		return func() {}
	}
	last := *q.pending[len(q.pending)-1]
	return func() { last() }
}

// Ends reports whether the queue was waiting for this message.
func (d Done[T]) Ends(q *Queue[T]) bool {
	at := slices.Index(q.pending, d.of)
	if at >= 0 {
		q.pending = slices.Delete(q.pending, at, at+1)
	}
	return at >= 0
}

// Finish does or waits for all the work, and returns the values whose messages have not come.
func (q *Queue[T]) Finish() (values []T) {
	for _, run := range q.pending {
		if done, ok := (*run)().(Done[T]); ok {
			values = append(values, done.Value)
		}
	}
	q.pending = nil
	return values
}
