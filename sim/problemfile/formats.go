package problemfile

import (
	"slices"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// A format is one row of the table in docs/formats.md. To add one:
//
//  1. Write a method of reading that takes the document and adds terms. It stops at a fault with textfile.Fail,
//     and lowers its standing on weak evidence with lower or suspect. It never looks at another format.
//  2. List it in formats, wrapped in single. One with several readings makes each with attempt.
//  3. Give it a mark in document.go or an extension. With neither, add it to unmarked.
//  4. Add its shape to those that everyshape_test.go runs.
//
// To name a format and refuse it, add a row to foreign.go.
type format struct {
	name       string
	meaning    string // tells it from its look-alikes
	extensions string // those that no other format uses
	interpret  interpreter
}

var formats = []format{
	{"qbsolv", "a QUBO to minimise", ".qubo", single("qbsolv", (*reading).readQbsolv)},
	{"coo", "triplets, each pair counted once", ".coo", lists("coo")},
	{"bqm", "a dimod model", "", single("bqm", (*reading).readBQM)},
	{"bqpjson", "a bqpjson model", "", single("bqpjson", (*reading).readBqpjson)},
	{"gset", "a graph to cut", ".gset .rudy .mc", gsets},
	{"mqlib", "a QUBO to maximise", ".mqlib", single("mqlib", (*reading).readHalfMatrix)},
	{"orlib", "QUBOs to maximise", ".orlib", single("orlib", (*reading).readOrlib)},
	{"biqmac", "a QUBO to minimise", ".sparse .biqmac", single("biqmac", (*reading).readHalfMatrix)},
	{"qs", "a QUBO to minimise, with a constant", ".qs", single("qs", (*reading).readHalfMatrix)},
	{"dimacs", "a graph", ".dimacs .gph .clq .col .mis", single("dimacs", (*reading).readDimacs)},
	{"lp", "an LP model", ".lp", single("lp", (*reading).readLP)},
	{"matrix", "a square matrix", "", matrices},
	{"edgelist", "the edges of a graph", ".edgelist .edges", lists("edgelist")},
	{"literal", "Python, MATLAB or JSON values", "", literals},
	{"pauli", "a sum of Pauli Zs", "", single("pauli", (*reading).readPauliSum)},
	{"npy", "a NumPy array", "", arrays},
	{"mtx", "a Matrix Market matrix", ".mtx", single("mtx", (*reading).readMatrixMarket)},
	{"gml", "a GML graph", ".gml", single("gml", (*reading).readGML)},
	{"graphml", "a GraphML graph", ".graphml", single("graphml", (*reading).readGraphML)},
	{"polynomial", "a polynomial", "", single("polynomial", (*reading).readPolynomial)},
}

// unmarked are the formats with no marks of their own, in the order of blame when all fail alike.
var unmarked = []string{"matrix", "gset", "mqlib", "biqmac", "orlib", "coo", "edgelist", "mtx"}

// shapes are the formats that also say what the rows of a literal or an array are.
var shapes = []string{"matrix", "coo", "edgelist"}

// Formats lists the formats that can be read.
func Formats() []string { return mapped(formats, func(f format) string { return f.name }) }

func formatNamed(name string) format { return formats[slices.Index(Formats(), name)] }

func formatOfExtension(extension string) string {
	for _, f := range formats {
		if slices.Contains(strings.Fields(f.extensions), extension) {
			return f.name
		}
	}
	return ""
}

func interpreterOf(name string, d *document) interpreter {
	refuse := func(cause string) interpreter {
		return single(name, func(*reading, *document) { textfile.Fail(0, "%s", cause) })
	}
	switch isShape := slices.Contains(shapes, name); {
	case d.Binary != nil && (isShape || name == "npy"):
		return arrays
	case d.Binary != nil:
		return refuse("it is a NumPy array; leave --format out")
	case name != "mtx" && bannerOf(d) != nil: // its sizes would pass for data, and half of it may be implied
		return refuse("it is a MatrixMarket file; leave --format out, or use --format mtx")
	case isShape && d.script() != nil,
		name == "pauli" && d.sum().Err != nil && d.script() != nil && len(d.sum().Terms) == 0:
		return literals
	}
	return formatNamed(name).interpret
}
