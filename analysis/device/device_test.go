package device

import (
	"maps"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/analysis/internal/runtest"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestEachFaultIsNamed(t *testing.T) {
	problem := runtest.Family(t, 10, 3)
	for _, name := range slices.Sorted(maps.Keys(faults)) {
		f := faults[name]
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := f.run(t, problem, 1, either(f.subtle, 60, 10), !f.subtle, "")
			if !f.isNamedBy(r) || !f.subtle && len(r.Faults) > 2 {
				t.Errorf("after %d circuits: %v", r.Seen, r.Faults)
			}
		})
	}
}

func TestNoiseIsGivenItsRate(t *testing.T) {
	r := faulty{shot: flipping(0.04)}.run(t, runtest.Family(t, 10, 5), 1, 20, false, "")
	if len(r.Faults) != 1 || r.Faults[0].Rate != 0.04 {
		t.Errorf("got %v", r.Faults)
	}
}

func TestALateFaultIsNamedSoonAndDated(t *testing.T) {
	r := faults["stuck from circuit 12"].run(t, runtest.Family(t, 10, 5), 1, 100, true, "")
	if r.At < 12 || r.Latest > 22 || !strings.Contains(r.Faults[0].Evidence, "began at about circuit 1") {
		t.Errorf("got %+v", r)
	}
}

func TestALargeDeviceIsCheckedByTheClusterEngine(t *testing.T) {
	problem := runtest.Family(t, 40, 5)
	for name, f := range map[string]faulty{"sound": {}, "reversed": faults["reversed"], "stuck": faults["stuck"]} {
		r := f.run(t, problem, 1, 10, true, "start_t=0.08 step_t=1")
		if !r.Approximate || f.kind == "" && r.At > 0 || f.kind != "" && !f.isNamedBy(r) {
			t.Errorf("%s: %+v", name, r.Faults)
		}
	}
}

func TestSoundSamplersSeldomRaiseAnAlarm(t *testing.T) {
	alarms := 0
	for i := range 20 {
		settings := []string{"", "mode=steered", "shots=7", "mode=interleaved shots=1500"}[i%4]
		r := faulty{}.run(t, runtest.Family(t, 8, i+1), uint64(i), either(i%4 == 3, 10, 60), true, settings)
		alarms += min(r.At, 1)
	}
	if alarms > 1 {
		t.Errorf("%d of 20 did", alarms)
	}
}

// What makes the test hold however long it is watched is that no bet gains on average.
func TestABetIsFair(t *testing.T) {
	const trials, shots, ideal = 20_000, 20, 100
	rng := rand.New(rand.NewPCG(1, 1))
	draw := func(count int) (ones float64) {
		for range count {
			ones += either(rng.Float64() < 0.2, 1.0, 0)
		}
		return ones
	}
	var mean purse
	for range trials {
		var p purse
		a, b := draw(shots), draw(ideal)
		bet{stake: 1}.place(&p, []level{{1, a, b}, {0, shots - a, ideal - b}})
		for i := range p {
			mean[i] += p[i] / trials
		}
	}
	if slices.Max(mean[:]) > 1.02 || mean[0] < 0.97 {
		t.Errorf("the bets return %.3f of their stakes", mean)
	}
}

// A false alarm has no cause to find, which must not trouble the fit.
func TestSoundShotsCanBeFitted(t *testing.T) {
	for i := range 6 {
		s := runtest.Search(t, runtest.Family(t, 2+i*2, 5), uint64(i), "rounds=1 seeds_per_round=6")
		check := NewCheck(s, 1)
		for _, r := range runtest.Run(t, s) {
			if err := check.Add(t.Context(), r); err != nil {
				t.Fatal(err)
			}
		}
		check.report.At = 1
		if err := check.Fit(t.Context()); err != nil || len(check.Report().Faults) == 0 {
			t.Errorf("got %v and %v", check.Report().Faults, err)
		}
		check.Close()
	}
}

