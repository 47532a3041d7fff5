package problemfile_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"pgregory.net/rapid"
)

func TestTheOtherReadingIsNotedAndCanBeChosen(t *testing.T) {
	const square, under = "[[2, 1, -6], [0, 3, 1], [1, 0, 2]]", "0,1,2 / 1,2,0.5 / 2,3,1.5 / 3,0,2.5"
	const friends = "name,friend / ann,bob / bob,cy"
	checkReadings(t, []reading{
		{"a square", "", square, "min -1 at [101]", "", "--format edgelist"},
		{"its triples", "--format coo --vartype binary", square, "min -6 at [0110 0111]", "", ""},
		{"in quotes", "", `[["2", "1", "-6"], ["0", "3", "1"], ["1", "0", "2"]]`, "min -1 at [101]", "", ""},
		{"numbers as labels", "", ",2,-1 / 2,0,3 / -1,3,-4", "min -4 at [01]", "2|-1", "as labels"},
		{"rows in order", "", "[[0, 1, 2], [2, 1, -5], [3, 3, -2]]", "min -3 at [011]", "", "--format edgelist"},
		{"two rows", "", "[[1, 2], [0, 3]]", "min 0 at [00]", "", "--format edgelist"},
		{"zeros", "", "0,0,0 / 0,0,0 / 0,0,0", "min 0 at [000 001 010 011 100 101 110 111]", "", ""},
		{"no diagonal", "", "0,-1.5 / -1.5,0", "min -3 at [11]", "", "--as maxcut"},
		{"0,1,2 as an edge", "--format edgelist", under, "max 6.5 at [0101 1010]", "", "--first-line heading"},
		{"0,1,2 as a heading", "--format edgelist --first-line heading", under, "max 4.5 at [0101 1010]", "", ""},
		{"words as an edge", "--first-line data", friends, "max 3 at [01010 01101 10010 10101]",
			"name|friend|ann|bob|cy", ""},
		{"words as a heading", "--first-line heading", friends, "max 2 at [010 101]", "ann|bob|cy", ""},
	})
}

func TestAFlagThatCannotBeUsedIsAnError(t *testing.T) {
	const matrix, graph = "-1 2 / 0 -3", "p edge 2 1 / e 1 2"
	checkRefusals(t, []refusal{
		{"index", "--index 2", matrix, ":", "--index chooses"},
		{"penalty", "--penalty 5", matrix, ":", "--penalty weighs"},
		{"penalty with no constraint", "--penalty 5", "Minimize / - a / Binaries / a / End", ":", "--penalty weighs"},
		{"counts", "--ignore-counts", matrix, ":", "--ignore-counts overrules"},
		{"first line", "--first-line heading", graph, ":", "--first-line says"},
		{"spins of a graph", "--vartype spin", graph, ":", "--vartype applies"},
		{"graph of an objective", "--as clique", "p qubo 0 2 0 1 / 0 1 3", ":", "--as clique applies"},
		{"graph with fields", "--as maxcut", `{"h": [0, 3], "J": [[0, 1, 2]]}`, "", "linear terms"},
		{"beside a doubt", "--vartype binary", `{"coords": [[0, 1], [3, 4], [7, 2]]}`, ":", "--vartype applies"},
	})
}

func TestNothingIsDroppedOrMerged(t *testing.T) {
	checkReadings(t, []reading{
		{"a spin with itself", "", "h = {0: 1} / J = {(0, 0): 4, (0, 1): 1}", "min 2 at [01]", "", "constant"},
		{"weights first", "--vartype binary", "[(-2, (0, 1)), (0.5, (0,))]", "min -1.5 at [11]", "", ""},
		{"weights first in a table", "--as maxcut", "1.5,a,b / 2,b,c", "max 3.5 at [010 101]", "a|b|c", "first column"},
		{"row numbers", "", "0 a b / 1 b c / 2 c d", "max 3 at [0101 1010]", "a|b|c|d", "numbers the rows"},
		{"weights first in triples", "--as maxcut", "[(2.5, 0, 1), (-1, 1, 2)]", "max 2.5 at [011 100]", "", "first item"},
		{"a header of floats", "--vartype binary", ",0.0,1.0,2.0 / 0,1,2,-5 / 1,0,1,1 / 2,0,0,2",
			"min -2 at [101]", "", ""},
		{"padded labels", "--format edgelist", "007 8 / 7 8", "max 2 at [001 110]", "007|7|8", ""},
		{"GLPK's constant", "", `Minimize / o: - a / \* constant term = -2.5 *\ / Binaries / a / End`,
			"min -3.5 at [1]", "", "constant"},
	})
	checkRefusals(t, []refusal{
		{"weights first, over what", "", "[(2.5, (0, 1)), (-1, (1,))]", ":", "--vartype spin"},
		{"a word in the corner", "", "n/a,2,-1,1 / 2,0,3,1 / -1,3,0,1 / 1,1,1,0", ", line 1", "not a number"},
		{"GLPK's constant lost", "", `Minimize / o: - a / \* constant term = x *\ / Binaries / a / End`, ", line 3",
			"expected a number"},
		{"a stray quote", "--format coo --vartype binary", `"(0, 1)",3 / "(1, "2)",0.25`, ", line 2", "not closed"},
		{"a header that is a loop", "", "4 4 / 1 2 / 2 3 / 3 4 / 4 1", ", line 1", "--format gset"},
	})
	for _, weight := range []string{"€40", "40 km", "EUR 40", "n/a", "?", "12%", "1.2.3"} {
		checkRefusals(t, []refusal{{weight, "", "from,to,fare / a,b," + weight + " / b,c,3", ", line 2",
			"not a number"}})
	}
}

