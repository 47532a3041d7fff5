package series_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/series"
	"github.com/qips-explorer/qips/analysis/sweep"
)

func text(line series.Line) (s string) {
	for _, p := range line {
		s += fmt.Sprintf("(%g %.3g)", p.X, p.Mean)
	}
	return s
}

func TestTicksAreRound(t *testing.T) {
	for want, got := range map[string][]float64{
		"[0 0.2 0.4]":     series.Ticks(-0.1, 0.5, 4, false),
		"[0 1 2]":         series.Ticks(0, 2, 8, true),
		"[1e-06 0.001 1]": series.LogTicks(1e-7, 1, 3, false),
		"[1 100]":         series.LogTicks(1, 1000, 2, false),
		"[2 4 6]":         series.LogTicks(2, 7, 3, true),
		"[]":              series.Ticks(math.NaN(), 1, 4, false),
		"[0 50 100]":      series.LogTicks(0, 100, 2, false),
	} {
		if text := fmt.Sprintf("%.6g", got); text != want {
			t.Errorf("got %s, want %s", text, want)
		}
	}
}

func TestLinesOfASummary(t *testing.T) {
	mean := func(y float64) sweep.Stat { return sweep.Stat{Mean: y, Runs: 2} }
	s := sweep.Summary{
		ByRound: map[string][]sweep.Stat{"proposals": {mean(100), mean(250)}, "distinct": {mean(7), mean(9)}},
		Dyadic:  []sweep.Landmark{{K: 0, Bias: mean(-1)}, {K: 1}, {K: 2, Bias: mean(0.5)}},
	}
	bias := series.ByLevel(s, func(l sweep.Landmark) sweep.Stat { return l.Bias })
	if got := text(series.ByProposals(s, "distinct")) + text(bias); got != "(100 7)(250 9)(2 0.5)" {
		t.Error(got)
	}
}

func TestEachPartOfACDFEndsAtOne(t *testing.T) {
	profile := analysis.Profile{{First: 1, Last: 2, Localized: 0.3}, {First: 3, Last: 4, Localized: 0.1, Extended: 0.1}}
	total, localized, extended := series.CDFs(profile, []float64{0.5, 1})
	if got := text(total) + text(localized) + text(extended); got != "(0.5 0.6)(1 1)(0.5 0.75)(1 1)(0.5 0)(1 1)" {
		t.Error(got)
	}
	if _, _, extended := series.CDFs(profile[:1], []float64{1}); extended != nil {
		t.Errorf("with no haze, its CDF is %v", extended)
	}
}

func TestACoarseGridPoolsItsBins(t *testing.T) {
	var d analysis.RankDensity
	d.Counts[0][0], d.Counts[19][39] = 1, 3 // so the halves have densities 0.5 and 1.5
	grid := series.LogDensity(&d, 2, 2)
	if got, want := fmt.Sprintf("%.3f", grid), "[[-0.301 0.176] [-Inf -Inf]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
