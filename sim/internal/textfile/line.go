package textfile

import (
	"fmt"
	"strings"
)

// A LineError is a fault at one line of a file.
type LineError struct {
	Line  int // from 1
	Cause string
}

// Error reads "line 3: cause".
func (e *LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Cause) }

// Errorf returns a [*LineError].
func Errorf(line int, format string, args ...any) error {
	return &LineError{line, fmt.Sprintf(format, args...)}
}

// LineAt returns the number of the line that holds the byte at offset.
func LineAt(text string, offset int) int {
	return 1 + strings.Count(text[:min(offset, len(text))], "\n")
}
