package lab

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

// The simulator gives the chances part-way once the remaining mixers are set to turn by nothing.
func TestChancesAfterEachOperatorAreTheSimulators(t *testing.T) {
	l := must(Usual(t.Context(), 1))
	for operators := 1; operators <= atTheEnd; operators++ {
		circuit := l.search.Circuit(l.Record)
		got := evolve(circuit, operators).chances()
		for _, layer := range circuit.Layers[operators/2:] {
			clear(layer.Alpha)
		}
		simulator := must(sim.NewSimulator(circuit.Cost, sim.Options{}))
		for state, want := range must(simulator.Probabilities(t.Context(), circuit)) {
			near(t, "a chance", got[state], float64(want), 1e-6)
		}
		simulator.Close()
	}
	for state, energy := range l.Energies {
		near(t, "an energy", energy, l.Problem.Model().Energy(l.Bits(state)), 1e-9)
	}
}

func TestPhasesOnPaper(t *testing.T) {
	// K = −0.5·s₀s₁ − 0.2·s₀, and δ = 0.1 on qubit 1, whose Z is +1 on bit 0.
	c := &sim.Circuit{Cost: ising.Model{H: []float64{0.2, 0}, J: []ising.Pair{{I: 0, J: 1, Weight: 0.5}}}}
	c.Layers[0] = sim.Layer{Gamma: 2, Delta: []float64{0, 0.1}}
	state := evolve(c, afterPhase1)
	for i, want := range []float64{0.4, -0.8, -1.2, 1.6} {
		near(t, "a phase", cmplx.Phase(state[i]), want, 1e-12)
	}
}

func TestLeadOnPaper(t *testing.T) {
	// The differences are 1 and 5, six times each: mean 3 and deviation 2. With q = (0.03²/4)^(1/12) = 0.49654,
	// the margin is 2·√(16(1 − q)/(16q − 4)) = 2.858.
	ahead := &Results{Finals: slices.Repeat([]float64{11, 25}, 6)}
	lead := ahead.Over(&Results{Finals: slices.Repeat([]float64{10, 20}, 6)})
	near(t, "the interval's low end", lead.Low, 3-2.858, 1e-3)
	near(t, "its high end", lead.High, 3+2.858, 1e-3)
}

func TestSuits(t *testing.T) {
	for _, c := range []struct {
		n          int
		key, value string
		want       bool
	}{
		{8, "kt", "5", true}, {16, "shots", "1", true}, {7, "kt", "5", false}, {17, "kt", "5", false},
		{10, "mode", "classical", false}, {10, "shuffle", "true", false}, {10, "shots", "20000", false},
	} {
		p := search.Defaults()
		if err := p.Set(c.key, c.value); err != nil {
			t.Fatal(err)
		}
		if got := Suits(must(generate("sk", c.n, 1)), p); got != c.want {
			t.Errorf("n = %d with %s = %s suits the lesson: %v", c.n, c.key, c.value, got)
		}
	}
}
