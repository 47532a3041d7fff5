package problemfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// A polynomial is an objective with its labels, as a target holds them.
type polynomial struct {
	ising.Objective
	labels []string
}

// A target is a format that can be written, with what it can hold.
type target struct {
	name            string
	sense           ising.Sense // its only one; empty if it has both
	spins, constant bool
	labels          func(wanted []string) []string // the nearest that it can hold
	write           func(w *bufio.Writer, p polynomial) error
}

var targets = []target{
	{name: "qbsolv", sense: ising.Minimize, labels: positions(0), write: writeQbsolv},
	{name: "coo", sense: ising.Minimize, spins: true, labels: risingIntegers, write: writeCoo},
	{name: "bqm", sense: ising.Minimize, spins: true, constant: true, labels: slices.Clone[[]string], write: writeBQM},
	{name: "bqpjson", sense: ising.Minimize, spins: true, constant: true, labels: risingIntegers, write: writeBqpjson},
	{name: "mqlib", sense: ising.Maximize, labels: positions(1), write: writeHalfMatrix},
	{name: "biqmac", sense: ising.Minimize, labels: positions(1), write: writeHalfMatrix},
	{name: "qs", sense: ising.Minimize, constant: true, labels: positions(1), write: writeQS},
	{name: "lp", constant: true, labels: lpNames, write: writeLP},
	{name: "matrix", sense: ising.Minimize, labels: cellLabels, write: writeMatrix},
}

// WritableFormats lists the formats that [Write] takes.
func WritableFormats() []string { return mapped(targets, func(t target) string { return t.name }) }

// Write writes a problem so that the format's own tools find the same best
// states. The notes say what had to change for that, and what was lost.
func Write(w io.Writer, p *ising.Problem, format string) (notes []string, err error) {
	if err := checkWrite(w, p); err != nil {
		return nil, err
	}
	i := slices.Index(WritableFormats(), strings.ToLower(format))
	if i < 0 {
		return nil, fmt.Errorf("cannot write the format %q; choose %s", format, strings.Join(WritableFormats(), ", "))
	}
	fitted, notes := targets[i].fit(p)
	if fitted.overflows() {
		return nil, errors.New("the weights are too large to convert in 64-bit numbers; scale them down")
	}
	out := bufio.NewWriter(w)
	if err := targets[i].write(out, fitted); err != nil {
		return nil, err
	}
	return notes, out.Flush()
}

// WriteAs is [Write] for a file of the given name, which [Read] will then take with no options. Where
// neither the content nor that name would tell the format, it starts with a comment that does.
func WriteAs(w io.Writer, name string, p *ising.Problem, format string) (notes []string, err error) {
	if format = strings.ToLower(format); !slices.Contains(unmarked, format) || format == "coo" || w == nil {
		return Write(w, p, format)
	}
	var file strings.Builder
	if notes, err = Write(&file, p, format); err != nil {
		return nil, err
	}
	if back, err := Read(strings.NewReader(file.String()), name, Options{}); err != nil || back.Format != format ||
		back.N() != p.N() {
		notes = append(notes, "The first line is a comment that names the format, which nothing else would tell.")
		if _, err := io.WriteString(w, "# format="+format+"\n"); err != nil {
			return nil, err
		}
	}
	_, err = io.WriteString(w, file.String())
	return notes, err
}

func checkWrite(w io.Writer, p *ising.Problem, states ...ising.Bits) error {
	if w == nil {
		return errors.New("the writer is nil; give a file or a buffer")
	}
	return p.Check(states...)
}

