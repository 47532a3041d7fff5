package network

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// A graphMLKey declares an attribute, which <data> elements then give by its id.
type graphMLKey struct {
	ID      string `xml:"id,attr"`
	For     string `xml:"for,attr"`
	Name    string `xml:"attr.name,attr"`
	Default string `xml:"default"`
}

// A graphMLElement is a node or an edge.
type graphMLElement struct {
	ID       string `xml:"id,attr"`
	Source   string `xml:"source,attr"`
	Target   string `xml:"target,attr"`
	Directed string `xml:"directed,attr"`
	Data     []struct {
		Key   string `xml:"key,attr"`
		Value string `xml:",chardata"`
	} `xml:"data"`
	Nested *struct{} `xml:"graph"`
}

type graphMLReader struct {
	Network
	decoder      *xml.Decoder
	keys         map[string]graphMLKey
	graphs, line int
}

// DecodeGraphML reads a file of one graph.
func DecodeGraphML(text string) Network {
	r := graphMLReader{decoder: xml.NewDecoder(strings.NewReader(text)), keys: map[string]graphMLKey{}}
	r.decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil } // decoded already
	for {
		token, err := r.decoder.Token()
		if errors.Is(err, io.EOF) {
			return r.Network
		}
		r.line, _ = r.decoder.InputPos()
		if start, ok := token.(xml.StartElement); ok {
			err = r.read(start)
		}
		if err != nil {
			textfile.Fail(r.line, "the XML is broken (%.150s); correct it, or check that the file is complete",
				textfile.Printable(err.Error()))
		}
	}
}

func (r *graphMLReader) read(start xml.StartElement) (err error) {
	switch name := start.Name.Local; name {
	case "key":
		var key graphMLKey
		err = r.decoder.DecodeElement(&key, &start)
		r.keys[key.ID] = key
	case "graph":
		if r.graphs++; r.graphs > 1 {
			textfile.Fail(r.line, "a second graph starts here; give a file with one")
		}
		for _, a := range start.Attr {
			r.Directed = r.Directed || a.Name.Local == "edgedefault" && a.Value == "directed"
		}
	case "node", "edge":
		var e graphMLElement
		err = r.decoder.DecodeElement(&e, &start)
		r.add(name, e)
	case "hyperedge":
		textfile.Fail(r.line, "a hyperedge joins more than two vertices; replace it with edges")
	case "data":
		err = r.decoder.Skip()
	}
	return err
}

func (r *graphMLReader) add(kind string, e graphMLElement) {
	if e.Nested != nil {
		textfile.Fail(r.line, "this %s holds a graph of its own; save the graph without groups", kind)
	}
	attributes := map[string]string{}
	for _, key := range r.keys {
		if key.Default != "" && (key.For == kind || key.For == "all" || key.For == "") {
			attributes[strings.ToLower(cmp.Or(key.Name, key.ID))] = strings.TrimSpace(key.Default)
		}
	}
	for _, data := range e.Data {
		attributes[strings.ToLower(cmp.Or(r.keys[data.Key].Name, data.Key))] = strings.TrimSpace(data.Value)
	}
	if kind == "node" {
		attributes["id"], r.Nodes = e.ID, append(r.Nodes, Element{r.line, attributes})
		return
	}
	attributes["source"], attributes["target"] = e.Source, e.Target
	r.Directed, r.Edges = r.Directed || e.Directed == "true", append(r.Edges, Element{r.line, attributes})
}
