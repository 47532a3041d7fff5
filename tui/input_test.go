package tui_test

import (
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/qips-explorer/qips/tui/internal/uitest"
)

func TestABurstOfInputDrawsTwoFrames(t *testing.T) {
	wheel := tea.MouseMsg{X: 50, Y: 10, Button: tea.MouseButtonWheelUp}
	for _, back := range []tea.Msg{wheel, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune("b")}} {
		options := uitest.Options()
		options.FramePeriod = time.Millisecond
		e := uitest.Start(t, options).Press("space").Shows("circuit 200/200")
		for range 150 {
			e.Deliver(back).Shows("circuit 199/200")
		}
		e.Settle().Shows("circuit 50/200")
	}
}

func TestAClickOnAHintPressesItsKey(t *testing.T) {
	e := short(t).Resize(160, 48).Click("n step").Click(" step  p").Shows("circuit 2/40")
	e.Click("b n step").Shows("circuit 1/40").Click("params").Shows("Parameters")
	e.Click("/ find").Type("kt ").Press("enter").Click("nudge").Shows("kT 22").Click("← →").Click("← →").Shows("kT 18")
	e.Press("esc", "esc").Click("help").Shows("again lists every key").Click("esc close").Lacks("again lists every key")
	e.Press("b").Set("kt", "5").Press("n", "r").Shows("Discard this run?")
	e.Deliver(tea.MouseMsg{X: 2, Y: 47, Button: tea.MouseButtonLeft}).Settle().Shows("circuit 0/40") // y yes
}

func TestAClickOnAHintPressesTheKeyThatTheUserChose(t *testing.T) {
	options := uitest.Options()
	options.Keys = map[string][]string{"parameters": {"ctrl+p"}, "step": {"f5"}}
	e := uitest.Start(t, options).Click("f5 step").Shows("circuit 1/200")
	e.Click("ctrl+p params").Shows("Parameters")
}

func TestOnWindowsKeysTooFastForFingersAreAPaste(t *testing.T) {
	options := uitest.Options()
	options.Windows = true
	e := uitest.Start(t, options).Type("nnnn").Shows("circuit 4/200").Type("nb").Press("n").Shows("circuit 5/200")
	e.Type("rounds").Shows("seed 1", "circuit 5/200")
	e.Press("J").Send("1", "2", "enter").Settle().Shows("› 12", "circuit 5/200").Press("enter").Shows("circuit 12/200")
	e.Send("b", "home", "n").Settle().Shows("circuit 1/200")
	e.Press("g")
	for _, half := range []rune{'a', 0xd835, 0xdf13} {
		e.Deliver(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{half}})
	}
	e.Settle().Shows("a𝜓")
}
