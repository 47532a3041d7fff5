package problemfile

import (
	"cmp"
	"slices"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/network"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

func (r *reading) readGML(d *document)     { r.readNetwork(network.DecodeGML(d.Text)) }
func (r *reading) readGraphML(d *document) { r.readNetwork(network.DecodeGraphML(d.Text)) }

func (r *reading) readNetwork(n network.Network) {
	if len(n.Nodes) == 0 {
		unexpected(table.Row{Line: 1}, "a node")
	}
	number := func(e network.Element, name string) float64 {
		return r.number(table.Row{Line: e.Line, Fields: []string{e.Attributes[name]}}, 0)
	}
	for i, node := range n.Nodes {
		if !node.Has("id") || r.place(node.Line, node.Attributes["id"]) != i {
			textfile.Fail(node.Line, "this node has no id, or that of another; give each its own")
		}
	}
	weightName := "weight"
	weighted := slices.ContainsFunc(n.Edges, func(e network.Element) bool { return e.Has("weight") })
	// Gephi and older GML files call it value.
	if !weighted && slices.ContainsFunc(n.Edges,
		func(e network.Element) bool { return table.IsNumber(e.Attributes["value"]) }) {
		weightName, weighted = "value", true
		r.note(`Took the edges' weights from "value".`)
	}
	for _, e := range n.Edges {
		u, knownU := r.places[e.Attributes["source"]]
		v, knownV := r.places[e.Attributes["target"]]
		if !knownU || !knownV {
			textfile.Fail(e.Line, "the edge from %s to %s has an end that is no node's id; correct it",
				textfile.Quote(e.Attributes["source"]), textfile.Quote(e.Attributes["target"]))
		}
		weight, used := 1.0, 2
		if e.Has(weightName) {
			weight, used = number(e, weightName), 3
		} else if weighted {
			r.tally(e.Line, "An edge with no weight weighs 1")
		}
		if len(e.Attributes) > used {
			r.tally(e.Line, otherAttributes)
		}
		r.add(e.Line, u, v, weight)
	}
	// The nodes' labels or names are taken if they tell them apart.
	nameOf := func(e network.Element) string { return cmp.Or(e.Attributes["label"], e.Attributes["name"]) }
	if names := mapped(n.Nodes, nameOf); areDistinct(names) && !slices.Contains(names, "") {
		r.labels = names
	}
	r.graph, r.weights = true, map[string]float64{}
	for i, node := range n.Nodes {
		if node.Has("weight") {
			r.weights[r.labels[i]] = number(node, "weight")
		}
	}
	if !n.Directed {
		r.repeats = adding
	}
	if !slices.ContainsFunc(r.labels, func(label string) bool { return !isPlainInteger(label) }) {
		r.sortLabels()
	}
}
