package sim_test

import (
	"math"
	"os"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

func TestHubsAreExactAtAnyAngle(t *testing.T) {
	for hubs := 1; hubs <= 4; hubs++ {
		rng := newRand()
		cost := modelOf(9, func(i, _ int) bool { return i < hubs }) // the hubs are coupled to each other too
		for k := range cost.J {
			cost.J[k].Weight = 0.2 + rng.Float64()
		}
		c := oracle.Wide(cost, rng)
		s, want := clusterOf(t, c), oracle.Probabilities(c)
		if distance := oracle.Distance(must(s.Probabilities(t.Context(), c)), want); !(distance < 1e-6) {
			t.Errorf("%d hubs: the total variation is %.2g", hubs, distance)
		}
		m := must(s.Measure(t.Context(), c, 4000, rng))
		if value := oracle.PValue(m.Counts, want); value < 1e-3 || m.Unchecked {
			t.Errorf("%d hubs: the shots' p-value is %.2g, and unchecked is %v", hubs, value, m.Unchecked)
		}
		least := slices.Max(want) / 2
		peaks := must(s.Likeliest(t.Context(), c, least))
		for _, peak := range peaks {
			if math.Abs(peak.Probability-want[peak.Bits.Index()]) > 1e-9 {
				t.Errorf("%d hubs: %v has %v, want %v", hubs, peak.Bits, peak.Probability, want[peak.Bits.Index()])
			}
		}
		if above := slices.DeleteFunc(want, func(p float64) bool { return p < least }); len(peaks) != len(above) {
			t.Errorf("%d hubs: %d peaks, want %d", hubs, len(peaks), len(above))
		}
	}
}

func storedCircuit(name string) *sim.Circuit {
	file := must(os.Open("testdata/" + name + ".json"))
	defer file.Close()
	return must(sim.ReadCircuit(file))
}

// Among the draws that estimate this circuit's common factor is a set with 10,000 times its proposed weight.
func TestOneRareDrawDoesNotScaleAllProbabilities(t *testing.T) {
	c := storedCircuit("seven-hubs")
	want := must(open(t, c.Cost, sim.Options{}).Likeliest(t.Context(), c, 0.1))[0]
	got := must(clusterOf(t, c).ProbabilitiesOf(t.Context(), c, []ising.Bits{want.Bits}))[0]
	if math.Abs(got-want.Probability) > 0.07 {
		t.Errorf("the likeliest state has %.3f, want %.3f", got, want.Probability)
	}
}

// The expansion is off by a quarter on this circuit of a search.
func TestFourHubsAgreeWithTheStateVector(t *testing.T) {
	c := storedCircuit("four-hubs")
	peaks := must(open(t, c.Cost, sim.Options{}).Likeliest(t.Context(), c, 1e-4))
	var states []ising.Bits
	for _, peak := range peaks {
		states = append(states, peak.Bits)
	}
	var difference float64
	for i, p := range must(clusterOf(t, c).ProbabilitiesOf(t.Context(), c, states)) {
		difference += math.Abs(p - peaks[i].Probability)
	}
	if len(peaks) < 100 || !(difference < 1e-4) {
		t.Errorf("%d peaks are off by %.2g in all", len(peaks), difference)
	}
}

// Where two hubs differ, their pulls on every leaf cancel, and nothing flips. Where they
// agree, each leaf flips with chance sin²(2γ). So many amplitudes multiply to under 1e-308.
func TestTwoHubsOfThousandsOfLeaves(t *testing.T) {
	const n, shots, gamma = 3002, 200, 0.35
	c := &sim.Circuit{Cost: hubModel(n, 2)}
	for l, theta := range []float64{math.Pi / 4, 0} { // Hadamard gates, and then no rotation
		all := func(angle float64) []float64 { return slices.Repeat([]float64{angle}, n) }
		c.Layers[l] = sim.Layer{Alpha: all(math.Pi / 2), Theta: all(theta), Phi: all(0), Delta: all(0)}
	}
	c.Layers[0].Gamma = gamma
	var still, flips float64
	for _, count := range must(clusterOf(t, c).Sample(t.Context(), c, shots, newRand())) {
		ones := len(slices.Collect(count.Bits.Diff(ising.FromIndex(n, 0))))
		if ones%2 == 1 {
			t.Fatalf("a shot has %d flips, but couplings alone flip an even number", ones)
		}
		if ones > 2 {
			flips += float64(ones * count.Shots)
		} else {
			still += float64(count.Shots)
		}
	}
	rate, want := flips/(shots-still)/n, math.Pow(math.Sin(2*gamma), 2)
	if math.Abs(still/shots-0.5) > 0.1 || math.Abs(rate-want) > 0.005 {
		t.Errorf("no leaf flips in %.0f of %d shots; in the rest %.3f do, want %.3f", still, shots, rate, want)
	}
}
