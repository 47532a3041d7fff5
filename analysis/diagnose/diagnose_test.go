package diagnose

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/internal/runtest"
	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim/ising"
)

func find(findings []Finding, kind Kind) Finding {
	if i := slices.IndexFunc(findings, func(f Finding) bool { return f.Kind == kind }); i >= 0 {
		return findings[i]
	}
	return Finding{}
}

func TestHealthyRunsRaiseFewAlarmsAndConverge(t *testing.T) {
	const runs = 18
	var circuits, alarmed, converged int
	for seed := 1; seed <= runs; seed++ {
		problem := runtest.Family(t, 12, seed)
		records := runtest.Records(t, problem, uint64(seed), "")
		circuits += len(records)
		for _, alarm := range NewWatch(problem, records...).Alarms() {
			alarmed += alarm.Circuits
			if alarm.Kind == Stagnant || alarm.Kind == LockedOut {
				t.Errorf("seed %d: convergence was taken for trouble: %+v", seed, alarm)
			}
		}
		end := At(problem, records)
		rests := find(end, LockedOut).Title == "Jitter is resting"
		if rests && strings.HasPrefix(find(end, Stagnant).Title, "Converged") {
			converged++
		}
	}
	if 100*alarmed > circuits || converged < runs/2 {
		t.Errorf("%d of %d circuits had an alarm, and %d of %d runs ended converged", alarmed, circuits, converged, runs)
	}
}

func TestCollapseNamesItsSideAndCause(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	for _, c := range []struct {
		settings       string
		change         []search.Setting
		side, key, why string
	}{
		{"gate_error=0.05", nil, "too broad", "gate_error", "gate_error is 0.05 (default 0)"},
		{"start_t=0 fixed_deviations=true", nil, "too narrow", "fixed_deviations", "frozen"},
		{"", []search.Setting{{Circuit: 31, Key: "readout_error", Value: "0.3"}}, "too broad", "readout_error", "from 0 to 0.3 at circuit 31"},
		{"", []search.Setting{{Circuit: 31, Key: "angle_c", Value: "180"}, {Circuit: 33, Key: "tail", Value: "0.5"}}, "too broad", "angle_c", "from 5 to 180 at circuit 31"},
		// No rule knows this one, so neither of the two is singled out.
		{"", []search.Setting{
			{Circuit: 31, Key: "repeats_high", Value: "1.51"}, {Circuit: 31, Key: "seed_max", Value: "0.36"},
		}, "too narrow", "", "seed_max is 0.36 (default 0.7) since circuit 31 and repeats_high"},
		{"mode=steered steer_tilt=0.1 steer_gamma1=0", nil, "too narrow", "steer_tilt", "steer_tilt is 0.1"},
	} {
		alarms := NewWatch(problem, runtest.Records(t, problem, 1, c.settings+" rounds=3", c.change...)...).Alarms()
		if len(alarms) == 0 || alarms[0].Title != "Few circuits qualify: they are "+c.side ||
			alarms[0].Parameter != c.key || !strings.Contains(alarms[0].Advice, c.why) {
			t.Errorf("%s %v gave %+v", c.settings, c.change, alarms)
		}
	}
}

func TestATinyProblemIsNotBlamedOnTheAngles(t *testing.T) {
	problem := runtest.Family(t, 7, 5)
	alarms := NewWatch(problem, runtest.Records(t, problem, 1, "rounds=1 shots=2000")...).Alarms()
	if len(alarms) == 0 || alarms[0].Parameter != "shots" || !strings.Contains(alarms[0].Advice, "only 128 states") {
		t.Errorf("got %+v", alarms)
	}
}

func TestAProblemThatTheFrontierHoldsWholeIsSolved(t *testing.T) {
	problem := runtest.Family(t, 3, 5)
	records := runtest.Records(t, problem, 3, "")
	if alarms, now := NewWatch(problem, records...).Alarms(), At(problem, records); len(alarms) > 0 ||
		!strings.HasPrefix(now[0].Title, "Solved") {
		t.Errorf("got %+v and %+v", alarms, now)
	}
}

// With t frozen at 0 nearly every shot returns the seed, so f_QIP is 0.8 × 0.95^k, and first under 0.45 at k = 12.
func TestCollapseEvidenceMatchesArithmetic(t *testing.T) {
	problem := runtest.Family(t, 8, 1)
	records := runtest.Records(t, problem, 1, "start_t=0 fixed_deviations=true rounds=1")
	alarm := NewWatch(problem, records...).Alarms()[0]
	want := "Since circuit 1, 12 of 12 circuits were too narrow, and f_QIP is 0.43."
	if !slices.Equal(alarm.Spans, []Span{{12, 20}}) || alarm.Circuits != 9 || !strings.Contains(alarm.Evidence, want) {
		t.Errorf("got %#v, want %s", alarm, want)
	}
}

