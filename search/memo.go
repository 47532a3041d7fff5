package search

import "sync"

// A memo remembers the results of a pure function. It is safe for concurrent use.
type memo[K comparable, V any] struct {
	mu    sync.Mutex
	known map[K]V
}

// get starts afresh once it holds limit results, so that its memory is bounded.
func (m *memo[K, V]) get(key K, limit int, compute func() V) V {
	m.mu.Lock()
	value, ok := m.known[key]
	m.mu.Unlock()
	if ok {
		return value
	}
	value = compute()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.known == nil || len(m.known) >= limit {
		m.known = map[K]V{}
	}
	m.known[key] = value
	return value
}
