package controller_test

import (
	"fmt"
	"math"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

// open starts on the Controller screen, paused, with key=value settings.
func open(tb testing.TB, settings string, changes ...search.Setting) *uitest.Explorer {
	tb.Helper()
	options := uitest.Options()
	options.Screen, options.Setup.Changes = "controller", changes
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := options.Setup.Params.Set(key, value); err != nil {
			tb.Fatal(err)
		}
	}
	return uitest.Start(tb, options)
}

func jump(e *uitest.Explorer, circuit int) *uitest.Explorer {
	return e.Send("J").Type(strconv.Itoa(circuit)).Press("enter")
}

func wantCursor(t *testing.T, e *uitest.Explorer, want int) {
	t.Helper()
	if got := e.Run.Cursor(); got != want || e.Run.Running() {
		t.Fatalf("the cursor is at %d, want it paused at %d:\n%s", got, want, e.Screen())
	}
}

func TestFindACollapseAndMendItInAFork(t *testing.T) {
	e := open(t, "rounds=9", search.Setting{Circuit: 128, Key: "readout_error", Value: "0.3"}).Resize(80, 24)
	e.Send("B").Type("f_qip < 0.45 && circuit > 100").Press("enter", "}").Shows("Breakpoint at circuit", "(f_qip = 0.4")
	e.Press("D").Shows("Few circuits qualify: they are too broad", "readout_error is 0.3 (default 0)").Press("esc")
	e.Press("B", "enter", "esc", "space").Shows("circuit 180/180", "! Few circuits qualify")
	original := e.Run.Branch()

	jump(e, 130).Set("readout_error", "0").Press("space").Shows("circuit 180/180").Lacks("still stand")
	e.Resize(120, 36).Press("O").Shows("fork 1 over ○ original", "no alarms")
	if e.Press("F", "enter").Shows("they are too broad"); e.Run.Branch() != original || original.Len() != 180 {
		t.Error("the original run was not kept")
	}
}

func TestAnUnchangedForkRepeatsTheOriginal(t *testing.T) {
	e := open(t, "rounds=4").Press("space")
	original := e.Run.Branch()
	jump(e, 33).Set("kt", "5").Set("kt", "20").Press("space")
	if fork := e.Run.Branch(); fork == original || fork.At(34) == original.At(34) || !reflect.DeepEqual(fork.Records(), original.Records()) {
		t.Error("the fork should have computed the same records afresh")
	}
}

func TestBreakpointsRunBothWays(t *testing.T) {
	e := open(t, "rounds=3").Press("}").Shows("There are no breakpoints")
	e.Send("B").Type("circuit % 25 == 0").Press("enter")
	for _, step := range []struct {
		key  string
		want int
	}{{"}", 25}, {"space", 50}, {"}", 60}, {"{", 50}, {"{", 25}, {"{", 25}, {"}", 50}} {
		wantCursor(t, e.Press(step.key), step.want)
	}
	e.Press("n").Shows("● 50")
	wantCursor(t, e.Press("home", "r", "space"), 25)
	wantCursor(t, e.Press("B", "enter", "esc", "space"), 60)
}

func TestTheEditorListsFieldsAndPointsAtFaults(t *testing.T) {
	e := open(t, "").Resize(80, 24).Press("n", "B").Shows("f_qip < 0.6 && !accepted", "Fields: circuit round", "best worst")
	e.Type("accepted && f_qp").Press("enter").Shows(`the nearest is "f_qip"`)
	lines := strings.Split(e.Screen(), "\n")
	typed := slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, "&& f_qp") })
	if slices.Index([]rune(lines[typed+1]), '^') != slices.Index([]rune(lines[typed]), 'f') {
		t.Errorf("the caret is not under the fault:\n%s", e.Screen())
	}
	e.Press("backspace").Shows("Smoothed qualification rate").Press("tab").Type(" < 1").Press("enter")
	e.Press("B", "down", "down", "enter", "esc")
	if got := fmt.Sprint(e.Run.Breakpoints()); got != "[accepted && f_qip < 1 alarm]" {
		t.Errorf("the breakpoints are %s", got)
	}
}

