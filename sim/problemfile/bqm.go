package problemfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

func (v value) vartype() ising.Vartype {
	vartype := vartypes[strings.ToLower(strings.TrimSpace(v.text()))]
	if vartype == "" {
		v.mustBe("a binary or spin type")
	}
	return vartype
}

func readBQM(s *source) (content, error) {
	file := s.readJSON().object()
	checkBQMEncoding(file)
	p := newPolynomial(0, ising.Minimize, file.get("variable_type").vartype())
	file.get("variable_labels").each(ising.MaxVariables, func(v value) { p.labels = append(p.labels, v.label()) })
	linear := file.get("linear_biases")
	linear.each(ising.MaxVariables, func(v value) { p.Linear = append(p.Linear, v.number()) })
	linear.checkLength(len(p.Linear), len(p.labels), "variable_labels")
	file.get("quadratic_biases").each(ising.MaxCouplings, func(v value) {
		p.Quadratic = append(p.Quadratic, ising.Pair{Weight: v.number()})
	})
	p.readEnds(file.get("quadratic_head"), func(_ value, q *ising.Pair, end int) { q.I = end })
	p.readEnds(file.get("quadratic_tail"), func(v value, q *ising.Pair, end int) {
		if q.J = end; q.I == q.J {
			v.fail("variable %d is coupled to itself; move that bias to linear_biases", end)
		}
	})
	if offset, ok := file.optional("offset"); ok {
		p.Constant = offset.number()
	}
	if count, ok := file.optional("num_variables"); ok {
		count.checkLength(count.whole(), len(p.labels), "variable_labels")
	}
	if count, ok := file.optional("num_interactions"); ok {
		count.checkLength(count.whole(), len(p.Quadratic), "quadratic_biases")
	}
	file.noteUnread()
	return p, s.err
}

func checkBQMEncoding(file object) {
	schema := file.get("version").object().get("bqm_schema")
	if major, _, _ := strings.Cut(schema.text(), "."); major != "2" && major != "3" {
		schema.fail("bqm_schema %s is not supported; save the model again with a dimod that writes schema 2 or 3", textfile.Quote(schema.text()))
	}
	if packed, _ := file.optional("use_bytes"); packed.raw == "true" {
		packed.fail("the biases are packed as bytes; save the model with to_serializable(use_bytes=False)")
	}
	for _, descriptive := range []string{"type", "index_type", "bias_type"} {
		file.optional(descriptive)
	}
}

func (v value) checkLength(length, want int, other string) {
	if length != want {
		v.fail("%s counts %d, but %s has %d; make them agree", v.key, length, other, want)
	}
}

// readEnds reads one end of every quadratic term.
func (p *polynomial) readEnds(ends value, set func(v value, q *ising.Pair, end int)) {
	k := 0
	ends.each(ising.MaxCouplings, func(v value) {
		if end := v.whole(); end < 0 || end >= len(p.labels) {
			v.mustBe("a position in variable_labels")
		} else if k < len(p.Quadratic) {
			set(v, &p.Quadratic[k], end)
		}
		k++
	})
	ends.checkLength(k, len(p.Quadratic), "quadratic_biases")
}

// label keeps a number or a list as its JSON.
func (v value) label() string {
	if strings.HasPrefix(v.raw, `"`) {
		return v.text()
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, []byte(v.raw)) // the syntax has been checked
	return compact.String()
}

// writeBQM writes what dimod's BinaryQuadraticModel.from_serializable reads.
func writeBQM(w *bufio.Writer, p polynomial) error {
	labels := make([]any, len(p.labels))
	for i, label := range p.labels {
		if labels[i] = label; isPlainInteger(label) || isCompactList(label) {
			labels[i] = json.RawMessage(label)
		}
	}
	biases, heads, tails := []float64{}, []int{}, []int{}
	for _, q := range p.Quadratic {
		biases, heads, tails = append(biases, q.Weight), append(heads, q.I), append(tails, q.J)
	}
	return writeJSON(w, "", map[string]any{
		"type": "BinaryQuadraticModel", "version": map[string]string{"bqm_schema": "3.0.0"},
		"use_bytes": false, "index_type": "int32", "bias_type": "float64", "info": struct{}{},
		"num_variables": len(labels), "num_interactions": len(biases),
		"variable_labels": labels, "variable_type": strings.ToUpper(string(p.Vartype)),
		"offset": p.Constant, "linear_biases": p.Linear,
		"quadratic_biases": biases, "quadratic_head": heads, "quadratic_tail": tails,
	})
}

func isCompactList(label string) bool {
	var compact bytes.Buffer
	return strings.HasPrefix(label, "[") && json.Compact(&compact, []byte(label)) == nil && compact.String() == label
}
