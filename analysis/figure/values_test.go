package figure

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

// plotted returns the points of the first series with a name, in one panel.
func plotted(t *testing.T, f Figure, row, column int, name string) []point {
	t.Helper()
	for _, s := range f.rows[row].panels[column].layers {
		if s.name == name {
			return s.points
		}
	}
	t.Fatalf("%s has no series %q in row %d, column %d", f.Name, name, row, column)
	return nil
}

func wantPoints(t *testing.T, what string, got []point, want ...point) {
	t.Helper()
	near := func(a, b point) bool { return math.Abs(a.x-b.x)+math.Abs(a.y-b.y)+math.Abs(a.err-b.err) < 1e-6 }
	if !slices.EqualFunc(got, want, near) {
		t.Errorf("%s plots %v, want %v", what, got, want)
	}
}

func named(t *testing.T, figures []Figure, name string) Figure {
	t.Helper()
	i := slices.IndexFunc(figures, func(f Figure) bool { return f.Name == name })
	if i < 0 {
		t.Fatalf("there is no figure %s", name)
	}
	return figures[i]
}

func stat(mean float64) sweep.Stat { return sweep.Stat{Mean: mean, StdErr: mean / 10, Runs: 4} }

// summary gives each measure its own multiple of x, with an error of a tenth.
func summary(family string, n int, contender string, x float64) sweep.Summary {
	return sweep.Summary{
		Group: sweep.Group{Family: family, N: n, Contender: contender, Truth: analysis.Exact},
		Runs:  4, ToOptimum: new(sweep.TimeToOptimum),
		Measures: map[string]sweep.Stat{
			"relative_gap": stat(x), "mean_gap": stat(2 * x), "space_coverage": stat(3 * x), "proposals": stat(64),
		},
		ByRound: map[string][]sweep.Stat{
			"top10_coverage": {stat(x), stat(4 * x)}, "top10_hit_rate": {stat(5 * x)},
			"top10_new_hit_rate": {stat(6 * x)}, "top10_multiplicity": {stat(7 * x)},
		},
		CoverageByK: []sweep.Stat{stat(8 * x), stat(9 * x)},
		Detections:  []sweep.Stat{stat(100 * x)},
		DyadicRule:  sweep.ByLevel,
		Dyadic: []sweep.Landmark{{K: 2, StepDown: stat(x), Bias: sweep.Stat{Mean: -0.5, StdErr: 0.1, Runs: 4},
			NewBias: sweep.Stat{Mean: -0.75, Runs: 4}}},
	}
}

func reportOf(summaries ...sweep.Summary) *sweep.Report {
	r := new(sweep.Report)
	r.BySize.Summaries, r.ByFamily.Summaries = summaries, summaries
	for _, mode := range []search.Mode{search.Quantum, search.PairFlip} {
		r.Contenders = append(r.Contenders, sweep.Contender{Name: string(mode), Params: search.Params{Mode: mode}})
	}
	return r
}

func TestASweepPlotsItsMeansAndStandardErrors(t *testing.T) {
	r := reportOf(summary("sk", 8, "quantum", 0.01), summary("sk", 8, "pairflip", 0.02),
		summary("sk", 10, "quantum", 0.03), summary("sk", 10, "pairflip", 0.04))
	r.BySize.Differences = []sweep.Difference{{Group: r.BySize.Summaries[1].Group, DistinctRatio: stat(2)}}
	figures := Sweep(r, 10)
	const ours = "pairflip (ours)"
	for _, c := range []struct {
		figure      string
		row, column int
		series      string
		want        []point
	}{
		{"figure1b-recovery", 0, 1, ours, []point{{1, 0.32, 0.032}, {2, 0.36, 0.036}}},
		{"figure2-detections", 0, 0, "", []point{{1, 3, 0.3}}},
		{"figure4-top10", 0, 0, "n = 10", []point{{1, 0.03, 0.003}, {2, 0.12, 0.012}}},
		{"figure4-top10", 1, 1, "n = 8", []point{{1, 0.1, 0.01}}},
		{"figure4-top10", 2, 1, "n = 8", []point{{1, 0.12, 0.012}}},
		{"figure4-top10", 3, 1, "n = 8", []point{{1, 0.14, 0.014}}},
		{"figure4-top10", 4, 0, "quantum", []point{{8, 0.03, 0.003}, {10, 0.09, 0.009}}},
		{"figure4-top10", 4, 0, "sampling budget", []point{{8, 0.25, 0}, {10, 0.0625, 0}}},
		{"figure4-top10", 4, 1, ours, []point{{8, 2, 0.2}}},
		{"figure5-dyadic", 0, 1, "k = 2", []point{{8, 0.02, 0.002}, {10, 0.04, 0.004}}},
		{"figure5-dyadic", 3, 1, "quantum", []point{{2, -1, 0.288539}}}, // 0.1 / (0.5 ln 2)
		{"figure5-dyadic", 3, 2, "quantum", []point{{2, -2, 0}}},
		{"pace", 0, 3, "quantum", []point{{8, 0.02, 0.002}, {10, 0.06, 0.006}}},
	} {
		wantPoints(t, c.figure, plotted(t, named(t, figures, c.figure), c.row, c.column, c.series), c.want...)
	}
}

