package problemfile

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/sum"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// A document is a file with its decodings. Each is made once, when first asked for, and never changes.
type document struct {
	textfile.File
	extension string

	table  func() *table.Table
	cTable func() *table.Table // in which lines that start with c are comments
	sum    func() *sum.Sum
	script func() *script // nil if no line opens a literal
}

func newDocument(file textfile.File, name string) *document {
	d := &document{File: file, extension: extensionOf(name)}
	d.table = sync.OnceValue(func() *table.Table { return table.Decode(d.Text, false) })
	d.cTable = sync.OnceValue(func() *table.Table { return table.Decode(d.Text, true) })
	d.sum = sync.OnceValue(func() *sum.Sum { return sum.Decode(d.Text) })
	d.script = sync.OnceValue(func() *script { return decodeScript(d.Text, d.table()) })
	return d
}

func extensionOf(name string) string {
	name = strings.ToLower(name)
	for _, outer := range [...]string{".gz", ".xz", ".bz2"} {
		name = strings.TrimSuffix(name, outer)
	}
	if strings.HasSuffix(name, ".clq.txt") { // as a browser saves it
		return ".clq"
	}
	return filepath.Ext(name)
}

// start is as much of the text as the marks of a format are looked for in.
func (d *document) start() string { return d.Text[:min(len(d.Text), 16<<10)] }

// signature matches the lines that only one format has, each in a group named after it.
var signature = regexp.MustCompile(`(?i)^(?:(?P<mtx>\W*%MatrixMarket\b)|(?P<qbsolv>\W*p\W+qubo\b)|` +
	`(?P<dimacs>\W*p\W+(?:edges?|col|clq)\W+\d)|(?P<qs>\W*#\W*ObjectiveOffset\b)|(?P<coo>\W*#\s*vartype\s*[=:])|` +
	`(?P<lp>\s*(?:(?:max|min)(?:imi[sz]e|imum)?\s*(?:$|\\|\s\w+\s*:)|subject\s+to\s*$)))`)

var (
	graphMLStart = regexp.MustCompile(`<(\w+:)?graphml(\s*>|\s+[\w:]+\s*=)`)
	gmlStart     = regexp.MustCompile(`(?im)^\s*graph\s*\[\s*(#.*\s*)*[a-z]\w*\s*[\["\d]`)
	// runOnLP matches an LP model whose sections do not start lines.
	runOnLP = regexp.MustCompile(`(?is)^\s*(max|min)\w*\s.*\s(subject\s+to|s\.t\.|st|bin\w*|gen\w*)\s.*\send\s*$`)
	// attributedEdge matches a line of networkx's edge lists.
	attributedEdge = regexp.MustCompile(`(?m)^[^#%\\\n]+\s\{(\}|'\w+':.*\})\s*$`)
)

// markedFormat returns the format that the content itself names, or "". It fails for one that is not read.
func (d *document) markedFormat() string {
	if d.Binary != nil {
		return "npy"
	}
	checkForeignText(d.start())
	if format := d.formatOfDict(); format != "" {
		return format
	}
	switch line := d.formatBySignature(); {
	case graphMLStart.MatchString(d.start()):
		return "graphml"
	case gmlStart.MatchString(d.start()):
		return "gml"
	case line != "":
		return line
	case runOnLP.MatchString(d.Text):
		return "lp"
	}
	switch format := formatOfSum(d.sum()); {
	case format != "":
		return format
	case d.script() != nil:
		return "literal"
	case attributedEdge.MatchString(d.start()):
		return "edgelist"
	}
	return ""
}

func (d *document) formatBySignature() string {
	// A signature comes before the data, though perhaps after many comments.
	const mostLines = 5000
	if said, ok := settingOf(d.table(), "format"); ok && slices.Contains(Formats(), said.Fields[1]) {
		return said.Fields[1]
	}
	lines := 0
	for line := range strings.Lines(d.Text) {
		for group, text := range signature.FindStringSubmatch(startOf(line)) {
			if group > 0 && text != "" {
				return signature.SubexpNames()[group]
			}
		}
		if lines++; lines == mostLines {
			break
		}
	}
	return ""
}

// formatOfDict goes by the keys that only one kind of JSON has.
func (d *document) formatOfDict() string {
	if first := d.table().At(0); !strings.HasPrefix(strings.TrimSpace(first.Text), "{") {
		return ""
	}
	if strings.HasPrefix(d.Text, `{"format":"qips-recording"`) {
		textfile.Fail(0, "it is a recording, not a problem; open it with qips replay")
	}
	// If the file is broken, any mention of a key tells whose fault to report.
	has := func(key string) bool {
		return strings.Contains(d.Text, `"`+key+`"`) || strings.Contains(d.Text, `"`+strings.ToUpper(key)+`"`)
	}
	if has("variable_ids") || has("bqm_schema") || has("variable_labels") || has("layers") {
		_ = textfile.Catch(func() {
			keys := keysOf(literal.Decode(d.Text).Items()[0].Value.Items())
			has = func(key string) bool {
				return slices.ContainsFunc(keys, func(k string) bool { return strings.EqualFold(k, key) })
			}
		})
	}
	switch {
	case has("variable_ids"):
		return "bqpjson"
	case has("bqm_schema") || has("variable_labels") && (has("linear_biases") || has("version")):
		return "bqm"
	case has("layers") && has("n") && !has("Q"): // its h and J have the opposite signs
		textfile.Fail(0, "it is a circuit, not a problem; open it with qips circuit")
	}
	return "literal"
}

// settingOf returns the comment that sets name. Its value is field 1.
func settingOf(t *table.Table, name string) (found table.Row, ok bool) {
	for _, c := range t.Settings {
		if !c.Is(name) {
			continue
		}
		if ok && c.Fields[1] != found.Fields[1] {
			textfile.Fail(c.Line, "this %s contradicts the one on line %d; remove one of them", name, found.Line)
		}
		found, ok = c, true
	}
	return found, ok
}
