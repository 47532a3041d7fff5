package formula

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/expr-lang/expr/file"
)

// A Fault is a mistake in a formula, and where it is.
type Fault struct {
	Text   string
	At     int // in runes from the start of Text
	Reason string
}

// Error gives the reason, then the formula with a caret under the fault.
func (f *Fault) Error() string {
	if f.Text == "" {
		return f.Reason
	}
	return fmt.Sprintf("%s\n  %s\n  %s^", f.Reason, strings.Map(printable, f.Text), strings.Repeat(" ", max(f.At, 0)))
}

// printable stands in for a control character, so that the caret stays under its column.
func printable(r rune) rune {
	if unicode.IsControl(r) {
		return ' '
	}
	return r
}

// plainTypes turns the Go types in expr's messages into words.
var plainTypes = strings.NewReplacer("float64", "number", "bool", "true/false", "string", "text",
	"(type int)", "(type integer)", " int ", " integer ", " int)", " integer)")

// FaultOf rewords one of expr's errors about a text, with advice on the usual slips.
func FaultOf(text string, err error) *Fault {
	fault, runes := &Fault{Text: text, Reason: err.Error()}, []rune(text)
	if located, ok := errors.AsType[*file.Error](err); ok {
		fault.At, fault.Reason = min(max(located.From, 0), len(runes)), located.Message
	}
	rest := string(runes[fault.At:])
	switch reason := fault.Reason; {
	case strings.Contains(reason, "expected bool"):
		fault.Reason = "it must be true or false; compare the value with something, as in s < 0.2"
	case strings.Contains(reason, "EOF"), strings.Contains(reason, "not terminated"):
		fault.At, fault.Reason = len(runes), "it ends too soon; finish it, or close the bracket or quote"
	case strings.HasPrefix(reason, "unexpected token") && strings.HasPrefix(rest, "="):
		fault.Reason = "compare with ==, !=, <, <=, > or >="
	case strings.HasPrefix(rest, "& "), strings.HasPrefix(rest, "| "):
		fault.Reason = "join conditions with && or ||"
	case strings.HasPrefix(reason, "unexpected token"):
		fault.Reason = "this is out of place; join values with an operator such as *, < or &&"
	default:
		fault.Reason = plainTypes.Replace(reason)
	}
	return fault
}
