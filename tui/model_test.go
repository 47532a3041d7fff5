package tui_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/muesli/termenv"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/input"
	"github.com/qips-explorer/qips/tui/internal/timeline"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// short opens a search of 40 circuits.
func short(t *testing.T) *uitest.Explorer {
	options := uitest.Options()
	options.Setup.Params.Rounds = 2
	return uitest.Start(t, options)
}

// headless runs a setup with the search package alone.
func headless(tb testing.TB, setup timeline.Setup) (records []*search.Record) {
	s, err := search.New(setup.Problem, setup.Params, setup.Seed, search.Options{})
	if err != nil {
		tb.Fatal(err)
	}
	defer s.Close()
	for state := s.Start().Abridged(); ; state = records[len(records)-1].After {
		params := setup.Changes.Apply(*state.Params, state.Circuit+1)
		if state.Stop(params) != search.Running {
			return records
		}
		record, err := s.Step(tb.Context(), state, params)
		if err != nil {
			tb.Fatal(err)
		}
		records = append(records, record)
	}
}

func sameRun(a, b []*search.Record) bool { return len(a) > 0 && reflect.DeepEqual(a, b) }

func TestFivePanesShowTogether(t *testing.T) {
	e := short(t).Press("space")
	e.Shows("Pseudo-energy landscape", "Qualification rate", "Step size S", "Jitter weights", "Top-100 detections", "Best solution",
		"circuit 40/40", "statevector", "(optimum", "done", "#40")
	e.Resize(80, 24).Shows("Landscape", "Qualified", "Step size", "Jitter", "Top-100", "circuit 40/40")
	e.Resize(79, 24).Shows("landscape").Lacks("Qualif").Press("tab").Shows("Qualification rate").Lacks("landscape")
}

func TestMovingThroughTime(t *testing.T) {
	e := short(t).Shows("circuit 0/40", "paused").Type("nnnnb").Shows("circuit 3/40", "#3 ")
	third := e.Run.Record()
	e.Press("N").Shows("circuit 20/40").Press("N").Shows("circuit 40/40").Press("[", "b").Shows("circuit 19/40")
	e.Press("J").Type("41").Press("enter").Shows("from 0 to 40", "circuit 19/40")
	e.Press("ctrl+u").Type("3").Press("enter").Shows("circuit 3/40")
	if e.Run.Record() != third {
		t.Error("a known circuit was computed again")
	}
	e.Press("home", "b").Shows("circuit 0/40").Press("end", "n").Shows("circuit 40/40").Press("m").Shows("circuit 140/140")
}

func TestOneSeedGivesOneRunWhateverThePauses(t *testing.T) {
	e := short(t).Type("nnn").Send("space", "space", "-", "space")
	e.Until(func() bool { return e.Run.Cursor() >= 6 }).Send("space", "b", "+").Press("space")
	if !sameRun(e.Run.Branch().Records(), headless(t, e.Run.Setup())) {
		t.Error("the explorer's run differs from the headless one")
	}
}

func TestChangeTakesEffectOnTheNextCircuit(t *testing.T) {
	e := short(t).Type("nnnnn")
	before := e.Screen()
	e.Set("kt", "5").Shows("kT 5", "▾")
	if shades := func(s string) int { return strings.Count(s, "▓") }; shades(e.Screen()) >= shades(before) {
		t.Error("a lower kT did not narrow the valley at once")
	}
	e.Press("space")
	if old, next := e.Run.Branch().At(5).Decision.Verdict.KT, e.Run.Branch().At(6).Decision.Verdict.KT; old != 20 || next != 5 {
		t.Errorf("circuits 5 and 6 have kT %v and %v", old, next)
	}
	if command := e.CommandLine(); !strings.HasSuffix(command, "--change 6:kt=5") {
		t.Errorf("the command is %s", command)
	}
	if !sameRun(e.Run.Branch().Records(), headless(t, e.Run.Setup())) {
		t.Error("the setup does not reproduce the run")
	}
}

func TestChangeDiscardsCircuitsNotYetShown(t *testing.T) {
	e := short(t).Send("space")
	params := e.Run.Params()
	params.KT = 3
	next := e.Run.Cursor() + 1
	e.Deliver(timeline.SetParamsMsg{Params: params})
	if kT := e.Settle().Run.Branch().At(next).Params.KT; kT != 3 {
		t.Errorf("circuit %d has kT %v", next, kT)
	}
}

func TestPanel(t *testing.T) {
	e := short(t).Press("n", "p", "/").Type("kt ").Press("enter").Shows("Temperature", "paper's default 20", "range 0.001")
	e.Press("right", "right", "left").Shows("kT 22")
	e.Type("-4").Press("enter").Shows("cannot be", "Nothing has changed", "kT 22")
	e.Press("esc", "n").Shows("circuit 2/40").Press("d").Shows("kT 20").Press("p").Lacks("Parameters")
	e.Set("s_min", "3")
	if e.Run.Params().SMin != 0.08 {
		t.Error("a lower clamp above the upper one was taken")
	}
}

