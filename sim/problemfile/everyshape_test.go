package problemfile_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
	"pgregory.net/rapid"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// A meaning is a family of shapes, with the value of a term worked out apart from any reader.
type meaning struct {
	name     string
	writings func(sample) []writing
	graph    bool
	plain    bool   // every weight is 1
	hint     string // what its author would say without knowing the formats
	value    func(u, v, linear bool) float64
}

func sign(bit bool) float64 {
	if bit {
		return 1
	}
	return -1
}

func spinProduct(u, v, linear bool) float64 {
	if linear {
		return sign(u)
	}
	return sign(u) * sign(v)
}

func isCut(u, v, _ bool) float64 { return (1 - sign(u)*sign(v)) / 2 }

var meanings = []meaning{
	{"QUBO", sample.asQUBO, false, false, "--vartype binary",
		func(u, v, _ bool) float64 { return (1 + sign(u && v)) / 2 }},
	{"Ising", sample.asIsing, false, false, "--vartype spin", spinProduct},
	{"Pauli", sample.asPaulis, false, false, "",
		func(u, v, linear bool) float64 { return spinProduct(!u, !v, linear) }},
	{"graph", sample.asGraph, true, false, "--as maxcut", isCut},
	{"plain graph", sample.asPlainGraph, true, true, "--as maxcut", isCut},
}

// draw makes a problem from a source of numbers below a bound. Weights are quarters, so sums are exact.
func (m meaning) draw(n int, below func(int) int) sample {
	s := sample{n: n}
	for i := range n {
		for j := i; j < n; j++ {
			needed := j == i+1 // a path keeps every variable in use
			if i == j && m.graph || !needed && below(2) == 0 {
				continue
			}
			weight := []float64{1, 2, 3, -1, -2, 0.25, -7.5, 4}[below(8)]
			if m.plain {
				weight = 1
			}
			s.terms = append(s.terms, ising.Pair{I: i, J: j, Weight: weight})
		}
	}
	return s
}

func (m meaning) agrees(p *ising.Problem, s sample, states []ising.Bits) bool {
	if p.N() != s.n || (p.Objective.Sense == ising.Maximize) != m.graph {
		return false
	}
	return !slices.ContainsFunc(states, func(b ising.Bits) bool {
		want := 0.0
		for _, t := range s.terms {
			want += t.Weight * m.value(b.At(t.I), b.At(t.J), t.I == t.J)
		}
		return p.Value(b) != want
	})
}

// offersRight reports whether following the candidates of an error can lead to the right reading.
func offersRight(text string, err error, right func(*ising.Problem) bool) bool {
	ambiguous, ok := errors.AsType[*problemfile.AmbiguousError](err)
	return ok && slices.ContainsFunc(ambiguous.Candidates, func(c problemfile.Candidate) bool {
		p, err := read(text, c.Options.Flags())
		return err == nil && right(p) || offersRight(text, err, right)
	})
}

// With its flags every shape is read rightly. With none, or only a hint, it is read
// rightly or refused, and a question has the right reading among its answers.
func TestEveryShapeGivesTheSameEnergiesOrARefusal(t *testing.T) {
	for _, m := range meanings {
		t.Run(m.name, rapid.MakeCheck(func(t *rapid.T) {
			n := rapid.IntRange(2, 6).Draw(t, "n")
			s := m.draw(n, func(bound int) int { return rapid.IntRange(0, bound-1).Draw(t, "choice") })
			right := func(p *ising.Problem) bool { return m.agrees(p, s, states(n)) }
			for _, w := range m.writings(s) {
				if p := mustRead(t, w.text, w.flags); !right(p) {
					t.Fatalf("%s was misread with %q: %q\n%s", w.name, w.flags, p.Notes, w.text)
				}
				for _, flags := range []string{"", m.hint} {
					p, err := read(w.text, flags)
					_, asked := errors.AsType[*problemfile.AmbiguousError](err)
					// DIMACS poses an independent set, and a matrix with a negative weight is a QUBO.
					hasDefault := flags == "" && err == nil && (w.name == "DIMACS" || m.graph && p.Format == "matrix" &&
						strings.Contains(w.text, "-") && strings.Contains(strings.Join(p.Notes, " "), m.hint))
					if err == nil && !right(p) && !hasDefault {
						t.Fatalf("%s was misread with %q: %q\n%s", w.name, flags, p.Notes, w.text)
					}
					if asked && !offersRight(w.text, err, right) {
						t.Fatalf("%s with %q has no right answer in: %v\n%s", w.name, flags, err, w.text)
					}
				}
			}
		}))
	}
}

func compressed(t *testing.T, text string, packer func(io.Writer) (io.WriteCloser, error)) string {
	var out bytes.Buffer
	w, err := packer(&out)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	return out.String()
}

// At this size the format is plain from the file, so only the hint is given, and a counted list's format.
func TestEveryShapeAtARealisticSize(t *testing.T) {
	const n = 120
	rng := rand.New(rand.NewPCG(1, 2))
	some := []ising.Bits{ising.RandomBits(n, rng), ising.RandomBits(n, rng), ising.RandomBits(n, rng)}
	packers := []func(io.Writer) (io.WriteCloser, error){
		func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriterLevel(w, gzip.BestSpeed) },
		func(w io.Writer) (io.WriteCloser, error) { return xz.WriterConfig{DictCap: 1 << 18}.NewWriter(w) },
	}
	for _, m := range meanings {
		s := m.draw(n, rng.IntN)
		for i, w := range m.writings(s) {
			flags := m.hint
			if w.flags == "--format gset" {
				flags = w.flags
			}
			p, err := read(compressed(t, w.text, packers[i%len(packers)]), flags)
			if err != nil || !m.agrees(p, s, some) {
				t.Errorf("%s of %d bytes was not read rightly: %v", w.name, len(w.text), err)
			}
		}
	}
}

// BenchmarkReadShapes includes the time to tell the format.
func BenchmarkReadShapes(b *testing.B) {
	for _, m := range meanings {
		for _, w := range m.writings(m.draw(450, rand.New(rand.NewPCG(1, 2)).IntN)) {
			b.Run(w.name, func(b *testing.B) {
				b.SetBytes(int64(len(w.text)))
				for b.Loop() {
					mustRead(b, w.text, w.flags)
				}
			})
		}
	}
}
