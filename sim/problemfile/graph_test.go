package problemfile_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

func TestGraphs(t *testing.T) {
	checkReadings(t, []reading{
		{"star", "--format gset", "4 3 / 1 2 5 # heavy / # between / 1 3 3 / 1 4 2", "max 10 at [0111 1000]", "", "comment line (line 3)"},
		{"gset repeats add", "--format gset", "2 2 / 1 2 1.5 / 2 1 2", "max 3.5 at [01 10]", "", "repeated edge"},
		{"title that starts with a number", "--format gset", "2 nodes / 2 1 / 1 2 4", "max 4 at [01 10]", "", "title"},
		{"loop", "--format gset", "2 2 / 1 1 9 / 1 2 2", "max 2 at [01 10]", "", "to itself (line 2)"},
		{"least cut", "--format gset --minimize", "2 1 / 1 2 -2", "min -2 at [01 10]", "", "--minimize"},
		{"gset as a set", "--as mis", "3 2 / 1 2 -5 / 2 3 4", "max 2 at [101]", "", "Ignored the edge weights"},

		{"isolated vertices", "", "p edge 4 1 / e 1 2", "max 3 at [0111 1011]", "1|2|3|4", "independent set"},
		{"both ways, lines counted", "--as maxcut", "p edge 2 2 / e 1 2 / e 2 1", "max 1 at [01 10]", "", "both ways"},
		{"both ways, edges counted", "--as maxcut", "p col 2 1 / e 1 2 / e 2 1", "max 1 at [01 10]", "", "both ways"},
		{"heavy vertices", "", "p edge 3 2 / n 1 100 / n 2 150 / e 1 2 / e 2 3", "max 150 at [010]", "", "weigh 1"},
		{"clique", "--as clique", "p edge 4 4 / e 1 2 / e 2 3 / e 1 3 / e 3 4", "max 3 at [1110]", "", "clique"},
		{"cut of weighted vertices", "--as maxcut", "p edge 2 1 / n 1 9 / e 1 2 4", "max 4 at [01 10]", "", "Ignored the vertex weights"},

		{"names", "", "ann bob / bob cy", "max 2 at [010 101]", "ann|bob|cy", "edgelist"},
		{"names with spaces", "--format edgelist", "New York\tBoston\t2 / \"Salem, MA\",Boston,3", "max 5 at [010 101]", "New York|Boston|Salem, MA", ""},
		{"dictionaries", "", "0 1 {'weight': 3} / 1 2 {} / 2 3 {'c': 'x', 'weight': np.float64(0.5)}", "max 4.5 at [0101 1010]", "", "other than 'weight'"},
		{"repeats replace", "--format edgelist", "0 1 5 / 1 0 2", "max 2 at [01 10]", "", "replaced"},
		{"n first", "--as maxcut", "3 / 0 1", "max 1 at [010 011 100 101]", "0|1|2", "number of vertices"},
		{"n first, from 1", "--format edgelist", "3 / 1 3 / 2 3", "max 2 at [001 110]", "1|2|3", ""},
		{"title of two words", "", "My graph / 2 3 / 0 1 / 1 2", "max 3 at [0101 1010]", "", "title"},
		{"heading", "", "Source,Target / a,b / b,c", "max 2 at [010 101]", "a|b|c", "heading"},
		{"edgelist as a clique", "--as clique", "0 1 / 1 2 / 0 2 / 2 3", "max 3 at [1110]", "", ""},
		{"some weights", "--format edgelist", "0 1 4 / 1 2", "max 5 at [010 101]", "", "1 of 2"},
	})
}

func TestGraphsRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{"edge count", "", "p edge 3 3 / e 1 2 / e 2 3", ", line 1", "counts 3 edges"},
		{"unknown line", "", "p edge 3 1 / e 1 2 / x 1 2", ", line 3", "expected an edge"},
		{"two weights", "", "p edge 2 0 / n 1 2 / n 1 3", ", line 3", "one weight"},
		{"least set", "--minimize", "p edge 2 0", ":", "--minimize does not apply"},
		{"huge complement", "--as clique", "p edge 20000 0", ":", "limit of 5000000"},
		{"lost weight", "--format gset", "3 2 / 1 2 5 / 2 3", ", line 3", "i j weight"},
		{"gset header", "--format edgelist", "3 2 / 1 2 5 / 2 3 1", ", line 1", "--format gset"},
		{"title or edge", "--format edgelist", "Graph 7 / 0 1 / 1 2", ", line 1", "heading or data"},
		{"year or edge", "--format edgelist", "2024 graph / 0 1 / 1 2", ", line 1", "heading or data"},
		{"more vertices than n", "--format edgelist", "2 / 0 1 / 1 5", ", line 1", "counts 2 vertices"},
		{"NaN attribute", "", "0 1 {'weight': nan}", ", line 1", "not a finite number"},
	})
}

func TestSetsSayWhetherTheyAreFeasible(t *testing.T) {
	for kind, want := range map[string]string{"mis": "[000 001 010 011 100 101]", "clique": "[000 001 010 100 110]"} {
		p := mustRead(t, lines("p edge 3 1 / e 1 2"), "--as "+kind)
		feasible := slices.DeleteFunc(states(3), func(b ising.Bits) bool { return !p.Feasible(b) })
		if got := fmt.Sprint(feasible); got != want {
			t.Errorf("%s: got %s, want %s", kind, got, want)
		}
	}
}
