package step_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

func frozen(t *testing.T) *uitest.Explorer { return uitest.Frozen(t).Resize(80, 24).Press("I") }

func right(e *uitest.Explorer, times int) *uitest.Explorer {
	return e.Press(slices.Repeat([]string{"right"}, times)...)
}

func TestTheArrowsGoThroughTheStagesAndAcrossCircuits(t *testing.T) {
	e := frozen(t).Shows("circuit 45, stage 1/16", "▸  choose the proposer")
	right(e, 15).Shows("circuit 45, stage 16/16").Press("right").Shows("circuit 46, stage 1/16", "circuit 46/")
	e.Press("left", "left").Shows("circuit 45, stage 15/16").Press("b").Shows("circuit 44, stage 15/16")
	e.Click("seed ← draw").Shows("stage 2/16").Click("frontier ← random").Shows("the start", "N_F = ")
	e.Press("home").Shows("The first frontier").Press("left", "right").Shows("circuit 1, stage 1/16")
	e.Press("left").Shows("the start", "circuit 0/")
	e.Press("end").Click("if alarm").Press("right").Shows("That was the last stage of the run.")
}

func TestItOpensOverAnyScreenAndPauses(t *testing.T) {
	options := uitest.Options()
	options.Speed = 1
	e := uitest.Start(t, options)
	for screen, pane := range map[string]string{"1": "Top-100", "3": "Ledger", "6": "Couplings"} {
		e.Press(screen, "I").Shows("Algorithm").Lacks(pane).Press("esc").Shows(pane).Press("I", "I").Shows(pane)
	}
	if e.Press("6", "I", "z").Lacks("Start"); strings.Count(e.Screen(), "esc back") != 1 {
		t.Errorf("the footer should offer one way back:\n%s", e.Screen())
	}
	e.Press("esc").Shows("Algorithm", "Start").Press("esc").Shows("Couplings")
	if e.Send("space", "I"); e.Run.Running() {
		t.Error("the run goes on")
	}
}

func TestTheNumbersAreTheRecords(t *testing.T) {
	e := frozen(t).Resize(160, 60)
	r := e.Run.Record()
	right(e, 1).Shows(r.Seed.Bits.String(), fmt.Sprint("seed_place = ", r.Seed.Place))
	theta := e.Run.Search().Circuit(r).Layers[1].Theta[7] * 180 / math.Pi
	row := regexp.MustCompile(`│ 7 +[01] .*`).FindString(right(e, 3).Screen())
	if strings.Fields(row)[8] != ui.Decimal(theta, 1) {
		t.Errorf("θ₂ of qubit 7 is %.1f°, but its row is %s", theta, row)
	}
	right(e, 5).Shows(fmt.Sprintf("%d×  %s", r.Outcome.NSeed, r.Seed.Bits))
	if joins := strings.Count(right(e, 1).Screen(), "joins at"); joins != r.Joined || joins == 0 {
		t.Errorf("%d shots are said to join, and %d did", joins, r.Joined)
	}
}

func TestEveryLineCanBeScrolledTo(t *testing.T) {
	e := right(frozen(t), 4).Shows("↓ 18 more").Lacks("Parameters:")
	e.Press("pgdown", "pgdown", "pgdown", "down", "down", "down").Shows("Parameters: angle_a 1°", "│ 0 ")
	last := fmt.Sprintf("│ %d ", e.Run.Problem().N()-1)
	e.Lacks(last).Press(slices.Repeat([]string{"down"}, 30)...).Shows(last, "qubit  bit").Lacks(" more")
	e.Press("up").Shows("↓ 1 more").Press("right", "left").Shows("The canonical angles")
}

func TestARuleIsEditedAndThenShownInThePapersPlace(t *testing.T) {
	e := uitest.Start(t, uitest.Options()).Press("n", "n", "I").Click("if accepted").Shows("exp(−delta_e/20)")
	e.Press("enter").Shows("rule_accept: accept or reject").Type("n_seed/1000").Press("enter")
	e.Shows("exp(−delta_e/20)").Press("n").Lacks("exp(−delta_e/20)")
	e.Shows("rule_accept, yours", fmt.Sprintf("p_accept = n_seed/1000 = %d/1000", e.Run.Record().Outcome.NSeed))
	e.Press("enter").Shows("› n_seed/1000").Press("esc").Click("ψ ← mixer₁").Press("enter").Shows("No rule replaces")
}

func TestEveryStageOfEveryModeAndSizeDraws(t *testing.T) {
	type setup struct {
		n        int
		settings string
	}
	setups := []setup{
		{1, ""}, {40, "mode=pairflip"}, {8, "shuffle=true shots=1"}, {8, "rule_seed=uses rule_qualify=n_seed>3"},
		{8, "fixed_seed=true fixed_deviations=true jitter=false s_min=0 s_max=0"},
	}
	for _, mode := range search.Modes() {
		setups = append(setups, setup{6, "mode=" + string(mode)})
	}
	for _, s := range setups {
		options := uitest.Options()
		options.Screen, options.Setup.Source.N, options.Look.Glyphs = "step", s.n, themes.ASCII
		for setting := range strings.FieldsSeq(s.settings) {
			key, value, _ := strings.Cut(setting, "=")
			if err := options.Setup.Params.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
		e := uitest.Start(t, options).Resize(80, 24).Press("n", "n")
		stages := 0
		for ; e.Run.Cursor() == 2; e.Press("right") {
			e.Fits(30, 9).Fits(140, 40).Fits(80, 24).Lacks("Working", "NaN", "No picture", "??")
			stages++
		}
		if want := map[bool]int{true: 16, false: 4}[e.Run.Branch().At(2).Decision != nil]; stages != want {
			t.Errorf("%v went through %d stages, want %d", s, stages, want)
		}
	}
}

func TestALargeProblemShowsWhatIsKnownExactly(t *testing.T) {
	options := uitest.Options()
	options.Setup.Source.N, options.Setup.Params.Mode = 26, search.PairFlip
	options.Setup.Source.Family = "ising3"
	e := uitest.Start(t, options).Resize(80, 24).Press("n", "I")
	right(e, 6).Shows("The state that this mode imitates", "↑↑↑", "chance of 1")
	right(e, 1).Shows("Past 22 qubits")
}

func TestGolden(t *testing.T) {
	e := frozen(t)
	right(e, 2).Golden("trial")
	right(e, 8).Golden("frontier")
	right(e, 2).Golden("qualify")
}
