package tune

import (
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
)

func TestAScanAgreesWithASweep(t *testing.T) {
	cases, values := sweep.Cases([]string{"sk", "mis3"}, []int{8}), []string{"0.05", "0.5", "0.9"}
	var watched []Curve
	scan := Scan{
		Trials:   Trials{Cases: cases, Seed: 7},
		Settings: short("tail=0.5"), Key: "TAIL", Values: values, Replicates: 4,
		Watch: func(c Curve) { watched = append(watched, c) },
	}
	curve := must(scan.Run(t.Context()))
	if len(watched) != 5 || watched[1].Points[0].Stat.Runs != 1 || !curve.Done {
		t.Errorf("%d reports, of which the second is %+v", len(watched), watched[1])
	}
	if p := curve.Points; !p[0].Default || p[0].Current || !p[1].Current || p[1].Default {
		t.Errorf("the default and the current value are marked wrongly")
	}

	plan := sweep.Plan{Cases: cases, Instances: 2, Seed: 7}
	plan.Contenders = []sweep.Contender{{Name: "q", Params: short("")}}
	dir := t.TempDir()
	prepared := must(sweep.Prepare(t.Context(), dir, must(plan.WithScan("tail", values)), sweep.Options{}))
	if err := prepared.Run(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	report := must(sweep.Load(t.Context(), []string{dir}, "q.tail-0.5"))
	for i, want := range report.Scans[0].Points {
		if got := curve.Points[i].Stat; got.String() != want.Measures["top100_area"].String() {
			t.Errorf("at %s the scan has %s, and the sweep %s", want.Value, got, want.Measures["top100_area"])
		}
	}
	got, want := curve.Points[0].Difference, report.BySize.Differences[0].Measures["top100_area"]
	if got.String() != want.String() {
		t.Errorf("the scan's difference is %s, and the sweep's %s", got, want)
	}
}

func TestSpreads(t *testing.T) {
	settings := search.Defaults()
	settings.KT = 7.125
	want := map[string]string{
		"kt":             "2 5 7.125 10 20 40 80 200",
		"frontier_depth": "1 3 5 10 20 50",
		"seed_max":       "0.2 0.4 0.6 0.7 0.8 1",
		"rounds":         "0 4 8 32",
		"jitter":         "false true",
		"rule_accept":    " 1 qualified ? 1 : paper",
	}
	for _, d := range search.Parameters() {
		values := spread(d, settings, 16)
		if d.Key == "policy" {
			continue // none is registered
		}
		if len(values) < 2 || len(values) > max(12, len(d.Choices)) || !slices.Contains(values, settings.Get(d.Key)) && d.Max < 1e6 {
			t.Errorf("%s is scanned at %v", d.Key, values)
		}
		if got := strings.Join(values, " "); want[d.Key] != "" && got != want[d.Key] {
			t.Errorf("%s is scanned at %s, want %s", d.Key, got, want[d.Key])
		}
	}
}
