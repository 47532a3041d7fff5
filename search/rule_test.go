package search

import (
	"encoding/json"
	"errors"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/qips-explorer/qips/sim/ising"
)

// allNine is a rule for every key that, unlike paper, does some work of its own.
var allNine = []string{
	"rule_proposer", `since_contracted > 900 ? "classical" : "quantum"`,
	"rule_seed", "place + 100*uses",
	"rule_jitter", "clamp(f_jit + 0.1*normal, 0, 1)",
	"rule_gamma", "1.2 - 0.4*circuit/budget",
	"rule_energy", "paper + abs(n_seed - 40)/10",
	"rule_qualify", "n_seed >= 10 && n_unique > 12 && n_unique < 60",
	"rule_accept", "min(1, exp(-delta_e/(kt*s_before)))",
	"rule_step", "s_before + 0.1*(f_qip - target)",
	"rule_t", "min(1, (accepted ? t : t_before) * exp(0.1*(0.42 - n_unique/shots)))",
}

func TestTheRulePaperChangesNothing(t *testing.T) {
	const settings = "mode=interleaved rounds=12 anneal_gamma=on start_t=0.9 start_f_qip=0.3"
	_, want := runSK(t, 10, settings)
	p := with(settings)
	for key := range rules {
		if key != "rule_seed" {
			p = setting(p, key, "paper")
		}
	}
	_, got := runAll(t, family("sk", 10), p, Options{})
	for i, r := range got {
		if r.Decision != nil {
			r.Decision.Energy.Ruled, r.Decision.Energy.ByRule = false, 0
		}
		if !reflect.DeepEqual(r.Decision, want[i].Decision) || !slices.Equal(r.Shots, want[i].Shots) {
			t.Fatalf("circuit %d differs: %+v, want %+v", r.Circuit, r.Decision, want[i].Decision)
		}
	}
}

func TestEveryRuleGivesWhatItsFormulaSays(t *testing.T) {
	s, records := runAll(t, family("sk", 12), withRules("rounds=30", allNine...), Options{})
	paper, retained := Defaults(), math.NaN()
	var normals []float64
	for _, r := range records {
		was, d, o := r.Before.Controller, r.Decision, r.Outcome
		if p := d.Jitter.Probability; p > 0 && p < 1 && was.RateJit > 0.3 && was.RateJit < 0.7 {
			normals = append(normals, (p-was.RateJit)/0.1)
		}
		factor := 1.2 - 0.4*float64(r.Circuit)/600
		near(t, "γ₁ + γ₂", d.Scales[0].Gamma+d.Scales[1].Gamma, factor*degrees(1+29*d.Trial.Controls().T), 1e-12)
		energy := paper.PseudoEnergy(o).Total() + math.Abs(float64(o.NSeed-40))/10
		near(t, "E_QIP", d.Energy.Total(), energy, 1e-9)
		chance := min(1, math.Exp((retained-energy)/(20*was.S)))
		if r.Circuit == 1 {
			chance = 1 // there is no delta_e yet
		}
		near(t, "p_accept", d.Verdict.Probability, chance, 1e-9)
		kept := was.Retained
		if d.Verdict.Draw < chance {
			retained, kept = energy, d.Trial
		}
		qualified := o.NSeed >= 10 && o.NUnique > 12 && o.NUnique < 60
		rate := 0.95*was.Rate + 0.05*indicator(qualified)
		near(t, "S", d.Next.S, min(max(was.S+0.1*(rate-0.8), 0.08), 2), 1e-12)
		near(t, "the change of S", d.SChange, 0.1*(rate-0.8), 1e-12)
		wantT := min(1, kept.Controls().T*math.Exp(0.1*(0.42-float64(o.NUnique)/100)))
		near(t, "the retained t", r.After.Controller.Retained.Controls().T, wantT, 1e-12)
		if d.Qualified != qualified || d.Jitter.Used != (d.Jitter.Draw < d.Jitter.Probability) || !r.After.Ruled {
			t.Fatalf("circuit %d: %+v", r.Circuit, d)
		}

		for key, want := range map[string]any{
			"rule_proposer": "quantum", "rule_seed": r.Seed, "rule_jitter": d.Jitter.Probability, "rule_gamma": d.GammaFactor,
			"rule_energy": d.Energy.Total(), "rule_qualify": qualified, "rule_accept": d.Verdict.Probability,
		} {
			if got := must(s.Preview(r, *r.Params, key)).Value; got != want && r.Circuit > 1 {
				t.Fatalf("at circuit %d the preview of %s is %v, but the run had %v", r.Circuit, key, got, want)
			}
		}
	}
	near(t, "the width of normal", stat.StdDev(normals, nil), 1, 3/math.Sqrt(float64(len(normals))))
}

