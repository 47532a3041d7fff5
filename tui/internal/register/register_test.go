package register

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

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

// circuitOf is the first circuit of a search, on a problem with fields.
func circuitOf(t testing.TB, n int, shuffle bool) *sim.Circuit {
	p := search.Defaults()
	p.Mode, p.Shuffle = search.PairFlip, shuffle
	if shuffle {
		p.Mode = search.Quantum
	}
	s := must(search.New(must(must(ising.NamedFamily("ewqd", n, 1)).Generate()), p, 1, search.Options{}))
	defer s.Close()
	return s.Circuit(must(s.Step(t.Context(), s.Start(), p)))
}

// The simulator gives the chances part-way once the remaining mixers are set to turn by nothing.
func TestTheStateAfterEachOperatorIsTheSimulators(t *testing.T) {
	for _, shuffle := range []bool{false, true} {
		for operator, state := range must(Trace(t.Context(), circuitOf(t, 12, shuffle))) {
			circuit := circuitOf(t, 12, shuffle)
			got := Evolve(circuit, operator+1).Chances()
			for _, layer := range circuit.Layers[(operator+1)/2:] {
				clear(layer.Alpha)
			}
			simulator := must(sim.NewSimulator(circuit.Cost, sim.Options{Engine: sim.StateVector}))
			chances, z := slices.Clone(must(simulator.Probabilities(t.Context(), circuit))), 0.0
			simulator.Close()
			for s, want := range chances {
				near(t, "a chance", got[s], float64(want), 1e-6)
				z += float64(want) * float64(1-2*(s>>5&1))
			}
			near(t, "z of qubit 5", state.Bloch[5].Z, z, 1e-5)
			falling := slices.Sorted(slices.Values(chances))
			slices.Reverse(falling)
			near(t, "the strings listed", float64(len(state.Likeliest)), listed, 0)
			for place, a := range state.Likeliest {
				near(t, "a listed chance", Chance(a.Value), float64(falling[place]), 1e-6)
				near(t, "its string's", Chance(a.Value), float64(chances[a.Bits.Index()]), 1e-6)
			}
		}
	}
}

func TestTheClosedFormOfLayerOneAgreesWithTheAmplitudes(t *testing.T) {
	circuit := circuitOf(t, 12, false)
	turned, mixed := firstLayer(circuit)
	after := must(Trace(t.Context(), circuit))
	for qubit := range turned {
		near(t, "the distance after the phase", r3.Norm(r3.Sub(turned[qubit], after[0].Bloch[qubit])), 0, 1e-9)
		near(t, "and after the mixer", r3.Norm(r3.Sub(mixed[qubit], after[1].Bloch[qubit])), 0, 1e-9)
	}
	large := must(Trace(t.Context(), circuitOf(t, 200, false)))
	if len(large[1].Bloch) != 200 || large[1].Likeliest != nil || large[2].Bloch != nil {
		t.Errorf("at n = 200 the trace claims %+v", large)
	}
}

func TestPhasesOnPaper(t *testing.T) {
	// K = −0.5·s₀s₁ − 0.2·s₀, and δ = 0.1 on qubit 1, whose Z is +1 on bit 0.
	c := &sim.Circuit{Cost: ising.Model{H: []float64{0.2, 0}, J: []ising.Pair{{I: 0, J: 1, Weight: 0.5}}}}
	c.Layers[0] = sim.Layer{Gamma: 2, Delta: []float64{0, 0.1}}
	state := Evolve(c, AfterPhase1)
	for i, want := range []float64{0.4, -0.8, -1.2, 1.6} {
		near(t, "a phase", cmplx.Phase(state[i]), want, 1e-12)
	}
}

func BenchmarkTrace(b *testing.B) {
	for _, n := range []int{20, MostQubits} {
		circuit := circuitOf(b, n, false)
		b.Run(fmt.Sprint("n=", n), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(Trace(b.Context(), circuit))
			}
		})
	}
}
