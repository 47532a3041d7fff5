package problemfile_test

import (
	"strings"
	"testing"
)

const bqm = `{"version": {"bqm_schema": "3.0.0"}, "num_variables": 3, "variable_labels": [7, "b", [0, "c"]],
"variable_type": "SPIN", "offset": 10, "info": {"by": "x"},
"linear_biases": [1, 0, -0.5],
"quadratic_biases": [2], "quadratic_head": [0], "quadratic_tail": [1]}`

const bqpjson = `{"variable_ids": [5, 2], "variable_domain": "boolean", "scale": 2, "offset": 1.5,
"linear_terms": [{"id": 5, "coeff": -3}, {"id": 2, "coeff": -1}],
"quadratic_terms": [{"id_tail": 2, "id_head": 5, "coeff": 4}],
"solutions": [{"evaluation": 3}]}`

func TestJSON(t *testing.T) {
	checkReadings(t, []reading{
		{"bqm", "", bqm, "min 6.5 at [011]", `7|b|[0,"c"]`, `Ignored "info"`},
		{"bqpjson", "", bqpjson, "min -3 at [10]", "5|2", `Ignored "solutions"`},
		{"copied from Markdown", "", "```json / " + bqpjson + " / ```", "min -3 at [10]", "", ""},
		{"escapes", "", strings.Replace(bqm, `"b"`, `"\u001b]0;\"x\u0007\n"`, 1), "min 6.5 at [011]", `7|\x1b]0;"x\a\n|[0,"c"]`, ""},
	})
	edit := func(text, old, replacement string) string { return strings.Replace(text, old, replacement, 1) }
	checkRefusals(t, []refusal{
		{"null", "", edit(bqm, "-0.5", "null"), ", line 3", `finite number, but found "null"`},
		{"NaN", "", edit(bqm, "-0.5", "NaN"), ", line 3", "not finite"},
		{"short list", "", edit(bqm, ", -0.5", ""), ", line 3", "linear_biases counts 2"},
		{"count", "", edit(bqm, `: 3,`, `: 4,`), ", line 1", "num_variables counts 4"},
		{"position", "", edit(bqm, "[1]}", "[3]}"), ", line 4", "position in variable_labels"},
		{"square", "", edit(bqm, "[1]}", "[0]}"), ", line 4", "coupled to itself"},
		{"key twice", "", edit(bqm, `"info"`, `"offset"`), ", line 2", "twice"},
		{"schema", "", edit(bqm, "3.0.0", "9.0.0"), ", line 1", "bqm_schema"},
		{"cut short", "", bqm[:120], ", line 2", "broken"},
		{"unlisted id", "", edit(bqpjson, `"id": 2`, `"id": 3`), ", line 2", "one of variable_ids"},
		{"no weight", "", edit(bqpjson, `"coeff": 4`, `"value": 4`), ", line 3", `"coeff" is missing`},
		{"other format", "--format bqm", bqpjson, ", line 1", "missing"},
		{"circuit", "", `{"n": 1, "layers": []}`, ":", "qips circuit"},
	})
}
