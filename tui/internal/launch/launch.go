// Package launch says how the explorer starts. It lies between the command line, which fills the options
// in, and package tui, which acts on them, so that the commands import no screen.
package launch

import (
	"context"
	"io"
	"sync/atomic"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/analysis/breakpoint"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/course/progress"
	"github.com/qips-explorer/qips/tui/internal/finding"
	"github.com/qips-explorer/qips/tui/internal/timeline"
)

// Options say how the explorer starts.
type Options struct {
	Setup       timeline.Setup
	Paused      bool
	Speed       int    // circuits a second; 0 for the default
	Screen      string // the first screen; "" for the first tab
	Breakpoints breakpoint.Set
	NoVerdicts  bool // run no replicates unasked, until the user turns verdicts on
	Record      timeline.File
	Notes       *Notes          // or nil
	Progress    progress.Record // of the lesson
	Store       *finding.Store  // nil for one in memory

	Look      themes.Look
	AutoTheme bool // choose dark or light by the terminal's background
	Mouse     bool
	Keys      map[string][]string
	// FramePeriod is the least time between two frames that no key asked for.
	FramePeriod time.Duration
	// Windows says that the keys come from a Windows console, which marks no paste and reports AltGr as Alt.
	Windows bool
}

// An Explorer is what the command line is handed.
type Explorer struct {
	// Screens are the names that Options.Screen takes.
	Screens []string
	// Open checks the options, and returns the function that shows the explorer until the user leaves.
	Open func(Options) (show Show, err error)
}

// Show runs the explorer and prints its result to out.
// unsaved are paid circuits that no file would take.
type Show func(ctx context.Context, out io.Writer) (unsaved []*search.Record, err error)

// Notes are what an outside sampler has to tell the user, from any goroutine.
type Notes struct {
	Print func(note string) // takes them while the explorer does not show
	Show  atomic.Pointer[func(note string)]
}

// Tell passes a note on.
func (n *Notes) Tell(note string) {
	if show := n.Show.Load(); show != nil {
		(*show)(note)
	} else {
		n.Print(note)
	}
}

// GlyphSets are the choices of glyphs, the default first.
var GlyphSets = []themes.Glyphs{themes.Braille, themes.Block, themes.ASCII}

// ThemeFor names the theme that suits a terminal's background.
func ThemeFor(light bool) string {
	if light {
		return "light"
	}
	return "dark"
}

// NewModel makes the root model. Package tui sets it, so that the tests of screens can reach a model
// that it does not export.
var NewModel func(Options) (tea.Model, error)

// ScreenNames gives [Explorer.Screens]. Package tui sets it too, for the man pages of a release.
var ScreenNames func() []string
