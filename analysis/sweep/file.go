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

// formatVersion rises when an older release would misread the files.
const formatVersion = 2

// An envelope is the outside of every stored file.
type envelope struct {
	Format  string          `json:"format"`
	Version int             `json:"version"`
	CRC32   uint32          `json:"crc32"` // of Data without white space
	Data    json.RawMessage `json:"data"`
}

// writeFile stores data whole or not at all. If another process gets to path
// first, its file stands.
func writeFile(path, format string, data any) error {
	raw, err := json.Marshal(data)
	if err != nil {
		return err
	}
	text, err := json.Marshal(envelope{format, formatVersion, crc32.ChecksumIEEE(raw), raw})
	if err != nil {
		return err
	}
	err = safefile.Write(path, false, func(w io.Writer) error {
		_, err := w.Write(append(text, '\n'))
		return err
	})
	if _, missing := os.Stat(path); missing == nil {
		return nil
	}
	return err
}

// readFile fills data from a file of the given format, and returns its checksum.
func readFile(path, format string, data any, remedy string) (checksum uint32, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	var e envelope
	var compact bytes.Buffer
	switch err = json.Unmarshal(bytes.TrimPrefix(text, []byte("\ufeff")), &e); {
	case err != nil:
	case e.Format != format || e.Version < 1:
		err = fmt.Errorf("it is not marked as a %s file", format)
	case e.Version > formatVersion:
		return 0, fmt.Errorf("%s has format version %d, but this qips reads up to version %d; use a newer qips", path, e.Version, formatVersion)
	case json.Compact(&compact, e.Data) != nil || crc32.ChecksumIEEE(compact.Bytes()) != e.CRC32:
		err = errors.New("its checksum shows that it was edited or corrupted")
	default:
		err = json.Unmarshal(e.Data, data)
	}
	if err != nil {
		return 0, damaged(path, err, remedy)
	}
	return e.CRC32, nil
}

func damaged(path string, cause error, remedy string) error {
	return fmt.Errorf("%s is damaged (%v); %s", path, cause, remedy)
}