func TestARefusalQuotesLittle(t *testing.T) {
	long := strings.Repeat("ab1", 100_000)
	for _, format := range append(problemfile.Formats(), "") {
		for _, text := range []string{long, "1 2 " + long + "!", "{" + long + ": }", "2 * " + long + " ? 1",
			"Min\n" + long} {
			_, err := problemfile.Read(strings.NewReader(text), "in", problemfile.Options{Format: format})
			if err != nil && len(err.Error()) > 600 {
				t.Errorf("%s: %d bytes that start %.200s", format, len(err.Error()), err)
			}
		}
	}
}

func TestOddLabelsReadBackWithNoFlag(t *testing.T) {
	odd := strings.Split(`(a|(a)|[0]|{x}|x[0]|x(0,1)|(0, 1)|array(1)|Q=[|Q: [|a*b|a+b|Z0|max|Minimize|subject to|`+
		`p qubo|source|weight|7|-1|0.5|nan|1:|...|"|'|a;b|a\|ROWS|*vertices 1|<graphml|<gexf|graph [ a 1|OPENQASM|`+
		`Unnamed: 0`, "|")
	for _, label := range odd {
		for _, names := range [][]string{{label}, {label, "b"}, {"target", label}, {label + "1", label, "c"}} {
			weights := []float64{-1, 2, -3}[:len(names)]
			o := ising.Objective{Sense: ising.Minimize, Vartype: ising.Binary, Linear: weights}
			p, err := ising.NewProblem(ising.Definition{Objective: o, Labels: names})
			if err != nil {
				t.Fatal(err)
			}
			for _, format := range []string{"matrix", "bqm", "lp"} {
				var file strings.Builder
				notes, err := problemfile.WriteAs(&file, "in.txt", p, format)
				if err != nil {
					t.Fatal(err)
				}
				back, err := read(file.String(), "")
				renamed := strings.Contains(strings.Join(notes, " "), "cannot hold these labels")
				if err != nil || answer(back) != answer(p) || !renamed && !slices.Equal(labels(back), names) {
					t.Errorf("%q as %s: %v from %q", names, format, err, &file)
				}
			}
		}
	}
}

// Small problems of small whole numbers are those whose files look like other formats.
func TestWhatIsWrittenReadsBackWithNoFlag(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		var text strings.Builder
		for cell := range n * n {
			text.WriteString(rapid.SampledFrom([]string{"0", "0", "1", "2", "3", "-1"}).Draw(t, "weight"))
			text.WriteString(map[bool]string{false: " ", true: "\n"}[cell%n == n-1])
		}
		p := mustRead(t, text.String(), "--format matrix")
		for _, format := range problemfile.WritableFormats() {
			name := "out" + rapid.SampledFrom([]string{"", ".txt", ".csv"}).Draw(t, "extension")
			var file bytes.Buffer
			if _, err := problemfile.WriteAs(&file, name, p, format); err != nil {
				t.Fatal(err)
			}
			back, err := problemfile.Read(bytes.NewReader(file.Bytes()), name, problemfile.Options{})
			if err != nil || back.N() != n || !slices.Equal(optima(back), optima(p)) {
				t.Fatalf("%s as %s reads back as %+v, %v:\n%s", name, format, back, err, &file)
			}
		}
	})
}

func TestALongIntegerInAnArrayIsMarkedAsRounded(t *testing.T) {
	const header = "\x93NUMPY\x01\x00\x33\x00{'descr':'<i8','fortran_order':False,'shape':(1,1)}"
	for value, rounded := range map[uint64]bool{1<<53 - 1: false, 1<<53 + 1: true} {
		if p := mustRead(t, string(binary.LittleEndian.AppendUint64([]byte(header), value)), ""); p.Rounded != rounded {
			t.Errorf("%d: rounded is %t", value, p.Rounded)
		}
	}
}

func TestBoundsThatARowImplies(t *testing.T) {
	for text, want := range map[string]string{
		// k reaches 4 only with a.
		"Maximize / 3 k - a / st / a - 2 k >= -7 / Binaries / a / General / k / End":             "[{a 1} {k 4}]",
		"Minimize / k - a / st / -5 <= 2 k - a <= 3 / Bounds / k free / Bin / a / Gen / k / End": "[{a 1} {k -2}]",
	} {
		p := mustRead(t, lines(text), "")
		if got := fmt.Sprint(p.Values(bestSolution(p))); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
