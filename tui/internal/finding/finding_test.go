package finding_test

import (
	"context"
	"encoding/csv"
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/tune"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/tui/internal/config"
	"github.com/qips-explorer/qips/tui/internal/finding"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// verdictOn asks about ten short classical steps with some shots, against the same with 20.
func verdictOn(source config.Source, shots int) finding.Question {
	q := finding.About(finding.Verdict, must(source.Load(nil)), source)
	q.Baseline = config.Defaults().Params
	q.Baseline.Mode, q.Baseline.Rounds, q.Baseline.SeedsPerRound, q.Baseline.Shots = search.Classical, 1, 10, 20
	q.Settings, q.Seed = q.Baseline, 1
	q.Settings.Shots = shots
	return must(runnerIn("").Fit(context.Background(), q))
}

var sk8 = config.Source{Family: "sk", N: 8, Instance: 1}

func runnerIn(dir string) finding.Runner { return finding.Runner{Store: finding.NewStore(dir, 1<<28)} }

// judge stops after so many pairs, first and fresh ones together, unless that is 0.
func judge(dir string, q finding.Question, stopAt int) tune.Verdict {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	v, _ := runnerIn(dir).Judge(ctx, q, func(v tune.Verdict) {
		if v.Difference.Runs+v.FirstLook.Runs == stopAt {
			stop()
		}
	})
	return v
}

func only(t *testing.T, dir string) finding.Finding {
	t.Helper()
	all := must(runnerIn(dir).Store.All())
	if len(all) != 1 {
		t.Fatalf("there are %d findings", len(all))
	}
	return all[0]
}

func TestAnInterruptedVerdictCarriesOnAndNeverShrinks(t *testing.T) {
	dir, q := t.TempDir(), verdictOn(sk8, 60)
	whole := judge("", q, 0)
	judge(dir, q, 25)
	if f := only(t, dir); f.Done || f.Searches != 50 {
		t.Errorf("after 25 pairs the finding has %d searches, and is done: %v", f.Searches, f.Done)
	}
	if v := judge(dir, q, 0); v.Reused < 50 || v.String() != whole.String() || v.Outcome != tune.Better {
		t.Errorf("it reused %d searches and says %q, not %q", v.Reused, v, whole)
	}
	judge(dir, q, 3)
	if f := only(t, dir); !f.Done || f.Claim() != whole.String() || f.Difference() != whole.Difference {
		t.Errorf("asking again left %q, with %v", f.Claim(), f.Difference())
	}
}

func TestAnExportNeedsNoRunsAndItsCSVGivesItsClaim(t *testing.T) {
	t.Chdir(t.TempDir())
	const problem = "p qubo 0 8 1 3\n0 0 -1\n0 1 2\n2 7 -3\n3 5 1\n"
	if err := os.WriteFile("runs.csv", []byte(problem), 0o666); err != nil { // named as a file of the export is
		t.Fatal(err)
	}
	dir, q := t.TempDir(), verdictOn(config.Source{Path: "runs.csv"}, 5)
	v := judge(dir, q, 0)
	f := only(t, dir)
	if err := errors.Join(runnerIn(dir).Store.Clear(false), f.Export("out", false)); err != nil {
		t.Fatal(err)
	}
	read := func(name string) string { return string(must(os.ReadFile(filepath.Join("out", name)))) }

	var sum float64
	rows := must(csv.NewReader(strings.NewReader(read("runs.csv"))).ReadAll())
	for _, row := range rows[1:] {
		sum += map[string]float64{"baseline": -1, "settings": 1}[row[2]] * must(strconv.ParseFloat(row[5], 64))
	}
	if len(rows) != 81 || rows[0][5] != v.Measure.Key || math.Abs(sum/40-v.Difference.Mean) > 1e-12 {
		t.Errorf("%d rows of %s give %v, not %v", len(rows), rows[0][5], sum/40, v.Difference)
	}
	for _, text := range []string{v.Finding(), v.Companion.Finding(), "qips verdict problem-runs.csv "} {
		if !strings.Contains(read("finding.md"), text) {
			t.Errorf("the page lacks %q:\n%s", text, read("finding.md"))
		}
	}
	for name, want := range map[string]search.Params{"settings.toml": q.Settings, "baseline.toml": q.Baseline} {
		s := config.Defaults()
		if err := s.Load("out/" + name); err != nil || s.Params != want || strings.Contains(read(name), "kt") {
			t.Errorf("%s, with the error %v, is:\n%s", name, err, read(name))
		}
		if string(must(os.ReadFile(s.Source.Path))) != problem {
			t.Errorf("%s names the problem %s", name, s.Source.Path)
		}
	}
	if err := f.Export("out", false); !errors.Is(err, fs.ErrExist) {
		t.Errorf("a second export gave %v", err)
	}

	if err := os.WriteFile("runs.csv", []byte(strings.Replace(problem, "-3", "-4", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.RemoveAll("out"), f.Export("out", false)); err != nil {
		t.Fatal(err)
	}
	s := config.Defaults()
	if err := s.Load("out/settings.toml"); err != nil || must(s.Source.Load(nil)).Objective.Quadratic[1].Weight != -3 {
		t.Errorf("the edited problem was handed over as the one that was judged, or %v", err)
	}

	if err := errors.Join(runnerIn(dir).Store.Delete(f), os.RemoveAll("out"), f.Export("out", false)); err != nil {
		t.Fatal(err)
	}
	if kept, _, _ := runnerIn(dir).Store.Size(); kept > 0 || strings.Contains(read("settings.toml"), "[problem]") {
		t.Errorf("%d bytes outlived the last finding, or its settings name a problem:\n%s", kept, read("settings.toml"))
	}
}

func TestAShortBudgetIsTheSameForEveryTweakAndEqualOnBothSides(t *testing.T) {
	source := config.Source{Family: "sk", N: 100, Instance: 1}
	q := finding.About(finding.Verdict, must(source.Load(nil)), source)
	q.Baseline = config.Defaults().Params
	var shares []float64
	for _, seeds := range []int{20, 10, 40} {
		q.Settings = q.Baseline
		q.Settings.Tail, q.Settings.SeedsPerRound, q.Settings.Rounds = 0.5, seeds, 2000/seeds
		fitted := must(runnerIn("").Fit(t.Context(), q))
		if shares = append(shares, fitted.Share); fitted.Share != shares[0] || fitted.Share >= 1 {
			t.Errorf("the shares are %v", shares)
		}
		fitted.Kind = finding.Tuning
		start := runnerIn("").Tuning(fitted).Start
		if start.Budget(100) != int(2000*fitted.Share) || fitted.Lengthened(start) != q.Settings {
			t.Errorf("with %d seeds a round, %s gives %d circuits", seeds, fitted.ShortBudget(), start.Budget(100))
		}
	}
	if small := verdictOn(sk8, 5); small.Share != 1 || small.ShortBudget() != "" {
		t.Errorf("a small problem is judged %s", small.ShortBudget())
	}
}

// The files in testdata/version3 must stay readable for good. The figures here were read from them with another tool.
func TestVersion3StillReads(t *testing.T) {
	store := finding.NewStore("testdata/version3", 0)
	all := must(store.All())
	want := []struct {
		kind    finding.Kind
		mean    float64
		command string
	}{
		{finding.Tuning, 0.00625, "qips tune --family sk -n 8 --mode classical"},
		{finding.Scan, 0.0053125, "--instance 1 --instances 40 --modes classical"},
		{finding.Verdict, -0.0997375, "--baseline-set shots=10"},
		{finding.Race, -0.0815, "--contender yours:mode=classical,shots=5"},
	}
	if len(all) != len(want) {
		t.Fatalf("there are %d findings", len(all))
	}
	for i, f := range all {
		w := want[i]
		if f.Kind != w.kind || math.Abs(f.Difference().Mean-w.mean) > 1e-12 || !strings.Contains(f.Command(), w.command) {
			t.Errorf("a %s has %v, from %s", f.Kind, f.Difference(), f.Command())
		}
		if err := f.Export(t.TempDir(), false); err != nil {
			t.Error(err)
		}
	}
	_, place, _ := store.On(verdictOn(sk8, 5))
	if place == nil || place.Settings.Shots != 5 || place.Pinned().Shots != 10 {
		t.Errorf("the place is %+v", place)
	}
}
