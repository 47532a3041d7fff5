package sweep_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestResultsDoNotDependOnTheSplit(t *testing.T) {
	want := asJSON(load(finished(t, usual())))

	shared := t.TempDir()
	var shards sync.WaitGroup
	for shard := 1; shard <= 4; shard++ {
		shards.Go(func() { run(t, shared, usual(), sweep.Options{Shard: shard, Shards: 4, Cores: 1}) })
	}
	shards.Wait()
	if asJSON(load(shared)) != want {
		t.Error("four shards at once into one folder gave other results")
	}

	first, second := t.TempDir(), t.TempDir()
	if a, b := run(t, first, usual(), sweep.Options{Shard: 1, Shards: 2}), run(t, second, usual(), sweep.Options{Shard: 2, Shards: 2}); a != 6 || b != 6 {
		t.Errorf("two shards did %d and %d runs", a, b)
	}
	if asJSON(load(second, first, shared)) != want {
		t.Error("shards in folders of their own gave other results")
	}
}

func TestAnInterruptedSweepDoesOnlyWhatIsMissing(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	err := must(sweep.Prepare(ctx, dir, usual(), sweep.Options{Cores: 1})).Run(ctx, func(_ float64, saved int) {
		if saved == 5 {
			cancel()
		}
	})
	if r := load(dir); !errors.Is(err, context.Canceled) || r.Finished != 5 || len(r.Missing) != 7 {
		t.Fatalf("got %v with %d runs finished and %d missing", err, r.Finished, len(r.Missing))
	}
	if again, last := run(t, dir, usual(), sweep.Options{}), run(t, dir, usual(), sweep.Options{}); again != 7 || last != 0 {
		t.Errorf("reruns did %d and %d runs", again, last)
	}
}

// The measures are counted again from the records of a plain search.
func TestARunIsThePlainSearchWithItsSeed(t *testing.T) {
	plan := tiny([]string{"sk"}, 8, "quantum")
	r := load(finished(t, plan)).Runs[1]
	problem := must(ising.Family{Graph: "complete", Model: "sk", N: 8, Instance: 2}.Generate())
	var values []float64
	for i := range uint64(256) {
		values = append(values, problem.Value(ising.FromIndex(8, i)))
	}
	slices.Sort(values)

	params := plan.Contenders[0].Params
	s := must(search.New(problem, params, r.Seed, search.Options{}))
	defer s.Close()
	seen, low, want := map[ising.Bits]bool{}, map[ising.Bits]bool{}, map[string]float64{}
	for record := range s.Records(context.Background(), s.Start(), params) {
		want["n_seed"] += float64(record.Outcome.NSeed) / 12
		want["s"] += record.After.Controller.S / 12
		for _, shot := range record.Shots {
			seen[shot.Bits] = true
			value := problem.Value(shot.Bits)
			if value <= values[9] {
				low[shot.Bits] = true
				want["top10_hit_rate"] += float64(shot.Count) / 360
			}
			if record.Round == 3 {
				want["excess_energy"] += float64(shot.Count) * (value - values[0]) / 120
			}
		}
	}
	want["distinct"], want["space_coverage"], want["top10_coverage"] = float64(len(seen)), float64(len(seen))/256, float64(len(low))/10
	want["top10_multiplicity"] = want["top10_hit_rate"] * 360 / float64(len(low))
	got := sweep.Summarize([]*sweep.Run{r}).Measures
	for key, value := range want {
		if !(math.Abs(got[key].Mean-value) < 1e-9) {
			t.Errorf("%s is %v, want %v", key, got[key].Mean, value)
		}
	}
}

func TestContendersAreMatchedAndInstancesAreNot(t *testing.T) {
	r := load(finished(t, tiny([]string{"mis3"}, 8, "quantum", "twin:quantum")))
	for key, d := range r.BySize.Differences[0].Measures {
		if d != (sweep.Stat{Runs: 3}) {
			t.Errorf("twins differ in %s by %v", key, d)
		}
	}
	if r.Runs[0].Seed == r.Runs[1].Seed {
		t.Error("two instances share a seed")
	}
}

func TestAFixedSeedStudyHoldsItsRank(t *testing.T) {
	plan := tiny([]string{"sk"}, 8, "blind", "quantum", "classical")
	plan.SeedRanks, plan.Samples, plan.Instances = []uint64{16}, 510, 1
	summaries := load(finished(t, plan)).BySize.Summaries
	for _, s := range summaries {
		if len(s.Dyadic) != 1 || s.Dyadic[0].K != 4 || s.Dyadic[0].Proposals != 12*510 {
			t.Errorf("%s has the landmarks %+v", s.Contender, s.Dyadic)
		}
	}
	blind, quantum := summaries[0], summaries[1]
	// Of the 255 other states, 127 are in the lower half and 15 are within log₂(r)/8 ≤ 1/2.
	if half, root := blind.CDF[49].Mean, blind.LogCDF[49].Mean; math.Abs(half-127.0/255) > 0.025 || math.Abs(root-15.0/255) > 0.012 {
		t.Errorf("the blind CDFs are %v and %v", half, root)
	}
	if n := quantum.Measures["n_unique"].Mean; n > 30 {
		t.Errorf("the controller saw %v distinct states in its 30 shots", n)
	}
}

