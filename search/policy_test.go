package search

import (
	"context"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim/ising"
)

// counter remembers how many circuits were too broad, and plans by that.
type counter struct{ broad int }

func (c counter) Plan(plan Plan, before *State, _ *ising.Problem, _ *rand.Rand) Plan {
	plan.Controls.T, plan.Seed = 0.9/float64(1+c.broad), before.Frontier[c.broad]
	plan.JitterChance, plan.GammaFactor = 1, 0.5
	if before.Circuit%5 == 4 {
		plan.Proposer = Kicks
	}
	return plan
}

func (c counter) Learn(r *Record) Policy {
	if r.Decision == nil || r.Outcome.NUnique <= 61 {
		return nil
	}
	return counter{c.broad + 1}
}

// editor changes the usual plan with a function.
type editor struct {
	Paper
	edit func(*Plan)
}

func (e editor) Plan(plan Plan, _ *State, _ *ising.Problem, _ *rand.Rand) Plan {
	e.edit(&plan)
	return plan
}

var badPlans = map[string]func(*Plan){
	"controls": func(p *Plan) { p.Controls.W = math.NaN() },
	"jitter":   func(p *Plan) { p.JitterChance = 2 },
	"factor":   func(p *Plan) { p.GammaFactor = -1 },
	"seed":     func(p *Plan) { p.Seed.Energy-- },
	"proposer": func(p *Plan) { p.Proposer = Interleaved },
}

func flipFirst(_ context.Context, seed ising.Bits, shots int, _ *rand.Rand) ([]ising.Bits, error) {
	return slices.Repeat([]ising.Bits{seed.Flip(0)}, shots), nil
}

func init() {
	all := map[string]Policy{"counter": counter{}, "same": Paper{}, "flip": Proposer(flipFirst)}
	for name, edit := range badPlans {
		all["bad-"+name] = editor{edit: edit}
	}
	for name, policy := range all {
		if err := Register(name, policy); err != nil {
			panic(err)
		}
	}
}

func TestTheDefaultPolicyIsThePapersController(t *testing.T) {
	_, want := runSK(t, 10, "mode=interleaved rounds=5")
	_, got := runSK(t, 10, "mode=interleaved rounds=5 policy=same")
	for i, r := range got {
		if !reflect.DeepEqual(r.Decision, want[i].Decision) || !slices.Equal(r.Shots, want[i].Shots) {
			t.Fatalf("circuit %d differs", r.Circuit)
		}
	}
}

func TestAPolicysMemoryForksRewindsAndIsRestored(t *testing.T) {
	s, records := runSK(t, 12, "rounds=2 policy=counter")
	broad, restored := 0, s.Start()
	for _, r := range records {
		if r.Seed.Place != broad+1 || (r.Decision == nil) != (r.Circuit%5 == 0) {
			t.Fatalf("circuit %d is %s from place %d, after %d broad ones", r.Circuit, r.Proposer, r.Seed.Place, broad)
		}
		if d := r.Decision; d != nil {
			trialT := 0.9 / float64(1+broad)
			near(t, "γ₁ + γ₂", d.Scales[0].Gamma+d.Scales[1].Gamma, 0.5*degrees(1+29*trialT), 1e-9)
			broad += int(indicator(r.Outcome.NUnique > 61))
			if !d.Jitter.Used {
				t.Fatalf("circuit %d was not jittered", r.Circuit)
			}
		}
		if restored = Restore(restored, *r).After; restored.Policy != r.After.Policy {
			t.Fatalf("after circuit %d the policy is restored as %v, not %v", r.Circuit, restored.Policy,
				r.After.Policy)
		}
	}
	for _, r := range slices.Backward(records) {
		if again := must(s.Step(t.Context(), r.Before, *r.Params)); !slices.Equal(again.Shots, r.Shots) {
			t.Fatalf("circuit %d went otherwise the second time", r.Circuit)
		}
	}
	if broad == 0 {
		t.Error("the policy never learnt anything")
	}
}

func TestARegisteredProposerNeedsNoSimulator(t *testing.T) {
	s, records := runSK(t, 60, "rounds=1 policy=flip")
	if r := records[0]; must(s.Engine()) != "" || r.Proposer != Custom || r.Shots[0].Bits != r.Seed.Bits.Flip(0) {
		t.Errorf("the first step is %s, with %v", r.Proposer, r.Shots)
	}
	if wake, idle := records[0].Params.Idle("kt"); !idle || wake.Key != "policy" {
		t.Errorf("kt waits for %v", wake)
	}
}

func TestABadPlanOrNameIsAnError(t *testing.T) {
	step := func(p Params) error {
		s := must(New(family("sk", 6), p, 1, Options{}))
		_, err := s.Step(t.Context(), s.Start(), p)
		return err
	}
	for name := range badPlans {
		if err := step(with("policy=bad-" + name)); err == nil || strings.Count(err.Error(), name) != 2 {
			t.Errorf("%s: %v", name, err)
		}
	}
	// Another program's parameters can be read, but not chosen or run.
	var stored Params
	if err := json.Unmarshal([]byte(`{"policy": "absent"}`), &stored); err != nil || !stored.Ruled() {
		t.Fatal(err)
	}
	for _, err := range []error{
		step(stored), new(Params).Set("policy", "absent"), Register("same", Paper{}), Register("quantum", Paper{}),
		Register("", Paper{}), Register("a b", Paper{}), Register("none", nil), Register("none", Proposer(nil)),
	} {
		if err == nil || !strings.Contains(err.Error(), "policy") {
			t.Errorf("got %v", err)
		}
	}
}
