package sweep_test

import (
	"os"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
)

func TestVersion1LacksTheNewMeasuresAndResumesByItsOwnRule(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/version1")); err != nil {
		t.Fatal(err)
	}
	old := load(dir).BySize.Summaries[0]
	_, hasRate := old.Measures["top10_new_hit_rate"]
	if hasRate || old.ByRound["relative_gap"] != nil || old.ToOptimum != nil || old.Version1 != 2 {
		t.Errorf("version 1 is given measures that it lacks: %s", asJSON(old))
	}
	if old.DyadicRule != sweep.ByRank || old.Dyadic[0].NewBias.Runs != 0 {
		t.Errorf("version 1 has the dyadic rule %q, and %+v", old.DyadicRule, old.Dyadic[0])
	}

	plan := must(sweep.ReadPlan(dir))
	plan.Cases, plan.DyadicRule = plan.Cases[:1], ""
	again := finished(t, plan)
	if both := load(dir, again).BySize.Summaries[0]; both.DyadicRule != sweep.ByLevel || both.Version1 != 0 {
		t.Errorf("fuller copies of the runs were passed over: %s", asJSON(both))
	}

	if err := os.Remove(dir + "/runs/maxcut3_n6_i1_quantum.json"); err != nil {
		t.Fatal(err)
	}
	run(t, dir, must(sweep.ReadPlan(dir)), sweep.Options{Shard: 1, Shards: 4})
	resumed := load(dir).BySize.Summaries[0]
	if resumed.DyadicRule != sweep.ByRank || resumed.Version1 != 1 || resumed.Measures["top10_area"].Runs != 1 {
		t.Errorf("the resumed sweep is %s", asJSON(resumed))
	}
}

func TestTheLevelRuleFindsFewerStepsDownOnADegenerateProblem(t *testing.T) {
	stepDown := func(rule sweep.DyadicRule) float64 {
		plan := tiny([]string{"ring:maxcut"}, 8, "classical") // ranks 3 to 58 are one level
		plan.SeedRanks, plan.Samples, plan.DyadicRule = []uint64{32}, 30, rule
		return load(finished(t, plan)).BySize.Summaries[0].Dyadic[0].StepDown.Mean
	}
	if byLevel, byRank := stepDown(""), stepDown(sweep.ByRank); byLevel > 0.8*byRank {
		t.Errorf("the step-down probability is %v by level and %v by rank", byLevel, byRank)
	}
}

// The files in testdata/version2 must stay readable for good. The figures here
// were read from them with another tool.
func TestVersion2StillReads(t *testing.T) {
	r := load("testdata/version2")
	quantum := r.BySize.Summaries[0]
	if r.Finished != 4 || quantum.Version1 != 0 || quantum.DyadicRule != sweep.ByLevel {
		t.Fatalf("%d runs are finished, and the first group is %s", r.Finished, asJSON(quantum))
	}
	wantStat(t, quantum.Measures["qualified"], (29.0+34)/80, (34.0-29)/80, 2)
	wantStat(t, quantum.Measures["top10_new_hit_rate"], (0.1075+0.1925)/2, (0.1925-0.1075)/2, 2)
	wantStat(t, quantum.Measures["top10_area"], (0.9025+0.9625)/2, (0.9625-0.9025)/2, 2)
	wantStat(t, quantum.Measures["proposals_to_optimum"], 100, 0, 2)
}

// The same holds for testdata/version3: a scan of two parameters, on a problem of the user's.
func TestVersion3StillReads(t *testing.T) {
	r := load("testdata/version3")
	grid := r.ScanGrids()[0]
	if r.Finished != 8 || r.Plans[0].Problem.N() != 6 || r.Runs[0].Instance != 2 || grid[0].Value2 != "2" {
		t.Fatalf("%d runs are finished, and the first curve is %s", r.Finished, asJSON(grid[0]))
	}
	wantStat(t, grid[0].Points[1].Measures["distinct"], (26+34)/2, (34-26)/2, 2)
}