func TestAFixedSeedSweepPlotsItsCDFsOnBothScales(t *testing.T) {
	s := summary("sk", 8, "quantum", 0.01)
	s.SeedRank, s.CDF, s.LogCDF = 4, []sweep.Stat{stat(0.9), stat(1)}, []sweep.Stat{stat(0.2), stat(1)}
	f := named(t, Sweep(reportOf(s), 10), "fixed-seed-cdf")
	wantPoints(t, "the CDF", plotted(t, f, 0, 0, "seed rank 4"), point{0.5, 0.9, 0.09}, point{1, 1, 0.1})
	wantPoints(t, "the log CDF", plotted(t, f, 1, 0, "seed rank 4"), point{0.5, 0.2, 0.02}, point{1, 1, 0.1})
}

func TestADensityHasTheSeedAcrossAndTheProposalUp(t *testing.T) {
	var d analysis.RankDensity
	d.Counts[20][4], d.Counts[20][8] = 1, 3
	var got []point
	for _, c := range densityMap(&d).cells {
		got = append(got, point{c.x, c.y, c.value})
	}
	wantPoints(t, "the density", got, point{0.5, 0.1, 1}, point{0.5, 0.2, math.Log10(30)})
}

func TestGapsArePlottedByFamilyAndSayWhatIsNotExact(t *testing.T) {
	large := summary("sk", 50, "quantum", 0.04)
	large.Truth, large.Approximate, large.Unchecked = analysis.BestKnown, 4, 7
	r := reportOf(summary("ewqd", 20, "quantum", 0.01), summary("sk", 20, "quantum", 0.03), large)
	figures, name := gapFigures(r), "quantum (partly approximate)"
	wantPoints(t, "ewqd", plotted(t, figures[0], 0, 0, name), point{20, 0.01, 0.001})
	wantPoints(t, "sk", plotted(t, figures[0], 0, 1, name), point{20, 0.03, 0.003}, point{50, 0.04, 0.004})
	wantPoints(t, "sk's mean", plotted(t, figures[1], 0, 1, name), point{20, 0.06, 0.006}, point{50, 0.08, 0.008})
	wanted := []string{"From n = 50, scored against best-known", "approximate in 4 of all", "checked range: 7."}
	for _, want := range wanted {
		if !strings.Contains(figures[0].note, want) {
			t.Errorf("the note lacks %q: %s", want, figures[0].note)
		}
	}
	panels := figures[0].rows[0].panels
	if strings.Contains(panels[0].y.label, "best-known") || !strings.Contains(panels[1].y.label, "best-known") {
		t.Errorf("the axes are %q and %q", panels[0].y.label, panels[1].y.label)
	}
	if gapFigures(reportOf(large)) != nil {
		t.Error("one size has a trend")
	}
}

// The letters and their order are those of the paper's captions.
func TestPanelsHaveThePapersLettersAndOrder(t *testing.T) {
	r := new(sweep.Report)
	for _, n := range []int{8, 9} {
		for _, mode := range []search.Mode{search.Kicks, search.Quantum, search.Classical, search.Blind} {
			s := summary("sk", n, string(mode), 0.01)
			s.Density = new(analysis.RankDensity)
			r.BySize.Summaries = append(r.BySize.Summaries, s)
			if n == 8 {
				r.Contenders = append(r.Contenders, sweep.Contender{Name: string(mode), Params: search.Params{Mode: mode}})
			}
		}
	}
	r.ByFamily = r.BySize
	for name, want := range map[string][]string{
		"figure1ce-rank-density": {"c  blind|d  classical|e  quantum|kicks (ours)"},
		"figure4-top10": {
			"a  classical|b  quantum|kicks (ours)|blind", "c  classical|d  quantum|", "classical|quantum|",
			"e  classical|f  quantum|", "g  Hilbert-space coverage|h  Ratio",
		},
		"figure5-dyadic": {"a  blind|b  classical|c  quantum|kicks", "d  blind|e  classical|f  quantum|", "blind|"},
	} {
		for i, start := range want {
			var titles []string
			for _, p := range named(t, Sweep(r, 10), name).rows[i].panels {
				titles = append(titles, p.title)
			}
			if got := strings.Join(titles, "|"); !strings.HasPrefix(got, start) {
				t.Errorf("row %d of %s is %s", i, name, got)
			}
		}
	}
}