func TestStuckNamesTheLuckyCircuit(t *testing.T) {
	problem := runtest.Family(t, 12, 5)
	records := runtest.Records(t, problem, 1, "kt=0.001")
	lucky, seen := 0, false
	for i, r := range records {
		if r.Decision.Verdict.Accepted {
			lucky = r.Circuit
		}
		f := find(At(problem, records[:i+1]), Stuck)
		named := f.Alarm && strings.Contains(f.Evidence, fmt.Sprintf("since circuit %d,", lucky))
		if named != (r.Circuit-lucky >= 25) {
			t.Fatalf("circuit %d, last accepted at %d: %+v", r.Circuit, lucky, f)
		}
		// An acceptance now and then does not end the alarm.
		if i >= 60 && count(records[i-59:i+1], accepted) <= 3 && !f.Alarm {
			t.Fatalf("circuit %d: no alarm at 5%% acceptance", r.Circuit)
		}
		seen = seen || named
	}
	if !seen {
		t.Error("the chain never stuck")
	}
}

func TestBothClampsAreNamed(t *testing.T) {
	problem := runtest.Family(t, 8, 1)
	for settings, clamp := range map[string]string{"target=1 start_s=0": "lower", "target=0 start_s=2": "upper"} {
		f := find(At(problem, runtest.Records(t, problem, 1, settings+" rounds=2")), Pinned)
		if !strings.Contains(f.Title, clamp) {
			t.Errorf("%s gave %+v", settings, f)
		}
	}
}

func TestDiagnosesNeedOnlyTheLatestRecords(t *testing.T) {
	problem := runtest.Family(t, 10, 5)
	records := runtest.Records(t, problem, 1, "mode=interleaved gate_error=0.05")
	all, latest := At(problem, records), At(problem, last(records, lookback))
	if !find(all, Collapsed).Alarm || !reflect.DeepEqual(all, latest) {
		t.Errorf("all records give %+v, and the latest %+v", all, latest)
	}
}

func TestAControllerThatHasHandedOverIsNotDiagnosed(t *testing.T) {
	problem := runtest.Family(t, 10, 5)
	records := runtest.Records(t, problem, 1, "mode=quantum-classical gate_error=0.05 rounds=4")
	if !find(At(problem, records[:40]), Collapsed).Alarm || find(At(problem, records[:45]), Collapsed).Alarm {
		t.Error("the collapse should end with the quantum half")
	}
}

func TestProbeAgreesWithBruteForce(t *testing.T) {
	for instance := range 6 {
		problem := runtest.Family(t, 10, instance+1)
		frontier := runtest.Records(t, problem, 1, "rounds=1")[19].After.Frontier
		in := func(b ising.Bits) bool {
			return slices.ContainsFunc(frontier, func(m search.Member) bool { return m.Bits == b })
		}
		model, want := problem.Model(), 0
		for index := range uint64(1 << 10) {
			state, adjacent := ising.FromIndex(10, index), false
			for i := range 10 {
				adjacent = adjacent || in(state.Flip(i))
			}
			if adjacent && !in(state) && model.Energy(state) < model.Energy(frontier[99].Bits)-problem.Tolerance() {
				want++
			}
		}
		if got := probe(problem, frontier); got.missed != min(want, 100) || want == 0 {
			t.Errorf("%s: the probe found %d, and brute force %d", problem.Name, got.missed, want)
		}
	}
}

// An abridged state lists only part of a large frontier, and the rest must not count as missed.
func TestEachMomentIsProbedOnItsOwnWholeFrontier(t *testing.T) {
	problem, p := runtest.Family(t, 12, 1), search.Defaults()
	p.Mode, p.FrontierDepth, p.Rounds = search.Classical, 30, 6
	s, err := search.New(problem, p, 1, search.Options{})
	if err != nil {
		t.Fatal(err)
	}
	d, whole, seen := &diagnoser{problem: problem}, s.Start(), map[room]bool{}
	for r, err := range s.Records(t.Context(), s.Start().Abridged(), p) {
		twin, twinErr := s.Step(t.Context(), whole, p)
		if err != nil || twinErr != nil {
			t.Fatal(err, twinErr)
		}
		whole = twin.After
		want := probe(problem, whole.Frontier)
		if got := d.roomAround(r.After); got != want {
			t.Fatalf("after circuit %d the probe gives %+v; want %+v", r.Circuit, got, want)
		}
		seen[want] = true
	}
	if len(seen) < 10 {
		t.Errorf("the run has only the probes %v", seen)
	}
}