func TestAPreviewOfThePapersRuleIsWhatTheRunDid(t *testing.T) {
	s, records := runSK(t, 10, "rounds=5 anneal_gamma=on start_t=0.9 start_f_qip=0.3")
	for _, r := range records {
		d := r.Decision
		for key, want := range map[string]any{
			"rule_proposer": "quantum", "rule_jitter": d.Jitter.Probability, "rule_gamma": d.GammaFactor,
			"rule_energy": d.Energy.Total(), "rule_qualify": d.Qualified, "rule_accept": d.Verdict.Probability,
			"rule_step": r.Before.Controller.S + d.SChange, "rule_t": d.Next.Retained.Controls().T,
		} {
			if got := must(s.Preview(r, setting(*r.Params, key, "paper"), key)).Value; got != want {
				t.Fatalf("at circuit %d, %s gives %v, want %v", r.Circuit, key, got, want)
			}
		}
	}
}

// A preview reads a finished record, so a name that a step had not yet filled in would differ there.
func TestEveryNameIsKnownByItsRulesStage(t *testing.T) {
	problem := family("sk", 8)
	for key, rule := range rules {
		if key == "rule_energy" || rule.result != 0.0 {
			continue // these cannot be made to fail at one circuit
		}
		for _, term := range rule.terms {
			if term.ofParams || term.name == "changed" { // mending the rule is a change
				continue
			}
			value := map[any]string{0.0: term.name, false: "(" + term.name + " ? 1 : 0)", "": "(" + term.name +
				` == "quantum" ? 1 : 0)`}
			// The rule fails at circuit 7, and its error holds what it saw.
			text := "(" + value[term.example] + " < 1e99 && circuit == 7 ? 0/0 : 0.3)"
			p := withRules("rounds=1", key, text)
			s := must(New(problem, p, 1, Options{}))
			var last *Record
			var failure *RuleError
			for r, err := range s.Records(t.Context(), s.Start(), p) {
				if !errors.As(err, &failure) {
					last = r
				}
			}
			if failure == nil {
				t.Fatalf("%s = %s never failed", key, text)
			}
			r := must(s.Step(t.Context(), last.After, setting(p, key, "0.3")))
			_, err := s.Preview(r, p, key)
			if again, _ := errors.AsType[*RuleError](err); again == nil || !slices.Equal(again.Inputs, failure.Inputs) {
				t.Errorf("the step had %v, but its record has %v", failure, err)
			}
		}
	}
}

func TestRuleSeedCountsUsesAndAgeFromTheStartOfTheRun(t *testing.T) {
	for _, settings := range []string{"frontier_depth=1", "frontier_depth=40", "mode=classical"} {
		problem, p := family("sk", 14), with(settings)
		s := must(New(problem, p, 1, Options{}))
		uses, joinedAt := map[ising.Bits]int{}, map[ising.Bits]int{}
		for state := s.Start().Abridged(); state.Circuit < 300; {
			if state.Circuit == 50 {
				p.RuleSeed = "objective + 3*uses - 0.05*age + 0.001*place"
			}
			if state.Circuit >= 120 {
				p.FrontierDepth = 30 - 10*(state.Circuit/3%2) // so that states leave, and join again
			}
			r, frontier := must(s.Step(t.Context(), state, p)), state.Members()
			for i, got := range state.service.of(frontier) {
				if bits := frontier[i].Bits; got != (service{joinedAt[bits], uses[bits]}) {
					t.Fatalf("%s: before circuit %d, place %d has the service %+v", settings, r.Circuit, i+1, got)
				}
			}
			if p.RuleSeed != "" {
				scores := make([]float64, len(frontier))
				for i, m := range frontier {
					age := state.Circuit - joinedAt[m.Bits]
					scores[i] = problem.Value(m.Bits) + 3*float64(uses[m.Bits]) - 0.05*float64(age) + 0.001*float64(i+1)
				}
				if i := slices.Index(scores, slices.Min(scores)); r.Seed != (Seed{frontier[i], i + 1}) {
					t.Fatalf("%s: circuit %d has the seed at place %d, want %d", settings, r.Circuit, r.Seed.Place, i+1)
				}
			}
			uses[r.Seed.Bits]++
			for _, m := range r.After.Members() {
				if !slices.Contains(frontier[:min(len(frontier), p.FrontierSize())], m) {
					uses[m.Bits], joinedAt[m.Bits] = 0, r.Circuit
				}
			}
			state = r.After
		}
	}
}

