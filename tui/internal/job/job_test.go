package job_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/job"
)

func value(v int) func(context.Context) (int, error) {
	return func(context.Context) (int, error) { return v, nil }
}

func TestOnlyTheLatestResultEndsAJob(t *testing.T) {
	var j, other job.Job
	old := job.Run(&j, value(1))().(job.Result[int])
	latest := job.Run(&j, value(2))().(job.Result[int])
	if old.Ends(&j) || latest.Ends(&other) || !j.Busy() {
		t.Error("a stale or foreign result was taken")
	}
	if !latest.Ends(&j) || latest.Value != 2 || j.Busy() || latest.Ends(&j) {
		t.Error("the latest result was not taken exactly once")
	}
}

func TestCancelledWorkDoesNotStart(t *testing.T) {
	var j job.Job
	cmd := job.Run(&j, func(context.Context) (int, error) { panic("it ran") })
	j.Cancel()
	if msg := cmd(); msg != nil {
		t.Error(msg)
	}
}

func TestAPanicBecomesAMessage(t *testing.T) {
	msg := job.Run(new(job.Job), func(context.Context) (int, error) { panic("a qubit fell out") })()
	if text := fmt.Sprint(msg); !strings.Contains(text, "a qubit fell out") || !strings.Contains(text, "job_test.go") {
		t.Error(text)
	}
}

func TestAStreamKeepsItsOrder(t *testing.T) {
	var j job.Job
	var want, got []int
	for i := range 1000 {
		want = append(want, i)
	}
	batch := job.Stream(&j, func(_ context.Context, send func(int)) {
		for _, i := range want {
			send(i)
		}
	})().(tea.BatchMsg)
	go batch[0]()
	for next := batch[1]; next != nil; {
		var items []int
		items, next = next().(job.Report[int]).Take(&j)
		got = append(got, items...)
	}
	if !slices.Equal(got, want) || j.Busy() {
		t.Errorf("got %d items; still busy: %v", len(got), j.Busy())
	}
}

func TestALazyValueIsComputedOnceAKey(t *testing.T) {
	var l job.Lazy[string, int]
	first := l.Want("a", value(1))
	if l.Want("a", value(1)) != nil {
		t.Error("work under way was started again")
	}
	l.Update(first())
	stale := l.Want("b", value(2))()
	if l.Want("a", value(1)) != nil {
		t.Error("a known value was computed again")
	}
	l.Update(stale)
	if l.For != "a" || l.Value != 1 {
		t.Errorf("it holds %d for %q", l.Value, l.For)
	}
}

func TestAQueueDoesAllItsWorkOnceAndInOrder(t *testing.T) {
	var q job.Queue[int]
	var order []int
	var cmds []func() any
	for i := range 4 {
		cmd := q.Add(func() int {
			order = append(order, i)
			return i
		})
		cmds = append(cmds, func() any { return cmd() })
	}
	if second := cmds[1]().(job.Done[int]); !second.Ends(&q) || second.Ends(&q) {
		t.Error("a message is not awaited exactly once")
	}
	rest := q.Finish()
	cmds[3]()
	if !slices.Equal(order, []int{0, 1, 2, 3}) || !slices.Equal(rest, []int{0, 2, 3}) {
		t.Errorf("the work ran in the order %v, and Finish gave %v", order, rest)
	}
}
