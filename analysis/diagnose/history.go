package diagnose

import (
	"slices"

	"github.com/qips-explorer/qips/search"
)

const (
	// window is the number of circuits over which most symptoms are counted.
	window = 40
	// longWindow is that for the rarer events of the chain.
	longWindow = 60
	// lookback is the most records that a diagnosis reads. It holds a long window
	// of the controller's circuits even when classical steps alternate with them.
	lookback = 2 * longWindow
)

// history is what a diagnosis sees.
type history struct {
	diagnoser *diagnoser
	now       *search.Record
	steps     []*search.Record // the latest records, oldest first
	decisions []*search.Record // those in which the controller took part
	found     []Finding        // by the checks so far
}

func newHistory(d *diagnoser, records []*search.Record) *history {
	steps := last(records, lookback)
	return &history{
		diagnoser: d,
		now:       steps[len(steps)-1],
		steps:     steps,
		decisions: those(steps, func(r *search.Record) bool { return r.Decision != nil }),
	}
}

// latest returns the last record with a decision.
func (h *history) latest() *search.Record { return h.decisions[len(h.decisions)-1] }

// alarm returns the first alarm found so far that has one of the kinds, or nil.
func (h *history) alarm(kinds ...Kind) *Finding {
	for i, f := range h.found {
		if f.Alarm && slices.Contains(kinds, f.Kind) {
			return &h.found[i]
		}
	}
	return nil
}

// lastChange returns the latest change that matches and its record, which is nil if there is none.
func (h *history) lastChange(matches func(*search.Record, search.Change) bool) (*search.Record, search.Change) {
	for _, r := range slices.Backward(h.steps) {
		for _, change := range r.Changes {
			if matches(r, change) {
				return r, change.Shown()
			}
		}
	}
	return nil, search.Change{}
}

// last returns the end of records, at most count long.
func last(records []*search.Record, count int) []*search.Record {
	return records[max(len(records)-count, 0):]
}

// streak returns the longest end of records of which a test holds.
func streak(records []*search.Record, holds func(*search.Record) bool) []*search.Record {
	start := len(records)
	for start > 0 && holds(records[start-1]) {
		start--
	}
	return records[start:]
}

func those(records []*search.Record, holds func(*search.Record) bool) []*search.Record {
	kept := make([]*search.Record, 0, len(records))
	for _, r := range records {
		if holds(r) {
			kept = append(kept, r)
		}
	}
	return kept
}

func count(records []*search.Record, holds func(*search.Record) bool) (total int) {
	for _, r := range records {
		if holds(r) {
			total++
		}
	}
	return total
}

func mean(records []*search.Record, value func(*search.Record) float64) (sum float64) {
	for _, r := range records {
		sum += value(r)
	}
	return sum / float64(len(records))
}

func accepted(r *search.Record) bool   { return r.Decision.Verdict.Accepted }
func rejected(r *search.Record) bool   { return !r.Decision.Verdict.Accepted }
func missed(r *search.Record) bool     { return !r.Decision.Qualified }
func contracted(r *search.Record) bool { return r.Contracted }

func seedReturns(r *search.Record) float64    { return float64(r.Outcome.NSeed) }
func distinctStates(r *search.Record) float64 { return float64(r.Outcome.NUnique) }
