package analysis

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/qips-explorer/qips/search"
)

const (
	compactFormat  = "qips-compact"
	compactVersion = 1
)

// A CompactHeader says which study a file of [Compact] records comes from.
type CompactHeader struct {
	Problem  string        `json:"problem"` // its name
	N        int           `json:"n"`
	Seed     uint64        `json:"seed"`
	SeedRank uint64        `json:"seed_rank"`
	Circuits int           `json:"circuits"`
	Accuracy float64       `json:"accuracy"`
	Listed   uint64        `json:"exact_ranks"` // higher ranks are estimates
	Params   search.Params `json:"params"`
}

type compactVersionLine struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// WriteCompact starts a JSON Lines file, and returns the function that adds each circuit.
func WriteCompact(w io.Writer, header CompactHeader) (add func(*Compact) error, err error) {
	if w == nil {
		return nil, errors.New("the writer is nil; give a file or a buffer")
	}
	lines := json.NewEncoder(w)
	err = lines.Encode(struct {
		compactVersionLine
		CompactHeader
	}{compactVersionLine{compactFormat, compactVersion}, header})
	return func(c *Compact) error { return lines.Encode(c) }, err
}

// ErrUnfinished is in the error of a compact file that ends before its last circuit.
var ErrUnfinished = errors.New("the ensemble was not finished")

// ReadCompact reads all that [WriteCompact] wrote, and refuses a file that is damaged, incomplete or of a
// newer version. With [ErrUnfinished] it also returns the circuits that are whole.
func ReadCompact(r io.Reader) (CompactHeader, []Compact, error) {
	if r == nil {
		return CompactHeader{}, nil, errors.New("the reader is nil; give an open file, or a strings.Reader")
	}
	lines := json.NewDecoder(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	header, err := readCompactHeader(lines)
	if err != nil {
		return header, nil, err
	}
	var records []Compact
	for line := 2; ; line++ {
		var text json.RawMessage
		err := lines.Decode(&text)
		if err == io.EOF || err == io.ErrUnexpectedEOF && len(records) < header.Circuits {
			break
		}
		var c Compact
		if err == nil {
			err = cmp.Or(json.Unmarshal(text, &c), requireKeys(text, recordKeys))
		}
		if err == nil {
			err = c.check(header.N, line-1)
		}
		if err != nil {
			return header, nil, fmt.Errorf("line %d is damaged (%w); save the ensemble again", line, err)
		}
		records = append(records, c)
	}
	held := fmt.Sprintf("it holds %s where its header says %d",
		english.Plural(len(records), "circuit", ""), header.Circuits)
	switch {
	case len(records) < header.Circuits:
		return header, records, fmt.Errorf("%s: %w", held, ErrUnfinished)
	case len(records) > header.Circuits:
		return header, nil, fmt.Errorf("%s; save the ensemble again", held)
	}
	return header, records, nil
}

func readCompactHeader(lines *json.Decoder) (header CompactHeader, err error) {
	var line json.RawMessage
	var kind compactVersionLine
	err = lines.Decode(&line)
	if _, unreadable := errors.AsType[*fs.PathError](err); unreadable {
		return header, err
	}
	if err != nil || json.Unmarshal(line, &kind) != nil || kind.Format != compactFormat {
		return header, errors.New("it does not start as a compact record does; give a file that `qips ensemble --save` wrote, as it was written")
	}
	if kind.Version != compactVersion {
		return header, fmt.Errorf("it is version %d of the format, and this qips reads version %d; use the qips that wrote it, or a newer one", kind.Version, compactVersion)
	}
	err = cmp.Or(json.Unmarshal(line, &header), requireKeys(line, headerKeys))
	if err == nil && (header.N < 1 || !Enumerable(header.N) || header.Circuits < 1 || header.Accuracy <= 0) {
		err = fmt.Errorf("circuits = %d, n = %d or accuracy = %v is out of range", header.Circuits, header.N, header.Accuracy)
	}
	if err != nil {
		return header, fmt.Errorf("line 1 is damaged (%w); save the ensemble again", err)
	}
	return header, nil
}

// These keys hold what would read as 0 if it were null or left out.
var (
	headerKeys = []string{"n", "seed", "seed_rank", "circuits", "accuracy", "exact_ranks", "params"}
	recordKeys = []string{"circuit", "qualified", "exact", "threshold", "ranks", "probabilities", "q_extended", "probit.m", "probit.s", "error"}
)

// requireKeys refuses an object that lacks a key, or has a null under it. A dot
// leads into an inner object.
func requireKeys(object json.RawMessage, keys []string) error {
	var values map[string]json.RawMessage
	if err := json.Unmarshal(object, &values); err != nil {
		return err
	}
	for _, key := range keys {
		outer, inner, nested := strings.Cut(key, ".")
		value := values[outer]
		if nested && requireKeys(value, []string{inner}) != nil || !nested && (value == nil || bytes.Contains(value, []byte("null"))) {
			return fmt.Errorf("%s is missing or holds a null", key)
		}
	}
	return nil
}

func (c *Compact) check(n, circuit int) error {
	const rounding = 1e-3
	switch {
	case c.Circuit != circuit:
		return fmt.Errorf("circuit %d stands in the place of circuit %d", c.Circuit, circuit)
	case len(c.States) == 0 || len(c.Ranks) != len(c.States) || len(c.Probabilities) != len(c.States):
		return errors.New("states, ranks and probabilities must be lists of one length, not 0")
	case c.Probit.S <= 0 || c.Extended < 0 || c.Error < 0 || slices.Min(c.Probabilities) < 0:
		return errors.New("a probability, width or error is out of range")
	}
	total := c.Extended
	for i, state := range c.States {
		if state.Len() != n || c.Ranks[i] < 1 || c.Ranks[i] > 1<<n {
			return fmt.Errorf("state %d does not belong to a problem of n = %d", i+1, n)
		}
		total += float64(c.Probabilities[i])
	}
	if total < 1-rounding || total > 1+rounding {
		return fmt.Errorf("its probabilities add up to %.4g", total)
	}
	return nil
}
