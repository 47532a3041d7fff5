package problemfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
	"github.com/qips-explorer/qips/sim/problemfile/internal/table"
)

// This file reads the JSON of dimod and of bqpjson. Unlike json.Unmarshal, it gives the line
// of a fault, and takes neither null nor a missing or repeated key for zero.

// An object is a dict, with the items that have not been read yet.
type object struct {
	literal.Value
	unread map[string]literal.Item
}

func jsonObject(text string) object {
	if !json.Valid([]byte(text)) {
		err, offset := json.Unmarshal([]byte(text), new(struct{})), len(text)
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			offset = max(int(syntax.Offset)-1, 0)
		}
		switch line, rest := textfile.LineAt(text, offset), text[offset:]; {
		case strings.HasPrefix(rest, "NaN") || strings.HasPrefix(rest, "Infinity"):
			textfile.Fail(line, "NaN and Infinity are not finite numbers; replace them")
		case strings.IndexAny(rest, "/#%") == 0:
			textfile.Fail(line, "JSON has no comments; remove them")
		default:
			textfile.Fail(line, "the JSON is broken (%s); correct it, or check that the file is complete",
				textfile.Printable(err.Error()))
		}
	}
	return objectOf(literal.Decode(text).Values()[0])
}

func objectOf(v literal.Value) object {
	o := object{v, map[string]literal.Item{}}
	for i, item := range v.Items() {
		if o.unread[strings.ToLower(item.Key.Text())] = item; len(o.unread) <= i && item.HasKey() {
			item.Key.Fail("the key %s appears twice; keep one", item.Key)
		}
	}
	return o
}

// optional takes a key out of the object.
func (o object) optional(key string) (literal.Value, bool) {
	item, ok := o.unread[key]
	delete(o.unread, key)
	return item.Value, ok
}

func (o object) get(key string) literal.Value {
	v, ok := o.optional(key)
	if !ok {
		o.Fail("%q is missing from the object that starts here; add it, or name another --format", key)
	}
	return v
}

// list returns the list under a key, which must be as long as another.
func (o object) list(key, other string, length int) []literal.Value {
	v := o.get(key)
	values := v.Values()
	if len(values) != length {
		v.Fail("%s counts %d, but %s has %d; make them agree", key, len(values), other, length)
	}
	return values
}

// rest returns the items that are left, but for those that only describe the file.
func (o object) rest(descriptive ...string) (items []literal.Item) {
	for _, key := range slices.Sorted(maps.Keys(o.unread)) {
		if !slices.Contains(descriptive, key) {
			items = append(items, o.unread[key])
		}
	}
	return items
}

func wholeOf(v literal.Value) int {
	value, whole := table.Whole(v.Raw())
	if !whole {
		v.Fail("expected a whole number, but found %s; correct it", v)
	}
	return value
}

func (r *reading) readBQM(d *document) {
	file := jsonObject(d.Text)
	schema := objectOf(file.get("version")).get("bqm_schema")
	if major, _, _ := strings.Cut(schema.Text(), "."); major != "2" && major != "3" {
		schema.Fail("bqm_schema %s is not supported; save the model with a dimod that writes schema 2 or 3", schema)
	}
	if packed, _ := file.optional("use_bytes"); packed.Raw() == "true" {
		packed.Fail("the biases are packed as bytes; save the model with to_serializable(use_bytes=False)")
	}
	vartype := file.get("variable_type")
	r.vartype = vartypeNamed(vartype.Line(), vartype.Text())
	for _, label := range file.get("variable_labels").Values() {
		var compact bytes.Buffer // a number or a list keeps its JSON
		if _ = json.Compact(&compact, []byte(label.Raw())); label.Kind == literal.Text {
			compact = *bytes.NewBufferString(label.Text())
		}
		r.labels = append(r.labels, compact.String())
	}
	for i, bias := range file.list("linear_biases", "variable_labels", len(r.labels)) {
		r.add(bias.Line(), i, none, r.weight(bias))
	}
	biases := file.get("quadratic_biases").Values()
	heads := file.list("quadratic_head", "quadratic_biases", len(biases))
	for k, tail := range file.list("quadratic_tail", "quadratic_biases", len(biases)) {
		i, j := wholeOf(heads[k]), wholeOf(tail)
		if min(i, j) < 0 || max(i, j) >= len(r.labels) {
			tail.Fail("the pair %d, %d has an end that is no position in variable_labels; correct it", i, j)
		}
		r.addCoupling(tail, i, j, r.weight(biases[k]))
	}
	if offset, ok := file.optional("offset"); ok {
		r.add(offset.Line(), none, none, r.weight(offset))
	}
	for i, key := range [...]string{"num_variables", "num_interactions"} {
		found := [...]int{len(r.labels), len(biases)}[i]
		if count, ok := file.optional(key); ok && wholeOf(count) != found {
			count.Fail("%s counts %d, but the file has %d; make them agree", key, wholeOf(count), found)
		}
	}
	r.noteIgnored(file.rest("type", "index_type", "bias_type"))
}

func (r *reading) addCoupling(at literal.Value, i, j int, weight float64) {
	if i == j {
		at.Fail("a variable is coupled to itself; move that weight to the linear ones, or for a spin to the offset")
	}
	r.add(at.Line(), i, j, weight)
}

func (r *reading) readBqpjson(d *document) {
	file := jsonObject(d.Text)
	vartype := file.get("variable_domain")
	r.vartype = vartypeNamed(vartype.Line(), vartype.Text())
	for i, id := range file.get("variable_ids").Values() {
		if r.place(id.Line(), strconv.Itoa(wholeOf(id))) != i {
			id.Fail("variable_ids lists %s twice; keep one", id)
		}
	}
	place := func(id literal.Value) int {
		i, listed := r.places[strconv.Itoa(wholeOf(id))]
		if !listed {
			id.Fail("%s is not one of variable_ids; correct it", id)
		}
		return i
	}
	scale := 1.0
	if v, ok := file.optional("scale"); ok && r.weight(v) != 1 {
		scale = r.weight(v)
		r.note("Multiplied every term and the offset by the scale, %s.", formatNumber(scale))
	}
	if offset, ok := file.optional("offset"); ok {
		r.add(offset.Line(), none, none, scale*r.weight(offset))
	}
	for _, v := range file.get("linear_terms").Values() {
		t := objectOf(v)
		r.add(v.Line(), place(t.get("id")), none, scale*r.weight(t.get("coeff")))
	}
	for _, v := range file.get("quadratic_terms").Values() {
		t := objectOf(v)
		r.addCoupling(v, place(t.get("id_tail")), place(t.get("id_head")), scale*r.weight(t.get("coeff")))
	}
	r.noteIgnored(file.rest("version", "id"))
}
