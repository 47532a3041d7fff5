package problemfile

import (
	"bytes"
	"encoding/json"
	"errors"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile/internal/literal"
)

// This file reads the JSON of dimod and of bqpjson. Unlike json.Unmarshal, it gives the line
// of a fault, and takes neither null nor a missing or repeated key for zero.

// A member is a value with the key that it stands under.
type member struct {
	literal.Value
	key string
}

// An object holds the members that have not been read yet.
type object struct {
	member
	unread map[string]literal.Value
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
	return member{literal.Decode(text).Values()[0], "the file"}.object()
}

func (m member) mustBe(holds bool, what string) {
	if !holds {
		m.Fail("expected %s for %s, but found %s; correct it", what, m.key, textfile.Quote(startOf(m.Raw())))
	}
}

func (m member) object() object {
	m.mustBe(m.Kind == literal.Braces, "an object")
	o := object{m, map[string]literal.Value{}}
	for _, item := range m.Items() {
		key := strings.ToLower(item.Key.Text())
		if _, repeated := o.unread[key]; repeated {
			item.Key.Fail("the key %s appears twice; keep one", item.Key)
		}
		o.unread[key] = item.Value
	}
	return o
}

func (m member) list() []member {
	m.mustBe(m.Kind == literal.List, "a list")
	items := m.Items()
	elements := make([]member, len(items))
	for i, item := range items {
		elements[i] = member{item.Value, m.key}
	}
	return elements
}

func (m member) whole() int {
	value, err := strconv.ParseFloat(m.Raw(), 64)
	m.mustBe(err == nil && value == math.Trunc(value) && math.Abs(value) <= 1<<53, "a whole number")
	return int(value)
}

func (m member) vartype() ising.Vartype {
	m.mustBe(m.Kind == literal.Text && vartypeNamed(m.Text()) != "", "a binary or spin type")
	return vartypeNamed(m.Text())
}

func (m member) checkLength(length int, other string, want int) {
	if length != want {
		m.Fail("%s counts %d, but %s has %d; make them agree", m.key, length, other, want)
	}
}

func (r *reading) bias(m member) float64 {
	m.mustBe(m.Kind == literal.Number, "a finite number")
	return r.weight(m.Value)
}

// optional takes a key out of the object.
func (o object) optional(key string) (member, bool) {
	v, ok := o.unread[key]
	delete(o.unread, key)
	return member{v, key}, ok
}

func (o object) get(key string) member {
	m, ok := o.optional(key)
	if !ok {
		o.Fail("%q is missing from %s; add it, or name another --format", key, o.key)
	}
	return m
}

// noteUnread lists the keys that were left with something in them, but for those that only describe the file.
func (r *reading) noteUnread(o object, descriptive ...string) {
	var keys []string
	for _, key := range slices.Sorted(maps.Keys(o.unread)) {
		raw := o.unread[key].Raw()
		if strings.Trim(raw, "{}[]\" \n") != "" && raw != "null" && !slices.Contains(descriptive, key) &&
			len(keys) < 10 {
			keys = append(keys, textfile.Quote(key))
		}
	}
	if keys != nil {
		r.note("Ignored %s.", strings.Join(keys, ", "))
	}
}

func (r *reading) readBQM(d *document) {
	file := jsonObject(d.Text)
	schema := file.get("version").object().get("bqm_schema")
	if major, _, _ := strings.Cut(schema.Text(), "."); major != "2" && major != "3" {
		schema.Fail("bqm_schema %s is not supported; save the model again with a dimod that writes schema 2 or 3",
			schema.Value)
	}
	if packed, _ := file.optional("use_bytes"); packed.Raw() == "true" {
		packed.Fail("the biases are packed as bytes; save the model with to_serializable(use_bytes=False)")
	}
	r.vartype = file.get("variable_type").vartype()
	for _, label := range file.get("variable_labels").list() {
		var compact bytes.Buffer // a number or a list keeps its JSON
		if _ = json.Compact(&compact, []byte(label.Raw())); label.Kind == literal.Text {
			compact = *bytes.NewBufferString(label.Text())
		}
		r.labels = append(r.labels, compact.String())
	}
	linear := file.get("linear_biases")
	for i, bias := range linear.list() {
		r.add(bias.Line(), i, none, r.bias(bias))
	}
	linear.checkLength(len(r.terms), "variable_labels", len(r.labels))
	biases := file.get("quadratic_biases").list()
	ends := func(key string) []member {
		m := file.get(key)
		list := m.list()
		m.checkLength(len(list), "quadratic_biases", len(biases))
		return list
	}
	heads, tails := ends("quadratic_head"), ends("quadratic_tail")
	place := func(end member) int {
		end.mustBe(0 <= end.whole() && end.whole() < len(r.labels), "a position in variable_labels")
		return end.whole()
	}
	for k, bias := range biases {
		r.addCoupling(tails[k], place(heads[k]), place(tails[k]), r.bias(bias), "linear_biases")
	}
	if offset, ok := file.optional("offset"); ok {
		r.add(offset.Line(), none, none, r.bias(offset))
	}
	if count, ok := file.optional("num_variables"); ok {
		count.checkLength(count.whole(), "variable_labels", len(r.labels))
	}
	if count, ok := file.optional("num_interactions"); ok {
		count.checkLength(count.whole(), "quadratic_biases", len(biases))
	}
	r.noteUnread(file, "type", "index_type", "bias_type")
}

func (r *reading) addCoupling(at member, i, j int, weight float64, linearKey string) {
	if i == j {
		at.Fail("a variable is coupled to itself; move that weight to %s, or for a spin to the offset", linearKey)
	}
	r.add(at.Line(), i, j, weight)
}

func (r *reading) readBqpjson(d *document) {
	file := jsonObject(d.Text)
	r.vartype = file.get("variable_domain").vartype()
	for i, id := range file.get("variable_ids").list() {
		if r.place(id.Line(), strconv.Itoa(id.whole())) != i {
			id.Fail("variable_ids lists %d twice; keep one", id.whole())
		}
	}
	place := func(id member) int {
		i, listed := r.places[strconv.Itoa(id.whole())]
		id.mustBe(listed, "one of variable_ids")
		return i
	}
	scale := 1.0
	if m, ok := file.optional("scale"); ok && r.bias(m) != 1 {
		scale = r.bias(m)
		r.note("Multiplied every term and the offset by the scale, %s.", formatNumber(scale))
	}
	if offset, ok := file.optional("offset"); ok {
		r.add(offset.Line(), none, none, scale*r.bias(offset))
	}
	for _, m := range file.get("linear_terms").list() {
		t := m.object()
		r.add(m.Line(), place(t.get("id")), none, scale*r.bias(t.get("coeff")))
	}
	for _, m := range file.get("quadratic_terms").list() {
		t := m.object()
		r.addCoupling(m, place(t.get("id_tail")), place(t.get("id_head")), scale*r.bias(t.get("coeff")), "linear_terms")
	}
	r.noteUnread(file, "version", "id")
}
