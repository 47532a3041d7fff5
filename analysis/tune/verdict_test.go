package tune

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func family(name string, n int) *ising.Problem {
	return must(must(ising.NamedFamily(name, n, 1)).Generate())
}

// short returns the settings of a search of 12 small circuits, changed by such as "kt=5 jitter=off".
func short(settings string) search.Params {
	p := search.Defaults()
	p.Rounds, p.SeedsPerRound, p.Shots, p.ERefSamples = 3, 4, 20, 10
	for setting := range strings.FieldsSeq(settings) {
		key, value, _ := strings.Cut(setting, "=")
		if err := p.Set(key, value); err != nil {
			panic(err)
		}
	}
	return p
}

// everDecided watches a verdict after every pair, for as long as a comparison can last.
func everDecided(difference func() float64) bool {
	var sample []float64
	for range defaultMaxPairs {
		sample = append(sample, difference())
		if sweep.MeanOf(sample).Significant() {
			return true
		}
	}
	return false
}

// nullDifferences draws from what real searches give for a change with no effect:
// two runs that differ only in their random seeds.
func nullDifferences(t *testing.T, rng *rand.Rand) map[string]func() float64 {
	var runs []*sweep.Run
	replicates := Trials{Problem: family("sk", 8)}.replicates()
	err := replicates.Run(t.Context(), contenders(short("")), 0, 100, func(r []*sweep.Run) bool {
		runs = append(runs, r[0])
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	differences := map[string]func() float64{}
	for _, key := range []string{"top1_coverage", "top100_coverage", "proposals_to_optimum", "mean_gap"} {
		measure := must(sweep.FindMeasure(key))
		differences[key] = func() float64 {
			d, _ := measure.Difference(runs[rng.IntN(len(runs))], runs[rng.IntN(len(runs))])
			return d
		}
	}
	return differences
}

func TestWatchingAChangeWithNoEffectMisleadsAtMostOneTimeInTwenty(t *testing.T) {
	const comparisons = 1000
	rng := rand.New(rand.NewPCG(1, 1))
	nulls := nullDifferences(t, rng)
	nulls["Gaussian"] = rng.NormFloat64
	nulls["coin"] = func() float64 { return float64(2*rng.IntN(2) - 1) }
	nulls["mostly ties"] = func() float64 { return math.Trunc(rng.NormFloat64() / 1.7) }
	for _, name := range slices.Sorted(maps.Keys(nulls)) {
		wrong := 0
		for range comparisons {
			if everDecided(nulls[name]) {
				wrong++
			}
		}
		t.Logf("%s: %d false verdicts", name, wrong)
		if wrong > comparisons/20 {
			t.Errorf("%s: %d of %d comparisons found a difference", name, wrong, comparisons)
		}
	}
}

func TestAThirdOfADeviationIsNearlyAlwaysFound(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(1, 1)), 0
	for range 100 {
		if everDecided(func() float64 { return 1.0/3 + rng.NormFloat64() }) {
			found++
		}
	}
	if found < 90 {
		t.Errorf("it was found %d times in 100", found)
	}
}

// At the edge of the margin, the mixture's likelihood ratio is 1/gaussianRate.
func TestTheMarginInvertsTheMartingale(t *testing.T) {
	s := []float64{3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8}
	edge := sweep.MeanOf(s).Mean + sweep.MeanOf(s).Margin()
	var sum, squares float64
	for _, x := range s {
		sum += x - edge
		squares += (x - edge) * (x - edge)
	}
	ratio := math.Sqrt(4.0/16) * math.Pow(16*squares/(16*squares-sum*sum), 6)
	if math.Abs(ratio-1/0.03) > 1e-9 {
		t.Errorf("the ratio is %v", ratio)
	}
}

func TestSentences(t *testing.T) {
	// Each sample alternates between two differences.
	for _, c := range []struct {
		settings, measure string
		a, b              float64
		pairs             int
		want              string
	}{
		{"tail=0.5", "top100_coverage", -0.45, 0.05, 40,
			"tail 0.05 → 0.5: top-100 coverage −0.20 ± 0.04 over 40 pairs: worse"},
		{"mode=steered", "mean_gap", -0.45, 0.05, 40,
			"mode quantum → steered (ours): mean relative gap −0.20 ± 0.04 over 40 pairs: better"},
		{"kt=5", "distinct", 20, 40, 10, "kt 20 → 5: distinct states +30 ± 3 over 10 pairs: higher"},
		{"kt=5", "top1_area", 1, 3, 2, "kt 20 → 5: top-1 coverage area +2.0 ± 1.0 over 2 pairs: too early to tell"},
		{"kt=5", "top1_area", -0.25, 0.25, 40,
			"kt 20 → 5: top-1 coverage area +0.00 ± 0.04 over 40 pairs: no difference found; any is under 0.14"},
		{"shots=50 kt=1 tail=0.1 jitter=off", "top1_coverage", 0, 0, 40,
			"shots 20 → 50, kt 20 → 1, tail 0.05 → 0.1 and 1 more: top-1 coverage is the same over 40 pairs: " +
				"no difference found; under 8 % of runs differ (unequal budgets: 600 proposals against 240)"},
	} {
		p := Comparison{Baseline: short(""), Settings: short(c.settings)}.newPairs(must(sweep.FindMeasure(c.measure)))
		for range c.pairs / 2 {
			p.record(1, 1+c.a, c.a)
			p.record(1, 1+c.b, c.b)
		}
		if p.String() != c.want {
			t.Errorf("got  %s\nwant %s", p, c.want)
		}
	}
}

func TestAComparisonStopsByItselfWhateverItsThreads(t *testing.T) {
	var watched []Verdict
	c := Comparison{
		Trials:   Trials{Problem: family("sk", 9), Measure: "top10_hit_rate", Threads: 1},
		Baseline: short(""), Settings: short("mode=blind"),
		Watch: func(v Verdict) { watched = append(watched, v) },
	}
	v := must(c.Run(t.Context()))
	if v.Outcome != Worse || !v.Done || len(watched) != 40 || watched[38].Done || watched[0].Outcome != TooEarly {
		t.Errorf("after %d reports: %s", len(watched), v)
	}
	// Ten of 512 states are hits.
	if math.Abs(v.Settings.Mean-10.0/512) > 4*v.Settings.StdErr || v.Truth != analysis.Exact {
		t.Errorf("blind proposals hit at a rate of %s", v.Settings)
	}
	c.Threads = 3
	if again := must(c.Run(t.Context())); again.Difference != v.Difference {
		t.Errorf("three threads give %s, and one %s", again, v)
	}

	c.Settings = short("kick_max=2")
	if v := must(c.Run(t.Context())); !v.Tied || v.Outcome != NoDifference || v.Difference.Runs != 40 {
		t.Errorf("a parameter of another mode gives %s", v)
	}
	c.Settings = c.Baseline
	if v := must(c.Run(t.Context())); !v.Done || v.String() != "no change: the settings are the baseline's" {
		t.Errorf("no change gives %s", v)
	}
}

func TestACancelledComparisonKeepsItsPairs(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	trials := Trials{Cases: sweep.Cases([]string{"sk", "mis3"}, []int{8})}
	c := Comparison{Trials: trials, Baseline: short(""), Settings: short("kt=1")}
	c.Watch = func(v Verdict) {
		if v.Difference.Runs == 3 {
			cancel()
		}
	}
	if v, err := c.Run(ctx); !errors.Is(err, context.Canceled) || v.Difference.Runs != 3 || v.Done {
		t.Errorf("got %s and %v", v, err)
	}
}

func TestBadTrialsAreErrors(t *testing.T) {
	small := family("sk", 5)
	for want, c := range map[string]Comparison{
		"either a problem or cases": {},
		`nearest is "top10_area"`:   {Trials: Trials{Problem: small, Measure: "top10area"}},
		"there is no family":        {Trials: Trials{Cases: []sweep.Case{{Family: "none", N: 5}}}},
		"without a controller":      {Trials: Trials{Problem: small, Measure: "qualified"}},
		"needs":                     {Trials: Trials{Problem: small, Memory: 1000}},
	} {
		c.Baseline, c.Settings = short(""), short("mode=classical")
		if _, err := c.Run(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestStandIns(t *testing.T) {
	if got := StandIn(family("square:sk", 300)); got.N() != 15 || got.Family.Graph != "square" {
		t.Errorf("a lattice has the stand-in %s", got.Name)
	}
	if StandIn(family("sk", 16)) != nil || StandIn(nil) != nil {
		t.Error("a small or missing problem has a stand-in")
	}
	ring := family("ring:sk", 100).Definition
	ring.Family, ring.Name = nil, "ring.txt"
	got := StandIn(must(ising.NewProblem(ring)))
	if got.Name != "16 variables of ring.txt" || len(got.Model().J) != 15 {
		t.Errorf("%s has %d couplings, where an arc has 15", got.Name, len(got.Model().J))
	}
}

func TestAVerdictSaysWhatItsFiguresRestOn(t *testing.T) {
	v := Verdict{
		Measure: sweep.Measure{Title: "coverage"}, Truth: analysis.BestKnown, Approximate: true,
		Difference: sweep.Stat{Mean: -0.1, StdErr: 0.05, Runs: 40}, Margin: 0.151, Outcome: NoDifference,
	}
	const want = "coverage (best-known) (approximate shots) −0.10 ± 0.05 over 40 pairs: " +
		"no difference found; any is under 0.26"
	if got := v.Finding(); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestOnePairThatDiffersEndsATie(t *testing.T) {
	p := Comparison{Baseline: short(""), Settings: short("kt=5")}.newPairs(sweep.Measure{})
	p.record(1, 1, 0)
	if !p.Tied {
		t.Error("an equal pair is not tied")
	}
	p.record(1, 2, 1)
	p.record(1, 1, 0)
	if p.Tied {
		t.Error("three pairs are tied, though the second differed")
	}
}

// The policy stands for the luckiest of many tweaks: it does well on the random seeds that it has met before,
// and on no others.
func TestSettingsThatSuitOnlyTheUsualSeedsAreNotConfirmed(t *testing.T) {
	var met sync.Map // the first draw of each circuit
	learning, name := true, fmt.Sprint("by-heart-", rand.Uint64())
	byHeart := func(_ context.Context, seed ising.Bits, shots int, rng *rand.Rand) ([]ising.Bits, error) {
		draw, states := rng.Uint64(), slices.Repeat([]ising.Bits{seed}, shots)
		if learning {
			met.Store(draw, true)
		}
		for i := range states {
			if _, known := met.Load(draw); known {
				states[i] = ising.RandomBits(seed.Len(), rng)
			}
		}
		return states, nil
	}
	if err := search.Register(name, search.Proposer(byHeart)); err != nil {
		t.Fatal(err)
	}
	c := Comparison{Trials: Trials{Problem: family("sk", 8)}}
	c.Baseline, c.Settings = short("mode=blind shots=5"), short("mode=blind policy="+name)
	usual := must(c.Run(t.Context()))

	learning, c.Confirm = false, true
	v := must(c.Run(t.Context()))
	if usual.Outcome != Better || v.FirstLook.Mean <= 0 || v.Outcome != Worse || !v.Done {
		t.Errorf("unconfirmed, %s; confirmed, %s", usual, v)
	}
}

func TestAWinnerIsCalledOneOnlyOnFreshPairs(t *testing.T) {
	c := Comparison{Trials: Trials{Problem: family("sk", 10)}, Confirm: true, Baseline: short("mode=blind")}
	baselines := map[uint64]string{} // which comparison, and which count, has met each random seed
	for _, settings := range []string{"mode=classical", "mode=classical shots=30"} {
		c.Settings = short(settings)
		c.Watch = func(v Verdict) {
			count := "a first look"
			if v.FirstLook.Runs > 0 {
				count = settings
			} else if v.Outcome == Better || v.Companion.Outcome == Better || v.Done {
				t.Errorf("the first look says %q", v)
			}
			seed := v.Races[len(v.Races)-1][0].Seed
			if earlier, met := baselines[seed]; met && earlier != count {
				t.Errorf("%s and %s share a random seed", earlier, count)
			}
			baselines[seed] = count
		}
		v := must(c.Run(t.Context()))
		if v.Outcome != Better || v.Difference.Runs != 40 || !strings.Contains(v.Finding(), "40 fresh pairs: better") {
			t.Errorf("%s: %s", settings, v)
		}
		if area := v.Companion; area.Measure.Key != "top100_coverage" || area.Difference.Runs != 40 {
			t.Errorf("the companion is %s", area)
		}
	}
}
