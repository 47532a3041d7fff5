// Package tui is the qips program: the Bubble Tea model of its terminal explorer, and its commands.
//
// model.go has Init and Update, view.go has View, screens.go lists the screens and the keys, and
// program.go runs the model on a terminal.
package tui

import (
	"os"

	"github.com/qips-explorer/qips/tui/internal/cli"
	"github.com/qips-explorer/qips/tui/internal/launch"
)

// Main runs qips with the process's arguments and returns its exit status.
func Main() int { return Run(os.Args[1:]...) }

// Run is [Main] with other arguments, such as "--set", "policy=mine" to open the explorer
// on a policy that the program has registered with [search.Register].
func Run(args ...string) int {
	return cli.Main(launch.Explorer{Screens: screenNames(), Open: open}, args)
}
