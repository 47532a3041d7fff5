package analysis_test

import (
	"errors"
	"math"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func within(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !scalar.EqualWithinAbs(got, want, tolerance) {
		t.Errorf("%s = %v, want %v within %v", what, got, want, tolerance)
	}
}

// firstCircuit returns a search, its first record, and ranks of which some are listed.
func firstCircuit(t testing.TB, problem *ising.Problem, p search.Params, listed int) (*search.Search, *search.Record, *analysis.Ranks) {
	s := must(search.New(problem, p, 1, search.Options{}))
	t.Cleanup(s.Close)
	ranks := must(analysis.FindRanks(t.Context(), search.OperationalModel(problem, p), analysis.RankOptions{Exact: listed}))
	return s, must(s.Step(t.Context(), s.Start(), p)), ranks
}

func probeOf(t testing.TB, s *search.Search, ranks *analysis.Ranks, threads int) *analysis.Probe {
	probe := analysis.NewProbe(s, ranks, threads)
	t.Cleanup(probe.Close)
	return probe
}

// byRank returns a circuit's probability and state at every rank, by a full sort.
func byRank(t testing.TB, problem *ising.Problem, p search.Params, c *sim.Circuit) (probabilities []float64, states []ising.Bits) {
	simulator := must(sim.NewSimulator(c.Cost, sim.Options{}))
	defer simulator.Close()
	all := must(simulator.Probabilities(t.Context(), c))
	for _, s := range bruteForce(search.OperationalModel(problem, p)) {
		probabilities, states = append(probabilities, float64(all[s.bits.Index()])), append(states, s.bits)
	}
	return probabilities, states
}

func TestPatternAgreesWithAFullSort(t *testing.T) {
	for _, c := range []struct {
		family    string
		n, listed int
		cdfError  float64
	}{{"sk", 13, 0, 1e-9}, {"maxcut3", 12, 0, 1e-9}, {"mis3", 4, 0, 1e-9}, {"sk", 13, 501, 2e-4}, {"ising3", 12, 301, 2e-3}} {
		problem, params := family(c.family, c.n, 1), search.Defaults()
		s, r, ranks := firstCircuit(t, problem, params, c.listed)
		got := must(probeOf(t, s, ranks, 2).Pattern(t.Context(), r))
		if one := must(probeOf(t, s, ranks, 1).Pattern(t.Context(), r)); !reflect.DeepEqual(one, got) {
			t.Errorf("%v: the pattern depends on the threads", c)
		}

		probabilities, states := byRank(t, problem, params, s.Circuit(r))
		var sum analysis.Split
		var cdf []analysis.Split
		var downhill float64
		var localized int
		for i, p := range probabilities {
			switch {
			case states[i] == r.Seed.Bits:
				within(t, "q_seed", got.Seed.Probability, p, 1e-9)
			case p > 5e-5:
				sum.Localized += p
			default:
				sum.Extended += p
			}
			if p > 5e-5 {
				localized++
			}
			if problem.Model().Energy(states[i]) < problem.Model().Energy(r.Seed.Bits)-1e-5 {
				downhill += p
			}
			cdf = append(cdf, sum)
		}
		within(t, "q_loc", got.Localized, sum.Localized, 1e-9)
		within(t, "q_ext", got.Extended, sum.Extended, 1e-9)
		within(t, "downhill", got.Downhill, downhill, 1e-9)
		within(t, "n_loc", float64(got.NLocalized()), float64(localized), 0)
		for _, u := range []float64{0.1, 0.25, 0.5, 0.9, 1} {
			want, split := cdf[int(u*float64(len(cdf)))-1], got.Profile.CDF(u)[0]
			within(t, "localized CDF", split.Localized, want.Localized/sum.Total(), c.cdfError)
			within(t, "extended CDF", split.Extended, want.Extended/sum.Total(), c.cdfError)
		}
		for _, peak := range got.Peaks {
			rank := slices.Index(states, peak.Bits) + 1
			within(t, "a peak's rank", float64(peak.Rank.Value), float64(rank), float64(peak.Rank.Error))
			within(t, "a peak", peak.Probability, probabilities[rank-1], 0)
		}

		sorted := slices.Sorted(slices.Values(probabilities))
		slices.Reverse(sorted)
		want := floats.CumSum(sorted, sorted)[:min(max(localized, 200), len(sorted))]
		if !floats.EqualApprox(got.Leading, want, 1e-9) {
			t.Errorf("%v: C(m) has %d values that differ from the %d of a sort", c, len(got.Leading), len(want))
		}
		probabilities[slices.Index(states, r.Seed.Bits)] = 0
		for _, band := range got.Profile {
			if band.Last <= ranks.Listed() {
				within(t, "the envelope", band.Max, slices.Max(probabilities[band.First-1:band.Last]), 0)
			}
		}
	}
}

func TestShuffledLabelsAreUndone(t *testing.T) {
	for _, phase := range []bool{true, false} {
		p := search.Defaults()
		p.Shuffle, p.CostPhase, p.Shots = true, phase, 5000
		s, r, ranks := firstCircuit(t, family("sk", 6, 1), p, 0)
		probe := probeOf(t, s, ranks, 1)
		for _, shot := range r.Shots {
			exact := must(probe.Probabilities(t.Context(), r, []ising.Bits{shot.Bits}))[0]
			within(t, "a state's probability", exact, float64(shot.Count)/5000, 0.03)
		}
	}
}

func TestProbeSaysWhyNothingIsExact(t *testing.T) {
	for key, value := range map[string]string{"mode": "pairflip", "readout_error": "0.01"} {
		p := search.Defaults()
		if err := p.Set(key, value); err != nil {
			t.Fatal(err)
		}
		s, r, ranks := firstCircuit(t, family("sk", 6, 1), p, 0)
		if _, err := probeOf(t, s, ranks, 1).Pattern(t.Context(), r); !errors.Is(err, analysis.ErrShotsOnly) {
			t.Errorf("%s=%s: %v", key, value, err)
		}
	}
}

func TestShotPatternOnPaper(t *testing.T) {
	// The objective is b0 + b1 + 3·b2, so the seed 100 shares a level with 010.
	r := &search.Record{
		Seed:    search.Seed{Member: search.Member{Bits: state("100")}},
		Outcome: search.Outcome{Shots: 10},
		Shots:   []search.Shot{{Bits: state("000"), Count: 1}, {Bits: state("010"), Count: 2}, {Bits: state("100"), Count: 4}, {Bits: state("111"), Count: 3}},
	}
	problem := qubo([]float64{1, 1, 3})
	p := analysis.ShotPattern(problem, must(analysis.FindRanks(t.Context(), problem.Model(), analysis.RankOptions{})), r)
	within(t, "q_seed", p.Seed.Probability, 0.4, 1e-12)
	within(t, "downhill", p.Downhill, 0.1, 1e-12)
	within(t, "CDF(1/8)", p.Profile.CDF(0.125)[0].Total(), 1.0/6, 1e-12)
	within(t, "CDF(7/8)", p.Profile.CDF(0.875)[0].Total(), 0.5, 1e-12)
	if !floats.EqualApprox(p.Leading, []float64{0.4, 0.7, 0.9, 1}, 1e-12) || p.Peaks[0].Rank.Value != 8 || p.Exact {
		t.Errorf("got %+v", p)
	}
}

func TestProbitRecoversItsOwnParameters(t *testing.T) {
	cdf := func(rank uint64) float64 {
		return math.Erfc(-(math.Erfinv(float64(rank)/256-1)+1.2/math.Sqrt2)/0.8) / 2
	}
	var profile analysis.Profile
	for rank := uint64(1); rank <= 512; rank++ {
		profile = append(profile, analysis.Band{First: rank, Last: rank, Extended: 0.1 * (cdf(rank) - cdf(rank-1))})
	}
	fit, gap := profile.Probit()
	within(t, "m", fit.M, -1.2, 1e-6)
	within(t, "s", fit.S, 0.8, 1e-6)
	within(t, "the gap", gap, 0, 1e-6)

	profile[255].Extended += 0.1 // half of all the mass in one step, which no smooth curve follows
	if _, gap := profile.Probit(); gap < 0.25 {
		t.Errorf("a step of 0.5 is fitted within %v", gap)
	}
}

func TestExposureOnPaper(t *testing.T) {
	from := func(seed string) *search.Record {
		return &search.Record{Seed: search.Seed{Member: search.Member{Bits: state(seed)}}, Outcome: search.Outcome{Shots: 2}}
	}
	e := analysis.Exposure{}.With(from("0"), state("1"), 0.1).With(from("1"), state("1"), 0.5)
	within(t, "P_D", e.Detection(), 1-0.81*0.25, 1e-12)
	within(t, "the mean", e.Mean(), 0.05, 1e-12)
	within(t, "the maximum", e.Max(), 0.1, 0)
}

func BenchmarkPattern(b *testing.B) {
	for name, n := range map[string]int{"n=18": 18, "n=20": 20, "n=24": 24} {
		b.Run(name, func(b *testing.B) {
			s, r, ranks := firstCircuit(b, family("sk", n, 1), search.Defaults(), 0)
			probe := probeOf(b, s, ranks, 0)
			for b.Loop() {
				must(probe.Pattern(b.Context(), r))
			}
		})
	}
}
