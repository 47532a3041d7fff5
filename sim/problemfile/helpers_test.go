package problemfile_test

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// lines turns "a / b" into two lines.
func lines(text string) string { return strings.ReplaceAll(text, " / ", "\n") + "\n" }

// options reads flags such as "--format coo --vartype spin".
func options(flags string) (opts problemfile.Options) {
	words := append(strings.Fields(flags), "")
	for i, word := range words {
		switch word {
		case "--format":
			opts.Format = words[i+1]
		case "--vartype":
			opts.Vartype = ising.Vartype(words[i+1])
		case "--as":
			opts.As = ising.Kind(words[i+1])
		case "--index":
			opts.Index, _ = strconv.Atoi(words[i+1])
		case "--penalty":
			opts.Penalty, _ = strconv.ParseFloat(words[i+1], 64)
		case "--first-line":
			opts.FirstLine = problemfile.FirstLine(words[i+1])
		case "--ignore-counts":
			opts.IgnoreCounts = true
		case "--maximize", "--minimize":
			opts.Sense = ising.Sense(word[2:5])
		}
	}
	return opts
}

func read(text, flags string) (*ising.Problem, error) {
	return problemfile.Read(strings.NewReader(text), "in.txt", options(flags))
}

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

func mustRead(t failer, text, flags string) *ising.Problem {
	t.Helper()
	p, err := read(text, flags)
	if err != nil {
		t.Fatalf("reading %q with %q: %v", text, flags, err)
	}
	return p
}

func states(n int) []ising.Bits {
	all := make([]ising.Bits, 1<<n)
	for i := range all {
		all[i] = ising.FromIndex(n, uint64(i))
	}
	slices.SortFunc(all, ising.Bits.Compare)
	return all
}

// optima returns the states of least energy, which is what a search would seek.
func optima(p *ising.Problem) (best []ising.Bits) {
	least := math.Inf(1)
	for _, state := range states(p.N()) {
		switch energy := p.Model().Energy(state); {
		case energy < least-p.Tolerance():
			least, best = energy, []ising.Bits{state}
		case energy <= least+p.Tolerance():
			best = append(best, state)
		}
	}
	return best
}

// bestSolution tries every value of the user's own variables, whose bits come before any slack.
func bestSolution(p *ising.Problem) ising.Bits {
	var all []ising.Bits
	for i := range uint64(1) << (p.N() - p.SlackBits()) {
		all = append(all, p.Settle(ising.FromIndex(p.N(), i)))
	}
	return slices.MinFunc(all, p.Compare)
}

// answer reads like "max 10 at [0111 1000]".
func answer(p *ising.Problem) string {
	best := optima(p)
	return fmt.Sprintf("%s %.10g at %v", p.Objective.Sense, p.Value(best[0]), best)
}

func labels(p *ising.Problem) []string {
	all := make([]string, p.N())
	for i := range all {
		all[i] = p.Label(i)
	}
	return all
}

func mustContain(t failer, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Fatalf("%q does not contain %q", text, part)
		}
	}
}

// A reading is a file with its answer, worked out on paper.
type reading struct {
	name, flags, text string
	answer            string
	labels, note      string // checked unless empty
}

func checkReadings(t *testing.T, readings []reading) {
	for _, r := range readings {
		t.Run(r.name, func(t *testing.T) {
			p := mustRead(t, lines(r.text), r.flags)
			if got := answer(p); got != r.answer {
				t.Errorf("got %s, want %s; notes %q", got, r.answer, p.Notes)
			}
			if got := strings.Join(labels(p), "|"); r.labels != "" && got != r.labels {
				t.Errorf("got labels %s, want %s", got, r.labels)
			}
			mustContain(t, strings.Join(p.Notes, "\n"), r.note)
		})
	}
}

// A refusal is a file with the start of its error after the file's name, and another part of it.
type refusal struct{ name, flags, text, where, cause string }

func checkRefusals(t *testing.T, refusals []refusal) {
	for _, r := range refusals {
		t.Run(r.name, func(t *testing.T) {
			p, err := read(lines(r.text), r.flags)
			if err == nil {
				t.Fatalf("read as %s: %+v", p.Format, p.Definition)
			}
			mustContain(t, err.Error(), "in.txt"+r.where, r.cause)
		})
	}
}