func TestRestarts(t *testing.T) {
	e := short(t).Type("nnn")
	first := e.Run.Branch().Records()
	if !sameRun(first, e.Type("rnnn").Run.Branch().Records()) {
		t.Error("a restart gave another run")
	}
	e.Send("r", "space", "space").Settle().Shows("circuit 0/40", "paused")
	if sameRun(first, e.Type("Rnnn").Shows("seed 2", "circuit 3/40").Run.Branch().Records()) {
		t.Error("a new seed gave the same run")
	}
	e.Set("kt", "7").Set("size", "8").Shows("SK n=8", "circuit 0/40", "kT 7")
	e.Set("family", "mis3").Set("mode", "classical").Shows("MIS 3-RRG n=8", "The classical mode has no")
	e.Set("family", "sk").Set("mode", "quantum").Set("engine", "auto")
	e.Press("n").Set("size", "60").Shows("SK n=8", "circuit 1/40")
	e.Type("60").Press("enter").Shows("engine=cluster")
}

func TestTheUsersStatesLastAsLongAsTheProblem(t *testing.T) {
	options, mine := uitest.Options(), ising.FromIndex(20, 0) // one in a million, if drawn at random
	options.Setup.Source.N, options.Setup.Params.Mode = 20, search.Blind
	options.Setup.Start = config.Start{Path: "mine.txt", States: []ising.Bits{mine}}
	var err error
	if options.Setup.Problem, err = options.Setup.Source.Load(nil); err != nil {
		t.Fatal(err)
	}
	e := uitest.Start(t, options).Press("R").Shows("seed 2").Press("6", "n", "b").Shows("beside yours")
	if !slices.ContainsFunc(e.Run.State().Members(), func(m search.Member) bool { return m.Bits == mine }) {
		t.Error("a restart lost the user's state")
	}
	e.Press("c").Shows("--start mine.txt").Press("esc")
	e.Set("size", "8").Shows("n=8").Press("c").Shows("-n 8").Lacks("--start")
}

func TestForks(t *testing.T) {
	e := short(t).Press("N").Set("target", "0.5").Press("space")
	original := e.Run.Branch()
	e.Press("J").Type("10").Press("enter").Set("shots", "50").Shows("fork 1").Press("space")
	fork := e.Run.Branch()
	if original.Len() != 40 || fork.At(10) != original.At(10) || fork.At(11).Outcome.Shots != 50 || fork.At(21).Params.Target != 0.5 {
		t.Error("the fork is not the original with one change from circuit 11")
	}
	e.Press("O").Shows("fork 1 over ○ original").Press("F", "enter").Shows("original over ○ fork 1")

	e.Press("J").Type("10").Press("enter").Set("kt", "1").Set("kt", "20").Press("space").Shows("fork 2")
	if !sameRun(e.Run.Branch().Records(), original.Records()) {
		t.Error("an unchanged fork differs from the original")
	}
	e.Press("r").Shows("discards 2 forks").Press("n").Shows("fork 2", "circuit 40/40")
	e.Press("p", "/").Type("random seed").Press("enter",
		"right").Shows("discards 2 forks").Press("y").Lacks("fork 2").Shows("--change 21:target=0.5")
}

func TestAForkIsMeasuredLikeARunOfItsOwn(t *testing.T) {
	e := short(t).Press("space", "[").Set("shots", "30").Press("space")
	options := uitest.Options()
	options.Setup = e.Run.Setup()
	panes := func(e *uitest.Explorer) []string { return strings.Split(e.Screen(), "\n")[2:35] }
	if own := uitest.Start(t, options).Press("space"); !reflect.DeepEqual(panes(e), panes(own)) {
		t.Errorf("the fork:\n%s\nthe same run from the start:\n%s", e.Screen(), own.Screen())
	}
}

func TestZoomReadsOffValues(t *testing.T) {
	// The pseudo-energy is 0 at (40, 36) and 88.62 at (10, 61).
	e := short(t).Press("z", "down", "down", "down", "down").Lacks("Step size").Shows("n_seed 40  n_unique 36  E 0.00")
	e.Press("shift+left", "shift+left", "shift+left", "shift+up", "shift+up", "up", "up", "up", "up", "up").Shows("E 88.62", "qualifies")
	e.Press("N", "tab", "left").Shows("circuit 19  f_QIP").Press("e").Shows("What healthy looks like").Press("esc")
	e.Press("shift+tab", "shift+tab", "right").Shows("rank 2  objective").Press("esc").Shows("Step size")
}

func TestMouse(t *testing.T) {
	e := short(t).Press("space").Click("Step size").Shows("▸ Step size").Click("Step size").Lacks("Jitter weights")
	e.Deliver(tea.MouseMsg{X: 50, Y: 10, Button: tea.MouseButtonWheelUp})
	e.Shows("circuit 39/40").Click("━").Shows("circuit 0/40").Press("end", "M").Click("━").Shows("circuit 40/40")
	e.Press("M", "esc").Resize(80, 24).Shows("time ━").Click("━").Shows("circuit 0/40")

	e.Resize(120, 36).Press("p").Click("instance").Shows("Which random").Click("instance").Type("3").Press("enter", "esc").Shows("SK n=10 #3")
	e.Press("g").Type("frontier").Click("▸ ").Lacks("containing")
}

