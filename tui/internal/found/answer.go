package found

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
)

// An Answer is a state by the names of its variables, fixed ones too. Every command and screen shows this one.
type Answer struct {
	Ones, Zeros []string // of the variables with two values
	Integers    []string // the others, as "chairs = 4"
	Broken      []string // what makes it infeasible
	BrokenAre   string   // such as "broken constraints"
}

// Describe names a state.
func Describe(p *ising.Problem, state ising.Bits) Answer {
	kinds := map[ising.Kind]string{
		ising.IndependentSet: "edges inside the set", ising.Clique: "edges that the clique lacks",
	}
	a := Answer{Broken: p.Broken(state), BrokenAre: cmp.Or(kinds[p.Kind], "broken constraints")}
	integers := map[string]bool{}
	for _, v := range p.Integers {
		integers[v.Label] = true
	}
	for _, v := range p.Values(state) {
		switch low := v.Value == 0 || v.Value == -1 && p.Objective.Vartype == ising.Spin; {
		case integers[v.Label] || !low && v.Value != 1:
			a.Integers = append(a.Integers, v.Label+" = "+Value(v.Value))
		case low:
			a.Zeros = append(a.Zeros, v.Label)
		default:
			a.Ones = append(a.Ones, v.Label)
		}
	}
	return a
}

// Rows gives the answer as lines of a printed report, each with its name.
func (a Answer) Rows() (rows [][2]string) {
	if a.Ones != nil || a.Zeros != nil {
		rows = append(rows, [2]string{"set to 1", cmp.Or(strings.Join(a.Ones, ", "), "none")})
	}
	if a.Integers != nil {
		rows = append(rows, [2]string{"integers", strings.Join(a.Integers, ", ")})
	}
	if a.Broken != nil {
		rows = append(rows, [2]string{"breaks", strings.Join(a.Broken, ", ")})
	}
	return rows
}

// Value prints an objective in full, but without the rounding error of a sum of floats.
func Value(x float64) string {
	const typed = 15 // digits; a value with no more is an exact sum of decimals
	shortest := strconv.FormatFloat(x, 'e', -1, 64)
	digits := strings.IndexByte(shortest, 'e') - strings.Count(shortest[:1], "-") - 1
	switch size := math.Abs(x); {
	case 1e11 <= size && size <= 1<<53, digits < typed && 1 <= size && size < 1e11:
		return strconv.FormatFloat(x, 'f', -1, 64)
	case digits < typed:
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'g', 12, 64)
}
