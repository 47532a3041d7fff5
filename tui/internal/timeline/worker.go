package timeline

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/qips-explorer/qips/search"
)

// compute starts the search goroutine at the head of the branch.
func (t *Timeline) compute() {
	run, branch, state, plan := t.search, t.branch, t.branch.head(), t.branch.plan
	t.dismissed.Store(false)
	t.worker.Start(t.loop, func(ctx context.Context, post func(func())) {
		defer t.progress.end()
		var failure error
		for state.Circuit < t.Goal() && !t.dismissed.Load() {
			params := nextParams(plan, state)
			if state.Stop(params) != search.Running {
				break
			}
			t.progress.begin()
			record, err := run.Step(ctx, state, params)
			if err != nil {
				failure = fmt.Errorf("circuit %d failed: %w", state.Circuit+1, err)
				break
			}
			state = record.After
			post(func() { t.add(branch, record) })
		}
		post(func() {
			if t.worker.Cancel(); failure != nil {
				t.fail(failure)
			}
			t.advance()
		})
	})
}

// dismiss stops the search goroutine. Simulated circuits that nobody has seen are discarded, so what is on
// screen is all that has happened. An outside sampler's cannot be had again, so it finishes and they are kept.
func (t *Timeline) dismiss() {
	if t.dismissed.Store(true); t.setup.Outside == nil {
		t.worker.Cancel()
	}
}

// Measuring reports whether an outside sampler has a circuit under way.
func (t *Timeline) Measuring() bool { return t.setup.Outside != nil && t.worker.Busy() }

func (t *Timeline) add(branch *Branch, record *search.Record) {
	watched := branch == t.branch && t.cursor == branch.Len()
	if postponed := branch.extend(record); postponed && watched {
		t.goal.Store(int64(max(t.Goal(), record.Circuit))) // to where the change now stands
	}
	t.countUnsaved(record)
	if t.Sink != nil {
		if err := t.Sink(branch, record); err != nil {
			if branch == t.branch {
				t.cursor = record.Circuit
			}
			t.fail(err)
			return
		}
		t.MarkSaved()
	}
	t.advance()
}

func (t *Timeline) fail(err error) {
	t.Pause()
	t.err = err
}

// patience is how long a circuit may take before its progress is worth showing.
const patience = 300 * time.Millisecond

// progress is written by the search goroutine and read by the explorer's.
type progress struct {
	began atomic.Pointer[time.Time] // nil between circuits
	done  atomic.Uint64
}

func (p *progress) begin() {
	p.done.Store(0)
	p.began.Store(new(time.Now()))
}

func (p *progress) end() { p.began.Store(nil) }

func (p *progress) slow() bool {
	began := p.began.Load()
	return began != nil && time.Since(*began) > patience
}

func (t *Timeline) report(done float64) {
	before := math.Float64frombits(t.progress.done.Swap(math.Float64bits(done)))
	if int(50*done) != int(50*before) && t.progress.slow() {
		t.loop.Wake()
	}
}

// Progress is the share done of the circuit under way, if that is a slow one.
func (t *Timeline) Progress() (done float64, slow bool) {
	return math.Float64frombits(t.progress.done.Load()), t.worker.Busy() && t.progress.slow()
}
