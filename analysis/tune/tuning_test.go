package tune

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/qips-explorer/qips/analysis/sweep"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestEveryCandidateIsValidAndKeepsTheBudget(t *testing.T) {
	const n = 14
	rng := rand.New(rand.NewPCG(1, 1))
	for _, mode := range search.Modes() {
		start := search.Defaults()
		start.Mode = mode
		s := newSpace(start, n)
		point := make([]float64, len(s.knobs))
		if changes := s.at(point).ChangesFrom(start); changes != nil {
			t.Errorf("the origin of %s has %v", mode, changes)
		}
		moved := map[string]bool{}
		for range 40 {
			for i := range point {
				point[i] = 5 * rng.NormFloat64()
			}
			p := s.at(point)
			sameBudget := p.Budget(n) == start.Budget(n) && p.Shots == start.Shots
			sameBudget = sameBudget && p.FrontierSize() <= start.FrontierSize()
			if err := p.Validate(); err != nil || p.Mode != mode || !sameBudget {
				t.Fatalf("%v gives %v", p.ChangesFrom(start), err)
			}
			for _, c := range p.ChangesFrom(start) {
				moved[c.Key] = true
			}
		}
		for _, k := range s.knobs {
			if !moved[k.key] {
				t.Errorf("%s never moved in %s", k.key, mode)
			}
		}
	}
}

// A chain this hot is a random walk, so cooling it is better by either measure.
func hotAnnealing(measure string) Tuning {
	return Tuning{
		Trials: Trials{Cases: sweep.Cases([]string{"sk"}, []int{10}), Measure: measure},
		Start:  short("mode=annealing annealing_hot=2 annealing_cold=5 frontier_depth=1 target_size=1"),
		Runs:   400,
	}
}

func TestTuningImprovesAMeasureWhicheverWayIsBetter(t *testing.T) {
	for _, measure := range []string{"top100_hit_rate", "excess_energy"} {
		tuned := must(hotAnnealing(measure).Run(t.Context()))
		if tuned.Gain.Outcome != Better || tuned.Best.AnnealingCold > 2 {
			t.Errorf("got %s", tuned.Gain)
		}
		if tuned.Runs != 400 || tuned.Planned != 400 || tuned.Gain.Difference.Runs != 20 || !tuned.Gain.Done {
			t.Errorf("%d of %d runs were done, with %s", tuned.Runs, tuned.Planned, tuned.Gain)
		}
	}
}

func TestTheGainIsMeasuredOnReplicatesThatWereNotTunedOn(t *testing.T) {
	type replicate struct {
		instance int
		seed     uint64
	}
	cases := sweep.Cases([]string{"sk", "mis3"}, []int{4})
	for _, trials := range []Trials{{Cases: cases}, {Problem: family("sk", 4)}} {
		seen := map[replicate]bool{}
		see := func(first, count int) {
			err := trials.replicates().Run(t.Context(), contenders(short("rounds=1")), first, count,
				func(runs []*sweep.Run) bool {
					seen[replicate{runs[0].Instance, runs[0].Seed}] = true
					return true
				})
			if err != nil {
				t.Fatal(err)
			}
		}
		see(0, DefaultRuns/20)
		o := newOptimizer(trials.replicates(), sweep.Measure{}, space{}, DefaultRuns)
		for range 3 {
			see(o.firstReplicate(), o.replicates)
			o.centres = append(o.centres, nil)
		}
		if want := DefaultRuns/20 + 3*o.replicates; len(seen) != want {
			t.Errorf("%d of %d replicates differ", len(seen), want)
		}
	}
}

func TestAnInterruptedTuningKeepsItsBest(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	tuning := hotAnnealing("excess_energy")
	tuning.Watch = func(state Tuned) {
		if state.Generations == 5 {
			cancel()
		}
	}
	tuned, err := tuning.Run(ctx)
	if !errors.Is(err, context.Canceled) || tuned.Best.AnnealingCold >= 5 || tuned.Runs != 100 || tuned.Gain.Done {
		t.Errorf("got %v after %d runs, with %v", err, tuned.Runs, tuned.Best.ChangesFrom(tuning.Start))
	}
}

func TestALargeProblemOfTheUsersIsJudgedInItsOwnUnits(t *testing.T) {
	for n, want := range map[int]string{36: "top100_coverage", 37: "best_gap"} {
		objective := ising.Objective{Sense: ising.Minimize, Vartype: ising.Binary, Linear: make([]float64, n)}
		p, err := ising.NewProblem(ising.Definition{Objective: objective})
		if err != nil || (Trials{Problem: p}).defaultMeasure() != want {
			t.Errorf("%d variables: want %s, got %s, %v", n, want, MeasureFor(p), err)
		}
	}
	builtIn, err := ising.Family{Graph: "complete", Model: "sk", N: 37, Instance: 1}.Generate()
	if err != nil || MeasureFor(builtIn) != "mean_gap" {
		t.Errorf("a built-in problem gets %s, %v", MeasureFor(builtIn), err)
	}
}
