package enumerate

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/qips-explorer/qips/analysis/internal/parallel"
)

// An Entry is a state with its energy.
type Entry struct {
	Energy int64
	Code   Code
}

// Before orders entries by energy, then by code.
func (e Entry) Before(other Entry) bool {
	return e.Energy < other.Energy || e.Energy == other.Energy && e.Code < other.Code
}

func sortEntries(entries []Entry) {
	slices.SortFunc(entries, func(a, b Entry) int {
		if a.Before(b) {
			return -1
		}
		return 1 // no state is listed twice
	})
}

// Lowest returns the first k states by energy, then by code. The order is
// total, so a level of any size is cut short and threads change nothing.
func (t *Tree) Lowest(ctx context.Context, k int, pool parallel.Pool) ([]Entry, error) {
	list := &shortlist{k: k}
	list.cutoff.Store(&Entry{math.MaxInt64, 0})
	scouts, err := walk(ctx, t, pool, func() *scout { return &scout{list: list} })
	if err != nil {
		return nil, err
	}
	for _, s := range scouts {
		list.add(s.found)
	}
	list.trim()
	sortEntries(list.entries)
	return slices.Clone(list.entries), nil
}

// A shortlist holds the k lowest entries so far among at most about 2k.
type shortlist struct {
	k       int
	cutoff  atomic.Pointer[Entry] // nothing after it can be among the first k
	mu      sync.Mutex
	entries []Entry
}

func (l *shortlist) add(entries []Entry) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.entries = append(l.entries, entries...); len(l.entries) >= 2*l.k {
		l.trim()
	}
}

func (l *shortlist) trim() {
	if len(l.entries) < l.k {
		return
	}
	selectNth(l.entries, l.k-1)
	l.entries = l.entries[:l.k]
	cutoff := l.entries[l.k-1]
	l.cutoff.Store(&cutoff)
}

// selectNth puts entry n in its sorted place, with the lower ones before it
// (Hoare's FIND).
func selectNth(entries []Entry, n int) {
	for left, right := 0, len(entries)-1; left < right; {
		pivot, i, j := entries[left+(right-left)*3/7], left, right
		for i <= j {
			for entries[i].Before(pivot) {
				i++
			}
			for pivot.Before(entries[j]) {
				j--
			}
			if i <= j {
				entries[i], entries[j] = entries[j], entries[i]
				i, j = i+1, j-1
			}
		}
		if j < n {
			left = i
		}
		if n < i {
			right = j
		}
	}
}

// A scout gathers candidates for a shortlist, and hands them over in batches.
type scout struct {
	list  *shortlist
	found []Entry
}

func (s *scout) enter(sub subtree) bool {
	return Entry{sub.low, sub.first}.Before(*s.list.cutoff.Load())
}

func (s *scout) block(first Code, codes []Code, energies []int64) {
	cutoff := *s.list.cutoff.Load()
	if cutoff.Code <= first {
		cutoff = Entry{cutoff.Energy - 1, math.MaxUint64} // no tie here can win
	}
	for i, energy := range energies {
		if energy > cutoff.Energy {
			continue
		}
		if entry := (Entry{energy, first | codes[i]}); entry.Before(cutoff) {
			s.found = append(s.found, entry)
		}
	}
	const batch = 4096
	if len(s.found) >= min(s.list.k, batch) {
		s.list.add(s.found)
		s.found = s.found[:0]
	}
}
