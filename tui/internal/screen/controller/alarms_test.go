package controller_test

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/diagnose"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// lockedTwice has jitter locked out in circuits 1–40 and 101–160 of 200, so the alarm stands from the 20th of each.
func lockedTwice(t *testing.T) *uitest.Explorer {
	floor := func(circuit int, value string) search.Setting {
		return search.Setting{Circuit: circuit, Key: "jitter_floor", Value: value}
	}
	return open(t, "jitter_floor=1 success_memory=1", floor(41, "0.2"), floor(101, "1"), floor(161, "0.2"))
}

func TestAlarmsStayOnTheTimeBarAndInTheSummary(t *testing.T) {
	e := lockedTwice(t).Press("!").Shows("no alarms in 0 circuits").Press("space")
	e.Shows("! 1 alarm", "1 alarm in this run", "at circuits 20–40 and")
	e.Shows("1 alarm, at 62 of 200 circuits; it has cleared")
	e.Shows("has since set jitter_floor=0.2")

	bar := []rune(regexp.MustCompile(`[━▒]+●`).FindString(e.Screen()))
	for circuit, want := range map[int]rune{5: '━', 30: '▒', 80: '━', 140: '▒', 185: '━'} {
		if got := bar[circuit*(len(bar)-1)/200]; got != want {
			t.Errorf("the time bar %s has %c at circuit %d", string(bar), got, circuit)
		}
	}
}

func TestTheListJumpsThroughTheSpans(t *testing.T) {
	e := lockedTwice(t).Resize(80, 24).Press("space", "1")
	for _, want := range []int{20, 120, 20} {
		wantCursor(t, e.Press("!", "enter"), want)
		e.Shows("Diagnoses  1 alarm", "! Jitter is locked out", "Try jitter_floor=0.2")
	}
	e.Press("b").Shows("none now", "1 in this run")
}

func TestTheLogIsTheSameHoweverTheRunWasMade(t *testing.T) {
	e := open(t, "readout_error=0.2 rounds=4")
	for range 30 {
		e.Press("n")
	}
	e.Press("space", "[").Set("kt", "1").Press("space")
	for _, branch := range e.Run.Branches() {
		watch := diagnose.NewWatch(e.Run.Problem(), branch.Records()...)
		if log := branch.Alarms(); len(log.Alarms) == 0 || !reflect.DeepEqual(log.Alarms, watch.Alarms()) {
			t.Errorf("%s has %v, and a watch %v", branch.Name, log.Alarms, watch.Alarms())
		}
	}
}

func TestOneKeyTriesTheFixOnAFork(t *testing.T) {
	e := open(t, "readout_error=0.2").Resize(80, 24).Press("f").Shows("No alarm")
	jump(e, 40)
	alarm := e.Run.Branch().Alarms().Alarms[0]
	want, err := diagnose.Try(t.Context(), e.Run.Search(), e.Run.Branch().Records(), alarm)
	if err != nil {
		t.Fatal(err)
	}
	e.Press("f").Shows(
		fmt.Sprint("Tried readout_error=0 from circuit ", alarm.First+1),
		fmt.Sprintf("cleared at circuit %d.", want.Fixed.ClearedAt), "fix it did not.",
		fmt.Sprint(want.Fixed.Qualified-want.Original.Qualified, " qualified circuits"))
	original, fork := e.Run.Overlay(), e.Run.Branch()
	if original.Len() != 200 || fork.At(200).After.Controller != want.Fixed.Records[199].After.Controller {
		t.Error("the branches are not the trial's arms")
	}
	e.Press("esc").Shows("Two branches", "● fork 1", "○ original").Lacks("…│").Press("f").Shows("No alarm")
}

func TestMovingInTimeAbandonsATrial(t *testing.T) {
	e := open(t, "readout_error=0.2").Press("space")
	e.Send("f", "home").Settle().Shows("abandoned").Lacks("Tried")
	e.Press("end").Lacks("Tried")
}

func TestAFixThatNeedsARestartOffersOne(t *testing.T) {
	e := open(t, "start_f_jit=0 rounds=2").Press("space", "f").Shows("start_f_jit=0.5 cannot be set during a run")
	if e.Press("y").Shows("no alarms"); e.Run.Params().StartRateJit != 0.5 {
		t.Error("the run did not restart with the fix")
	}
}

func TestATrialAsksBeforeItSpendsADevicesShots(t *testing.T) {
	device, options := new(countedSampler), uitest.Options()
	options.Setup.Params.Rounds, options.Setup.Params.JitterFloor = 2, 1
	e := device.open(t, options).Press("space", "f").Shows("measure 40 circuits").Press("n")
	if device.circuits != 40 {
		t.Errorf("the device measured %d circuits before the answer was yes", device.circuits)
	}
	if e.Press("f", "y").Shows("cleared at circuit"); device.circuits != 80 {
		t.Errorf("the device measured %d circuits", device.circuits)
	}
}

func TestAScenarioHidesItsAnswerUntilAsked(t *testing.T) {
	e := open(t, "w_pull=1").Press("1", "X").Type("starv").Lacks("w_floor").Press("enter")
	e.Shows("circuit 200/200", "! Layer 1 gets almost none of the phase", "Which parameter").Lacks("w_floor")
	for _, key := range []string{"D", "!", "f", "c"} {
		jump(e, 30).Press(key).Lacks("w_floor").Press("esc")
	}
	e.Press("r", "space").Lacks("w_floor")
	e.Press("A").Shows("The fault is w_floor").Press("esc").Shows("w_floor is 0 (default 0.2)")

	e.Send("X").Type("healthy").Press("enter").Lacks("Layer 1 gets")
	if e.Run.Params() != uitest.Options().Setup.Params {
		t.Errorf("the healthy scenario left %v", e.Run.Params().ChangesFrom(search.Defaults()))
	}
	e.Send("X").Type("myst").Press("enter").Shows("Scenario mystery")

	// The command, which is also printed on quitting, gives the same fault after a new random seed without naming it.
	_, label, _ := strings.Cut(e.Press("R").CommandLine(), " --seed 2 --scenario ")
	again, err := config.FindExercise(label, 2)
	if err != nil || !strings.HasPrefix(label, "mystery-") || again != *e.Run.Setup().Exercise {
		t.Errorf("%s sets %v, %v", e.CommandLine(), again, err)
	}
	e.Press("A").Shows("The fault is").Press("esc", "c").Shows("--set ").Lacks("--scenario")
}

func TestTwoBranchesAreComparedInNumbers(t *testing.T) {
	e := open(t, "rounds=3").Press("space", "C").Shows("There is one branch")
	original := e.Run.Branch()
	jump(e, 20).Set("shots", "10").Press("C").Shows("the two are the same").Press("esc", "space", "C")

	qualified := func(records []*search.Record) (percent float64) {
		for _, r := range records[20:] {
			if r.Decision.Qualified {
				percent += 2.5
			}
		}
		return percent
	}
	screen := strings.Join(strings.Fields(e.Screen()), " ")
	for _, want := range []string{
		"shots 10 100", "proposals 2,400 6,000 −3,600", "circuits 21–60:",
		fmt.Sprintf("qualified %.0f%% %.0f%%", qualified(e.Run.Branch().Records()), qualified(original.Records())),
	} {
		if !strings.Contains(screen, want) {
			t.Errorf("the screen lacks %q:\n%s", want, e.Screen())
		}
	}
}

func TestAHealthyRunEndsConvergedOnTheFirstPage(t *testing.T) {
	open(t, "").Resize(80, 24).Press("space").Shows("✓ qualification", "~ Converged", "The run has ended with no alarms.")
}
