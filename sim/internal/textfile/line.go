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

// A bailout carries a fault out of a parser's recursion, as go/parser and encoding/json do.
type bailout struct{ err error }

// Fail ends the work that [Catch] is running, with a fault at a line. Line 0 is the file as a whole.
func Fail(line int, format string, args ...any) {
	if line == 0 {
		Raise(fmt.Errorf(format, args...))
	}
	Raise(Errorf(line, format, args...))
}

// Limit calls [Fail] if a file has more of some things than it may.
func Limit(line int, things string, count, most int) {
	if count > most {
		Fail(line, "the %s are past the limit of %d; use a smaller problem", things, most)
	}
}

// Raise is [Fail] with an error. It does nothing with nil.
func Raise(err error) {
	if err != nil {
		panic(bailout{err})
	}
}

// Catch runs work, and returns the fault with which it called [Fail], if it did.
func Catch(work func()) (err error) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case bailout:
			err = reason.err
		default:
			panic(reason)
		}
	}()
	work()
	return nil
}