func TestTheLedgerScrollsAndFilters(t *testing.T) {
	e := open(t, "rounds=5").Press("up", "down", "pgdown", "space")
	wantCursor(t, e.Press("down", "up", "pgup"), 99-11)
	e.Send("/").Type("circuit % 30 == 0").Press("enter").Shows("3 of 100", "│  30 ", "│  60 ", "▸ 88 ", "│  90 ").Lacks("│  87 ")
	for _, step := range []struct {
		key  string
		want int
	}{{"down", 90}, {"down", 90}, {"up", 60}, {"left", 59}, {"up", 30}, {"shift+left", 20}, {"up", 20}, {"pgdown", 90}} {
		wantCursor(t, e.Press(step.key), step.want)
	}
	wantCursor(t, e.Click("  60 "), 60)
	e.Press("m").Shows("6 of 200").Press("\\").Shows("│ 199 ")
	wantCursor(t, e.Send("/").Type("n_seed < 0").Press("enter", "up", "down").Shows("0 of 200"), 200)
}

func TestEventsAreFoundBothWays(t *testing.T) {
	// Freezing the latents at t = 0 makes f_QIP 0.8 × 0.95^k: under 0.6 at k = 6, and under 0.45 at k = 12.
	e := open(t, "rounds=1 start_t=0 fixed_deviations=true s_gain=0 frontier_depth=50", search.Setting{Circuit: 17, Key: "tail", Value: "0.1"})
	e.Press("space", "home")
	for _, want := range []string{"Circuit 6: f_QIP low", "Circuit 12: ! collapsed", "Circuit 17: set tail=0.1", "no later event"} {
		e.Press(".").Shows(want)
	}
	wantCursor(t, e.Press(",", ",", ",").Shows("no earlier event"), 6)
}

func TestFarEventsBreakpointsAndRowsAreFoundInTheBackground(t *testing.T) {
	e := open(t, "rounds=40 mode=classical", search.Setting{Circuit: 790, Key: "tail", Value: "0.1"})
	jump(e.Press("space"), 100)
	wantCursor(t, e.Press(".").Shows("Circuit 790: set tail=0.1"), 790)
	e.Send("B").Type("circuit == 7").Press("enter")
	wantCursor(t, e.Send("{", "b").Settle(), 789) // a move abandons the seek
	wantCursor(t, e.Press("{").Shows("Breakpoint at circuit 7"), 7)
	e.Send("/").Type("circuit % 100 == 0").Press("enter").Shows("8 of 800")
	wantCursor(t, e.Press("pgdown"), 800)
}

// numbersAfter reads the numbers on the decision's line with a label.
func numbersAfter(t *testing.T, e *uitest.Explorer, label string) (numbers []float64) {
	t.Helper()
	_, line, found := strings.Cut(e.Screen(), "│"+label+" ")
	if !found {
		t.Fatalf("there is no line %q:\n%s", label, e.Screen())
	}
	line, _, _ = strings.Cut(line, "│")
	for _, text := range regexp.MustCompile(`−?\d+\.\d+`).FindAllString(line, -1) {
		x, _ := strconv.ParseFloat(strings.Replace(text, "−", "-", 1), 64)
		numbers = append(numbers, x)
	}
	return numbers
}

// A reader with a calculator must get each line's result from its other numbers, at the least size.
func TestTheDecisionAddsUp(t *testing.T) {
	e := open(t, "kt=200").Resize(80, 24).Press("v", "n").Shows("the first trial is always accepted")
	for range 80 {
		e.Press("n").Lacks("…│")
		ds, nu, delta, rate := numbersAfter(t, e, "E_DS"), numbersAfter(t, e, "E_NU"), numbersAfter(t, e, "ΔE"), numbersAfter(t, e, "f_QIP")
		trial, layer, d := numbersAfter(t, e, "trial"), numbersAfter(t, e, "layer 1"), e.Run.Record().Decision
		for name, gap := range map[string]float64{
			"E_DS":  ds[0] + ds[1] - ds[2],
			"E_QIP": ds[2] + nu[len(nu)-1] - delta[0],
			"ΔE":    delta[0] - delta[1] - delta[2],
			"f_QIP": 50 * (rate[0]*rate[1] + map[bool]float64{true: rate[2]}[d.Qualified] - rate[3]),
			"B":     (5+20*trial[1])*trial[0] - layer[1],
			"γ":     (1+29*trial[0])*trial[5] - layer[3],
		} {
			if math.Abs(gap) > 0.07 {
				t.Fatalf("%s is out by %g:\n%s", name, gap, e.Screen())
			}
		}
		e.Shows(fmt.Sprintf("draw %.3f: %s", d.Verdict.Draw, map[bool]string{true: "accepted", false: "rejected"}[d.Verdict.Accepted]))
		e.Shows(fmt.Sprintf("draw %.2f: %s", d.Jitter.Draw, map[bool]string{true: "yes", false: "no"}[d.Jitter.Used]))
	}
}

