package tweak_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/widget/tweak"
)

// The number of proposals is ten circuits' shots, so every point of this scan is known.
func TestAScanDrawsEachValueAndEnterAdoptsOne(t *testing.T) {
	e := unjudged(t).Set("shots", "50").Press("K").Type("proposals").Press("down", "enter")
	e.Send("p", "s").Shows("Scan of shots")
	e.Settle().Shows("40 runs of each value", "shots 50: 500", "the current value")

	rowOf := func(text string) int {
		lines := strings.Split(e.Dialog().View(e.Env).Body, "\n")
		return slices.IndexFunc(lines, func(line string) bool { return strings.Contains(line, text) })
	}
	low := rowOf("◉")
	e.Press("end").Shows("shots 1000: 10000", "+9500", "unequal budgets", "◆", "default", "current")
	high := rowOf("◉")
	if high < 0 || high >= low {
		t.Errorf("10,000 proposals are on row %d, and 500 on row %d", high, low)
	}
	for _, size := range [][2]int{{1, 1}, {9, 5}, {30, 12}, {80, 24}} {
		e.Fits(size[0], size[1])
	}
	e.Press("home", "right", "enter").Shows("Parameters").Lacks("Scan of")
	if shots := e.Run.Params().Shots; shots != 25 {
		t.Errorf("the second value was 25, but shots is %d", shots)
	}
}

func TestAScansWinnerCanBeConfirmedAgainstWhereItStarted(t *testing.T) {
	e := pinned(t, small()).Set("kt", "5").Set("shots", "10").Press("p", "s", "right", "right")
	e.Shows("promising, not yet confirmed", "pin, then adopt").Press("P", "esc")
	says(t, e, "shots 10 → 50 on this instance", "fresh pairs: better")
}

func TestAScanOfOneRunDrawsNoPeak(t *testing.T) {
	e := unjudged(t)
	draw := func(runs int) (chart string, rowsApart int) {
		curve := tune.Curve{Key: "tail", Races: make([][]*sweep.Run, runs)}
		for i, mean := range []float64{0.9, 0.9, 0.95} {
			stat := sweep.Stat{Mean: mean, Runs: runs}
			curve.Points = append(curve.Points, tune.Point{Value: fmt.Sprint(i), Stat: stat})
		}
		chart = tweak.DrawScan(e.Env, curve)
		rowOf := func(marker string) int { return strings.Count(chart[:strings.Index(chart, marker)], "\n") }
		return chart, rowOf("◉") - rowOf("●")
	}
	joined := func(chart string) bool { return regexp.MustCompile(`[⠁-⣿]`).MatchString(chart) }
	if chart, apart := draw(1); joined(chart) || apart > 2 || !strings.Contains(chart, "any peak may be luck") {
		t.Errorf("one run is drawn as:\n%s", chart)
	}
	if chart, apart := draw(10); !joined(chart) || apart < 10 {
		t.Errorf("ten runs are drawn as:\n%s", chart)
	}
}

func TestATuningIsWrittenAndAdopted(t *testing.T) {
	t.Chdir(t.TempDir())
	e := unjudged(t).Set("shots", "20")
	start := e.Run.Params()
	e.Press("U").Shows("500 searches", "about").Press("enter").Shows("finished", "Gain on new instances", "25 pairs")
	e.Fits(5, 5).Fits(80, 24).Press("w", "enter").Shows("Saved sk-n-8-tuned.toml")
	e.Press("esc", "U").Shows("25 pairs").Press("enter")

	saved, adopted := config.Defaults(), e.Run.Params()
	if err := saved.Load("sk-n-8-tuned.toml"); err != nil {
		t.Fatal(err)
	}
	if saved.Params != adopted || adopted == start || adopted.Budget(8) != 10 || adopted.Shots != 20 {
		t.Errorf("saved %v, adopted %v", saved.Params.ChangesFrom(start), adopted.ChangesFrom(start))
	}
	if text, _ := os.ReadFile("sk-n-8-tuned.toml"); !strings.Contains(string(text), "# Gain on new instances") {
		t.Errorf("the file does not give its gain:\n%s", text)
	}
}

func TestAnInterruptedTuningKeepsItsBest(t *testing.T) {
	e := unjudged(t).Set("shots", "10").Press("U", "end").Send("enter", "esc").Settle().Shows("6,000 searches")
	e.Send("enter").Until(func() bool { return strings.Contains(e.Screen(), "→") })
	e.Press("esc").Shows("stopped", "cut short", "adopt").Press("d").Shows("thorough")
}