func TestPresetsHaveThePapersSizes(t *testing.T) {
	for name, want := range map[string]string{
		"systematic": "6 families, 72 cases, 32 instances, 3 contenders, 0 ranks",
		"laptop":     "6 families, 72 cases, 32 instances, 4 contenders, 0 ranks",
		"additional": "30 families, 44 cases, 32 instances, 2 contenders, 0 ranks",
		"fixed-seed": "6 families, 30 cases, 20 instances, 2 contenders, 7 ranks",
		"ablations":  "6 families, 6 cases, 32 instances, 11 contenders, 0 ranks",
	} {
		p, families := must(sweep.Preset(name, search.Defaults())), map[string]bool{}
		for _, c := range p.Cases {
			families[c.Family] = true
			must(must(ising.NamedFamily(c.Family, c.N, 1)).Generate())
		}
		if got := fmt.Sprintf("%d families, %d cases, %d instances, %d contenders, %d ranks",
			len(families), len(p.Cases), p.Instances, len(p.Contenders), len(p.SeedRanks)); got != want {
			t.Errorf("%s has %s", name, got)
		}
	}
}

func TestEveryNamedContenderRunsAndDiffers(t *testing.T) {
	plan := tiny([]string{"sk"}, 8, sweep.ContenderNames()...)
	plan.Instances = 1
	for i := range plan.Contenders {
		plan.Contenders[i].Params.Rounds = 12 // for the frontier to stall, which some rules wait for
	}
	outcomes := map[string]string{}
	for _, r := range load(finished(t, plan)).Runs {
		outcome := asJSON([]any{r.Rounds, sweep.CountsOf(r).Controller})
		// A dozen Metropolis verdicts can all survive a change of kT.
		if other := outcomes[outcome]; other != "" && r.Contender != "anneal-kt" || r.Truth != analysis.Exact {
			t.Errorf("%s ran exactly as %s did", r.Contender, other)
		}
		outcomes[outcome] = r.Contender
	}
}

func TestParseContender(t *testing.T) {
	for text, want := range map[string]string{
		"No-Jitter":             "no-jitter [{jitter true false}]",
		"classical:kick_max=4":  "classical [{mode quantum classical} {kick_max 8 4}]",
		"cold: pairflip, kt=5 ": "cold [{mode quantum pairflip} {kt 20 5}]",
	} {
		c := must(sweep.ParseContender(text, search.Defaults()))
		if got := fmt.Sprint(c.Name, " ", c.Params.ChangesFrom(search.Defaults())); got != want {
			t.Errorf("%q gave %s", text, got)
		}
	}
	for text, want := range map[string]string{
		"quantm": "no contender", "kt=5": "has no name", "../x:kt=5": "cannot be called", "a:kT=x": "kt cannot be", "a:s_min=3": "s_max", "": "no contender",
	} {
		_, err := sweep.ParseContender(text, search.Defaults())
		wantError(t, err, want)
	}
}

func TestBadPlansAreRefusedBeforeAnyRun(t *testing.T) {
	for want, spoil := range map[string]func(*sweep.Plan){
		"at least 1":          func(p *sweep.Plan) { p.Instances = 0 },
		"at most 1000000":     func(p *sweep.Plan) { p.Instances = math.MaxInt },
		"listed twice":        func(p *sweep.Plan) { p.Cases = sweep.Cases([]string{"sk", "complete:sk"}, []int{8}) },
		"multiple of 3":       func(p *sweep.Plan) { p.Cases[1].Family = "square:sk" },
		"no seed rank 257":    func(p *sweep.Plan) { p.SeedRanks, p.Samples = []uint64{257}, 10 },
		"needs ranks":         func(p *sweep.Plan) { p.SeedRanks, p.Samples, p.RanksUpTo = []uint64{1}, 10, 7 },
		"n can be at most 24": func(p *sweep.Plan) { p.Cases[0].N, p.Contenders[0].Params.Shuffle = 25, true },
	} {
		plan := usual()
		spoil(&plan)
		_, err := sweep.Prepare(context.Background(), t.TempDir(), plan, sweep.Options{})
		wantError(t, err, want)
	}
}

func TestRunsKeepToTheMemoryBudget(t *testing.T) {
	const vector = 8 << 24
	plan := tiny([]string{"sk"}, 24, "quantum")
	plan.RanksUpTo = 0
	prepare := func(budget uint64) *sweep.Sweep {
		return must(sweep.Prepare(context.Background(), t.TempDir(), plan, sweep.Options{Memory: budget}))
	}
	if e := prepare(vector * 3 / 2).Estimate(); e.LargestRun < vector || e.Memory != e.LargestRun {
		t.Errorf("with room for one state vector, the estimate is %+v", e)
	}
	if _, refused := errors.AsType[*sim.MemoryError](prepare(vector).Run(context.Background(), nil)); !refused {
		t.Error("a run larger than the budget was not refused")
	}
}
