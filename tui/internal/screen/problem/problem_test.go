package problem_test

import (
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// open shows a file small enough that its first frontier holds every state.
func open(t *testing.T, name, text string, as problemfile.Options) *uitest.Explorer {
	t.Helper()
	options := uitest.Options()
	var err error
	if options.Setup.Problem, err = problemfile.Read(strings.NewReader(text), name, as); err != nil {
		t.Fatal(err)
	}
	options.Screen = "problem"
	return uitest.Start(t, options)
}

const kite = "a b 1\nb c 1\nc a 1\nc d 1\n" // a triangle with a tail

func TestCutInTheFilesLabels(t *testing.T) {
	e := open(t, "kite.txt", kite, problemfile.Options{Format: "edgelist", As: ising.MaxCut})
	e.Shows("edgelist", "maximize", "cuts 3 of 4 edges", "1 uncut", "3, 6 ways", "all 16")
	e.Shows("one side (1): c", "other side (3): a b d")
	e.Press("shift+down", "shift+down").Shows("place 16", "cuts 0 of 4 edges", "4 uncut", "unlike the best")
	e.Press("v", "z", "right").Shows("J(a, b) −1")
}

func TestSetsSayWhatIsInfeasible(t *testing.T) {
	e := open(t, "kite.txt", kite, problemfile.Options{Format: "edgelist", As: ising.IndependentSet})
	e.Shows("✓ feasible", "chosen (2): b d")
	e.Press("shift+down", "shift+down").Shows("✗ infeasible", "edges inside the set (4): a–b")
	e = open(t, "kite.txt", kite, problemfile.Options{Format: "edgelist", As: ising.Clique})
	e.Shows("chosen (3): a b c").Press("shift+down", "shift+down").Shows("edges that the clique lacks", "b–d")
}

func TestBrokenConstraintsAreNamed(t *testing.T) {
	const lp = "Minimize\n obj: 2 tea + 3 milk\nSubject To\n one_drink: tea + milk = 1\nBinary\n tea milk\nEnd\n"
	open(t, "menu.lp", lp, problemfile.Options{}).Shows("at 1 (1): tea", "1 constraint").Press("shift+down").Shows("broken constraints (1): one_drink")
}

func TestAnInfeasibleOptimumIsCalledSo(t *testing.T) {
	const lp = "Minimize\n obj: 2 tea + 3 milk\nSubject To\n one_drink: tea + milk = 1\nBinary\n tea milk\nEnd\n"
	e := open(t, "menu.lp", lp, problemfile.Options{Penalty: 1}).Resize(160, 48)
	e.Shows("best 1 infeasible  (best penalised value)", "1, infeasible").Lacks("(optimum)", "optimum 1")
	e.Resize(80, 24).Shows("best 1 infeasible", "best penalised value 1")
}

func TestLongNamesAreToldApartOnASmallScreen(t *testing.T) {
	const lp = "Maximize\n 7 armchairs + 9 札幌の倉庫の棚\nSubject To\n armchairs + 札幌の倉庫の棚 <= 4\n" +
		"Bounds\n armchairs <= 3\n 札幌の倉庫の棚 <= 3\nGenerals\n armchairs 札幌の倉庫の棚\nEnd\n"
	e := open(t, "shop.lp", lp, problemfile.Options{}).Resize(80, 24).Fits(80, 24)
	e.Shows("arm…bit0", "arm…bit1", "札…@bit0", "札…@bit1", "armchairs = 1,", "札幌の倉庫の棚 = 3").Lacks("…│")
	e.Resize(200, 48).Shows("✓ feasible   armchairs = 1, 札幌の倉庫の棚 = 3")
	e = open(t, "wide.txt", "Q = {('札幌の倉庫の棚', 'b'): -1}", problemfile.Options{})
	e.Resize(80, 24).Shows("札…の棚")
}

func TestTheObjectiveKeepsEveryDigit(t *testing.T) {
	e := open(t, "fine.qubo", "p qubo 0 2 2 0\n0 0 -1234567\n1 1 -0.0625\n", problemfile.Options{})
	e.Resize(160, 48).Shows("objective −1234567.0625 · ").Resize(80, 24).Shows("│objective −1234567.0625 ")
}

func TestSlackBitsAreHidden(t *testing.T) {
	const lp = "Maximize\n obj: 3 a + 4 b + 5 c + d\nSubject To\n load: a + b + c + d <= 2\nBinary\n a b c d\nEnd\n"
	e := open(t, "bag.lp", lp, problemfile.Options{}).Resize(160, 48)
	p := e.Run.Problem()
	if p.SlackBits() == 0 {
		t.Fatal("the model needs no slack")
	}
	e.Shows("16 states", "at 1 (2): b c", "bits: 0110 ", "4 binary", "2 at 1  0110 ").Lacks(p.Label(4))
	e.Press("shift+down", "shift+down", "up").Shows("place 15").Press("1").Shows("│0110 ")

	e.Press("n", "3", "v")
	seed := e.Run.Record().Seed.Bits
	own := " " + p.WithoutSlack(seed).String() + " "
	e.Shows(own).Lacks(seed.String())
	e.Press("4", "v").Shows(own, "(slack)").Lacks(seed.String(), p.Label(4))
}

func TestOneVariable(t *testing.T) {
	e := open(t, "one.qubo", "p qubo 0 1 1 0\n0 0 -1\n", problemfile.Options{}).Shows("2 states", "at 1 (1): 0").Press("z")
	for range 10 {
		e.Press("shift+right", "shift+down").Fits(80, 24).Fits(9, 6).Press("v", "tab")
	}
}

func TestLargeProblemsAreSampledAndScroll(t *testing.T) {
	options := uitest.Options()
	options.Screen, options.Setup.Problem, options.Setup.Params.Mode = "problem", nil, search.Blind
	options.Setup.Source.Family, options.Setup.Source.N = "ring:maxcut", 36
	e := uitest.Start(t, options).Resize(80, 24).Shows("a sample of", "36 edges", "optimum −18, cut 36")
	e.Press("down").Shows("unlike the best", "lines 1–")
	e.Press("pgdown").Lacks("lines 1–").Press("pgup").Shows("lines 1–")
}
