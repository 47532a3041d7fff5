package problemfile

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strings"

	"github.com/qips-explorer/qips/sim/ising"
)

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

func writeBqpjson(w *bufio.Writer, p polynomial) error {
	type term struct {
		ID    json.Number `json:"id,omitempty"`
		Tail  json.Number `json:"id_tail,omitempty"`
		Head  json.Number `json:"id_head,omitempty"`
		Coeff float64     `json:"coeff"`
	}
	ids := mapped(p.labels, func(label string) json.Number { return json.Number(label) })
	linear := mapped(p.diagonal(), func(d ising.Pair) term { return term{ID: ids[d.I], Coeff: d.Weight} })
	pairs := mapped(p.Quadratic, func(q ising.Pair) term {
		return term{Tail: ids[q.I], Head: ids[q.J], Coeff: q.Weight}
	})
	domain := "boolean"
	if p.Vartype == ising.Spin {
		domain = "spin"
	}
	return writeJSON(w, "", map[string]any{
		"version": "1.0.0", "id": 0, "metadata": struct{}{}, "scale": 1, "offset": p.Constant,
		"variable_ids": ids, "variable_domain": domain, "linear_terms": linear, "quadratic_terms": pairs,
	})
}

func writeJSON(w io.Writer, indent string, document any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(document)
}
