// Package tui is the qips program: its commands and its terminal explorer.
package tui

import "github.com/qips-explorer/qips/tui/internal/cli"

// Main runs qips with the process's arguments and returns its exit status.
func Main() int { return cli.Main() }
