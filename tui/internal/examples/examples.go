// Package examples holds problems that are small enough to work out by hand.
package examples

import (
	"cmp"
	"embed"
	"fmt"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
)

// Prefix and an example's name stand wherever the path of a problem file can.
const Prefix = "example:"

//go:embed *.txt *.coo *.lp
var files embed.FS

// An Example is one of the problems.
type Example struct {
	Name, About string

	extension string
	as        ising.Kind
}

// All lists them. The lesson begins with the first.
var All = []Example{
	{"pens", "MaxCut: five animals, two pens", ".txt", ising.MaxCut},
	{"masts", "independent set: six radio masts", ".txt", ising.IndependentSet},
	{"magnets", "Ising: four spins in a ring", ".coo", ""},
	{"picnic", "knapsack as a QUBO: five foods", ".lp", ""},
}

// Load reads the example with a name, as a file would be read.
func Load(name string, options problemfile.Options) (*ising.Problem, error) {
	var known []string
	for _, e := range All {
		if known = append(known, Prefix+e.Name); e.Name != name {
			continue
		}
		file, err := files.Open(name + e.extension)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		options.As = cmp.Or(options.As, e.as)
		return problemfile.Read(file, name+e.extension, options)
	}
	return nil, fmt.Errorf("there is no example %q; choose from %s", name, strings.Join(known, ", "))
}
