package figure_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/figure"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

func loadReport(t *testing.T, dirs ...string) *sweep.Report {
	t.Helper()
	r, err := sweep.Load(context.Background(), dirs, "")
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// svgOf fails unless the figure is well-formed XML with finite coordinates.
func svgOf(t *testing.T, f figure.Figure) string {
	t.Helper()
	var svg bytes.Buffer
	if err := f.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	text := svg.String()
	if err := xml.Unmarshal(svg.Bytes(), new(struct{})); err != nil || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Errorf("%s is malformed: %v", f.Name, err)
	}
	return text
}

func TestSweepFiguresSayWhatIsBestKnown(t *testing.T) {
	figures := figure.Sweep(loadReport(t, "../sweep/testdata/version1"), 10)
	if len(figures) != 5 {
		t.Fatalf("got %d figures", len(figures))
	}
	for _, f := range figures {
		svg, scored := svgOf(t, f), !strings.Contains(f.Name, "density") && !strings.Contains(f.Name, "dyadic")
		if strings.Contains(svg, "n = 38 (best-known)") != scored || !strings.Contains(svg, "classical") {
			t.Errorf("%s is labelled wrongly", f.Name)
		}
	}

	var file bytes.Buffer
	if err := figures[0].WritePNG(&file); err != nil {
		t.Fatal(err)
	}
	if image, err := png.Decode(&file); err != nil || image.Bounds().Dx() < 800 {
		t.Errorf("the PNG is unreadable or small: %v", err)
	}
}

// One run on one variable leaves empty and zero ranges on every kind of axis.
func TestTheSmallestSweepsDrawByFamily(t *testing.T) {
	params := search.Defaults()
	params.SeedsPerRound, params.Rounds = 2, 1
	plan := sweep.Plan{Cases: sweep.Cases([]string{"sk", "complete:maxcut"}, []int{1}), Instances: 1, RanksUpTo: 1,
		Contenders: []sweep.Contender{{Name: "only", Params: params}}}
	held := plan
	held.SeedRanks, held.Samples = []uint64{1}, 10
	var dirs, names []string
	for _, plan := range []sweep.Plan{plan, held} {
		dirs = append(dirs, t.TempDir())
		s, err := sweep.Prepare(context.Background(), dirs[len(dirs)-1], plan, sweep.Options{})
		if err == nil {
			err = s.Run(context.Background(), nil)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if slices.ContainsFunc(figure.Sweep(loadReport(t, dirs...), 7), func(f figure.Figure) bool { return strings.Contains(f.Name, "figure4") }) {
		t.Error("there is a Figure 4 of the top 7, which no run measures")
	}
	for _, f := range figure.Sweep(loadReport(t, dirs...), 1) {
		svgOf(t, f)
		names = append(names, f.Name)
	}
	for _, want := range []string{"figure4-top1", "sk/figure1b-recovery", "complete+maxcut/fixed-seed-cdf"} {
		if !slices.Contains(names, want) {
			t.Errorf("there is no %s among %v", want, names)
		}
	}
}