func TestRandomRulesRepeatAndEachMemberHasItsOwnDraw(t *testing.T) {
	p := withRules("mode=kicks rounds=50", "rule_seed", "uniform")
	s, records := runAll(t, family("sk", 12), p, Options{})
	near(t, "the mean place", meanOf(records, func(r *Record) float64 { return float64(r.Seed.Place) }), 50.5, 3)
	if again := must(s.Step(t.Context(), records[700].Before, p)); again.Seed != records[700].Seed {
		t.Error("stepping a state again chose another seed")
	}
}

func TestTiesGoToTheBestAndRulesDrawApart(t *testing.T) {
	p := withRules("rounds=1", "rule_seed", "0", "rule_jitter", "uniform", "rule_gamma", "uniform")
	_, records := runAll(t, family("sk", 8), p, Options{})
	for _, r := range records {
		if d := r.Decision; r.Seed.Place != 1 || d.Jitter.Probability == d.GammaFactor {
			t.Fatalf("circuit %d is from place %d, and drew %v and %v", r.Circuit, r.Seed.Place, d.Jitter.Probability, d.GammaFactor)
		}
	}
}

func TestAMissUnderARuleIsNarrowBelowTheMiddleOfThePapersWindow(t *testing.T) {
	p := withRules("", "rule_qualify", "false")
	for outcome, want := range map[Outcome]bool{{100, 60, 35}: true, {100, 60, 36}: false, {100, 5, 30}: false} {
		if r := (&Record{Params: &p, Outcome: outcome, Decision: &Decision{}}); r.TooNarrow() != want {
			t.Errorf("%v is too narrow: %v", outcome, !want)
		}
	}
}

func TestRuleProposerChoosesEachStep(t *testing.T) {
	p := withRules("mode=blind rounds=10",
		"rule_proposer", `since_contracted > 5 ? "annealing" : circuit % 3 == 0 ? paper : "steered"`)
	s, records := runAll(t, family("sk", 9), p, Options{})
	seen, last := map[Mode]bool{}, Blind
	for _, r := range records {
		want := map[bool]Mode{true: Blind, false: Steered}[r.Circuit%3 == 0]
		if r.Before.Circuit-r.Before.ContractedAt > 5 {
			want = Annealing
		}
		if seen[want] = true; r.Proposer != want || (r.Decision != nil) != (want == Steered) {
			t.Fatalf("circuit %d is %s, want %s", r.Circuit, r.Proposer, want)
		}
		if want == Annealing && last != Annealing && r.Seed.Member != r.Before.Frontier[0] {
			t.Fatalf("the chain of circuit %d does not begin at the best state", r.Circuit)
		}
		last = want
	}
	if len(seen) != 3 || must(s.Engine()) == "" {
		t.Errorf("the run had %v, on the engine %q", seen, must(s.Engine()))
	}
	if err := p.CanFollow(with("mode=blind rounds=10")); err == nil {
		t.Error("circuits can be brought into a run that has named no engine")
	}
}

