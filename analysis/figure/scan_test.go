package figure

import (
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
