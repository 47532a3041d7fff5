package problemfile_test

import "testing"

func TestLiterals(t *testing.T) {
	// Each is −a − 3b + 2ab, least at 01.
	var readings []reading
	for _, c := range []struct{ name, text, labels string }{
		{"PyQUBO", "({('x[0]', 'x[0]'): -1.0, ('x[0]', 'x[1]'): 2.0, ('x[1]', 'x[1]'): -3.0}, 0.0)", "x[0]|x[1]"},
		{"tuple labels", "{((0, 'a'), (0, 'a')): -1, ((0, 'a'), (1, 'b')): 2, ((1, 'b'), (1, 'b')): -3}",
			"(0, a)|(1, b)"},
		{"JSON keys of names", `{"('a', 'a')": -1, "a*b": 2, "b,b": -3}`, "a|b"},
		{"keys of one", "{(0,): -1, (0, 1): 2, frozenset({1}): -3, (0, 1, 2): 0}", "0|1"},
		{"linear lines first", "0: -1 / 1: -3 / (0, 1): 2", "0|1"},
		{"both ways add", "{(0, 0): -1, (0, 1): 1, (1, 0): 1, (1, 1): -3}", ""},
		{"script", `"""A [model].""" / import numpy as np / n = 2  # size ( / ` +
			`Q = np.array([[-1, 2], [0, -3]], dtype=float)`, ""},
		{"session", "In [3]: Q / Out[3]: / array([[-1.,  2.], /        [ 0., -3.]], dtype=float32)", ""},
		{"title and caption", "Run 7 / QUBO matrix: / [[-1  2] /  [ 0 -3]]", ""},
		{"MATLAB lines", "% costs / Q = [ / -1 2 / 0 -3 / ];", ""},
		{"Mathematica", "{{-1, 2}, {0, -3}}", ""},
		{"typeset quotes", "{(‘a’, ‘a’): -1, (‘a’, ‘b’): 2, (‘b’, ‘b’): -3}", "a|b"},
		{"labels beside Q", `{"name": "x", "labels": ["p", "q"], "Q": [[-1, 2], [0, -3]]}`, "p|q"},
		{"dict of rows", "{'a': {'a': -1, 'b': 2}, 'b': {'b': -3}}", "a|b"},
		{"from_qubo", "bqm = dimod.BQM.from_qubo({(0, 0): -1, (0, 1): 2, (1, 1): -3}, offset=0)", ""},
		{"scipy's heading", "<Compressed Sparse Row sparse matrix of dtype 'int64' / \twith 3 stored elements and " +
			"shape (2, 2)> /   Coords\tValues /   (0, 0)\t-1 /   (0, 1)\t2 /   (1, 1)\t-3", ""},
	} {
		readings = append(readings, reading{c.name, "", c.text, "min -3 at [01]", c.labels, ""})
	}
	checkReadings(t, readings)
	checkReadings(t, []reading{
		{"offset on its own line", "", "(0, 0): -1 / (0, 1): 2 / offset: 5", "min 4 at [10]", "", ""},
		{"unused variable", "", `{"n": 3, "Q": {"0,0": -1, "0,1": 2}}`, "min -1 at [100 101]", "0|1|2", ""},
		{"sense", "", `{"Q": [[-1, 2], [0, 3]], "goal": "maximize"}`, "max 4 at [11]", "", ""},
		{"dimod's signs", "", "h = {'a': 1} / J = {('a', 'b'): 2}", "min -3 at [01]", "", "dimod's signs"},
		{"type by its value", "", `{"matrix": [[1, 2], [0, 0]], "type": "ising"}`, "min -3 at [01]", "", ""},
		{"old vartype", "", "BinaryQuadraticModel({0: 1}, {}, 2, <Vartype.SPIN: frozenset({1, -1})>)",
			"min 1 at [0]", "", ""},
		{"neighbours", "", "{0: [1], 1: [0, 2], 2: [1]}", "max 2 at [010 101]", "", ""},
		{"named problem", "", `{"problem": "MIS", "edges": [[0, 1], [1, 2]]}`, "max 2 at [101]", "", "independent set"},
		{"parallel links", "",
			`{"multigraph": true, "links": [{"source": 0, "target": 1}, {"source": 1, "target": 0}]}`,
			"max 2 at [01 10]", "", "parallel"},
	})
}

