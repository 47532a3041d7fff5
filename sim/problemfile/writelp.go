package problemfile

import (
	"bufio"
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/lp"
)

// lpNames keeps labels that are names in LP, and puts an x before those that
// then become one. If that does not do for all, it numbers them.
func lpNames(wanted []string) []string {
	names, taken := slices.Clone(wanted), map[string]bool{}
	for i, name := range names {
		if !lp.IsName(name) {
			names[i] = "x" + name
		}
		if !lp.IsName(names[i]) || taken[names[i]] {
			return lpNames(numbered(0, len(names)))
		}
		taken[names[i]] = true
	}
	return names
}

// A wrapper keeps lines short, as some LP readers demand.
type wrapper struct {
	*bufio.Writer
	column int
}

func (w *wrapper) word(text string) {
	const width = 78
	if w.column > 0 && w.column+len(text) > width {
		w.line("")
	}
	w.WriteString(" " + text)
	w.column += 1 + len(text)
}

func (w *wrapper) line(text string) {
	w.WriteString("\n" + text)
	w.column = len(text)
}

func (w *wrapper) term(weight float64, variables string) {
	sign := "+ "
	if weight < 0 {
		sign = "- "
	}
	w.word(sign + formatNumber(math.Abs(weight)) + variables)
}

// writeLP names every variable in the objective, so that other readers keep their order.
func writeLP(out *bufio.Writer, p polynomial) error {
	w := wrapper{Writer: out}
	w.WriteString(map[ising.Sense]string{ising.Minimize: "Minimize", ising.Maximize: "Maximize"}[p.Sense])
	w.line(" obj:")
	for i, weight := range p.Linear {
		w.term(weight, " "+p.labels[i])
	}
	if len(p.Quadratic) > 0 {
		w.word("+ [")
		for _, q := range p.Quadratic {
			w.term(2*q.Weight, " "+p.labels[q.I]+" * "+p.labels[q.J])
		}
		w.word("]/2")
	}
	if p.Constant != 0 {
		w.term(p.Constant, "")
	}
	w.line("Subject To\nBinaries")
	w.line("")
	for _, label := range p.labels {
		w.word(label)
	}
	w.line("End\n")
	return nil
}
