package panel_test

import (
	"testing"

	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// at opens the panel on a row.
func at(t *testing.T, key string) *uitest.Explorer {
	return uitest.Start(t, uitest.Options()).Press("p", "/").Type(key + " ").Press("enter")
}

func expect(t *testing.T, e *uitest.Explorer, key, want string) {
	t.Helper()
	if got := e.Run.Params().Get(key); got != want {
		t.Errorf("%s is %s, want %s", key, got, want)
	}
}

func TestItOpensOnWhatMattersMost(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Resize(160, 48).Press("p")
	for _, parameter := range search.Parameters() {
		if parameter.Major {
			e.Shows(" " + parameter.Key + " ")
		}
	}
	e.Shows("random seed").Lacks("rate_memory", "kick_max")
	e.Press("a").Shows("rate_memory").Press("a").Lacks("rate_memory")
	e.Press("right").Shows("kick_max").Lacks("seed_min") // the classical mode
	e.Click("show all").Shows("unused")
}

func TestAChangedParameterIsListedUnlessItIsAScenariosAnswer(t *testing.T) {
	options := uitest.Options()
	options.Setup.Params.RateMemory = 0.5
	uitest.Start(t, options).Press("p").Shows("rate_memory", "0.5 •")
	options.Setup.Exercise = &config.Exercise{Scenario: scenario.All()[0]}
	uitest.Start(t, options).Press("p").Lacks("rate_memory").Press("a").Shows("rate_memory").Lacks("0.5 •")
}

func TestItLinksToCompare(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Set("size", "4").Press("p").Click("race them").Lacks("Parameters")
	linked := e.Model.View()
	if linked != e.Press("5").Model.View() {
		t.Error("the link does not lead where the key of Compare does")
	}
}

func TestRoundsReadsAuto(t *testing.T) {
	e := at(t, "rounds").Shows("auto (10)")
	expect(t, e.Press("right"), "rounds", "11")
	expect(t, e.Press("left").Shows("auto (10)"), "rounds", "0")
	expect(t, e.Press("left"), "rounds", "9")
	expect(t, e.Press("enter", "a", "tab", "enter"), "rounds", "0")
}

func TestEnterEditsThePresentValue(t *testing.T) {
	e := at(t, "tail")
	expect(t, e.Press("enter", "backspace", "7", "enter"), "tail", "0.07")
	expect(t, e.Press("enter").Type(".2").Press("enter"), "tail", "0.2")
	expect(t, e.Press("enter", "9", "esc").Shows("Parameters"), "tail", "0.2")
}

func TestARefusedValueKeepsWhatWasTyped(t *testing.T) {
	e := at(t, "tail").Type("0.25x").Press("enter").Shows("cannot be", "Nothing has changed")
	expect(t, e, "tail", "0.05")
	expect(t, e.Press("backspace").Lacks("cannot be").Press("enter"), "tail", "0.25")

	// This one is refused later, by the restart.
	e = at(t, "size").Type("8000000").Press("enter").Shows("Nothing has changed")
	n := e.Press("home", "right", "ctrl+k", "enter").Run.Problem().N()
	if n != 8 {
		t.Errorf("the problem has %d variables", n)
	}
}

func TestNamesCompleteWithTab(t *testing.T) {
	e := at(t, "mode").Press("enter").Type("st").Shows("steered  steered-pairflip")
	expect(t, e.Press("tab", "tab", "enter"), "mode", "steered-pairflip")
	at(t, "family").Press("enter").Type("mi").Press("tab", "enter").Shows("MIS")
}

func TestAPasteIsAValueAndNeverKeys(t *testing.T) {
	e := at(t, "kt")
	expect(t, e.Paste(" 7.5\n"), "kt", "20")
	expect(t, e.Press("enter"), "kt", "7.5")
	expect(t, e.Press("enter").Paste("3").Press("enter"), "kt", "3")
	e.Paste("Dnr\x1b[2J\nq").Fits(80, 24).Press("enter").Shows("cannot be", "circuit 0/200")
	expect(t, e, "kt", "3")
}

func TestResetAllGivesTheExplorersDefaultsInTheSameMode(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Set("mode", "pairflip").Set("start_t", "0.5").Set("kt", "3").Press("p", "D")
	want := config.Defaults().Params
	want.Mode = search.PairFlip
	if got := e.Run.Params(); got != want {
		t.Errorf("still changed: %v", got.ChangesFrom(want))
	}
}