func TestTheDecisionGivesItsReasons(t *testing.T) {
	for settings, want := range map[string]string{
		"jitter=false":                       "no: it is switched off",
		"jitter_floor=0.9":                   "locked out: f_jit 0.500, f_0 0.500",
		"start_w=0 step_w=0":                 "w 0.000 → 0.006: w was under 0.2",
		"start_f_qip=0 start_t=0 step_t=0":   "t 0.000 → 0.024: f_QIP < 0.6, too narrow",
		"start_f_qip=0 start_s=0 s_noise=0 ": "clamped to 0.08",
	} {
		open(t, settings).Resize(80, 24).Press("v", "n").Shows(want)
	}
}

func TestStepsWithoutADecision(t *testing.T) {
	open(t, "mode=classical rounds=3").Press("space").
		Shows("takes no part in a classical step", "classical mode has no", " frontier  last improved").Lacks("✓ chain")
	e := open(t, "mode=interleaved rounds=3").Press("space").Shows("takes no part", "waiting  f_QIP", "✓ chain")
	e.Press("up").Shows("E_NU").Lacks("takes no part")
}

func TestTracesFollowTheCursor(t *testing.T) {
	e := open(t, "rounds=5").Resize(80, 24).Press("space", "v", "v")
	for _, circuit := range []int{100, 37} {
		d := jump(e, circuit).Run.Record().Decision
		e.Shows(fmt.Sprintf("trial %.2f  ● retained %.2f", d.Trial.Controls().T, d.Next.Retained.Controls().T), fmt.Sprintf("f_jit %.2f", d.Next.RateJit))
	}
	accepted := 0.0
	for _, r := range e.Run.Branch().Records()[17:37] {
		accepted += map[bool]float64{true: 1}[r.Decision.Verdict.Accepted]
	}
	e.Shows(fmt.Sprintf("accept %.2f", accepted/20))
	e.Press("l").Shows("Latents  u1").Press("z").Shows("u2", "v1").Press("z")
	e.Lacks(" 100│").Press("a").Shows(" 100│")
}

func TestDialogsAndPagesFitAnySize(t *testing.T) {
	for _, keys := range [][]string{
		{"B"}, {"B", "x", "enter"}, {"/", "enter"}, {"v"}, {"D"}, {"!"}, {"f"}, {"f", "esc"}, {"f", "esc", "C"},
	} {
		e := open(t, "rounds=3 gate_error=0.1").Resize(80, 24).Press("space").Press(keys...)
		for _, size := range [][2]int{{1, 1}, {5, 5}, {9, 7}, {30, 10}, {80, 24}, {100, 40}, {200, 55}} {
			e.Fits(size[0], size[1])
		}
	}
}

// BenchmarkStepBack steps back and draws at 160×48, with all that could depend on the run's length in use:
// a filter, a breakpoint, an overlaid branch, and the traces near the cursor or over the whole run.
func BenchmarkStepBack(b *testing.B) {
	for _, circuits := range []int{400, 100_000} {
		b.Run(strconv.Itoa(circuits), func(b *testing.B) {
			e := open(b, fmt.Sprint("rounds=", circuits/20)).Resize(160, 48)
			e.Press("space", "[").Set("kt", "10").Press("O", "space", "v")
			e.Send("/").Type("!qualified").Press("enter").Send("B").Type("corrected").Press("enter")
			for _, span := range []string{"near", "all"} {
				b.Run(span, func(b *testing.B) {
					for b.Loop() {
						if e.Run.Cursor() < circuits-200 {
							e.Send("end")
						}
						e.Send("b").Model.View()
					}
				})
				e.Press("a")
			}
		})
	}
}
