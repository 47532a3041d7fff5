package diagnose

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/device"
	"github.com/qips-explorer/qips/analysis/internal/runtest"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestAdviceMovesOnOnceTheFirstCauseIsMended(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	const hot, mendedAt = "kt=2000 t_contract=1 t_expand=0", 121
	records := runtest.Records(t, problem, 2, hot, search.Setting{Circuit: mendedAt, Key: "kt", Value: "20"})

	before := At(problem, records[:mendedAt-1])
	if collapse := find(before, Collapsed); before[0].Kind != Wandering || collapse.Follows != Wandering {
		t.Fatalf("while the chain is hot: %+v", before)
	}
	after := At(problem, records[:mendedAt])[0]
	if after.Kind != Collapsed || !reflect.DeepEqual(after.Fix, Fix{"t_expand": "0.1"}) {
		t.Errorf("once kT is back: %+v", after)
	}
	for i := mendedAt; i <= len(records); i++ {
		for _, f := range At(problem, records[:i]) {
			if f.Fix["kt"] != "" {
				t.Fatalf("circuit %d still advises on kT: %+v", i, f)
			}
		}
	}
}

func TestASymptomThatOutlastsItsCauseAdvisesWaiting(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	mend := search.Setting{Circuit: 61, Key: "readout_error", Value: "0"}
	records := runtest.Records(t, problem, 1, "readout_error=0.15 rounds=4", mend)
	f := At(problem, records[:62])[0]
	if !f.Alarm || f.Fix != nil || !strings.Contains(f.Advice, "readout_error was 0.15 until circuit 61") {
		t.Errorf("got %+v", f)
	}
}

func TestSlightNoiseIsNotBlamed(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	records := runtest.Records(t, problem, 1, "readout_error=0.001 start_t=1 fixed_deviations=true rounds=2")
	if f := At(problem, records)[0]; !reflect.DeepEqual(f.Fix, Fix{"fixed_deviations": "false"}) {
		t.Errorf("got %+v", f)
	}
}

// A device's noise is in no parameter. Its records are those of modelled noise, without the setting.
func TestNoFixIsAdvisedForADevicesFault(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	records := runtest.Records(t, problem, 1, "readout_error=0.2 jitter_floor=0.95 shots=400 rounds=3")
	p := *records[0].Params
	p.ReadoutError = 0
	for _, r := range records {
		r.Params = &p
	}
	watch := NewWatch(problem, records...)
	if !slices.ContainsFunc(watch.Alarms(), func(a Alarm) bool { return a.Kind == Collapsed && a.Fix != nil }) {
		t.Fatal("the collapse has no fix to lose, so this tests nothing")
	}
	report := device.Report{At: 4, Latest: 60, Faults: []device.Fault{{Kind: device.Noise}}}
	watch.SetDevice(report)
	now, listed := OnDevice(At(problem, records), report), []Finding(nil)
	for _, a := range watch.Alarms() {
		listed = append(listed, a.Finding)
	}
	for _, findings := range [][]Finding{now, listed} {
		collapse := find(findings, Collapsed)
		if findings[0].Kind != Device || collapse.Follows != Device || collapse.Fix != nil || collapse.Parameter != "" {
			t.Errorf("got %+v", findings)
		}
	}
	if locked := find(listed, LockedOut); locked.Parameter != "jitter_floor" {
		t.Errorf("a fault of the settings alone became %+v", locked)
	}
}

func TestASettingThatNoRuleKnowsIsStillSuspected(t *testing.T) {
	family, _ := ising.NamedFamily("sk", 14, 1)
	problem, _ := family.Generate()
	for settings, want := range map[string]string{
		"frontier_depth=1 target_size=1 seeds_per_round=1 rounds=280": "frontier_depth",
		"anneal_gamma=true gamma_start=1 gamma_end=50":                "anneal_gamma",
		"rate_memory=0":         "rate_memory",
		"shots=10":              "shots",
		"step_t=0 start_t=0.02": "step_t",
	} {
		records := runtest.Records(t, problem, 3, settings)
		alarms := NewWatch(problem, records...).Alarms()
		if len(alarms) == 0 || alarms[0].Parameter != want || alarms[0].Fix[want] != paper.Get(want) {
			t.Errorf("%s raised %+v", settings, alarms)
		}
		if f := find(At(problem, records), Stagnant); strings.Contains(f.Title, "Converged") {
			t.Errorf("%s is called converged", settings)
		}
	}
}

func TestPairedRunsOverruleAGuess(t *testing.T) {
	guess := Finding{Kind: Stuck, Alarm: true, Parameter: "kt", Fix: Fix{"kt": "20"}, Advice: "kt is low." + onlyAGuess}
	kt, step := search.Change{Key: "kt", From: "20", To: "4"}, search.Change{Key: "step_t", From: "5", To: "0"}
	if f := guess.Blamed([]search.Change{step}); f.Parameter != "step_t" || !reflect.DeepEqual(f.Fix, Fix{"step_t": "5"}) {
		t.Errorf("against it: %+v", f)
	}
	if f := guess.Blamed([]search.Change{step, kt}); f.Advice != "kt is low. Paired runs bear that out." {
		t.Errorf("for it: %+v", f)
	}
	if f := guess.Blamed(nil); f.Parameter != "" || f.Fix != nil {
		t.Errorf("with no culprit: %+v", f)
	}
}

