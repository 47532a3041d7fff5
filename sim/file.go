package sim

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/qips-explorer/qips/sim/internal/textfile"
	"github.com/qips-explorer/qips/sim/ising"
)

// ReadCircuit reads a circuit file, which may be in UTF-16 or compressed:
//
//	{"n": 2, "h": [0.1, 0], "J": [[0, 1, -0.7]],
//	 "layers": [{"gamma": 0.1, "alpha": […], "theta": […], "phi": […], "delta": […]}, {…}]}
//
// Every key is required, and no other is allowed.
func ReadCircuit(r io.Reader) (*Circuit, error) {
	file, err := textfile.Read(r)
	if err != nil {
		return nil, fmt.Errorf("the circuit file cannot be read: %w", err)
	}
	data := []byte(file.Text)
	if len(bytes.TrimSpace(data)) == 0 {
		return nil, errors.New("the circuit file is empty")
	}
	c := new(Circuit)
	err = json.Unmarshal(data, c)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := textfile.LineAt(file.Text, int(syntax.Offset))
		return nil, fmt.Errorf("a circuit file is JSON, but line %d is not: %w", line, err)
	}
	if err != nil {
		return nil, fmt.Errorf("line %d: %w", lineOf(file.Text, err), err)
	}
	return c, nil
}

// A placedError tells where a circuit's file has its fault: at a mark, once some earlier ones are passed.
// It may wrap another, whose mark comes after it.
type placedError struct {
	error
	mark    string
	earlier int
}

func (e placedError) Unwrap() error { return e.error }

func atKey(key string, err error) error { return placedError{err, `"` + key + `"`, 0} }

// The circuit and the list of couplings open with the same bracket as their elements.
func inLayer(l int, err error) error    { return placedError{err, "{", l + 1} }
func atCoupling(k int, err error) error { return atKey("J", placedError{err, "[", k + 1}) }

func lineOf(text string, err error) int {
	at := 0
	for place, ok := errors.AsType[placedError](err); ok; place, ok = errors.AsType[placedError](place.error) {
		for range place.earlier + 1 {
			at += strings.Index(text[at:], place.mark) + 1
		}
	}
	return textfile.LineAt(text, at)
}

// MarshalJSON writes the form that [ReadCircuit] reads.
func (c Circuit) MarshalJSON() ([]byte, error) {
	if c.Shuffle != nil {
		return nil, errors.New("a circuit with shuffled labels has no file form, as its cost is not quadratic")
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	couplings := make([][3]float64, len(c.Cost.J))
	for k, p := range c.Cost.J {
		couplings[k] = [3]float64{float64(p.I), float64(p.J), p.Weight}
	}
	return json.Marshal(struct {
		N      int          `json:"n"`
		H      []float64    `json:"h"`
		J      [][3]float64 `json:"J"`
		Layers [2]Layer     `json:"layers"`
	}{c.Cost.N(), c.Cost.H, couplings, c.Layers})
}

// UnmarshalJSON reads and validates the form that [ReadCircuit] describes. After
// an error c is as it was.
func (c *Circuit) UnmarshalJSON(data []byte) error {
	var (
		read      Circuit
		size      float64
		couplings [][]float64
		layers    []json.RawMessage
	)
	err := decodeObject(data, "a circuit", []field{
		{"n", "a number", &size},
		{"h", numberList, &read.Cost.H},
		{"J", "a list of [i, j, weight]", &couplings},
		{"layers", "a list of two layers", &layers},
	})
	if err != nil {
		return err
	}
	if err := checkDeclaredSize(size, read.Cost.H); err != nil {
		return err
	}
	if read.Cost.J, err = decodeCouplings(couplings); err != nil {
		return err
	}
	if read.Layers, err = decodeLayers(layers); err != nil {
		return err
	}
	if err := read.Validate(); err != nil {
		return err
	}
	*c = read
	return nil
}

// checkDeclaredSize compares a file's n with its fields, which alone give a Circuit its size.
func checkDeclaredSize(n float64, fields []float64) error {
	if !whole(n) {
		return atKey("n", fmt.Errorf("n is %g, but it must be a whole number from 1 to %d", n, ising.MaxVariables))
	}
	return cmp.Or(validateSize(int(n)), validateList("h", fields, int(n)))
}

func whole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32 }

func decodeCouplings(rows [][]float64) ([]ising.Pair, error) {
	var pairs []ising.Pair
	for k, row := range rows {
		if len(row) != 3 || !whole(row[0]) || !whole(row[1]) {
			return nil, atCoupling(k,
				fmt.Errorf("the coupling J[%d] must be [i, j, weight], where i and j are qubit numbers", k))
		}
		pairs = append(pairs, ising.Pair{I: int(row[0]), J: int(row[1]), Weight: row[2]})
	}
	return pairs, nil
}

func decodeLayers(objects []json.RawMessage) (layers [2]Layer, err error) {
	if len(objects) != len(layers) {
		return layers, atKey("layers",
			fmt.Errorf("a circuit has exactly two layers, but this one has %d", len(objects)))
	}
	for i := range layers {
		l := &layers[i]
		err = decodeObject(objects[i], fmt.Sprintf("layer %d", i+1), []field{
			{"gamma", "a number", &l.Gamma},
			{"alpha", numberList, &l.Alpha},
			{"theta", numberList, &l.Theta},
			{"phi", numberList, &l.Phi},
			{"delta", numberList, &l.Delta},
		})
		if err != nil {
			return layers, inLayer(i, err)
		}
	}
	return layers, nil
}

const numberList = "a list of numbers"

// ReadText reads a text file as people save it: perhaps compressed, in UTF-16 or Latin-1, and with any line ends.
// It returns UTF-8 with \n. Its errors call the file "it", for the caller to put a name before.
func ReadText(r io.Reader) (string, error) {
	file, err := textfile.Read(r)
	return file.Text, err
}
