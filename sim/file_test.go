package sim_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/qips-explorer/qips/sim"
)

func TestFileRoundTrip(t *testing.T) {
	for _, want := range []*sim.Circuit{typical(1), typical(5)} {
		text := string(must(json.MarshalIndent(want, "", " ")))
		utf16 := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text))
		for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), utf16} {
			if got, err := sim.ReadCircuit(strings.NewReader(saved)); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("read %v, %v; want %v", got, err, want)
			}
		}
	}
	_, err := json.Marshal(shuffled(typical(2), newRand()))
	wantError(t, err, "no file form")
}

func TestBadFiles(t *testing.T) {
	const layer = `{"gamma": 0.1, "alpha": [1, 2], "theta": [3, 4], "phi": [5, 6], "delta": [7, 8]}`
	const good = `{"n": 2, "h": [0.5, 0], "J": [[0, 1, -0.7]],` + "\n" + `"layers": [` + layer + `, ` + layer + `]}`
	must(sim.ReadCircuit(strings.NewReader(strings.Replace(good, "2", "2.0", 1))))
	for _, c := range []struct{ old, new, want string }{
		{good, " ", "empty"},
		{good, "null", "JSON object"},
		{good, good + "{}", "line 2"},
		{good, good[:30], "line 1"},
		{`"n": 2`, `"n": 3`, "h has length 2, but n is 3"},
		{`"n": 2`, `"n": 2.5`, "whole number"},
		{`"n": 2`, `"n": 4000000000`, "from 1 to"},
		{`"n": 2`, `"n": 2, "n": 2`, "twice"},
		{`"J"`, `"couplings"`, `no key "couplings"`},
		{`0.5`, `null`, `"h" must be a list of numbers`},
		{`0.5`, `1e999`, `"h" must be`},
		{`[0, 1, -0.7]`, `[0, 1]`, "J[0] must be"},
		{`[0, 1, -0.7]`, `[0, 0.5, 1]`, "J[0] must be"},
		{`[0, 1, -0.7]`, `[1, 2, 1]`, "numbered from 0 to 1"},
		{layer + ", ", "", "exactly two layers"},
		{layer, "null", "layer 1 must be"},
		{`"gamma": 0.1, `, "", `layer 1 needs the key "gamma"`},
		{`[3, 4]`, `[3]`, "in layer 1, theta has length 1"},
	} {
		_, err := sim.ReadCircuit(strings.NewReader(strings.Replace(good, c.old, c.new, 1)))
		wantError(t, err, c.want)
	}
}

func TestABadFileIsToldByItsLine(t *testing.T) {
	good := []string{
		`{"layers": [`,
		`{"gamma": 0.1, "alpha": [1, 2],`,
		`"theta": [3, 4], "phi": [5, 6], "delta": [7, 8]},`,
		`{"gamma": 0.2, "alpha": [1, 2],`,
		`"theta": [30, 40], "phi": [5, 6], "delta": [70, 80]}],`,
		`"h": [0.5, 0], "J": [`,
		`[0, 1, -0.7],`,
		`[1, 0, 0.3]],`,
		`"n": 2}`,
	}
	for _, c := range []struct{ old, new, want string }{
		{`[3, 4]`, `[3]`, "line 3: in layer 1, theta"},
		{`[30, 40]`, `[3]`, "line 5: in layer 2, theta"},
		{`0.2`, `null`, `line 4: in layer 2, "gamma"`},
		{`"delta": [70`, `"beta": [70`, "line 5: layer 2 has no key"},
		{`"gamma": 0.2, `, ``, "line 4: layer 2 needs"},
		{`0.5, `, ``, "line 6: h has length"},
		{`1, -0.7`, `1`, "line 7: the coupling"},
		{`[1, 0, 0.3]`, `[1, 1, 0.3]`, "line 8: a coupling"},
		{`"n": 2`, `"n": 0`, "line 9: a circuit has from 1"},
	} {
		_, err := sim.ReadCircuit(strings.NewReader(strings.Replace(strings.Join(good, "\n"), c.old, c.new, 1)))
		wantError(t, err, c.want)
	}
}
