package compare_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/problemfile"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

// quick are the options of a run of ten circuits, on the Compare screen.
func quick() launch.Options {
	options := uitest.Options()
	options.Screen, options.Setup.Source.N = "compare", 8
	p := &options.Setup.Params
	p.Rounds, p.SeedsPerRound, p.Shots, p.ERefSamples = 2, 5, 20, 20
	return options
}

// againstPinned races the options against the same in another mode.
func againstPinned(t *testing.T, options launch.Options, mode search.Mode) *uitest.Explorer {
	baseline := options.Setup.Params
	baseline.Mode, options.Screen = mode, "search"
	return uitest.Start(t, options).Send("5").Deliver(ui.PinMsg{Params: &baseline}).Settle()
}

// row returns the scoreboard's cells for a measure.
func row(t *testing.T, e *uitest.Explorer, title string) (cells []string) {
	t.Helper()
	match := regexp.MustCompile(`│[↑↓ ] ` + title + `  +([^│]*)│`).FindStringSubmatch(e.Screen())
	if match == nil {
		t.Fatalf("no row %q in\n%s", title, e.Screen())
	}
	return regexp.MustCompile(`(≥ )?\b\d[\d.e-]*( ± [\d.]+)?( [✓✗≠])?`).FindAllString(match[1], -1)
}

// race runs some parameters on the explorer's instance, apart from the screen.
func race(t *testing.T, e *uitest.Explorer, params search.Params) sweep.Summary {
	t.Helper()
	contenders := []sweep.Contender{{Name: "own", Params: params}}
	runs, err := sweep.Race{Problem: e.Run.Problem(), Seed: 1, Contenders: contenders}.Run(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return sweep.Summarize(runs)
}

func TestItOpensOnYoursAgainstThePaperAndLeavesTheRunAlone(t *testing.T) {
	e := uitest.Start(t, quick()).Shows("● paper", "▲ yours", "One run proves nothing", "unequal budgets", "circuit 0/10")
	e.Shows("Best states found", "Relative gap").Lacks("Rank density", "Hit rate")
	raced := row(t, e, "distinct states")
	if !e.Idle() {
		t.Error("work goes on after the race")
	}
	e.Press("space").Shows("circuit 10/10")
	own := fmt.Sprint(e.Run.Branch().Tally().Totals(10).Distinct)
	if want := []string{race(t, e, search.Defaults()).Measures["distinct"].String(), own}; !slices.Equal(raced, want) {
		t.Errorf("the race gave %v distinct states, want %v", raced, want)
	}
}

func TestOnlyYoursTakesOnATweak(t *testing.T) {
	options := uitest.Options()
	options.Screen, options.Setup.Source.N = "compare", 4
	e := uitest.Start(t, options).Shows("● yours", "as in the paper", "▲ classical", "■ pairflip (ours)", "kicks (ours)")
	e.Press("right", "d", "i").Type("quantum").Press("enter").Set("shots", "30").Shows("shots=30").Press("z")
	if got := strings.Join(row(t, e, "proposals"), " "); got != "2400 8000 8000 8000" {
		t.Errorf("the proposals are %s", got)
	}
}

func TestRowsAndChartsShowTheirOwnMeasures(t *testing.T) {
	options := quick()
	e := againstPinned(t, options, search.Classical).Shows("● pinned", "▲ yours")
	want := race(t, e, options.Setup.Params)
	for title, key := range map[string]string{
		"top-100 coverage": "top100_coverage", "top-100 coverage area": "top100_area", "relative gap": "relative_gap",
		"top-100 hit rate": "top100_hit_rate", "top-100 new hit rate": "top100_new_hit_rate",
		"proposals to optimum": "proposals_to_optimum",
	} {
		if got := strings.TrimPrefix(row(t, e, title)[1], "≥ "); got != want.Measures[key].String() {
			t.Errorf("%s shows as %s, and is %v", title, got, want.Measures[key])
		}
	}
	e.Press("z")
	for _, keys := range [][]string{
		{"top100_coverage", "relative_gap"}, {"top100_hit_rate", "top100_new_hit_rate"},
		{"top100_multiplicity", "space_coverage", "excess_energy"},
	} {
		for _, key := range keys {
			e.Press("tab").Shows("proposals 100 ", "▲ yours "+want.ByRound[key][0].String()+" ")
		}
		e.Press("tab", "v")
	}
	at := slices.IndexFunc(want.Dyadic, func(l sweep.Landmark) bool { return l.NewBias.Runs > 0 && l.Bias != l.NewBias })
	landmark := want.Dyadic[at]
	for _, stat := range []sweep.Stat{landmark.Bias, landmark.NewBias, landmark.StepDown} {
		e.Press("tab").Press(slices.Repeat([]string{"right"}, landmark.K-1)...).Shows("▲ yours " + stat.String() + " ")
	}
}

func TestARepeatGivesTheMeansOfTheSameRacesAndSavesThem(t *testing.T) {
	t.Chdir(t.TempDir())
	options := quick()
	e := againstPinned(t, options, search.Classical)
	e.Press("a").Shows("32 instances, mean ± standard error", "Means of 32 instances")

	var quantum []*sweep.Run
	for i, family := 1, *e.Run.Problem().Family; i <= 32; i++ {
		family.Instance = i
		race := sweep.Race{Seed: 1, Contenders: []sweep.Contender{{Name: "quantum", Params: options.Setup.Params}}}
		race.Problem, _ = family.Generate()
		if i > 1 {
			race.Seed = sweep.InstanceSeed(1, sweep.Case{Family: "sk", N: 8}, i)
		}
		runs, err := race.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		quantum = append(quantum, runs...)
	}
	want := sweep.Summarize(quantum).Measures["top100_coverage"]
	if got := row(t, e, "top-100 coverage"); got[1] != want.String()+" ✗" {
		t.Errorf("got %q, want %s marked as worse than kick and repair", got, want)
	}

	e.Press("w").Type("scoreboard").Press("enter", "enter", "w").Type("full").Press("enter", "enter")
	table, _ := os.ReadFile("sk-n-8-compare.csv")
	rows, _ := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	saved := strings.Fields(fmt.Sprint("yours quantum top100_coverage higher 32 ", want.Mean, want.StdErr))
	if !slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row[:len(saved)], saved) }) {
		t.Errorf("there is no row %v in\n%s", saved, table)
	}
	var full struct{ Contenders []sweep.Contender }
	text, _ := os.ReadFile("sk-n-8-compare.json")
	if err := json.Unmarshal(text, &full); err != nil || full.Contenders[1].Params != options.Setup.Params {
		t.Errorf("got %+v, %v", full, err)
	}
	e.Press("enter").Shows("One run proves nothing").Lacks("±").Press("w").Type("full").Shows("over 1 instance")
}