func TestModelledNoiseIsNotPutDownToTheSampler(t *testing.T) {
	r := faulty{}.run(t, runtest.Family(t, 8, 5), 1, 10, false, "readout_error=0.2")
	if r.Seen != 0 || r.At != 0 || !strings.Contains(r.Why, "modelled noise") {
		t.Errorf("got %+v", r)
	}
}

// The simulator is the oracle for both forms of the gates.
func TestGatesGiveTheCircuitsChances(t *testing.T) {
	const n = 9
	s := runtest.Search(t, runtest.Family(t, n, 5), 1, "rounds=1 start_t=0.15 step_t=0 jitter=false")
	simulator, err := sim.NewSimulator(s.Problem().Model(), sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer simulator.Close()
	for _, r := range runtest.Run(t, s)[:5] {
		g := gatesOf(s.Circuit(r))
		want, _ := simulator.Probabilities(t.Context(), s.Circuit(r))
		got, _ := simulator.Probabilities(t.Context(), g.circuit())
		ones := make([]float64, n)
		for index, p := range want {
			if math.Abs(float64(got[index]-p)) > 1e-5 {
				t.Fatalf("circuit %d: state %d has %v, want %v", r.Circuit, index, got[index], p)
			}
			for j := range ones {
				ones[j] += either(ising.FromIndex(n, uint64(index)).At(j), float64(p), 0)
			}
		}
		for j, estimate := range g.ones() {
			if flips := min(ones[j], 1-ones[j]); math.Abs(estimate-ones[j]) > 0.15*flips+0.002 {
				t.Errorf("circuit %d: qubit %d is estimated at %v, want %v", r.Circuit, j, estimate, ones[j])
			}
		}
	}
}

func TestEachChangeOfTheAnglesHasItsOwnText(t *testing.T) {
	seen := map[string]bool{}
	for _, f := range angleFamilies() {
		for _, o := range f.options {
			if o.apply != nil && seen[o.text] {
				t.Errorf("two are called %q, and would share an estimate", o.text)
			}
			seen[o.text] = true
		}
	}
}

// Each of these would be given a second name, or a wrong one, by a fit that only added faults up.
func TestALongRunGetsNoFaultThatItLacks(t *testing.T) {
	twoBad := faulty{kind: Readout, qubits: []int{1, 7}, shot: func(b []bool, job int, rng *rand.Rand) {
		flipping(0.012)(b, job, rng)
		flipping(0.13)(b[1:2], job, rng)
		flipping(0.16)(b[7:8], job, rng)
	}}
	for name, c := range map[string]struct {
		faulty
		circuits, faults int
	}{
		"stuck": {faults["stuck"], 120, 1}, "depolarised": {faults["depolarised"], 200, 1},
		"two bad qubits": {twoBad, 120, 2}, "to degrees": {faults["to degrees"], 10, 1},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			problem := runtest.Family(t, 12, either(c.kind == Noise, 1, 5))
			if r := c.run(t, problem, 0, c.circuits, false, ""); !c.isNamedBy(r) || len(r.Faults) != c.faults {
				t.Errorf("got %v", r.Faults)
			}
		})
	}
}

func TestALongSoundStretchDoesNotDullTheTest(t *testing.T) {
	const sound = 2000
	late := faulty{shot: func(b []bool, job int, rng *rand.Rand) { flipping(either(job > sound, 0.02, 0))(b, job, rng) }}
	if r := late.run(t, runtest.Family(t, 4, 5), 1, sound+60, true, "start_t=0.2 fixed_deviations=true"); r.At <= sound {
		t.Errorf("it was found at circuit %d", r.At)
	}
}

func TestRepliesThatAreSometimesStaleAreCounted(t *testing.T) {
	r := faults["every third"].run(t, runtest.Family(t, 10, 5), 1, 30, false, "")
	if !regexp.MustCompile(`holds for (9|10) of 30`).MatchString(r.Faults[0].Evidence) {
		t.Errorf("got %v", r.Faults)
	}
}
