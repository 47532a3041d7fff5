//go:build !unix

package input

import tea "github.com/charmbracelet/bubbletea"

// Open leaves the input to Bubble Tea, since a Windows console gives whole events and no sequences.
func Open(func(tea.Msg)) (option tea.ProgramOption, release func(), err error) {
	return func(*tea.Program) {}, func() {}, nil
}