func TestAFileRepeatsOverSeeds(t *testing.T) {
	options := quick()
	options.Setup.Source.Path = filepath.Join(t.TempDir(), "path.gph")
	if err := os.WriteFile(options.Setup.Source.Path, []byte("p edge 4 3\ne 1 2\ne 2 3\ne 3 4\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	e := againstPinned(t, options, search.Blind).Shows("repeat over 32 random seeds")
	e.Press("a").Shows("Means of 32 random seeds")
}

func TestTheLineUpIsEditedWithinTwoToFour(t *testing.T) {
	e := againstPinned(t, quick(), search.Classical).Resize(120, 48).Press("i")
	for _, mode := range search.Modes() {
		e.Shows(mode.Label())
	}
	e.Type("no-j").Shows("jitter=false").Press("enter").Shows("■ no-jitter")
	e.Press("s").Type("blind").Press("enter").Shows("■ blind").Lacks("no-jitter")
	e.Press("i").Type("own").Press("enter", "ctrl+u").Type("yours:sho").Press("tab").Type("0")
	e.Press("enter").Shows("shots cannot be").Press("backspace").Type("7").Press("enter").Shows("yours:shots=7")
	e.Press("i").Shows("at most four")
	if got := strings.Join(row(t, e, "proposals"), " "); got != "200 200 16000 70" {
		t.Errorf("the proposals are %s", got)
	}
	e.Press("d", "d").Lacks("blind", "unequal").Press("d").Shows("needs two")
}

func TestAContenderTakesAFormulaWithCommasAndWords(t *testing.T) {
	e := againstPinned(t, quick(), search.Classical).Resize(120, 48).Press("i").Type("own").Press("enter")
	e.Type(" rule_t = accepted and qualified ? min(t, 0.5) : paper, shots=7").Press("enter").Shows("own rules")
	if got := row(t, e, "proposals"); got[len(got)-1] != "1120" { // 8 rounds of 20 circuits of 7 shots
		t.Errorf("the proposals are %s", got)
	}
}

func TestUnpinningAContenderSaysSo(t *testing.T) {
	e := againstPinned(t, quick(), search.Blind).Press("right", "t").Type("shots=7").Press("enter")
	e.Deliver(ui.PinMsg{}).Settle().Shows("no settings are pinned").Press("tab", "z", "right").Shows("No race")
}

func TestAnExerciseKeepsItsAnswer(t *testing.T) {
	options := quick()
	options.Setup.Exercise = new(config.Exercise)
	againstPinned(t, options, search.Blind).Press("right").Shows("the exercise").Lacks("shots=", "rounds=")
}

func TestKChangesWhatIsShown(t *testing.T) {
	e := againstPinned(t, quick(), search.Blind).Shows("top-100 coverage", "Best states found  top-100")
	e.Press("k").Shows("top-1 coverage").Press("k").Shows("top-10 coverage", "Best states found  top-10 ")
}

func TestASmallTerminalPagesThroughEveryChart(t *testing.T) {
	e := againstPinned(t, quick(), search.Blind).Fits(80, 24).Shows("Best states found", "new hit rate", "charts 1/5")
	titles := []string{"New hit rate", "Excess energy", "Bias without returns", "Rank density", "Relative gap"}
	for _, title := range titles {
		e.Press("v").Shows(title, "Scoreboard")
	}
	e.Press("up").Shows("Rank density")
}

func TestALargeRaceWaitsAndKeepsToMemory(t *testing.T) {
	t.Setenv("QIPS_MEMORY", "200M")
	options := quick()
	options.Setup.Source.N, options.Setup.Params.Mode = 25, "blind"
	options.Setup.Params.Engine = "auto"
	e := uitest.Start(t, options).Resize(200, 40).Shows("Press enter to race")
	e.Press("enter").Shows("paper needs", "leaves half to the main run")
}

func TestALongRaceWaitsHoweverSmallItsProblem(t *testing.T) {
	options := quick()
	options.Setup.Params.Rounds = 100_000
	uitest.Start(t, options).Shows("Press enter to race").Send("enter").Shows("racing")
}

func TestALargeRaceIsLabelled(t *testing.T) {
	options := quick()
	options.Setup.Source.Family, options.Setup.Source.N, options.Setup.Params.Engine = "ring:sk", 37, sim.Cluster
	e := againstPinned(t, options, search.Blind).Press("enter")
	e.Shows("one run · best known, approximate", "proposals to best known", "≥ 200", "charts 1/3")
}

func TestLeavingOrEnterStopsARepeat(t *testing.T) {
	e := againstPinned(t, quick(), search.Blind)
	e.Send("a").Shows("racing instance 2/32").Send("enter").Settle().Shows("One run proves nothing")
	e.Send("a", "1").Settle().Press(e.Keys.Key("show-compare")).Shows("One run proves nothing")
}

func TestASmallProblemWithRoundedNumbersIsOnlyBestKnown(t *testing.T) {
	for weight, rounded := range map[string]bool{"100000000000000000003": true, "3": false} {
		options, text := quick(), "p qubo 0 2 2 1\n0 0 -1\n1 1 -2\n0 1 "+weight
		var err error
		options.Setup.Problem, err = problemfile.Read(strings.NewReader(text), "pair.qubo", problemfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if e := uitest.Start(t, options).Resize(160, 48); rounded {
			e.Shows("one run · best known", "proposals to best known").Lacks("proposals to optimum")
		} else {
			e.Shows("proposals to optimum").Lacks("best known")
		}
	}
}