func TestDraggingAcrossATimeChart(t *testing.T) {
	e := short(t).Press("space", "tab", "z").Shows("Qualification rate")
	mouse := func(action tea.MouseAction, x int) {
		e.Deliver(tea.MouseMsg{X: x, Y: 10, Button: tea.MouseButtonLeft, Action: action})
	}
	mouse(tea.MouseActionPress, 100)
	e.Shows("circuit 40/40")
	mouse(tea.MouseActionMotion, 62) // the middle of columns 5 to 118
	e.Shows("circuit 20/40")
	mouse(tea.MouseActionRelease, 62)
	mouse(tea.MouseActionMotion, 10)
	e.Shows("circuit 20/40")
}

func TestThemeFollowsTheTerminalsReply(t *testing.T) {
	options := uitest.Options()
	options.AutoTheme, options.Look.Profile = true, termenv.TrueColor
	options.Look.Theme, _ = themes.Load("dark")
	e := uitest.Start(t, options)
	const lightAccent = "38;2;10;95;204"
	if strings.Contains(e.Model.View(), lightAccent) {
		t.Fatal("the light theme is on from the start")
	}
	e.Deliver(input.BackgroundMsg{Light: true})
	if !strings.Contains(e.Model.View(), lightAccent) {
		t.Error("a light background did not choose the light theme")
	}
}

func TestAReplayNeedsNoSampler(t *testing.T) {
	options := uitest.FrozenOptions(t)
	options.Setup.Outside = device{} // which would hang if it were called
	uitest.Start(t, options).Press("end").Shows("replay", "circuit 60/60")
}

func TestAPasteIsTextEverywhere(t *testing.T) {
	e := short(t).Type("nnn").Paste("rounds").Shows("seed 1", "circuit 3/40")
	e.Press("p").Paste("rounds").Shows("rounds", "circuit 3/40").Press("esc", "esc")
	e.Press("?").Paste("q").Paste("?").Shows("again lists every key").Press("esc")
	e.Press("g").Paste("frontier").Shows("containing frontier").Press("esc")
	e.Press("J").Paste("12\n").Press("enter").Shows("circuit 12/40")
	e.Press("b").Set("kt", "5").Press("n", "r").Paste("y").Shows("Discard this run?")
}

func TestInputsEditByWords(t *testing.T) {
	e := short(t).Press("J").Type("one two three").Press("ctrl+w").Shows("› one two ").Lacks("three")
	e.Press("alt+b", "ctrl+k").Shows("› one ").Lacks("two")
}

func TestNothingTicksWhilePaused(t *testing.T) {
	e := short(t).Press("-").Send("space")
	e.Until(func() bool { return e.Run.Cursor() >= 3 }).Press("space")
	if !e.Idle() || e.Run.Running() {
		t.Error("a job is still at work")
	}
	if _, cmd := e.Model.Update(tea.KeyMsg{Type: tea.KeyTab}); cmd != nil {
		t.Error("a key scheduled another message")
	}
}

// Panes and screens keep what they have painted, and must not keep it past a change of theme.
func TestAChangeOfThemeRepaintsEveryScreen(t *testing.T) {
	in := func(theme string) *uitest.Explorer {
		options := uitest.FrozenOptions(t)
		options.Look.Theme, _ = themes.Load(theme)
		return uitest.Start(t, options).Resize(160, 48).Press("end")
	}
	changed, light := in("dark"), in("light")
	for _, screen := range uitest.ScreenNames() {
		show := changed.Keys.Key("show-" + screen)
		changed.Press(show).Model.View()
		if changed.Press("T", "esc", show).Model.View() != light.Press(show).Model.View() {
			t.Errorf("the %s screen differs from one that began in the light theme", screen)
		}
		changed.Press(slices.Repeat([]string{"T"}, len(themes.Names())-1)...)
	}
}

func TestAChangeAfterTheEndIsNoPartOfTheRunsCommand(t *testing.T) {
	options := uitest.Options()
	options.Setup.Params.Rounds, options.Setup.Params.SeedsPerRound = 1, 4
	e := uitest.Start(t, options).Press("n").Set("kt", "5").Press("space").Set("tail", "0.5")
	const start = "qips --family sk -n 10 --seed 1 --set rounds=1 --set seeds_per_round=4 "
	if run, settings := e.CommandLine(), e.Run.UnusedSettings(); run != start+"--change 2:kt=5" ||
		settings != start+"--set kt=5 --set tail=0.5" {
		t.Errorf("the run is %q, and the settings are %q", run, settings)
	}
	e.Press("c").Shows("--set tail=0.5").Press("esc", "m")
	if run := e.CommandLine(); !strings.Contains(run, "--change 5:tail=0.5") || e.Run.UnusedSettings() != "" {
		t.Errorf("with more rounds, the run is %q", run)
	}
}
