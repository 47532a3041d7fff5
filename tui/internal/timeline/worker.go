package timeline

import (
	"context"
	"errors"
	"fmt"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/drive"
	"github.com/qips-explorer/qips/tui/internal/job"
)

// A step is what the search goroutine reports: a new record, the error that ended it, both, or with
// neither that a slow circuit has got further.
type step struct {
	record *search.Record
	took   time.Duration
	err    error
}

// compute starts the search goroutine at the head of the branch, if the goal lies beyond it.
func (t *Timeline) compute() tea.Cmd {
	if t.Goal() <= t.branch.Len() || t.worker.Busy() || t.pending != nil {
		return nil
	}
	// An outside sampler gets its next circuit only once its last has been checked.
	outside := t.setup.Outside != nil
	if outside && t.branch.Alarms().Circuits < t.branch.Len() {
		return nil
	}
	driver, state, plan := t.driver, t.branch.head(), t.branch.plan
	t.computing = t.branch
	t.dismissed.Store(false)
	return job.Stream(&t.worker, func(ctx context.Context, send func(step)) {
		t.progress.wake.Store(new(func() { send(step{}) }))
		defer t.progress.end()
		for state.Circuit < t.Goal() && !t.dismissed.Load() {
			if _, stop := drive.Next(state, plan); stop != search.Running {
				return
			}
			began := t.progress.begin()
			record, err := driver.Step(ctx, state, plan)
			send(step{record, time.Since(began), err})
			if err != nil || outside {
				return
			}
			state = record.After
		}
	})
}

func (t *Timeline) takeSteps(report job.Report[step]) tea.Cmd {
	steps, next := report.Take(&t.worker)
	for _, s := range steps {
		if t.dismissed.Load() && t.setup.Outside == nil {
			return nil // an earlier one of these met a breakpoint
		}
		if s.record != nil {
			t.progress.measure(s.took)
			t.add(t.computing, s.record)
		}
		_, ruleFailed := errors.AsType[*search.RuleError](s.err)
		switch {
		case s.err == nil:
		case errors.Is(s.err, drive.ErrMemoryShort):
			t.fail(s.err)
			next = tea.Batch(next, t.rescue(s.err))
		case s.record != nil, ruleFailed:
			t.fail(s.err)
		default:
			t.fail(fmt.Errorf("circuit %d failed: %w", t.computing.Len()+1, s.err))
		}
	}
	return next
}

// dismiss stops the search goroutine. Simulated circuits that nobody has seen are discarded, so what is on
// screen is all that has happened. An outside sampler's cannot be had again, so it finishes and they are kept.
func (t *Timeline) dismiss() {
	t.dismissed.Store(true)
	if t.setup.Outside == nil {
		t.worker.Cancel()
	}
}

// Measuring reports whether an outside sampler has a circuit under way.
func (t *Timeline) Measuring() bool { return t.setup.Outside != nil && t.worker.Busy() }

func (t *Timeline) add(branch *Branch, record *search.Record) {
	watched := branch == t.branch && t.cursor == branch.Len()
	postponed := branch.extend(record)
	if postponed && watched {
		t.goal.Store(int64(max(t.Goal(), record.Circuit))) // to where the change now stands
	}
	t.keep(record)
	t.advance()
}

func (t *Timeline) fail(err error) {
	t.pause()
	t.err = err
	t.tell(FailedMsg{err})
}
