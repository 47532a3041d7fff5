package lab

import (
	"math"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/search"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func TestLeadOnPaper(t *testing.T) {
	// The differences are 1 and 5, six times each: mean 3 and deviation 2. With q = (0.03²/4)^(1/12) = 0.49654,
	// the margin is 2·√(16(1 − q)/(16q − 4)) = 2.858.
	ahead := &Results{Finals: slices.Repeat([]float64{11, 25}, 6)}
	lead := ahead.Over(&Results{Finals: slices.Repeat([]float64{10, 20}, 6)})
	near(t, "the interval's low end", lead.Low, 3-2.858, 1e-3)
	near(t, "its high end", lead.High, 3+2.858, 1e-3)
}

func TestSuits(t *testing.T) {
	for _, c := range []struct {
		n          int
		key, value string
		want       bool
	}{
		{8, "kt", "5", true}, {16, "shots", "1", true}, {7, "kt", "5", false}, {17, "kt", "5", false},
		{10, "mode", "classical", false}, {10, "shuffle", "true", false}, {10, "shots", "20000", false},
	} {
		p := search.Defaults()
		if err := p.Set(c.key, c.value); err != nil {
			t.Fatal(err)
		}
		if got := Suits(must(generate("sk", c.n, 1)), p); got != c.want {
			t.Errorf("n = %d with %s = %s suits the lesson: %v", c.n, c.key, c.value, got)
		}
	}
}
