package sweep_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
)

func TestOtherSettingsAreRefusedByName(t *testing.T) {
	dir := finished(t, usual())
	for want, change := range map[string]func(*sweep.Plan){
		"the number of instances is 3, not 4":  func(p *sweep.Plan) { p.Instances = 4 },
		"the seed is 1, not 2":                 func(p *sweep.Plan) { p.Seed = 2 },
		"it has no case sk n=9":                func(p *sweep.Plan) { p.Cases[0].N = 9 },
		"it also has the contender classical":  func(p *sweep.Plan) { p.Contenders = p.Contenders[:1] },
		"kt of contender quantum is 20, not 5": func(p *sweep.Plan) { p.Contenders[0].Params.KT = 5 },
	} {
		plan := usual()
		change(&plan)
		_, err := sweep.Prepare(context.Background(), dir, plan, sweep.Options{})
		wantError(t, err, want)
	}
	if run(t, dir, tiny([]string{"ring:maxcut", "sk"}, 8, "classical", "quantum"), sweep.Options{}) != 0 {
		t.Error("the same lists in another order made runs")
	}
	_, err := sweep.Load(context.Background(), []string{dir, finished(t, tiny([]string{"sk"}, 6, "quantum:kt=5"))}, "")
	wantError(t, err, "kt of contender quantum is 5, not 20")
}

func TestSpoiledFilesAreNamed(t *testing.T) {
	dir := finished(t, usual())
	runFile := filepath.Join(dir, "runs", "ring+maxcut_n8_i2_classical.json")
	for _, path := range []string{runFile, filepath.Join(dir, "sweep.json")} {
		good := string(must(os.ReadFile(path)))
		spoiled := map[string]string{
			"is damaged (unexpected end":  good[:len(good)/2],
			"is damaged (its checksum":    strings.Replace(good, `"n":8`, `"n":9`, 1),
			"is damaged (it is not marke": "{}",
			"has format version 4":        strings.Replace(good, `"version":2`, `"version":4`, 1),
		}
		if path == runFile {
			spoiled["belongs to another run"] = string(must(os.ReadFile(filepath.Join(dir, "runs", "sk_n8_i1_quantum.json"))))
		}
		for want, text := range spoiled {
			write(t, path, text)
			_, err := sweep.Load(context.Background(), []string{dir}, "")
			wantError(t, err, path+" "+want)
			_, err = sweep.Prepare(context.Background(), dir, usual(), sweep.Options{})
			wantError(t, err, path+" "+want)
		}
		write(t, path, "\ufeff"+strings.ReplaceAll(good, ",", ",\r\n  "))
	}
	if load(dir).Finished != 12 {
		t.Error("files that an editor laid out again were not read")
	}
}

func write(t *testing.T, path, text string) {
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

// The files in testdata/version1 must stay readable for good. The figures here
// were read from them with another tool.
func TestVersion1StillReads(t *testing.T) {
	r := load("testdata/version1")
	if got := fmt.Sprint(r.Missing); r.Finished != 6 || got != "[maxcut3 n=38 instance 2 quantum maxcut3 n=38 instance 2 classical]" {
		t.Fatalf("%d runs are finished, and %s missing", r.Finished, got)
	}
	exact, bestKnown := r.BySize.Summaries[0], r.BySize.Summaries[2]
	wantStat(t, exact.Measures["qualified"], 187.0/240, 2.0/240, 2)
	wantStat(t, exact.Measures["top1_hit_rate"], (3250.0+4446)/2/24000, (4446.0-3250)/2/24000, 2)
	wantStat(t, exact.Dyadic[2].StepDown, 46.0/1500, 3.6/750, 2)
	wantStat(t, bestKnown.Measures["top100_coverage"], 0.3, 0, 1)
	wantStat(t, bestKnown.Measures["top10_multiplicity"], 81, 0, 1)
	if exact.Truth != "exact" || bestKnown.Truth != "best-known" || fmt.Sprint(bestKnown.Engines) != "[lightcone]" {
		t.Errorf("the groups are %+v and %+v", exact.Group, bestKnown.Group)
	}
}
