package problemfile

import (
	"bufio"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// This file writes the formats that are tables.

func writeQbsolv(w *bufio.Writer, p polynomial) error {
	diagonal := p.diagonal()
	if p.Constant != 0 {
		fmt.Fprintln(w, "c offset", formatNumber(p.Constant))
	}
	fmt.Fprintln(w, "p qubo 0", len(p.Linear), len(diagonal), len(p.Quadratic))
	p.writeTriplets(w, diagonal, 1)
	p.writeTriplets(w, p.Quadratic, 1)
	return nil
}

// writeCoo lists every variable, so that unused ones stay. It writes no
// exponents, which dimod's reader does not take.
func writeCoo(w *bufio.Writer, p polynomial) error {
	triplet := func(i, j int, weight float64) {
		fmt.Fprintln(w, p.labels[i], p.labels[j], strconv.FormatFloat(weight, 'f', -1, 64))
	}
	fmt.Fprintf(w, "# vartype=%s\n", strings.ToUpper(string(p.Vartype)))
	for i, weight := range p.Linear {
		triplet(i, i, weight)
	}
	for _, q := range p.Quadratic {
		triplet(q.I, q.J, q.Weight)
	}
	return nil
}

func writeHalfMatrix(w *bufio.Writer, p polynomial) error {
	diagonal := p.diagonal()
	fmt.Fprintln(w, len(p.Linear), len(diagonal)+len(p.Quadratic))
	p.writeTriplets(w, diagonal, 1)
	p.writeTriplets(w, p.Quadratic, 0.5)
	return nil
}

func writeQS(w *bufio.Writer, p polynomial) error {
	fmt.Fprintln(w, "# ObjectiveOffset", formatNumber(p.Constant))
	return writeHalfMatrix(w, p)
}

// cellLabels keeps the labels if all can start a row without passing for a
// comment or an empty cell.
func cellLabels(wanted []string) []string {
	labels := make([]string, len(wanted))
	for i, label := range wanted {
		if bare := strings.TrimLeft(label, `" `); bare == "" || label != strings.TrimSpace(label) ||
			strings.ContainsAny(bare[:1], "#%/") {
			return numbered(0, len(wanted))
		}
		labels[i] = inert(label)
	}
	if !areDistinct(labels) {
		return numbered(0, len(wanted))
	}
	return labels
}

// writeMatrix writes the upper triangle, with pandas' labels unless they are just positions.
func writeMatrix(w *bufio.Writer, p polynomial) error {
	n := len(p.Linear)
	if n > maxMatrix {
		return fmt.Errorf("a matrix holds at most %d variables, and this problem has %d; "+
			"write a sparse format such as qbsolv", maxMatrix, n)
	}
	labelled := !slices.Equal(p.labels, numbered(0, n))
	if labelled {
		for _, label := range p.labels {
			w.WriteString("," + csvCell(label))
		}
		w.WriteString("\n")
	}
	pairs := p.Quadratic // sorted, with I < J
	for i := range n {
		cells := slices.Repeat([]string{"0"}, n)
		cells[i] = formatNumber(p.Linear[i])
		for ; len(pairs) > 0 && pairs[0].I == i; pairs = pairs[1:] {
			cells[pairs[0].J] = formatNumber(pairs[0].Weight)
		}
		if labelled {
			w.WriteString(csvCell(p.labels[i]) + ",")
		}
		w.WriteString(strings.Join(cells, ",") + "\n")
	}
	return nil
}

// inert keeps a spreadsheet from running a label as a formula, by the
// apostrophe that marks text.
func inert(label string) string {
	if strings.IndexAny(strings.TrimSpace(label), "=+-@＝＋－＠") == 0 && !isPlainInteger(label) {
		return "'" + label
	}
	return label
}

// csvCell quotes all but the plainest text, so that no choice of separator can
// split a formula out of it.
func csvCell(text string) string {
	if strings.ContainsAny(text, ",;\" #") {
		return `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
	}
	return text
}

// positions labels a format that only numbers its variables.
func positions(first int) func([]string) []string {
	return func(wanted []string) []string { return numbered(first, len(wanted)) }
}

// risingIntegers labels a format that takes any indices, and sorts by them.
func risingIntegers(wanted []string) []string {
	previous := -1
	for _, label := range wanted {
		value, _ := strconv.Atoi(label)
		if !isPlainInteger(label) || value <= previous {
			return numbered(0, len(wanted))
		}
		previous = value
	}
	return wanted
}
