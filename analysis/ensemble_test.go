package analysis_test

import (
	"bytes"
	"errors"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis"
	"github.com/qips-explorer/qips/search"
)

func fixedSeedParams(mode search.Mode) search.Params {
	p := search.Defaults()
	p.Mode, p.Jitter = mode, false
	return p
}

// The paper's Figure 3c and Supplementary Note 4, at a size that is quick.
func TestEnsembleLeansTowardsItsSeedsEndOfTheSpectrum(t *testing.T) {
	const n, circuits = 14, 100
	for _, c := range []struct {
		rank         uint64
		u, low, high float64
	}{{16, 0.1, 0.7, 0.95}, {1<<n + 1 - 16, 0.9, 0.05, 0.3}, {1 << (n - 1), 0.5, 0.4, 0.6}} {
		opts := analysis.EnsembleOptions{SeedRank: c.rank, Circuits: circuits}
		e := must(analysis.RunEnsemble(t.Context(), family("sk", n, 1), fixedSeedParams(search.Quantum), 1, opts))
		if cdf := e.Proposals.CDF(c.u)[0].Total(); cdf < c.low || cdf > c.high {
			t.Errorf("rank %d: CDF(%v) = %v, want %v to %v", c.rank, c.u, cdf, c.low, c.high)
		}
		if e.Qualified < 60 || e.Qualified > 92 || e.Extended > 0.1 || e.ShotsOnly != nil {
			t.Errorf("rank %d: %d qualified, q_ext %v, %v", c.rank, e.Qualified, e.Extended, e.ShotsOnly)
		}
		within(t, "the three parts", e.Seed.Probability+e.Total(), 1, 1e-4)
	}
}

func TestEnsembleAndItsCompactRecordsAgreeWithFullSorts(t *testing.T) {
	const n, seedRank, accuracy = 12, 40, 2e-4
	problem, params := family("sk", n, 2), fixedSeedParams(search.Quantum)
	s := must(search.New(problem, params, 3, search.Options{}))
	mean, highest := make([]float64, 1<<n), make([]float64, 1<<n)
	var qualified, cdf, lowered float64
	check := func(trial analysis.Trial) error {
		probabilities, _ := byRank(t, problem, params, s.Circuit(trial.Record))
		var sum, worst float64
		for i, p := range probabilities {
			sum += p
			worst = max(worst, math.Abs(sum-trial.Compact.CDF(uint64(i+1))))
			if trial.Qualified {
				mean[i], highest[i] = mean[i]+p, max(highest[i], p)
			}
			if trial.Qualified && i+1 == 409 {
				cdf += (sum - probabilities[seedRank-1]) / (1 - probabilities[seedRank-1])
				qualified++
			}
		}
		if stored := trial.Compact.Error; worst > stored+1e-7 || stored > accuracy || worst < stored/2 {
			t.Errorf("the reconstruction is off by %v, and claims %v", worst, stored)
		}
		if trial.Compact.Threshold < 5e-5 {
			lowered++
		}
		return nil
	}
	e := must(analysis.RunEnsemble(t.Context(), problem, params, 3, analysis.EnsembleOptions{SeedRank: seedRank, Circuits: 8, Accuracy: accuracy, Each: check}))
	if float64(e.Qualified) != qualified || qualified == 0 || qualified == 8 || lowered == 0 {
		t.Fatalf("%d qualified, %v were counted, and %v thresholds were lowered", e.Qualified, qualified, lowered)
	}
	within(t, "CDF(0.1)", e.Proposals.CDF(0.1)[0].Total(), cdf/qualified, 1e-5)
	for _, peak := range e.Peaks {
		within(t, "a maximum", peak.Probability, highest[peak.Rank.Value-1], 0)
		within(t, "a mean", peak.Mean, mean[peak.Rank.Value-1]/qualified, 1e-9)
	}
	lifted := slices.DeleteFunc(highest, func(p float64) bool { return p <= 5e-5 })
	within(t, "the coverage", e.Coverage, float64(len(lifted))/(1<<n), 0)
}

