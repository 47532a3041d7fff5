// Qips is a terminal explorer for Quantum Interference Proposal Search.
package main

import (
	"os"

	"github.com/qips-explorer/qips/tui"
)

func main() { os.Exit(tui.Main()) }
