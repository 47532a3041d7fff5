package panel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// editing opens a rule after some circuits.
func editing(t *testing.T, key string, circuits int) *uitest.Explorer {
	e := at(t, key)
	for range circuits {
		e.Press("n")
	}
	return e.Press("enter")
}

func TestARuleShowsItsValueAsItIsTyped(t *testing.T) {
	e := editing(t, "rule_accept", 5).Shows("p_accept = min(1, exp(−delta_e/kt))", "keep-qualified")
	r := e.Run.Record()
	e.Type("n_uni").Shows(`there is no name "n_uni"`).Press("tab").Shows("It would pause the run")
	e.Type("/shots").Shows(fmt.Sprintf("On circuit 5 it gives %.4g, and the paper's %.4g.",
		float64(r.Outcome.NUnique)/100, r.Decision.Verdict.Probability))
	e.Press("home").Type("sq)").Press("left", "tab").Shows("sqrt()n_unique/shots").Press("delete", "end").Type(")")
	e.Shows(fmt.Sprintf("it gives %.4g", math.Sqrt(float64(r.Outcome.NUnique)/100)))
	expect(t, e, "rule_accept", "")
	expect(t, e.Press("enter").Shows("Parameters", "own rules"), "rule_accept", "sqrt(n_unique/shots)")
	expect(t, e.Press("right"), "rule_accept", "sqrt(n_unique/shots)")
	expect(t, e.Press("enter", "ctrl+u", "enter").Lacks("own rules"), "rule_accept", "")
}

func TestABadFormulaStaysOpenWithACaretUnderItsFault(t *testing.T) {
	e := editing(t, "rule_seed", 0).Type("  place   +  usse").Press("enter")
	e.Shows("│ ›   place   +  usse", "│                ^", `the nearest is "uses"`)
	expect(t, e.Press("esc").Shows("Parameters"), "rule_seed", "")
}

func TestARuleAppliedInThePastForksAndGetsAVerdict(t *testing.T) {
	options := uitest.Options()
	options.NoVerdicts, options.Setup.Params.Rounds = false, 1
	e := uitest.Start(t, options).Press("P", "space", "b", "b", "p", "E", "down", "enter", "down")
	e.Shows("rule_seed = place + 100*uses", "On circuit 18 it chooses place").Press("enter")
	e.Shows("rule_seed = place + 100*uses on this instance: top-100", "pairs").Press("n")
	if r := e.Run.Record(); len(e.Run.Branches()) != 2 || r.Circuit != 19 || r.Changes[0].Key != "rule_seed" {
		t.Errorf("circuit %d of %d branches has the changes %v", r.Circuit, len(e.Run.Branches()), r.Changes)
	}
}

func TestANamedStartSetsAllItsRules(t *testing.T) {
	e := editing(t, "rule_t", 0).Press("down", "enter")
	expect(t, e, "rule_accept", "1")
	e.Press("/").Type("kt").Press("enter").Shows("Your rule_accept leaves kt")
}

func TestAFailingRulePausesTheRunAndIsFoundByThePanel(t *testing.T) {
	e := editing(t, "rule_gamma", 0).Type("4 - circuit").Press("enter", "home", "esc", "space")
	e.Shows("circuit 4/200", "at circuit 5, rule_gamma = 4 - circuit gave -1 from circuit = 5")
	e.Press("p", "enter", "ctrl+u").Type("1").Press("enter", "space").Shows("circuit 200/200")
}

func TestCircuitsInAClassicalRunWaitForARestart(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Set("mode", "kicks").Press("n").Set("rule_proposer", `"quantum"`)
	expect(t, e.Shows("cannot change during a run"), "rule_proposer", "")
}

func TestFindPutsAnExactNameFirstAndSearchesMeanings(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Press("p").Shows(" kt ", " target ", " jitter ")
	e.Press("/").Type("jitter").Press("enter").Shows("Allow jittered circuits")
	e.Press("/").Type("temperature").Press("enter").Shows("▸ kt")
}

func TestThePanelLeavesEveryChartOnASmallTerminal(t *testing.T) {
	uitest.Start(t, uitest.Options()).Resize(80, 24).Press("space", "p").
		Shows("Landscape", "Qualified", "Step S", "Jitter", "Frontier", "Top-100")
}

func TestGoldenRule(t *testing.T) {
	e := uitest.Frozen(t).Press("p", "/").Type("rule_t").Press("enter", "enter", "down").GoldenDialog("rule")
	e.Type("t_before * ex").GoldenDialog("rule-typed")
}

func TestSettingsThatUseTheKeyOfTheRulesStillOpen(t *testing.T) {
	options := uitest.Options()
	options.Keys = map[string][]string{"dialog-all": {"E"}}
	uitest.Start(t, options).Press("p", "E").Shows("rate_memory")
}