func TestBlindEnsembleIsUniformAndAllRetained(t *testing.T) {
	e := must(analysis.RunEnsemble(t.Context(), family("sk", 12, 1), fixedSeedParams(search.Blind), 1, analysis.EnsembleOptions{SeedRank: 5, Circuits: 40}))
	if e.Qualified != 40 || e.ShotsOnly == nil || e.Extended != 0 {
		t.Errorf("%d retained, q_ext %v, %v", e.Qualified, e.Extended, e.ShotsOnly)
	}
	within(t, "CDF(0.3)", e.Proposals.CDF(0.3)[0].Total(), 0.3, 0.03)
	within(t, "the coverage", e.Coverage, 1-math.Exp(-4000.0/4096), 0.03)
}

func TestCompactFilesReadBackOrSayWhatIsWrong(t *testing.T) {
	header := analysis.CompactHeader{Problem: "SK n=8", N: 8, Seed: 1, SeedRank: 3, Circuits: 2, Accuracy: 0.01, Listed: 256, Params: fixedSeedParams(search.Quantum)}
	var file bytes.Buffer
	var written []analysis.Compact
	add := must(analysis.WriteCompact(&file, header))
	must(analysis.RunEnsemble(t.Context(), family("sk", 8, 1), header.Params, 1, analysis.EnsembleOptions{
		SeedRank: 3, Circuits: 2, Accuracy: 0.01,
		Each: func(trial analysis.Trial) error {
			written = append(written, *trial.Compact)
			return add(trial.Compact)
		},
	}))
	text := file.String()
	if got, records, err := analysis.ReadCompact(strings.NewReader("\ufeff" + text)); err != nil || got != header || !reflect.DeepEqual(records, written) {
		t.Errorf("read back %+v, %d records, %v", got, len(records), err)
	}
	for want, damaged := range map[string]string{
		"does not start":       "p qubo 0 1 1 0",
		"version 2":            strings.Replace(text, `"version":1`, `"version":2`, 1),
		"line 3 is damaged":    text[:len(text)-9] + "x}\n",
		"holds 1 circuit":      text[:len(text)-9],
		"holds 0 circuits":     text[:strings.Index(text, "\n")],
		"one length":           strings.Replace(text, `"ranks":[`, `"ranks":[1,`, 1),
		"add up to":            strings.Replace(text, `"probabilities":[0`, `"probabilities":[2`, 1),
		"error is missing":     strings.Replace(text, `"error":`, `"error":null,"was":`, 1),
		"probit.m is missing":  strings.Replace(text, `"m":`, `"mean":`, 1),
		"seed_rank is missing": strings.Replace(text, `"seed_rank":3`, `"seed_rank":null`, 1),
		"does not belong":      strings.Replace(text, `"n":8`, `"n":9`, 1),
	} {
		if _, _, err := analysis.ReadCompact(strings.NewReader(damaged)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestACompactFileCutAnywhereGivesItsWholeCircuits(t *testing.T) {
	text := string(must(os.ReadFile("testdata/compact-version1.jsonl")))
	for cut := strings.Index(text, "\n"); cut < len(text)-1; cut++ {
		_, records, err := analysis.ReadCompact(strings.NewReader(text[:cut]))
		if want := strings.Count(text[:cut+1], "\n") - 1; len(records) != want || !errors.Is(err, analysis.ErrUnfinished) {
			t.Fatalf("cut at %d it gives %d records, want %d, and %v", cut, len(records), want, err)
		}
	}
}

// The file must never change.
func TestCompactVersion1Opens(t *testing.T) {
	header, records, err := analysis.ReadCompact(bytes.NewReader(must(os.ReadFile("testdata/compact-version1.jsonl"))))
	if err != nil || header.N != 6 || header.SeedRank != 8 || len(records) != 2 {
		t.Fatalf("got %+v, %d records, %v", header, len(records), err)
	}
	if c := records[1]; c.Ranks[0] != 8 || math.Abs(c.CDF(1<<6)-1) > 1e-5 {
		t.Errorf("the seed has rank %d, and the CDF ends at %v", c.Ranks[0], c.CDF(1<<6))
	}
}
