//go:build !unix

package tui

import (
	"sync/atomic"

	tea "github.com/charmbracelet/bubbletea"
)

func canSuspend() bool { return false }

func watchStops(*tea.Program, *atomic.Bool) (stop func()) { return func() {} }
