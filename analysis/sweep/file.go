package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/qips-explorer/qips/search/safefile"
)

// formatVersion rises when an older release would misread the files. One that it would read
// rightly, as it does any run, is written with the older version.
const (
	formatVersion = 3
	runVersion    = 2
)

// An envelope is the outside of every stored file.
type envelope struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	CRC32   uint32          `json:"crc32"` // of Data without white space
	Data    json.RawMessage `json:"data"`
}

func encode(format string, version int, data any) ([]byte, error) {
	raw, err := json.Marshal(data)
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(envelope{format, version, crc32.ChecksumIEEE(raw), raw})
	return append(text, '\n'), err
}

// writeFile stores data whole or not at all. If another process gets to path
// first, its file stands.
func writeFile(path, format string, version int, data any) error {
	text, err := encode(format, version, data)
	if err != nil {
		return err
	}
	err = safefile.Write(path, false, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
	if _, missing := os.Stat(path); missing == nil {
		return nil
	}
	return err
}

// A newerError is the format version of a file from a later release.
type newerError int

func (e newerError) Error() string {
	return fmt.Sprintf("has format version %d, but this qips reads up to version %d; use a newer qips", e, formatVersion)
}

// decode fills data from the text of a file of the given format, and returns its checksum.
func decode(text []byte, format string, data any) (checksum uint32, err error) {
	var e envelope
	var compact bytes.Buffer
	switch err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &e); {
	case err != nil:
		return 0, err
	case e.Format != format || e.Version < 1:
		return 0, fmt.Errorf("it is not marked as a %s file", format)
	case e.Version > formatVersion:
		return 0, newerError(e.Version)
	case json.Compact(&compact, e.Data) != nil || crc32.ChecksumIEEE(compact.Bytes()) != e.CRC32:
		return 0, errors.New("its checksum shows that it was edited or corrupted")
	}
	return e.CRC32, json.Unmarshal(e.Data, data)
}

func readFile(path, format string, data any, remedy string) (checksum uint32, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	checksum, err = decode(text, format, data)
	if _, newer := errors.AsType[newerError](err); newer {
		return 0, fmt.Errorf("%s %w", path, err)
	} else if err != nil {
		return 0, damaged(path, err, remedy)
	}
	return checksum, nil
}

func damaged(path string, cause error, remedy string) error {
	return fmt.Errorf("%s is damaged (%v); %s", path, cause, remedy)
}
