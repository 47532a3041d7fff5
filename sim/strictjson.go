package sim

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// A field is a required key of a JSON object.
type field struct {
	key, want string
	into      any
}

// decodeObject is stricter than json.Unmarshal, which would take a missing key
// or a null for zero, and the last of two equal keys.
func decodeObject(data []byte, what string, fields []field) error {
	var keys []string
	for _, f := range fields {
		keys = append(keys, f.key)
	}
	expected := strings.Join(keys, ", ")
	dec := json.NewDecoder(bytes.NewReader(data))
	if open, _ := dec.Token(); open != json.Delim('{') {
		return fmt.Errorf("%s must be a JSON object with the keys %s", what, expected)
	}
	seen := make([]bool, len(fields))
	for dec.More() {
		key, err := dec.Token()
		if err != nil {
			return err
		}
		i := slices.Index(keys, fmt.Sprint(key))
		if i < 0 {
			return atKey(fmt.Sprint(key), fmt.Errorf("%s has no key %.40q; its keys are %s", what, key, expected))
		}
		if seen[i] {
			return atKey(keys[i], fmt.Errorf("%s has the key %q twice; keep one", what, key))
		}
		seen[i] = true
		if !fields[i].decode(dec) {
			return atKey(keys[i], fmt.Errorf("in %s, %q must be %s", what, key, fields[i].want))
		}
	}
	if i := slices.Index(seen, false); i >= 0 {
		return fmt.Errorf("%s needs the key %q, which is %s", what, keys[i], fields[i].want)
	}
	return nil
}

func (f field) decode(dec *json.Decoder) bool {
	var value json.RawMessage
	if dec.Decode(&value) != nil {
		return false
	}
	_, nested := f.into.(*[]json.RawMessage) // checked when each is decoded
	return (nested || !bytes.Contains(value, []byte("null"))) && json.Unmarshal(value, f.into) == nil
}
