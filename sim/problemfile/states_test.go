package problemfile_test

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// workshop has bits, an integer, a fixed variable and slack.
const workshop = "Maximize / 3 a + 2 b + k + on / st / room: 2 a + 2 b + k <= 7 / Bounds / 1 <= k <= 6 / on = 1 / " +
	"Binaries / a b on / General / k / End"

func loadStates(t *testing.T, p *ising.Problem, text string) ([]ising.Bits, error) {
	path := filepath.Join(t.TempDir(), "start.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return problemfile.LoadStates(path, p)
}

func TestStatesInEveryShape(t *testing.T) {
	model, spins := mustRead(t, lines(workshop), ""), mustRead(t, "Spin('s') + 2*Spin('t') + 4*Spin('u')", "")
	for _, c := range []struct {
		p            *ising.Problem
		text, values string
	}{
		{model, "a 1 / k 5", "[9]"},
		{model, "# Objective value = 9 / a 1 / b -0 / k 4.9999999 / on 1", "[9]"},
		{model, "a = 1 / b = 0 / k = 5", "[9]"},
		{model, "k,b,a / 5,0,1 / 2,1,0", "[9 5]"},
		{model, "My plans / ,k,b,a / 0,5,0,1", "[9]"},
		{spins, "bits,count / 100,7", "[-5]"},
		{model, `[{"a": 1, "k": 5}, {"b": 1, "k": 2}]`, "[9 5]"},
		{spins, "100 / 011", "[-5 5]"},
		{spins, "1 -1 -1 / -1 1 1", "[-5 5]"},
		{spins, "[[1, -1, -1]]", "[-5]"},
		{spins, "{'u': -1, 's': 1, 't': -1}", "[-5]"},
		{spins, "t / u", "[5]"},
	} {
		found, err := loadStates(t, c.p, lines(c.text))
		var values []float64
		for _, state := range found {
			values = append(values, c.p.Value(state))
		}
		if err != nil || fmt.Sprint(values) != c.values {
			t.Errorf("%q: got %v, %v; want %s", c.text, values, err, c.values)
		}
	}
	for text, cause := range map[string]string{
		"# nothing":          "no state",
		"a 1 / c 1":          `line 2: "c" is not one of`,
		"a 1 / k 7":          `line 2: "k" cannot be "7"`,
		"a 0.5 / k 1":        `line 1: "a" cannot be "0.5"`,
		"k 1 / on 0":         `line 2: "on" cannot be "0"`,
		"a 1":                `"k" is left out`,
		"a,k / n/a,2":        `line 2: "n/a" is not a number`,
		"a,k / NaN,2":        `line 2: "NaN" is not a number`,
		"a,k / #N/A,2 / 1,2": "line 2: this row starts like a comment",
		`["a", 1]`:           "mixes names",
		"10":                 "has 5 bits",
	} {
		_, err := loadStates(t, model, lines(text))
		mustContain(t, fmt.Sprint(err), "start.txt", cause)
	}
}

func TestExportedSolutionsAreStates(t *testing.T) {
	p := mustRead(t, lines(workshop), "")
	solutions := problemfile.Solutions{Problem: p, States: p.Solutions(states(p.N())...)}
	if len(solutions.States) != 2*2*6 {
		t.Fatalf("a, b and k have 24 values together, not %d", len(solutions.States))
	}
	for _, write := range []func(io.Writer) error{solutions.WriteCSV, solutions.WriteJSON} {
		var file strings.Builder
		if err := write(&file); err != nil {
			t.Fatal(err)
		}
		if got, err := loadStates(t, p, file.String()); err != nil || !slices.Equal(got, solutions.States) {
			t.Errorf("got %v, %v from\n%s", got, err, &file)
		}
	}
}

func TestEachValueOfAnIntegerComesBack(t *testing.T) {
	p := mustRead(t, lines("Minimize / k + 100 a / Bounds / -3 <= k <= 9 / Binaries / a / General / k / End"), "")
	for k := -5.0; k <= 11; k++ {
		want := 100 + min(max(k, -3), 9)
		if state := p.Nearest([]float64{0.9, k + 0.2}); p.Value(state) != want || p.Settle(state) != state {
			t.Errorf("k = %v gives %v, worth %v; want %v", k, state, p.Value(state), want)
		}
	}
}