func TestABadFormulaIsRefusedWithItsCause(t *testing.T) {
	for _, c := range [][3]string{
		{"rule_seed", "place + 100*usse", "nearest is \"uses\"\n  place + 100*usse\n              ^"},
		{"rule_seed", "paper", "draws its seeds at random"},
		{"rule_seed", "n_seed", `the stage "measure"`},
		{"rule_gamma", "s", "s_before is what the last circuit left"},
		{"rule_accept", "accepted ? 1 : 0", `the stage "accept or reject"`},
		{"rule_accept", "uses", "only rule_seed"},
		{"rule_accept", "qualified", "a number must stand here"},
		{"rule_energy", "paper + uniform", "counts alone"},
		{"rule_energy", "circuit", "counts alone"},
		{"rule_qualify", "n_seed", "true or false"},
		{"rule_step", "jitter", "is no number"},
		{"rule_proposer", "classical", "in quotes"},
		{"rule_proposer", `"interleaved"`, "is not among"},
	} {
		p := Defaults()
		if err := p.Set(c[0], c[1]); err == nil || !strings.Contains(err.Error(), c[2]) || p != Defaults() {
			t.Errorf("%s = %s: got %v, want %s", c[0], c[1], err, c[2])
		}
	}
	p := Defaults()
	for _, p.RuleT = range []string{"nonsense", " "} {
		if _, err := New(family("sk", 4), p, 1, Options{}); err == nil {
			t.Errorf("a search began with the formula %q, which was never checked", p.RuleT)
		}
	}
	p.RuleT = "0.1 +\n\t0.15"
	_, records := runAll(t, family("sk", 4), p, Options{})
	near(t, "t from a formula of two lines", records[0].After.Controller.Retained.Controls().T, 0.25, 1e-12)
}

func TestAValueOutOfRangeStopsTheStepAndLosesNothing(t *testing.T) {
	s, records := runSK(t, 10, "rounds=1")
	want := records[6]
	for _, c := range []struct {
		key, text, message string
		afterShots         bool
	}{
		{"rule_seed", "1/(place - 3)", "gave +Inf from place = 3; change it to give a finite number", false},
		{"rule_jitter", "circuit/6.99999", "gave 1.0000014", false},
		{"rule_gamma", "-circuit", "gave -7 from circuit = 7; change it to give a number from 0 to 100", false},
		{"rule_energy", "log(-shots)", "gave NaN from shots = 100", true},
		{"rule_accept", "2", "gave 2; change it to give a number from 0 to 1", true},
		{"rule_step", "min(1, sqrt(-1))", "gave NaN", true},
		{"rule_t", "t_before - 2", "from t_before = ", true},
	} {
		r, err := s.Step(t.Context(), want.Before, withRules("rounds=1", c.key, c.text))
		failure, ok := errors.AsType[*RuleError](err)
		if r != nil || !ok || !strings.HasPrefix(err.Error(), "at circuit 7, "+c.key) || !strings.Contains(err.Error(), c.message) {
			t.Fatalf("%s = %s: got %v, want %s", c.key, c.text, err, c.message)
		}
		if kept := failure.Finished; (kept != nil) != c.afterShots {
			t.Errorf("%s: the error holds the circuit %v", c.key, kept)
		} else if kept != nil && (kept.After.Controller != want.After.Controller ||
			kept.Decision.SkippedRules[0] != c.key) {
			t.Errorf("%s: the paper's rule did not stand in: %+v", c.key, kept.Decision)
		}
	}
}

func TestRulesAreStoredOnlyWhenSet(t *testing.T) {
	want := withRules("", allNine...)
	var got Params
	if err := json.Unmarshal(must(json.Marshal(want)), &got); err != nil || got != want || len(got.Rules()) != 9 {
		t.Errorf("%v, with the differences %v", err, got.ChangesFrom(want))
	}
	if stored := string(must(json.Marshal(Defaults()))); strings.Contains(stored, "rule_") || strings.Contains(stored, "policy") {
		t.Errorf("a release without rules could not read %s", stored)
	}
}

func BenchmarkRules(b *testing.B) {
	papers := []string{"rule_seed", "place + 100*uses"}
	for key := range rules {
		if key != "rule_seed" {
			papers = append(papers, key, "paper")
		}
	}
	longSeed := append(slices.Clone(allNine), "rule_seed", "objective + 3*uses - age/20 + min(place, 20)*exp(0.1*normal)")
	for _, name := range []string{"sk", "maxcut3"} {
		for _, c := range []struct {
			name  string
			rules []string
		}{{"none", nil}, {"paper", papers}, {"nine", allNine}, {"long-seed", longSeed}} {
			b.Run(name+"/"+c.name, func(b *testing.B) {
				problem, p := family(name, 16), withRules("", c.rules...)
				for b.Loop() {
					s := must(New(problem, p, 1, Options{Threads: 1}))
					for _, err := range s.Records(b.Context(), s.Start(), p) {
						if err != nil {
							b.Fatal(err)
						}
					}
					s.Close()
				}
			})
		}
	}
}
