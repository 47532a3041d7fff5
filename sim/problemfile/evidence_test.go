package problemfile_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/problemfile"
)

// expected.tsv gives each example's optimum, or words that its error must hold.
func TestExampleFiles(t *testing.T) {
	table, err := os.ReadFile("testdata/inputs/expected.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		name, flags, want := cells[0], cells[1], cells[2]
		p, err := problemfile.Load(filepath.Join("testdata/inputs", name), options(flags))
		optimum, notNumber := strconv.ParseFloat(want, 64)
		switch {
		case notNumber != nil:
			mustContain(t, fmt.Sprint(err), want)
		case err != nil:
			t.Error(err)
		case p.Value(bestSolution(p)) != optimum:
			t.Errorf("%s: got %s, want %s", name, answer(p), want)
		}
	}
}

func TestHeadings(t *testing.T) {
	const bits = "--vartype binary"
	checkReadings(t, []reading{
		{"weight first", "--as maxcut", "weight,target,source / 5,b,a / 2,c,b", "max 7 at [010 101]", "a|b|c",
			`"weight"`},
		{"text beside the pair", "", "source,target,kind / a,b,x y / b,c,", "max 2 at [010 101]", "a|b|c",
			`Ignored the column "kind"`},
		{"index last", "--as maxcut", "target,source, / 1,0,7 / 2,1,8", "max 2 at [010 101]", "", "no heading"},
		{"twins and a remark", "", "person_a,person_b,remark / a,b,x / b,c,y", "max 2 at [010 101]", "a|b|c", "remark"},
		{"twins that are an edge", "", "node1 node2 / node3 node4 / node4 node5",
			"max 3 at [01010 01101 10010 10101]", "", ""},
		{"quoted series", bits, `"","","0" / "0","0","-1" / "0","1","2"`, "min -1 at [10]", "", ""},
		{"filtered rows", "", ",left,right / 3,0,1 / 8,1,2", "max 2 at [010 101]", "0|1|2", "no heading"},
		{"printed frame", "", "   source  target / 0       0       1 / 1       1       2", "max 2 at [010 101]",
			"0|1|2", ""},
		{"index with no heading", "", "0,a,b / 1,b,c / 2,c,d", "max 3 at [0101 1010]", "a|b|c|d", "numbers the rows"},
		{"unnamed columns", bits, "0,1,2 / 0,0,-1.0 / 0,1,3.0 / 1,1,-2.0 / 2,2,1.0", "min -2 at [010]", "", "heading"},
		{"labels like headings", "", "node1 node2 / node2 node3", "max 2 at [010 101]", "node1|node2|node3", ""},
		{"tuples and weights", "--as maxcut", "(0, 0),(0, 1),2 / (0, 1),(1, 1),3", "max 5 at [010 101]",
			"(0, 0)|(0, 1)|(1, 1)", ""},
		{"saved twice", "", ",Unnamed: 0,a,b / 0,a,-1,2 / 1,b,0,-3", "min -3 at [01]", "a|b", "row numbers"},
		{"bracketed title", "", "[weights] / -1 2 / 0 -3", "min -3 at [01]", "", "title"},
	})
}

func TestDoubtfulListsAreRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{"heading or edge", "", "name,friend / ann,bob / bob,cy", ", line 1", "heading or data"},
		{"index or label", "--as maxcut", "0,0,1 / 1,0,4 / 2,0,2 / 3,1,2", ", line 1", "may number the rows"},
		{"header or edge", "", "5 4 / 0 1 / 0 4 / 0 2 / 1 2", ", line 1", "--format gset"},
		{"a Series of one level", "--format edgelist", ",colour / 0,1 / 1,2 / 2,0", ", line 1", "no pair"},
		{"merged cells", "--format edgelist", "0,1,5 / ,2,3", ", line 2", "empty cells"},
		{"sizes above triplets", "--vartype binary", "4 4 3 / 0 0 -2 / 1 0 3 / 3 3 -1", ", line 1",
			"--first-line heading"},
		{"prices", "", "weight price / 10 60 / 20 100 / 20 120", ": no format fits", `line 2 splits as "10" "60"`},
		{"arrows", "", "0 -> 1 / 1 -> 2", ": no format fits", `"->"`},
		{"a formula", "", "2*x*y - x / x + y", ", line 2", "no sign"},
		{"lists of neighbours", "", "0: 1 2 / 1: 0 2 / 2: 0 1", ": no format fits", `"0:"`},
		{"three indices", "--vartype binary", "0 1 2 -1.5 / 1 2 3 2 / 2 3 4 1 / 3 4 5 1 / 4 5 6 1",
			": no format fits", "make_quadratic"},
		{"a Laplacian", "--as maxcut", "1 -1 0 0 / -1 2 -1 0 / 0 -1 2 -1 / 0 0 -1 1", ":", "diagonal"},
		{"uneven directions", "--as maxcut", "0 1 0 0 / 5 0 1 0 / 0 1 0 1 / 0 0 1 0", ":", "1 one way and 5 the other"},
	})
}

func TestCounts(t *testing.T) {
	checkReadings(t, []reading{
		{"uncounted zero", "--format biqmac", "2 1 / 2 2 0 / 1 1 -1", "min -1 at [10 11]", "", "weight is zero"},
		{"more lines", "--ignore-counts", "p qubo 0 2 1 0 / 0 0 -1 / 1 1 -1 / 0 1 -1", "min -3 at [11]", "",
			"read the 2"},
		{"fewer lines", "--format gset --ignore-counts", "2 9 / 1 2 4", "max 4 at [01 10]", "", "counts 9"},
	})
}

// The explorer offers these candidates where a command would advise a flag.
func TestFaultsOfferOptionsThatWork(t *testing.T) {
	for _, c := range []struct{ name, text, reason, want string }{
		{"g.gph", "p edge 3 3 / e 1 2", "counts 3 edges", "--ignore-counts"},
		{"m.qubo", "-1 2 / 0 -3", "expected the header", "--format matrix"},
	} {
		_, err := problemfile.Read(strings.NewReader(lines(c.text)), c.name, problemfile.Options{})
		ambiguous, ok := errors.AsType[*problemfile.AmbiguousError](err)
		if !ok || len(ambiguous.Candidates) != 1 || ambiguous.Candidates[0].Options.Flags() != c.want {
			t.Fatalf("%s: got %v, want the candidate %s", c.name, err, c.want)
		}
		mustContain(t, ambiguous.Reason(), c.reason)
		if _, err := problemfile.Read(strings.NewReader(lines(c.text)), c.name,
			ambiguous.Candidates[0].Options); err != nil {
			t.Error(err)
		}
	}
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	checkRefusals(t, []refusal{
		{"MPS", "--format lp", "NAME x / ROWS /  N obj / COLUMNS", ": it is an MPS", "writeModel"},
		{"PuLP's sense", "", "*SENSE:Maximize / NAME x / ROWS /  N obj", ": it is an MPS", "--maximize"},
		{"TSPLIB", "", "NAME: a / TYPE: TSP / NODE_COORD_SECTION / 1 1 2", ": it is a TSPLIB", "LP file"},
		{"WCNF", "", "p wcnf 2 1 9 / 1 1 -2 0", ": it is a CNF", "LP file"},
		{"new WCNF", "", "h 1 2 0 / 3 -1 0", ": it is a CNF", "LP file"},
		{"MiniZinc", "", "array[1..3] of var 0..1: x; / solve maximize sum(x);", ": it is a MiniZinc", "--writeModel"},
		{"prettyprint", "", "Problem name: x /  / Maximize /   x*y", ": it is Qiskit's", "write_to_lp_file"},
		{"dimod", "", "DIMODBQM\x02\x00\x00\x00\x00\x00\x00\x00\x00\x00", ": it is dimod's", "to_serializable"},
		{"pickle", "", "\x80\x04\x95}\x94.", ": it is a Python pickle", "repr()"},
		{"workbook", "", "PK\x03\x04\x00\x00xl/workbook.xml", ": it is a spreadsheet", "CSV"},
		{"lp_solve", "", "/* a model */ / max: 3x + 2y; / c1: x + y <= 1;", ": it is an lp_solve", "Subject To"},
		{"MATLAB's scale", "", "Q = /    1.0e+03 * /   -5.0 2.0 /   0 -3.0", ": it is MATLAB's", "writematrix"},
		{"MATLAB's sparse", "", "Q = /  /    (1,1)  -1 /    (1,2)  2", ": it is MATLAB's", "writematrix"},
		{"R", "", "     [,1] [,2] / [1,]   -5    2 / [2,]    2   -3", ": it is R's", "write.csv"},
		{"SummedOp", "", "SummedOp([ /   0.5 * IZZ, /   0.5 * ZZI / ])", ": it is Qiskit's", "joined by +"},
		{"Graphviz", "", "graph G { / a -- b / }", ": it is a Graphviz", "write_graphml"},
	})
}

