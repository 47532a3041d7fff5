package interference_test

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"regexp"
	"strconv"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/tui/internal/launch"
	"github.com/qips-explorer/qips/tui/internal/uitest"
)

func open(tb testing.TB, adjust func(*launch.Options)) *uitest.Explorer {
	tb.Chdir(tb.TempDir()) // an outside device's shots are saved unasked
	options := uitest.Options()
	options.Screen = "interference"
	adjust(&options)
	return uitest.Start(tb, options)
}

func asUsual(*launch.Options) {}

// number reads the first number after a label on the screen.
func number(t *testing.T, e *uitest.Explorer, label string) float64 {
	t.Helper()
	match := regexp.MustCompile(regexp.QuoteMeta(label) + ` +([\d.e-]+)`).FindStringSubmatch(e.Screen())
	if match == nil {
		t.Fatalf("no number after %q in\n%s", label, e.Screen())
	}
	value, _ := strconv.ParseFloat(match[1], 64)
	return value
}

// simulate gives a record's probabilities by a simulator of the test's own.
func simulate(t *testing.T, e *uitest.Explorer, r *search.Record, states ...ising.Bits) []float64 {
	simulator, err := sim.NewSimulator(e.Run.Problem().Model(), sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer simulator.Close()
	probabilities, err := simulator.ProbabilitiesOf(t.Context(), e.Run.Search().Circuit(r), states)
	if err != nil {
		t.Fatal(err)
	}
	return probabilities
}

func showsSeedProbability(t *testing.T, e *uitest.Explorer) {
	t.Helper()
	r := e.Run.Record()
	if got, want := number(t, e, "q_seed"), simulate(t, e, r, r.Seed.Bits)[0]; math.Abs(got-want) > 1e-4 {
		t.Errorf("circuit %d: q_seed shows as %v, and is %v", r.Circuit, got, want)
	}
}

func TestPatternFollowsTheCursor(t *testing.T) {
	e := open(t, asUsual).Shows("No circuit has run yet").Press("n", "n", "n").Shows("#3 exact", "p_loc", "Sandbox")
	showsSeedProbability(t, e)
	showsSeedProbability(t, e.Press("b").Shows("#2 exact"))
	if sum := number(t, e, "q_seed") + number(t, e, "q_loc") + number(t, e, "q_ext"); math.Abs(sum-1) > 2e-4 {
		t.Errorf("the three parts add up to %v", sum)
	}
}

func TestDetectionIsThatOfTheBranchAndMoment(t *testing.T) {
	e := open(t, asUsual).Press("v", "v")
	check := func() {
		t.Helper()
		truth, _ := e.Run.Truth()
		var states []ising.Bits
		missed := make([]float64, truth.Len())
		for i := range missed {
			states, missed[i] = append(states, truth.At(i+1).Bits), 1
		}
		for _, r := range e.Run.Branch().Records()[:e.Run.Cursor()] {
			for i, p := range simulate(t, e, r, states...) {
				missed[i] *= math.Pow(1-p, 100)
			}
		}
		var want float64
		for _, m := range missed {
			want += 1 - m
		}
		if got := number(t, e, "expected to be found"); math.Abs(got-want) > 0.051 {
			t.Errorf("circuit %d: %v are expected, want %v", e.Run.Cursor(), got, want)
		}
	}
	e.Press("N", "N")
	check()
	e.Press("[", "[", "n", "n")
	check()
	e.Set("fixed_deviations", "true").Press("n", "n", "n")
	check()
}

func TestSandboxRespondsAndLeavesTheRunAlone(t *testing.T) {
	e := open(t, asUsual).Press("n", "n")
	before := number(t, e, "q_seed")
	set := func(value string) float64 { return number(t, e.Press("enter").Type(value).Press("enter"), "q_seed") }
	if tight, loose := set("0"), set("1"); tight < 0.99 || loose > before {
		t.Errorf("q_seed is %v at t = 0, %v in the run and %v at t = 1", tight, before, loose)
	}
	e.Press("enter").Type("2").Press("enter").Shows("give a number from 0 to 1").Press("esc")
	e.Press("up", "enter").Type("1").Press("enter").Shows("seed rank 1 ", "a better state  0.0000", "untouched")
	e.Press("shift+right", "shift+right", "shift+right", "shift+right").Shows("seed rank 1,024")
	if after := number(t, e.Press("esc").Shows("#2 exact"), "q_seed"); after != before {
		t.Errorf("q_seed was %v, and is %v after the sandbox", before, after)
	}

	e.Press("right").Shows("on #2").Press("n").Lacks("on #2")
	plain := uitest.Start(t, uitest.Options()).Press("n", "n", "n")
	if !reflect.DeepEqual(e.Run.Branch().Records(), plain.Run.Branch().Records()) {
		t.Error("the run differs from one that was never looked at")
	}
}

// zeros is a device that is stuck.
type zeros struct{}

func (zeros) Sample(_ context.Context, c *sim.Circuit, shots int, _ *rand.Rand) ([]sim.Count, error) {
	return []sim.Count{{Bits: ising.FromIndex(c.Cost.N(), 0), Shots: shots}}, nil
}

func TestADevicesShotsAreSetAgainstTheIdealCircuit(t *testing.T) {
	e := open(t, func(o *launch.Options) { o.Setup.Outside = zeros{} }).Press("space", "4")
	r := e.Run.Record()
	expected := 100 * simulate(t, e, r, r.Seed.Bits)[0]
	for _, size := range [][2]int{{80, 24}, {160, 48}} {
		e.Resize(size[0], size[1]).Shows("#8 ideal, exact", "! The sampler has stuck bits", "8 circuits", " 100 ")
		if got := number(t, e, "│seed"); math.Abs(got-expected) > 0.06 {
			t.Errorf("the seed is expected %v times, want %v", got, expected)
		}
	}
	e.Press("right").Shows("Sandbox on the draws of #8", "Interference pattern").Press("esc", "v", "v").Shows("from shots")
}

func TestShotsStandInWithTheReason(t *testing.T) {
	for reason, adjust := range map[string]func(*launch.Options){
		"a classical step": func(o *launch.Options) { o.Setup.Params.Mode = search.Classical },
		"noise is on":      func(o *launch.Options) { o.Setup.Params.ReadoutError = 0.01 },
	} {
		e := open(t, adjust).Press("n").Shows("Shots only: "+reason, "from 100 shots", "needs a simulated")
		if got, want := number(t, e, "q_seed"), float64(e.Run.Record().Outcome.NSeed)/100; got != want {
			t.Errorf("%s: q_seed is %v, want %v", reason, got, want)
		}
		e.Press("v", "v").Shows("from shots")
	}
}

func family(name string, n int) func(*launch.Options) {
	return func(o *launch.Options) { o.Setup.Source.Family, o.Setup.Source.N = name, n }
}

func TestLightConeGivesExactHeightsPastRanks(t *testing.T) {
	e := open(t, family("ring:sk", 40)).Press("n")
	r := e.Run.Record()
	e.Shows("#1 approximate", "the first 101 exact", fmt.Sprintf("│%.4f ", simulate(t, e, r, r.Seed.Bits)[0]))
	e.Press("v", "v").Shows("best known").Lacks("approximate")
}

// A ring is within the light cone's reach, which checks the cluster engine's figures.
func TestTheClusterEngineDrivesTheSandboxWithoutRanks(t *testing.T) {
	e := open(t, func(o *launch.Options) {
		family("ring:sk", 100)(o)
		o.Setup.Params.Engine = sim.Cluster
	}).Press("n").Shows("#1 approximate", "objective").Lacks("exact", "seed's rank", "unchecked")
	r := e.Run.Record()
	before, want := number(t, e, "q_seed"), simulate(t, e, r, r.Seed.Bits)[0]
	if math.Abs(before-want) > 0.01 {
		t.Errorf("q_seed shows as %v, and is %v", before, want)
	}
	if tight := number(t, e.Press("enter").Type("0").Press("enter"), "q_seed"); tight < 0.95 || before > 0.9 {
		t.Errorf("q_seed is %v in the run and %v with no reach", before, tight)
	}
	e.Press("enter").Type("1").Press("enter").Shows("sandbox approximate, ! unchecked")
	e.Press("v").Fits(80, 24).Shows("! unchecked").Resize(120, 36)
	e.Press("esc", "v").Shows("best known, approximate")
}

func TestTheSteeredCircuitTurnsUphillInTheSandbox(t *testing.T) {
	e := open(t, func(o *launch.Options) { o.Setup.Params.Mode = search.Steered }).Press("n")
	e.Shows("steered (ours)", "direction Φ", "−103").Lacks("scatter")
	downhill := number(t, e, "a better state")
	uphill := number(t, e.Press("down", "enter").Type("103").Press("enter"), "a better state")
	if uphill > 0.8*downhill || e.Run.Record().Params.SteerPhase != -103 {
		t.Errorf("the chance of a better state went from %v to %v", downhill, uphill)
	}
}

func TestTheChancesAreThoseOfEveryState(t *testing.T) {
	e := open(t, asUsual).Press("n", "n")
	r, problem := e.Run.Record(), e.Run.Problem()
	var states []ising.Bits
	for index := range uint64(1 << 10) {
		states = append(states, ising.FromIndex(10, index))
	}
	var better float64
	var byFlips [11]float64
	for i, p := range simulate(t, e, r, states...) {
		if problem.Value(states[i]) < problem.Value(r.Seed.Bits) {
			better += p
		}
		if p > 5e-5 {
			byFlips[bits.OnesCount64(uint64(i)^r.Seed.Bits.Index())] += p
		}
	}
	check := func(label string, want float64) {
		if got := number(t, e, label); math.Abs(got-want) > 1e-4 {
			t.Errorf("%s shows as %v, and is %v", label, got, want)
		}
	}
	check("a better state", better)
	e.Press("v")
	check("1 flip", byFlips[1])
	check("2 flips", byFlips[2])
}

func TestEveryPaneZoomsAndFits(t *testing.T) {
	for _, n := range []int{1, 10} {
		e := open(t, family("sk", n)).Press("n")
		for _, titles := range [][]string{
			{"Sandbox", "Interference pattern", "Where a shot lands"},
			{"Likeliest states", "Peaks by flips", "CDF", "C(m)"},
			{"100 best states", "P_D", "over the run"},
		} {
			e.Press("z")
			for range 5 {
				e.Press("shift+right", "shift+down").Fits(120, 36).Fits(9, 6).Resize(120, 36).Press("tab")
			}
			e.Press("z", "esc").Fits(80, 24).Shows(titles...).Press("v")
		}
	}
}

// BenchmarkSandbox times a key, the new pattern and the frame that shows it.
func BenchmarkSandbox(b *testing.B) {
	e := open(b, func(o *launch.Options) { o.Setup.Source.N, o.Setup.Problem = 18, nil }).Press("N")
	for i := 0; b.Loop(); i++ {
		e.Press([]string{"right", "left"}[i/4%2]).Screen()
	}
}
