package config

import (
	"fmt"

	"github.com/qips-explorer/qips/search"
)

// Auto is how rounds = 0 is shown and typed.
const Auto = "auto"

// Shown is a parameter's value as people read it, for a problem of n variables.
func Shown(key, value string, n int) string {
	if key == "rounds" && value == "0" {
		return fmt.Sprintf("%s (%d)", Auto, n)
	}
	return search.Change{To: value}.Shown().To
}