func TestTablesWithTwoReadingsAsk(t *testing.T) {
	const (
		byColumn = `{"0":{"0":0,"1":0,"2":1},"1":{"0":0,"1":1,"2":1},"2":{"0":-1,"1":2,"2":-3}}`
		byRow    = `{"0":{"0":0,"1":0,"2":-1},"1":{"0":0,"1":1,"2":2},"2":{"0":1,"1":1,"2":-3}}`
	)
	checkRefusals(t, []refusal{
		{"three terms by column", "", byColumn, ", line 1", "--format matrix"},
		{"three terms by row", "--vartype binary", byRow, ", line 1", "three terms"},
		{"an empty last column", "", "0,-2,1.5, / 1,-1,-3, / 2,0,-4,", ", line 1", "last column empty"},
		{"an empty Series", "", ",,0 / 0,1, / 1,2, / 0,2,", ", line 2", "no value"},
		{"an empty Series, named", "--format edgelist", ",,0 / 0,1, / 1,2,", ", line 2", "no value"},
		{"an offset in a title", "", "QUBO offset: 10 / -1 2 / 0 -3", ", line 1", "gives an offset"},
	})
	checkReadings(t, []reading{
		{"a sense in a title", "", "Profits to maximize / -1 2 / 0 3", "min -1 at [10]", "", "--maximize"},
		{"named a matrix", "--format matrix", byColumn, "min -3 at [001 101]", "", ""},
		{"the column filled in", "", "0,-2,1.5,0 / 1,-1,-3,0 / 2,0,-4,0", "min -8.5 at [111]", "", "row numbers"},
		{"an offset of 0", "", "QUBO offset: 0.0 / -1 2 / 0 -3", "min -3 at [01]", "", "title"},
		{"the sense given", "--maximize", "Profits to maximize / -1 2 / 0 3", "max 4 at [11]", "", "title"},
	})
}

func TestACommentAboveJSONIsNamed(t *testing.T) {
	checkRefusals(t, []refusal{
		{"bqpjson", "", `// exported / {"variable_ids": [0], "scale": 2}`, ", line 1", "no comments"},
		{"bqm", "", `# exported / {"variable_labels": [0], "linear_biases": [1]}`, ", line 1", "no comments"},
	})
	checkReadings(t, []reading{{"a literal", "", `// exported / {"Q": [[-1, 2], [0, -3]]}`, "min -3 at [01]", "", ""}})
}

func TestTheColumnCalledWeightWins(t *testing.T) {
	checkReadings(t, []reading{
		{"beside a cost", "--as maxcut", "source,target,cost,weight / a,b,9,2 / b,c,9,3", "max 5 at [010 101]", "", ""},
	})
}

func TestANameTellsACliqueUnderItsOtherExtensions(t *testing.T) {
	for _, name := range []string{"g.clq.txt", "g.clq.bz2"} {
		p, err := problemfile.Read(strings.NewReader(lines("p edge 3 1 / e 1 2")), name, problemfile.Options{})
		if err != nil || answer(p) != "max 2 at [110]" {
			t.Errorf("%s gives %+v, %v", name, p, err)
		}
	}
}
