package loop

import (
	"context"
	"slices"
	"testing"
)

func settle(l *Loop) {
	for !l.Idle() && l.Wait() {
		l.Drain()
	}
}

func TestANewRunWaitsForTheOldAndDiscardsItsPosts(t *testing.T) {
	l, started := New(), make(chan struct{})
	var job Job
	var events []string // shared without a lock: the race detector checks the order too
	job.Start(l, func(ctx context.Context, post func(func())) {
		post(func() { events = append(events, "stale result") })
		close(started)
		<-ctx.Done()
		events = append(events, "first returns")
	})
	<-started
	Compute(l, &job, func(context.Context) (string, error) { return "second's result", nil },
		func(result string, _ error) { events = append(events, result) })
	if settle(l); !slices.Equal(events, []string{"first returns", "second's result"}) || job.Busy() {
		t.Errorf("events %q, busy %v", events, job.Busy())
	}
}

func TestAPanicReachesTheOwner(t *testing.T) {
	l := New()
	defer func() {
		if failure, ok := recover().(Panic); !ok || failure.Value != "oops" {
			t.Errorf("recovered %v", failure)
		}
	}()
	new(Job).Start(l, func(context.Context, func(func())) { panic("oops") })
	settle(l)
}
