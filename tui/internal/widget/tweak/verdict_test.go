package tweak_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/diagnose/scenario"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
)

// small are the options of a run of ten circuits on eight variables, with verdicts.
func small() launch.Options {
	options := uitest.Options()
	options.NoVerdicts = false
	options.Setup.Source.N = 8
	options.Setup.Params.Rounds, options.Setup.Params.SeedsPerRound = 1, 10
	options.Setup.Params.ERefSamples = 20
	return options
}

// pinned makes those settings the baseline before any pair of the paper's long runs has been started.
func pinned(t *testing.T, options launch.Options) *uitest.Explorer {
	options.NoVerdicts = true
	return uitest.Start(t, options).Press("P", "V", "d", "esc")
}

// says looks for texts that the screen may have wrapped.
func says(t *testing.T, e *uitest.Explorer, texts ...string) {
	t.Helper()
	screen := strings.Join(strings.Fields(strings.ReplaceAll(e.Screen(), "│", " ")), " ")
	for _, text := range texts {
		if !strings.Contains(screen, text) {
			t.Fatalf("the screen lacks %q:\n%s", text, e.Screen())
		}
	}
}

// A twentieth of the shots must find fewer states, and makes exactly 950 proposals fewer.
func TestAChangeGetsAVerdictUnasked(t *testing.T) {
	e := pinned(t, small()).Shows("These are the pinned settings")
	e.Set("shots", "5").Resize(80, 24).Press("p").Shows("Parameters", "▼", "vs the pin")
	says(t, e, "shots 100 → 5 on this instance: top-100 coverage area −0.", "over 40 pairs: worse",
		"(unequal budgets: 50 proposals against 1,000)")

	e.Press("K").Type("proposals").Press("down", "enter")
	says(t, e, "proposals −950", "lower")
	e.Press("esc", "P").Lacks("pairs").Set("shots", "100")
	says(t, e, "shots 5 → 100 on this instance: proposals +950", "higher")
	for _, size := range [][2]int{{1, 1}, {3, 12}, {20, 14}, {40, 34}, {200, 60}} {
		e.Fits(size[0], size[1]).Press("V").Fits(size[0], size[1]).Press("esc")
	}
}

func TestAFinishedVerdictIsRemembered(t *testing.T) {
	e := pinned(t, small()).Set("shots", "5").Set("shots", "100").Lacks("pairs")
	e.Send("p", "5", "enter").Shows("over 40 pairs") // with no background work done
}

func TestTheBaselineIsThePapersUntilPinned(t *testing.T) {
	options := small()
	options.Setup.Source.N = 3
	e := uitest.Start(t, options)
	says(t, e, "rounds auto (3) → 1, seeds_per_round 20 → 10, eref_samples 1000 → 20 on this instance:", "vs the paper")
	e.Press("p", "D").Shows("These are the paper's settings", "restart").Press("esc", "P").Shows("the baseline already")
}

func TestAChangeWithNoEffectFindsNoDifference(t *testing.T) {
	e := pinned(t, small()).Set("stop_stale_rounds", "5")
	says(t, e, "is the same over 40 pairs: no difference found; under 8 % of runs differ")
}

func TestPairsWaitForARunThatNeedsTheCores(t *testing.T) {
	e := pinned(t, small()).Send("p", "down", "down", "down", "5", "enter", "esc").Lacks("waiting for free cores")
	running := tweak.LeftByTheRun(e.Send("space").Shows("waiting for free cores").Env)
	idle := tweak.LeftByTheRun(e.Settle().Shows("circuit 10/10", "over 40 pairs").Env)
	if all := runtime.GOMAXPROCS(0); idle != all || running > (all+1)/2 {
		t.Errorf("of %d cores, a verdict takes %d beside the run and %d after it", all, running, idle)
	}
}

type forbidden struct{ t *testing.T }

func (f forbidden) Sample(context.Context, *sim.Circuit, int, *rand.Rand) ([]sim.Count, error) {
	f.t.Error("a replicate used the outside sampler")
	return nil, errors.New("forbidden")
}