func TestLiteralsRefused(t *testing.T) {
	const q = "[[-1, 2], [0, -3]]"
	checkRefusals(t, []refusal{
		{"negated", "", "Q = -np.array(" + q + ")", ", line 1", "evaluates nothing"},
		{"divided", "", "Q = np.array(" + q + ")/2", ", line 1", "evaluates nothing"},
		{"changed later", "", "Q = " + q + " / Q[0][1] = 5", ", line 2", "evaluates nothing"},
		{"a call that computes", "", "Q = np.triu(" + q + ")", ", line 1", "evaluates nothing"},
		{"rounded", "", "np.array([[-1.5, 2], [0, -3]], dtype=int)", ", line 1", "whole numbers"},
		{"a sum in a row", "", "[[-1, 2 -1], [0, -3]]", ", line 1", "both commas and blanks"},
		{"cut short", "", "Q = [ / 0, 1, / 1, 2,", ", line 1", "never closed"},
		{"NumPy's ellipsis", "", "[[1 2 ... 3] /  ... /  [1 2 ... 3]]", ", line 2", "leaves entries out"},
		{"scipy's ellipsis", "", "  (0, 0)\t1 /   :\t: /   (9, 9)\t2", ", line 2", "leaves entries out"},
		{"pandas' ellipsis", "", "    0  1  ...  9 / 0   1  2  ...  3 / ..  ..  ..  ...  .. / 9   1  2  ...  3",
			", line 1", "leaves entries out"},
		{"fewer than scipy counts", "", "<COOrdinate sparse matrix of dtype 'int64' / \twith 2 stored elements and " +
			"shape (2, 2)> / (0, 0) 1",
			", line 2", "counts 2 stored"},
		{"cubic", "", "{(0, 1): 1, / (0, 1, 2): 3}", ", line 2", "make_quadratic"},
		{"NaN", "", "{(0, 0): np.float64(nan)}", ", line 1", "finite"},
		{"key twice", "", "{(0, 0): -1, (0, 0): 2}", ", line 1", "twice"},
		{"a scale", "", `{"Q": ` + q + `, "scale": 2}`, ", line 1", `what "scale" does`},
		{"constraints", "", `{"Q": ` + q + `, "A": [[1, 1]]}`, ", line 1", `"Q" and "A"`},
		{"J from 1, h from 0", "", `{"h": [1, 2], "J": [[1, 2, 1.0]]}`, ", line 1", "not among the 2"},
		{"J with a diagonal", "", "J = {(0, 0): 1, (0, 1): 1}", ", line 1", "itself"},
		{"symmetric J", "", `{"h": [1, 2], "J": [[0, 1.5], [1.5, 0]]}`, ", line 1", "once or twice"},
		{"captions with no braces", "", "h: / 0: 1 / J: / (0, 1): 4", ", line 1", "put { }"},
		{"no diagonal", "", "{(0, 1): 1, (1, 2): -1}", ":", "--as maxcut"},
		{"bits or spins", "", "linear = {0: 1} / quadratic = {(0, 1): 4}", ":", "bits or spins"},
		{"points", "", `{"coords": [[0, 1], [3, 4], [7, 2]]}`, ", line 1", "--format edgelist"},
		{"a DataFrame's columns", "", `{"0": {"0": 0, "1": 0, "2": 1}, "1": {"0": 0, "1": 1, "2": 1}}`, ", line 1",
			"to_csv"},
		{"ragged", "", "[[1, 2, 3, 4, 5], [1, 2]]", ", line 1", "make it square"},
		{"other JSON", "", `{"a": 1}`, ", line 1", "found no Q"},
	})
}

func TestPauliSums(t *testing.T) {
	// Each is 2 Z0 Z1 + Z0 on three qubits, least where qubit 0 reads 1 and qubit 1 reads 0.
	var readings []reading
	for name, text := range map[string]string{
		"Qiskit's tutorial": "Offset: 1.0 / Ising Hamiltonian: / SparsePauliOp(['IZZ', 'IIZ', 'III'], /   coeffs=[2. " +
			"+0.j, 1.+0.j, -1.-0.j])",
		"opflow":      "Offset: 1 / Ising Hamiltonian: / 2.0 * IZZ / + 1.0 * IIZ / - 1.0 * III",
		"sparse list": "SparsePauliOp.from_sparse_list([('ZZ', [1, 0], 2), ('Z', [0], 1)], num_qubits=3)",
		"dict":        `{"IZZ": 2, "IIZ": 1, "XXX": 0}`,
		"table":       "pauli,coeff / IZZ,2 / IIZ,1",
		"PennyLane":   "H = 2 * (Z(0) @ Z(1)) + Z(0) + 0 * I(2)",
		"Cirq":        "2.000*Z(q(0))*Z(q(1))+1.000*Z(q(0))-0.000*Z(q(2))",
	} {
		readings = append(readings, reading{name, "", text, "min -3 at [100 101]", "0|1|2", "Z = -1"})
	}
	checkReadings(t, readings)
	checkRefusals(t, []refusal{
		{"mixer", "", "[('ZZ', 1), ('IX', 1)]", ", line 1", "an X or a Y"},
		{"three Zs", "", "1 * IZZ / + 2 * ZZZ", ", line 2", "3 variables"},
		{"imaginary", "", "[('ZZ', 1+2j)]", ", line 1", "imaginary"},
		{"widths", "", "[('ZZ', 1), ('ZZI', 1)]", ", line 1", "3 letters"},
	})
}

