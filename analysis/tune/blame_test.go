package tune

import (
	"math"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/search"
)

func blamed(t *testing.T, measure, baseline, settings string) Shares {
	t.Helper()
	b := Blame{
		Trials: Trials{Problem: family("sk", 8), Measure: measure, Seed: 1}, Baseline: short(baseline),
		Settings: short(baseline + " " + settings), Replicates: 24,
	}
	shares, err := b.Run(t.Context())
	if err != nil || !shares.Done {
		t.Fatal(shares, err)
	}
	return shares
}

func culprits(s Shares) (keys []string) {
	for _, c := range s.Culprits() {
		keys = append(keys, c.Key)
	}
	slices.Sort(keys)
	return keys
}

// The proposals are 3 rounds × seeds × shots, which goes from 240 to 30. Half the seeds lose 120 with all the shots
// and 30 with a quarter of them, so 75 on average. The shots lose 180 or 90.
func TestSharesAreShapleyValues(t *testing.T) {
	s := blamed(t, "proposals", "", "seeds_per_round=2 shots=5 kt=3")
	for i, want := range []struct {
		key          string
		share, alone float64
	}{{"shots", -135, -90}, {"seeds_per_round", -75, -30}, {"kt", 0, 0}} {
		if c := s.Changes[i]; c.Key != want.key || math.Abs(c.Difference.Mean-want.share) > 1e-9 || c.Alone.Mean != want.alone {
			t.Errorf("got %+v, want %v", c, want)
		}
	}
	if s.Difference.Mean != -210 || s.Culprits() != nil {
		t.Errorf("a measure with no better direction gave %+v", s)
	}
}

func TestTheResponsibleChangesAreFound(t *testing.T) {
	for settings, want := range map[string][]string{
		"kt=25 rule_t=0 start_t=0.29 tail=0.06":    {"rule_t"},
		"step_t=0 start_t=0 kick_max=3":            {"start_t"},
		"s_min=3 s_max=3.5 shots=2":                {"shots"},
		"kt=25 tail=0.06":                          nil,
		"rounds=6 seeds_per_round=2 rule_t=0 kt=9": {"rule_t"},
	} {
		if s := blamed(t, "top100_coverage", "cost_phase=false", settings); !slices.Equal(culprits(s), want) {
			t.Errorf("%s: got %v from %+v", settings, culprits(s), s.Changes)
		}
	}
}

// Shutting jitter out costs nothing here, but raises its alarm from circuit 20 of 24.
func TestAlarmsAreBlamedWhereNothingIsLost(t *testing.T) {
	s := blamed(t, "top100_coverage", "rounds=6 success_memory=1 jitter_base=1 disorder=0", "jitter_floor=1 kt=25")
	if !s.ByAlarms || !slices.Equal(culprits(s), []string{"jitter_floor"}) || math.Abs(s.Changes[0].Alarms.Mean-5.0/24) > 0.03 {
		t.Errorf("got %+v", s)
	}
	if mended := s.Mended(short("jitter_floor=1 kt=25")); mended != short("kt=25") {
		t.Errorf("the mended settings have %v", mended.ChangesFrom(search.Defaults()))
	}
}

func TestRoundsThatMakeUpForSmallerOnesHaveNoShare(t *testing.T) {
	for _, c := range blamed(t, "proposals", "", "rounds=12 seeds_per_round=1").Changes {
		if c.Difference.Mean != 0 || c.Difference.StdErr != 0 {
			t.Errorf("got %+v", c)
		}
	}
}