func TestReplicatesNeverUseAnOutsideSampler(t *testing.T) {
	t.Chdir(t.TempDir())
	options := small()
	options.Setup.Outside = forbidden{t}
	e := pinned(t, options).Set("shots", "5").Shows("over 40 pairs")
	e.Press("p", "/").Type("jitter ").Press("enter", "s").Shows("40 runs of each value")
}

// Eight thousand rounds at n = 20 take minutes on any machine.
func TestACostlyVerdictWaitsToBeAsked(t *testing.T) {
	options := small()
	options.Setup.Source.N, options.Setup.Params.Shots = 20, 10
	e := pinned(t, options).Set("rounds", "8000") // the baseline's one round cannot be cut
	says(t, e, "too costly to judge unasked")
	e.Press("p", "/").Type("rounds ").Press("enter", "s").Shows("a scan needs", "scan anyway").Press("esc", "esc")
	e.Press("V").Shows("judge anyway").Send("enter").Shows("first pair").Press("d")
}

// At its whole budget, a search of this problem would take minutes.
func TestALargeProblemIsJudgedOnItselfAtAShortBudget(t *testing.T) {
	options := small()
	options.Setup.Source.N, options.Setup.Params.Rounds = 100, 2000
	e := pinned(t, options).Press("p", "/").Type("kt ").Send("enter", "enter", "1", "0", "enter", "esc")
	e.Until(func() bool { return strings.Contains(e.Screen(), "of 2000 rounds") }).Shows("SK n=100", "S whole budget")
	e.Press("S")
	says(t, e, "on this instance: too costly", "S short budget")
}

func TestAWinnerIsConfirmedAndTheFamilyCanBeJudged(t *testing.T) {
	e := pinned(t, small()).Set("shots", "5").Press("P").Set("shots", "100")
	says(t, e, "on this instance:", "over 40 fresh pairs: better", "W family")
	e.Press("V")
	says(t, e, "SK n=8, instance 1 only", "a first look", "Also: top-100 coverage +0.")
	e.Press("W")
	says(t, e, "on the family:", "the family sk at n = 8", "over 40 fresh pairs: better", "W this instance")
}

func TestAScenarioKeepsItsAnswer(t *testing.T) {
	options := small()
	options.Setup.Exercise = &config.Exercise{Scenario: scenario.All()[0]}
	e := pinned(t, options).Press("n").Set("stop_stale_rounds", "3").Press("r")
	e.Shows("the scenario hides its answer", "○ before").Lacks("stop_stale_rounds", "pairs")
	e.Press("V").Lacks("stop_stale_rounds").Press("esc", "A", "esc").Shows("stop_stale_rounds 0 → 3")
}

// BenchmarkFirstVerdictFigure times from the key that makes a change to the frame with a figure, at n = 16.
func BenchmarkFirstVerdictFigure(b *testing.B) {
	figure := regexp.MustCompile(`over \d+ pair`)
	for b.Loop() {
		b.StopTimer()
		options := uitest.Options()
		options.NoVerdicts, options.Setup.Source.N = false, 16
		e := uitest.Start(b, options).Press("p", "/").Type("tail ").Press("enter").Type("0.5")
		b.StartTimer()
		e.Send("enter").Until(func() bool { return figure.MatchString(e.Screen()) })
		b.StopTimer()
		e.Press("d")
		b.StartTimer()
	}
}

// BenchmarkWorseOnAStoredBaseline times from the key that sets frontier_depth to 50 to the frame that calls it
// worse, on the default problem. Another verdict has stored the first of the baseline's runs.
func BenchmarkWorseOnAStoredBaseline(b *testing.B) {
	for b.Loop() {
		b.StopTimer()
		options := stored(b.TempDir(), uitest.Options())
		options.NoVerdicts, options.Setup.Source = false, config.Defaults().Source
		e := uitest.Start(b, options).Press("p", "/").Type("tail ").Press("enter").Type("0.5").Send("enter")
		e.Until(func() bool { return strings.Contains(e.Screen(), " 20 pairs") }).Close()

		e = uitest.Start(b, stored(options.Store.Dir, options)).Press("p", "/").Type("frontier_depth ").Press("enter")
		b.StartTimer()
		e.Type("50").Send("enter").Until(func() bool { return strings.Contains(e.Screen(), "pairs: worse") })
		b.StopTimer()
		e.Close()
		b.StartTimer()
	}
}
