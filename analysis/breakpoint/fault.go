package breakpoint

import (
	"fmt"
	"slices"
	"strings"

	"github.com/qips-explorer/qips/analysis/field"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/search/formula"
	"github.com/qips-explorer/qips/search/suggest"
)

// A Fault is a mistake in a condition, and where it is.
type Fault formula.Fault

// Error gives the reason, then the condition with a caret under the fault.
func (f *Fault) Error() string { return "the condition cannot be used: " + (*formula.Fault)(f).Error() }

func unknownName(name string) string {
	if slices.Contains(search.Modes(), search.Mode(name)) {
		return fmt.Sprintf("%s is not a field; write proposer == %q", name, name)
	}
	if value := search.Defaults().Get(name); value != "" && name == strings.ToLower(name) {
		return fmt.Sprintf("%s is a parameter, not a field; write its value, such as %s", name, value)
	}
	if name == "rejected" {
		return `there is no field "rejected"; write !accepted`
	}
	return fmt.Sprintf("there is no field %q; the nearest is %q", name, suggest.Nearest(name, field.Names()))
}
