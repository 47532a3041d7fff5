// Package console takes over the terminal, paints frames on it and puts it back as it was.
//
// Bubble Tea's own renderer wakes on a ticker for as long as a program runs, and makes each frame wait
// for the next tick. This one does nothing between frames.
package console

import (
	"errors"
	"fmt"
	"os"

	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"
	"golang.org/x/term"
)

// Without wrapping, a character that the terminal thinks wider than we do spoils only its own line.
const (
	enterScreen = ansi.SetModeAltScreenSaveCursor + ansi.HideCursor + ansi.ResetModeAutoWrap + ansi.SetModeBracketedPaste
	leaveScreen = mouseOff + ansi.ResetModeBracketedPaste + ansi.SetModeAutoWrap + ansi.ShowCursor + ansi.ResetModeAltScreenSaveCursor
)

// A Console is the process's terminal. Its methods belong to one goroutine, but any may call Size.
type Console struct {
	Keyboard *os.File

	undo    func() error // nil unless entered
	frames  chan frame   // the latest that has not been painted
	epoch   int
	painted chan struct{} // closed when the painter has stopped
}

// Open finds the keyboard, even if standard input is a pipe.
func Open() (*Console, error) {
	if term.IsTerminal(int(os.Stdin.Fd())) {
		return &Console{Keyboard: os.Stdin}, nil
	}
	keyboard, err := os.OpenFile(keyboardPath, os.O_RDWR, 0)
	if err != nil {
		return nil, fmt.Errorf("there is no keyboard to read (%w); use 'qips run' for a search without one", err)
	}
	return &Console{Keyboard: keyboard}, nil
}

// Enter makes the keyboard raw and switches to an empty screen.
func (c *Console) Enter() error {
	restoreOutput, err := termenv.EnableVirtualTerminalProcessing(termenv.NewOutput(os.Stdout, termenv.WithTTY(true)))
	if err != nil {
		return fmt.Errorf("cannot draw on this terminal: %w", err)
	}
	keyboard := int(c.Keyboard.Fd())
	cooked, err := term.MakeRaw(keyboard)
	if err != nil {
		return errors.Join(fmt.Errorf("cannot read keys from this terminal: %w", err), restoreOutput())
	}
	c.undo = func() error { return errors.Join(term.Restore(keyboard, cooked), restoreOutput()) }
	fmt.Print(enterScreen)
	frames, painted := make(chan frame, 1), make(chan struct{})
	c.frames, c.painted = frames, painted
	go func() {
		defer close(painted)
		var shown frame
		for next := range frames {
			if changes := next.over(shown); changes != "" {
				fmt.Print(changes)
			}
			shown = next
		}
	}()
	return nil
}

// Leave undoes Enter, if that has been done.
func (c *Console) Leave() error {
	undo := c.undo
	if undo == nil {
		return nil
	}
	c.undo = nil
	close(c.frames)
	<-c.painted
	fmt.Print(leaveScreen)
	return undo()
}

// Paint shows a frame that fills the screen, and turns the mouse on or off. It does not wait:
// a terminal that is slower than the frames skips some.
func (c *Console) Paint(text string, mouse bool) {
	if c.undo == nil {
		return
	}
	select {
	case <-c.frames:
	default:
	}
	c.frames <- frame{text, mouse, c.epoch}
}

// Forget makes the next frame be painted whole, as it must be after the terminal has changed size.
func (c *Console) Forget() { c.epoch++ }

// Size is the terminal's, or 80×24 if it does not know, as on a serial line.
func (*Console) Size() (width, height int) {
	width, height, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || width == 0 || height == 0 {
		return 80, 24
	}
	return width, height
}