func TestALargeProblemIsGivenTimeToFindItsScale(t *testing.T) {
	problem := runtest.Family(t, 600, 6)
	records := runtest.Records(t, problem, 1, "mode=pairflip rounds=2")
	fell := slices.IndexFunc(records, func(r *search.Record) bool { return r.After.Controller.Rate < collapseRate })
	if fell < 0 {
		t.Fatal("the paper's start suits this problem, so it tests nothing")
	}
	if f := At(problem, records[:fell+1])[0]; f.Alarm || !strings.Contains(f.Title, "finding its scale") {
		t.Errorf("got %+v", f)
	}
}

func TestTheSteeredCircuitHasNoLayerToStarve(t *testing.T) {
	problem := runtest.Family(t, 10, 5)
	records := runtest.Records(t, problem, 1, "mode=steered start_w=0 step_w=0 w_floor=0 rounds=2")
	if f := find(At(problem, records), Starved); f.Kind != "" {
		t.Errorf("got %+v", f)
	}
}

func TestEverySuspectIsAParameterThatTheDefaultsLeaveAlone(t *testing.T) {
	problem := runtest.Family(t, 8, 5)
	h := newHistory(&diagnoser{problem: problem}, runtest.Records(t, problem, 1, "rounds=1"))
	for _, list := range []suspects{
		wanderingSuspects, flatWells, h.broadSuspects, h.narrowSuspects, stuckSuspects,
		lowStepSuspects, highStepSuspects, starvedSuspects, lockSuspects, seedSuspects,
	} {
		for _, s := range list(&paper) {
			if s.moved || paper.Get(s.key) == "" {
				t.Errorf("%+v", s)
			}
		}
	}
}

func TestAStallThatNoSettingCausesIsARemark(t *testing.T) {
	problem := runtest.Family(t, 100, 1)
	records := runtest.Records(t, problem, 1, "mode=classical rounds=35")
	stalls := 0
	for i := window; i <= len(records); i += 10 {
		if f := find(At(problem, records[:i]), Stagnant); f.Alarm || strings.HasPrefix(f.Title, "Converged") {
			t.Fatalf("circuit %d: %+v", i, f)
		} else if f.Fix["shots"] == "500" {
			stalls++
		}
	}
	if stalls == 0 {
		t.Error("the search never stalled, so this tests nothing")
	}
}

func TestNoAlarmAdvisesWhatARuleHasLeftIdle(t *testing.T) {
	for rules, blamed := range map[string]string{
		"rule_accept=0":                    "rule_accept",
		"rule_accept=0 kt=1":               "rule_accept",
		"rule_accept=delta_e<0?1:0":        "rule_accept",
		"rule_accept=1 kt=2000 rule_t=0.9": "rule_t",
		"rule_t=0.95 t_contract=1":         "rule_t",
		"rule_t=0.01 t_expand=0":           "rule_t",
		"rule_energy=-100*n_unique":        "rule_energy",
		"rule_seed=-uses":                  "rule_seed",
		"rule_step=0 target=1 s_gain=50":   "",
		"rule_jitter=0 jitter_floor=0.9":   "",
	} {
		problem := runtest.Family(t, 14, 5)
		records := runtest.Records(t, problem, 1, rules)
		for circuit, r := range records {
			for _, f := range At(problem, records[:circuit+1]) {
				for key := range f.Fix {
					if _, idle := r.Params.Idle(key); idle {
						t.Fatalf("under %s, circuit %d advises %s: %s", rules, r.Circuit, f.Fix, f.Advice)
					}
				}
			}
		}
		if blamed == "" {
			continue
		}
		alarms := NewWatch(problem, records...).Alarms()
		if len(alarms) == 0 || alarms[0].Parameter != blamed {
			t.Errorf("%s raised %v", rules, alarms)
			continue
		}
		if fixed, err := alarms[0].Fix.Apply(*records[0].Params); err != nil || fixed.Get(blamed) != "" {
			t.Errorf("the fix of %s is %s: %v", rules, alarms[0].Fix, err)
		}
	}
}

func TestRulesThatWorkRaiseNoAlarm(t *testing.T) {
	const thermostat = "rule_accept=1 rule_step=1 rule_t=min(1,t_before*exp(0.5*(0.75-n_unique/shots)))"
	for _, rules := range []string{thermostat, "rule_seed=place+100*uses", "mode=steered " + thermostat} {
		problem := runtest.Family(t, 14, 5)
		if alarms := NewWatch(problem, runtest.Records(t, problem, 1, rules)...).Alarms(); len(alarms) > 0 {
			t.Errorf("%s raised %v", rules, alarms)
		}
	}
}
