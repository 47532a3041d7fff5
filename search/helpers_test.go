package search

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func family(name string, n int) *ising.Problem {
	return must(must(ising.NamedFamily(name, n, 1)).Generate())
}

// with returns the defaults, changed by settings such as "kt=5 jitter=off".
func with(settings string) Params {
	p := Defaults()
	for text := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(text, "=")
		p = setting(p, key, value)
	}
	return p
}

func setting(p Params, key, value string) Params {
	if err := p.Set(key, value); err != nil {
		panic(err)
	}
	return p
}

// withRules is with, and some rules as pairs of a key and a formula.
func withRules(settings string, rules ...string) Params {
	p := with(settings)
	for pair := range slices.Chunk(rules, 2) {
		p = setting(p, pair[0], pair[1])
	}
	return p
}

// runAll runs a whole search with seed 1.
func runAll(t testing.TB, problem *ising.Problem, p Params, options Options) (*Search, []*Record) {
	t.Helper()
	s := must(New(problem, p, 1, options))
	t.Cleanup(s.Close)
	var records []*Record
	for r, err := range s.Records(t.Context(), s.Start(), p) {
		if err != nil {
			t.Fatal(err)
		}
		records = append(records, r)
	}
	return s, records
}

func runSK(t testing.TB, n int, settings string) (*Search, []*Record) {
	t.Helper()
	return runAll(t, family("sk", n), with(settings), Options{})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.9g, want %.9g ± %g", what, got, want, tolerance)
	}
}

func meanOf(records []*Record, value func(*Record) float64) float64 {
	var sum float64
	for _, r := range records {
		sum += value(r)
	}
	return sum / float64(len(records))
}

func degrees(d float64) float64 { return d * math.Pi / 180 }
