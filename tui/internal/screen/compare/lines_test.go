package compare

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/charmbracelet/x/ansi"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/themes"
	"github.com/qips-explorer/qips/tui/internal/widget/chart"
	"github.com/qips-explorer/qips/tui/internal/widget/ui"
)

var dark = func() *ui.Env {
	theme, _ := themes.Load("dark")
	return &ui.Env{Styles: themes.Look{Theme: theme}.Styles()}
}()

func TestLinesThatCoincideAllShow(t *testing.T) {
	level := sweep.Stat{Mean: 0.5, Runs: 1}
	for _, same := range []curve{{{X: 1, Stat: level}, {X: 10, Stat: level}}, {{X: 10, Stat: level}}} {
		styles := []chart.Style{chart.Nth(0), chart.Nth(1), chart.Nth(2), chart.Nth(3)}
		plot := chart.New(38, 7, chart.Axis{Max: 10}, chart.Axis{Max: 1})
		drawLines(plot, 10, false, []curve{same, same, same, same}, styles)
		for _, style := range styles {
			if !strings.ContainsRune(ansi.Strip(plot.Render(dark.Styles)), style.Marker) {
				t.Errorf("there is no %c in\n%s", style.Marker, plot.Render(dark.Styles))
			}
		}
	}
}

func TestAVerdictKnowsWhichWayIsBetter(t *testing.T) {
	rise, noise := sweep.Stat{Mean: 4, StdErr: 1, Runs: 32}, sweep.Stat{Mean: 3, StdErr: 1, Runs: 32}
	got := verdict(dark, rise, sweep.Higher) + verdict(dark, rise, sweep.Lower) + verdict(dark, rise, sweep.Neither) +
		verdict(dark, noise, sweep.Higher)
	if ansi.Strip(got) != "✓✗≠ " {
		t.Errorf("the marks are %q", got)
	}
}

// A t test at 5 %, looked at after each pair from the fifth, marks about a quarter of these.
func TestAtMostOneRepeatInTwentyEverShowsAFalseMark(t *testing.T) {
	const races = 2000
	rng, marked := rand.New(rand.NewPCG(1, 1)), 0
	for range races {
		var differences []float64
		for range repeats {
			differences = append(differences, rng.NormFloat64())
			if verdict(dark, sweep.MeanOf(differences), sweep.Higher) != " " {
				marked++
				break
			}
		}
	}
	if t.Logf("%d of %d", marked, races); marked > races/20 {
		t.Errorf("%d of %d races with no true difference were marked", marked, races)
	}
}