func TestLiteralsWithRarerParts(t *testing.T) {
	checkReadings(t, []reading{
		{"ragged upper", "", "[[-1, 5, 0, 0, 0], [-2, 0, 0, 0], [1, 0, 0], [1, -9], [1]]", "min -9 at [01011]", "", ""},
		{"a capital in an attribute", "", "[(0, 1, {'Weight': 3}), (1, 2, {'Weight': 4})]",
			"max 7 at [010 101]", "", ""},
	})
	checkRefusals(t, []refusal{
		{"a graph's offset", "", `{"edges": [[0, 1], [1, 2]], "offset": 3}`, ", line 1", "a graph cannot hold"},
		{"uneven columns", "", `{"row": [0], "col": [0, 1], "data": [-1, 2]}`, ", line 1", "differ in length"},
	})
}

func TestRarerLiterals(t *testing.T) {
	const path, bits = "max 5 at [010 101]", "min -3 at [01]"
	checkReadings(t, []reading{
		{"adjacency", "", "{0: {1: {'weight': 2}}, 1: {0: {'weight': 2}, 2: {'weight': 3, 'c': 1}}, 2: {1: {'weight': 3}}}",
			path, "", "other than 'weight'"},
		{"edges by key", "", `{"edges": {"0,1": 2, "1,2": 3}}`, path, "", ""},
		{"edges and their weights", "", `{"edges": [[0, 1], [1, 2]], "weights": [2, 3]}`, path, "", ""},
		{"weighted nodes", "", `{"nodes": [{"id": "a", "weight": 3}, {"id": "b"}], "type": "mis", ` +
			`"links": [{"source": "a", "target": "b"}]}`, "max 3 at [10]", "a|b", ""},
		{"hyphens", "", `{"0-0": -1, "0-1": 2, "1-1": -3}`, bits, "", ""},
		{"lone keys", "", `{"a*b": 2, "a": 1, "b": -1, "offset": -2}`, bits, "a|b", ""},
		{"a sense by its truth", "", `{"Q": [[-1, 2], [0, -3]], "maximize": false}`, bits, "", ""},
		{"comments with brackets", "", "Q = { /  (0,0): -1, # first (a /  (0,1): 2, (1,1): -3 # second ] / }", bits, "", ""},
		{"a lower triangle", "", "[[-1], [2, -3]]", bits, "", ""},
		{"escapes", "", `{('\u00e9', 'b\'c'): 2, ('b\'c', 'b\'c'): -3, ('é', 'é'): -1}`, bits, "é|b'c", ""},
		{"surrogates", "", `{"\u00e9,\u00e9": -1, "\u00e9,\ud83d\ude00": 2}`, "min -1 at [10]", "é|😀", ""},
		{"from_ising", "", "dimod.BQM.from_ising({0: 1}, {(0, 1): -2}, 3)", "min 0 at [00]", "", ""},
		{"fields as rows", "", `{"h": [[0, 1.5], [1, -2]], "J": [[0, 1, 2]]}`, "min -5.5 at [01]", "", ""},
	})
	checkRefusals(t, []refusal{
		{"too few weights", "", `{"edges": [[0, 1], [1, 2]], "weights": [2]}`, ", line 1", "2 terms and 1 weights"},
		{"a key in no pair", "", `{"a*b": 2, "c": -1}`, ", line 1", "in no pair"},
		{"an unnamed weight", "", `[{"source": 0, "target": 1, "km": 3}]`, ", line 1", `"km" holds numbers`},
		{"labels twice", "", `{"Q": [[-1, 2], [0, -3]], "labels": ["a", "a"]}`, ", line 1", "labels repeat"},
		{"the wrong bracket", "", "[[-1, 2), [0, -3]]", ", line 1", "should close"},
	})
}
