package search

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim"
)

func TestHybridSchedules(t *testing.T) {
	for mode, want := range map[string]string{"quantum-classical": "qqqqcccc", "classical-quantum": "ccccqqqq", "interleaved": "qcqcqcqc"} {
		_, records := runSK(t, 8, "rounds=4 seeds_per_round=2 mode="+mode)
		var got strings.Builder
		for _, r := range records {
			got.WriteByte(r.Proposer[0])
			if idle := r.After.Controller == r.Before.Controller; idle != (r.Proposer == Classical) {
				t.Errorf("%s: the controller must move on quantum steps alone, unlike in step %d", mode, r.Circuit)
			}
		}
		if got.String() != want {
			t.Errorf("%s ran %s, want %s", mode, got.String(), want)
		}
	}
}

func TestAblationsRemoveOnlyTheirPartOfTheCircuit(t *testing.T) {
	for setting, remove := range map[string]func(*sim.Circuit){
		"mixer_y=off": func(c *sim.Circuit) { clear(c.Layers[0].Phi); clear(c.Layers[1].Phi) },
		"fields=off":  func(c *sim.Circuit) { clear(c.Layers[0].Delta); clear(c.Layers[1].Delta) },
		"cost_phase=off": func(c *sim.Circuit) {
			clear(c.Cost.H)
			for k := range c.Cost.J {
				c.Cost.J[k].Weight = 0
			}
		},
	} {
		s, plain := runSK(t, 6, "rounds=1")
		_, ablated := runSK(t, 6, "rounds=1 "+setting)
		whole, want := s.Circuit(plain[0]), s.Circuit(plain[0])
		remove(want)
		if got := s.Circuit(ablated[0]); !reflect.DeepEqual(got, want) || reflect.DeepEqual(got, whole) {
			t.Errorf("%s gives the circuit %v", setting, got)
		}
	}
}

func TestJitterOff(t *testing.T) {
	s, records := runSK(t, 10, "rounds=2 jitter=off")
	for _, r := range records {
		if r.Decision.Jitter.Used || !slices.Equal(s.Circuit(r).Cost.J, s.Circuit(records[0]).Cost.J) {
			t.Fatalf("circuit %d was jittered", r.Circuit)
		}
	}
}

func TestFixedSeed(t *testing.T) {
	s, records := runSK(t, 10, "rounds=2 fixed_seed=on")
	for _, r := range records {
		if r.Seed.Member != s.Start().Frontier[0] {
			t.Fatalf("circuit %d has the seed %v", r.Circuit, r.Seed)
		}
	}
}

func TestFixedDeviations(t *testing.T) {
	s, records := runSK(t, 10, "rounds=2 fixed_deviations=on")
	first := s.Circuit(records[0]).Layers
	for _, r := range records {
		if layers := s.Circuit(r).Layers; !reflect.DeepEqual(layers[0], first[0]) || !slices.Equal(layers[1].Alpha, first[1].Alpha) {
			t.Fatalf("circuit %d has other angles", r.Circuit)
		}
	}
}

// otherEnergy is the mean energy of the distinct proposals other than the seed.
// It is zero for uniform states.
func otherEnergy(records []*Record) float64 {
	var sum, count float64
	for _, r := range records {
		for _, shot := range r.Shots {
			if shot.Bits != r.Seed.Bits {
				sum, count = sum+shot.Energy, count+1
			}
		}
	}
	return sum / count
}

func TestShufflingKeepsLocalizationButLosesTheDownhillBias(t *testing.T) {
	for _, mode := range []string{"quantum", "classical"} {
		_, plain := runSK(t, 13, "rounds=4 mode="+mode)
		s, shuffled := runSK(t, 13, "rounds=4 shuffle=on mode="+mode)
		if kept, lost := otherEnergy(plain), otherEnergy(shuffled); kept > -5 || math.Abs(lost) > 1.5 {
			t.Errorf("%s: proposals average %.1f, and %.1f when shuffled", mode, kept, lost)
		}
		shot := shuffled[0].Shots[0]
		near(t, "a shuffled shot's energy", shot.Energy, s.model.Energy(shot.Bits), 0)
		if returns := meanOf(shuffled, func(r *Record) float64 { return float64(r.Outcome.NSeed) }); mode == "quantum" && returns < 20 {
			t.Errorf("shuffled circuits return their seed %.0f times", returns)
		}
	}
}

// With almost no tail, rounding up still makes one shot of each circuit uniform.
func TestTruncatedSamplerHasAUniformTail(t *testing.T) {
	farShots := func(settings string) float64 {
		_, records := runSK(t, 16, "rounds=1 start_t=0.02 fixed_deviations=on "+settings)
		return meanOf(records, func(r *Record) float64 {
			return indicator(slices.ContainsFunc(r.Shots, func(s Shot) bool { return distance(s.Bits, r.Seed.Bits) > 4 }))
		})
	}
	if exact, truncated := farShots(""), farShots("truncated=on"); exact > 0.1 || truncated < 0.8 {
		t.Errorf("%.2f of exact circuits have a far shot, and %.2f of truncated ones", exact, truncated)
	}
}

func TestAnnealing(t *testing.T) {
	s, records := runSK(t, 6, "rounds=1 seeds_per_round=3 anneal_kt=on anneal_gamma=on")
	for i, want := range [][2]float64{{80, 2}, {20, 1}, {5, 0.5}} {
		d, layers := records[i].Decision, s.Circuit(records[i]).Layers
		near(t, "kT", d.Verdict.KT, want[0], 1e-9)
		near(t, "γ₁ + γ₂", layers[0].Gamma+layers[1].Gamma, want[1]*degrees(1+29*d.Trial.Controls().T), 1e-9)
		near(t, "P_acc", d.Verdict.Probability, min(1, math.Exp(-d.Verdict.Delta/want[0])), 1e-9)
	}
}