func (t target) fit(p *ising.Problem) (fitted polynomial, notes []string) {
	note := func(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }
	o := p.Objective
	if o.Vartype == ising.Spin && !t.spins {
		o = inBits(o)
		note("%s has no spins, so each was written as a bit, with s = 2x - 1.", t.name)
	}
	if t.sense != "" && t.sense != o.Sense {
		o = negated(o)
		note("%s can only %simise, so the objective was negated: the best states stay, and their values change sign.", t.name, t.sense)
	}
	if o.Constant != 0 && !t.constant {
		note("%s cannot hold the constant %s; add it to every objective of the new file.", t.name, formatNumber(o.Constant))
	}
	wanted := make([]string, p.N())
	for i := range wanted {
		wanted[i] = p.Label(i)
	}
	labels := t.labels(wanted)
	for i := range labels {
		if labels[i] != wanted[i] {
			note("%s cannot hold these labels. The variables keep their order, but %s, for one, is now %s.", t.name, textfile.Quote(wanted[i]), textfile.Quote(labels[i]))
			break
		}
	}
	if p.Constrained() {
		note("The constraints were written as penalties in the objective, so the new file does not say which states are feasible.")
	}
	if slack := p.SlackBits(); slack > 0 {
		note("Slack bits are ordinary variables in the new file: the last %d.", slack)
	}
	if p.Integers != nil {
		note("Integer variables are their bits in the new file: %d.", len(p.Integers))
	}
	if _, sharp := p.Resolution(); !sharp && p.Constraints != nil || p.Rounded {
		note("The weights were rounded to 64 bits, so the new file may misplace states whose values are within %.2g.",
			math.Abs(p.ValueAt(p.Tolerance())-p.ValueAt(0)))
	}
	if p.Fixed != nil {
		note("Fixed variables are not in the new file: %d.", len(p.Fixed))
	}
	return polynomial{Objective: o, labels: labels}, notes
}

// inBits rewrites an objective over spins with s = 2x − 1.
func inBits(spins ising.Objective) ising.Objective {
	o := ising.Objective{Sense: spins.Sense, Vartype: ising.Binary, Constant: spins.Constant}
	for _, weight := range spins.Linear {
		o.Linear = append(o.Linear, 2*weight)
		o.Constant -= weight
	}
	for _, q := range spins.Quadratic {
		o.Quadratic = append(o.Quadratic, ising.Pair{I: q.I, J: q.J, Weight: 4 * q.Weight})
		o.Linear[q.I] -= 2 * q.Weight
		o.Linear[q.J] -= 2 * q.Weight
		o.Constant += q.Weight
	}
	return o
}

// negated returns the objective with the other sign and sense.
func negated(o ising.Objective) ising.Objective {
	o.Sense = map[ising.Sense]ising.Sense{ising.Minimize: ising.Maximize, ising.Maximize: ising.Minimize}[o.Sense]
	o.Constant, o.Linear = -o.Constant, mapped(o.Linear, func(weight float64) float64 { return -weight })
	o.Quadratic = mapped(o.Quadratic, func(q ising.Pair) ising.Pair { q.Weight *= -1; return q })
	return o
}

// overflows leaves room for LP, which doubles each pair.
func (p polynomial) overflows() bool {
	sum := math.Abs(p.Constant)
	for _, q := range slices.Concat(p.diagonal(), p.Quadratic) {
		sum += 2 * math.Abs(q.Weight)
	}
	return !(sum <= math.MaxFloat64)
}

// diagonal returns the linear weights that are not zero, as pairs with I = J.
func (p polynomial) diagonal() []ising.Pair {
	var terms []ising.Pair
	for i, weight := range p.Linear {
		if weight != 0 {
			terms = append(terms, ising.Pair{I: i, J: i, Weight: weight})
		}
	}
	return terms
}

// writeTriplets multiplies each weight by the factor.
func (p polynomial) writeTriplets(w *bufio.Writer, terms []ising.Pair, factor float64) {
	for _, q := range terms {
		fmt.Fprintln(w, p.labels[q.I], p.labels[q.J], formatNumber(factor*q.Weight))
	}
}

// formatNumber writes the shortest text that reads back as the same value.
func formatNumber(value float64) string {
	if size := math.Abs(value); size != 0 && (size < 1e-5 || size >= 1e15) {
		return strconv.FormatFloat(value, 'e', -1, 64)
	}
	if value == 0 {
		return "0"
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
