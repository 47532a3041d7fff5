package figure

import (
	"math"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
)

func scanOf(key, usual string, values ...string) []sweep.Scan {
	scan := sweep.Scan{Key: key, Default: usual}
	for i, value := range values {
		stat := sweep.Stat{Mean: float64(i + 1), StdErr: 0.25, Runs: 2}
		measures := map[string]sweep.Stat{"mean_gap": stat}
		scan.Points = append(scan.Points, sweep.ScanPoint{Value: value, Measures: measures})
	}
	return []sweep.Scan{scan}
}

func TestAScanPlotsItsMeansAndMarksTheDefault(t *testing.T) {
	measure, _ := sweep.FindMeasure("mean_gap")
	p := scanPanel(scanOf("kt", "20", "200", "2", "20"), measure, []string{"quantum"})
	if want := []point{{2, 2, 0.25}, {20, 3, 0.25}, {200, 1, 0.25}}; !slices.Equal(p.layers[0].points, want) {
		t.Errorf("the curve is %v", p.layers[0].points)
	}
	if mark := p.layers[1].points; mark[0].x != 20 || !p.x.log || p.title != "mean relative gap: lower is better" {
		t.Errorf("%q has the default at %v, on %+v", p.title, mark, p.x)
	}

	p = scanPanel(scanOf("jitter", "true", "false", "true"), measure, []string{"quantum"})
	ticks := p.x.ticks(p.x.min, p.x.max)
	if ticks[1].Label != "true" || p.layers[1].points[0].x != ticks[1].Value {
		t.Errorf("a switch has the ticks %v, and its default at %v", ticks, p.layers[1].points)
	}
}

func TestSingleRunsAreNotJoined(t *testing.T) {
	measure, _ := sweep.FindMeasure("mean_gap")
	scans := scanOf("kt", "20", "2", "20")
	joined := scanPanel(scans, measure, []string{""}).layers[0].width
	scans[0].Points[0].Measures["mean_gap"] = sweep.Stat{Mean: 1, Runs: 1}
	if single := scanPanel(scans, measure, []string{""}).layers[0].width; joined == 0 || single > 0 {
		t.Errorf("the line is %v wide for two runs, and %v for one", joined, single)
	}
}

func TestAHeatMapHasTheFirstParameterAcrossAndTheSecondUp(t *testing.T) {
	measure, _ := sweep.FindMeasure("mean_gap")
	curves := slices.Concat(scanOf("kt", "20", "2", "20", "200"), scanOf("kt", "20", "200")) // two runs are missing
	curves[0].Key2, curves[0].Value2, curves[1].Value2 = "tail", "0.05", "0.5"
	p := gridRow(curves, measure, "").panels[0]
	want := []cell{{-0.5, -0.5, 1}, {0.5, -0.5, 2}, {1.5, -0.5, 3}, {1.5, 0.5, 1}}
	if heat := p.under.(heatMap); !slices.Equal(heat.cells, want) || heat.low != 1 || heat.high != 3 {
		t.Errorf("the map is %+v", heat)
	}
	if words := slices.Concat(p.x.words, p.y.words); !slices.Equal(words, []string{"2", "[20]", "200", "[0.05]", "0.5"}) {
		t.Errorf("the ticks are %q", words)
	}
}

// Student's t for two degrees of freedom is 4.303, from a table.
func TestPairedRunsHaveStudentsInterval(t *testing.T) {
	mean := scatter("", axis{}, "", [][]float64{{7}, {1, 2, 3}}).layers[1].points
	if len(mean) != 1 || mean[0].y != 2 || math.Abs(mean[0].err-4.303/math.Sqrt(3)) > 1e-3 {
		t.Errorf("the means are %v", mean)
	}
}
