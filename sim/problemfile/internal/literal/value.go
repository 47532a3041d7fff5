// Package literal decodes values as Python, NumPy, MATLAB and JSON spell them.
// It evaluates nothing: an operator, an index or a method is a fault. Faults go
// through [textfile.Fail].
//
// A container is parsed only when its items are asked for, a level at a time,
// so a large matrix never exists as a tree.
package literal

import (
	"cmp"
	"encoding/json"
	"math"
	"sort"
	"strconv"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
)

// A Kind is a sort of value.
type Kind uint8

// The kinds. Those from List on hold items.
const (
	Missing Kind = iota // the key of an item that has none
	Number
	Text   // in quotes
	Name   // a bare word, such as None, np.int8 or <class 'float'>
	List   // [ ]
	Tuple  // ( )
	Braces // { }: a dict or a set
	Call   // a name and its ( )
	File   // the statements of a whole file
)

// A Value is a stretch of a text. It never changes.
type Value struct {
	*source
	start, end int32
	Kind       Kind
}

type source struct {
	text     string
	lineEnds []int32
}

// An Item is one part of a container: "value", "key: value" or "key = value".
type Item struct {
	Key, Value Value
	// Break says that a semicolon or a line end comes before the item.
	Break bool
}

// HasKey reports whether the item has one.
func (item Item) HasKey() bool { return item.Key.Kind != Missing }

// Name returns the item's key, or else its value.
func (item Item) Name() Value { return cmp.Or(item.Key, item.Value) }

// Decode returns a text of less than 2 GiB as a container of its statements.
func Decode(text string) Value {
	s := &source{text: text}
	for i := range len(text) {
		if text[i] == '\n' {
			s.lineEnds = append(s.lineEnds, int32(i))
		}
	}
	return Value{s, 0, int32(len(text)), File}
}

// Fail reports a fault in the value.
func (v Value) Fail(format string, args ...any) { textfile.Fail(v.Line(), format, args...) }

// Line returns the line on which the value starts.
func (v Value) Line() int {
	if v.source == nil {
		return 1
	}
	return 1 + sort.Search(len(v.lineEnds), func(i int) bool { return v.lineEnds[i] >= v.start })
}

// Raw returns the value as it is written.
func (v Value) Raw() string {
	if v.source == nil {
		return ""
	}
	return v.text[v.start:v.end]
}

// String quotes the start of the value, for a message.
func (v Value) String() string {
	const enough = 400
	text := v.Text()
	return textfile.Quote(strings.Join(strings.Fields(text[:min(len(text), enough)]), " "))
}

// Callee returns the name that a call calls, with any module before it.
func (v Value) Callee() string {
	name, _, _ := strings.Cut(v.Raw(), "(")
	return name
}

// IsContainer reports whether the value holds items.
func (v Value) IsContainer() bool { return v.Kind >= List }

// Values returns the items of a list, which may have no keys.
func (v Value) Values() []Value {
	items := v.Items()
	values := make([]Value, len(items))
	for i, item := range items {
		if item.HasKey() {
			item.Key.Fail("expected a list, but found the key %s; correct it", item.Key)
		}
		values[i] = item.Value
	}
	return values
}

// Text returns what a string says, and any other value as it is written.
func (v Value) Text() string {
	raw := v.Raw()
	if v.Kind != Text {
		return raw
	}
	opening, closing := quotesAt(raw)
	rest := raw[len(opening) : len(raw)-len(closing)]
	if !strings.Contains(rest, `\`) {
		return rest
	}
	if decoded := ""; json.Unmarshal([]byte(raw), &decoded) == nil && !strings.ContainsRune(decoded, '\ufffd') {
		return decoded
	}
	var text strings.Builder
	for rest != "" {
		r, _, tail, err := strconv.UnquoteChar(rest, opening[0])
		if err != nil || r >= 0xd800 && r <= 0xdfff { // kept as written, which still tells labels apart
			r, tail = '\\', rest[1:]
		}
		text.WriteRune(r)
		rest = tail
	}
	return text.String()
}

// Number returns a finite real number, which may be written as 1+0j, True or False, or in quotes.
func (v Value) Number() float64 {
	raw := v.Text()
	switch {
	case v.Kind == Name && strings.EqualFold(raw, "true"):
		return 1
	case v.Kind == Name && strings.EqualFold(raw, "false"):
		return 0
	}
	number, imaginary := Complex(raw)
	switch {
	case v.Kind != Number && v.Kind != Text || math.IsNaN(number) || math.IsInf(number, 0):
		v.Fail("expected a finite number, but found %s; replace it with one", v)
	case imaginary != 0:
		v.Fail("%s has an imaginary part; an objective needs real numbers", v)
	}
	return number
}

// Complex reads what [NumberLength] measures. Anything else is NaN.
func Complex(raw string) (re, im float64) {
	re, err := strconv.ParseFloat(raw, 64)
	if strings.HasSuffix(raw, "j") || strings.HasSuffix(raw, "i") {
		var c complex128
		c, err = strconv.ParseComplex(strings.NewReplacer("j", "i", " ", "").Replace(raw), 128)
		re, im = real(c), imag(c)
	}
	if err != nil || strings.ContainsAny(raw, "_xX") { // Go's own literals
		return math.NaN(), 0
	}
	return re, im
}
