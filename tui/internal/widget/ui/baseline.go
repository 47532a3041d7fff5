package ui

import (
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

// A PinMsg sets Env.Pinned.
type PinMsg struct{ Params *search.Params }

// Baseline is what the user's settings are judged against: those pinned, or else the paper's on the user's engine.
func (e *Env) Baseline() search.Params { return finding.Baseline(e.Pinned, e.Run.Wanted()) }
