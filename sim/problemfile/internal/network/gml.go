// Package network decodes GML and GraphML. Faults go through [textfile.Fail].
package network

import (
	"html"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// A Network is what both formats hold: nodes with ids, and edges between the ids.
type Network struct {
	Nodes, Edges []Element
	Directed     bool
}

// An Element is a node or an edge, with its attributes by their names in lower case.
type Element struct {
	Line       int
	Attributes map[string]string
}

// Has reports whether the element has an attribute.
func (e Element) Has(name string) bool {
	_, ok := e.Attributes[name]
	return ok
}

// A gmlScanner reads GML's "key value" pairs, whose values may be lists in [ ].
type gmlScanner struct {
	textfile.Cursor
	line int // of the last token
}

// DecodeGML reads a file of one graph.
func DecodeGML(text string) (n Network) {
	g, graphs := &gmlScanner{Cursor: textfile.NewCursor(text, '#')}, 0
	part := func(key, value string) (read bool) {
		switch {
		case key == "directed":
			n.Directed = value != "0"
		case key == "node" && value == "[":
			n.Nodes, read = append(n.Nodes, g.element()), true
		case key == "edge" && value == "[":
			n.Edges, read = append(n.Edges, g.element()), true
		}
		return read
	}
	g.pairs("", func(key, value string) (read bool) {
		if read = key == "graph" && value == "["; read {
			graphs++
			g.pairs("]", part)
		}
		return read
	})
	if graphs != 1 {
		textfile.Fail(1, `it holds %d lists "graph [ … ]"; give a file with one`, graphs)
	}
	return n
}

func (g *gmlScanner) element() Element {
	e := Element{g.line, map[string]string{}}
	g.pairs("]", func(key, value string) bool {
		if e.Has(key) && (key == "id" || key == "source" || key == "target" || key == "weight") {
			textfile.Fail(g.line, "%s appears twice in one node or edge; keep one", key)
		}
		e.Attributes[key] = html.UnescapeString(strings.Trim(value, `"`))
		return false
	})
	return e
}

// pairs visits the pairs up to a token. It skips a nested list unless visit has read it.
func (g *gmlScanner) pairs(end string, visit func(key, value string) (read bool)) {
	for key := g.token(end != ""); key != end; key = g.token(end != "") {
		value := g.token(true)
		if value == "]" || strings.IndexAny(key, `[]"`) == 0 || textfile.NumberLength(key) == len(key) {
			textfile.Fail(g.line, "expected a key and its value, but found %s; correct it",
				textfile.Quote(key+" "+value))
		}
		if visit(strings.ToLower(key), value) || value != "[" {
			continue
		}
		for depth := 1; depth > 0; {
			depth += map[string]int{"[": 1, "]": -1}[g.token(true)]
		}
	}
}

// token returns a word, a bracket or a string with its quotes, and "" at the end unless it is needed.
func (g *gmlScanner) token(needed bool) string {
	if g.line = g.Line; needed && g.Rest == "" {
		textfile.Fail(g.line, "the file ends without a closing ]; check that it is complete")
	}
	n := strings.IndexAny(g.Rest, " \t\n[]\"")
	switch {
	case n < 0:
		n = len(g.Rest)
	case g.Rest[0] == '"':
		n = strings.IndexByte(g.Rest[1:], '"') + 2
	}
	return g.Take(max(n, min(len(g.Rest), 1)))
}
