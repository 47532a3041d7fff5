// Package quiet keeps Bubble Tea from asking the terminal for its background colour while it initialises,
// which stalls every command for five seconds on a terminal that does not answer.
//
// Of the packages whose imports are ready, Go initialises the first by import path. This one imports only
// os, so it comes before os/signal, which Bubble Tea needs. It sets the variable that makes termenv treat
// any output as no terminal, and Restore undoes that.
package quiet

import "os"

const variable = "CI"

var before, wasSet = os.LookupEnv(variable)

func init() { _ = os.Setenv(variable, "1") }

// Restore gives the environment back its own value. Call it once initialisation is over.
func Restore() {
	if wasSet {
		_ = os.Setenv(variable, before)
	} else {
		_ = os.Unsetenv(variable)
	}
}
