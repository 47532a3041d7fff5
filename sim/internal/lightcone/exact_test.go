package lightcone_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/kernel"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

const significance = 1e-4

// untidy draws a graph of any density that may have isolated vertices, several
// components, and couplings that are repeated, reversed or zero.
func untidy(n int, rng *rand.Rand) ising.Model {
	m := ising.Model{H: fields(n, rng)}
	for range rng.IntN(1 + n*(1+rng.IntN(n))) {
		if i, j := rng.IntN(n), rng.IntN(n); i != j {
			m.J = append(m.J, ising.Pair{I: i, J: j, Weight: float64(min(rng.IntN(8), 1)) * rng.NormFloat64()})
		}
	}
	return m
}

func star(n int) ising.Model {
	m := ising.Model{H: fields(n, seeded(1))}
	for leaf := 1; leaf < n; leaf++ {
		m.J = append(m.J, ising.Pair{I: leaf, J: 0, Weight: 1 / float64(leaf)})
	}
	return m
}

func TestEveryProbabilityMatchesTheOracle(t *testing.T) {
	rng := seeded(1)
	graphs := []ising.Model{star(12), model("complete", 11, 1), model("ring", 11, 1), model("3-rrg", 12, 1), model("triangular", 12, 1)}
	for i := range 80 {
		graphs = append(graphs, untidy(1+i%10, rng))
	}
	for i, graph := range graphs {
		p := plan(t, graph)
		for _, c := range []*sim.Circuit{oracle.Wide(graph, rng), oracle.Typical(graph, rng)} {
			want := oracle.Probabilities(c)
			for _, kernels := range kernel.Supported() {
				got := must(engine(t, p, p.Budget(2, math.MaxUint64), kernels).Probabilities(t.Context(), job(c)))
				if distance := oracle.Distance(got, want); !(distance < 1e-6) {
					t.Fatalf("%s: graph %d is %g from the oracle in total variation: %v", kernels.Name(), i, distance, graph)
				}
			}
		}
	}
}

func TestShotsFollowTheOracle(t *testing.T) {
	rng := seeded(2)
	for i, graph := range []ising.Model{model("3-rrg", 10, 1), model("square", 9, 1), untidy(8, rng), untidy(1, rng)} {
		s := cone(t, graph)
		for _, c := range []*sim.Circuit{oracle.Wide(graph, rng), oracle.Typical(graph, rng)} {
			var few []sim.Count
			for range 100 {
				few = append(few, must(s.Sample(t.Context(), c, 50, rng))...)
			}
			for _, counts := range [][]sim.Count{few, must(s.Sample(t.Context(), c, 10_000_000, rng))} {
				if p := oracle.PValue(counts, oracle.Probabilities(c)); !(p > significance) {
					t.Errorf("graph %d: the p-value of %d counts is %g", i, len(counts), p)
				}
			}
		}
	}
}

// These registers span many blocks of the kernel.
func TestWideRegistersMatchTheStateVector(t *testing.T) {
	rng := seeded(3)
	for _, graph := range []ising.Model{model("3-rrg", 20, 1), model("6-rrg", 18, 1), model("complete", 15, 1), star(16)} {
		s, vector := cone(t, graph), simulator(t, graph, sim.Options{Engine: sim.StateVector})
		for _, c := range []*sim.Circuit{oracle.Wide(graph, rng), oracle.Typical(graph, rng)} {
			states := outcomes(must(s.Sample(t.Context(), c, 12, rng)))
			states = append(states, states[0], states[0].Flip(3))
			want := must(vector.ProbabilitiesOf(t.Context(), c, states))
			for i, p := range must(s.ProbabilitiesOf(t.Context(), c, states)) {
				if !(math.Abs(p/want[i]-1) < 1e-3) {
					t.Errorf("state %v has probability %g; want %g", states[i], p, want[i])
				}
			}
		}
	}
}

// With no phases and these angles, layer 1 turns |+⟩ into |0⟩ and layer 2 writes the seed.
func TestACertainOutcomeIsCertain(t *testing.T) {
	const n, shots = 300, 1_000_000_000
	seed, zeros := ising.RandomBits(n, seeded(4)), make([]float64, n)
	all := func(angle float64) []float64 { return slices.Repeat([]float64{angle}, n) }
	c := &sim.Circuit{Cost: model("square", n, 1), Layers: [2]sim.Layer{
		{Alpha: all(math.Pi / 2), Theta: all(math.Pi / 4), Phi: zeros, Delta: zeros},
		{Alpha: all(math.Pi / 2), Theta: all(0), Phi: zeros, Delta: zeros},
	}}
	for j := range n {
		c.Layers[1].Theta[j] = (seed.Spin(j) + 1) * math.Pi / 4
	}
	s := cone(t, c.Cost)
	if got := must(s.Sample(t.Context(), c, shots, seeded(4))); !slices.Equal(got, []sim.Count{{Bits: seed, Shots: shots}}) {
		t.Errorf("there are %d outcomes; want the seed every time", len(got))
	}
	p := must(s.ProbabilitiesOf(t.Context(), c, []ising.Bits{seed, seed.Flip(17), seed.Flip(1, 100, 299)}))
	if !(math.Abs(p[0]-1) < 1e-4 && p[1] < 1e-12 && p[2] < 1e-12) {
		t.Errorf("the seed and two other states have probabilities %g", p)
	}
}

// The probabilities here are near 1e-50, far below the range of float32.
func TestADisjointUnionIsAProduct(t *testing.T) {
	const parts, size = 24, 8
	rng := seeded(5)
	label, union := rng.Perm(parts*size), ising.Model{H: fields(parts*size, rng)}
	for part := range parts {
		for _, p := range untidy(size, rng).J {
			union.J = append(union.J, ising.Pair{I: label[part*size+p.I], J: label[part*size+p.J], Weight: p.Weight})
		}
	}
	c, s := oracle.Wide(union, rng), cone(t, union)
	counts := must(s.Sample(t.Context(), c, 1000, rng))
	states := outcomes(counts[:20])
	ratios := must(s.ProbabilitiesOf(t.Context(), c, states))
	for qubits := range slices.Chunk(label, size) {
		want := oracle.Probabilities(restrict(c, qubits))
		if p := oracle.PValue(projectCounts(counts, qubits), want); !(p > significance) {
			t.Errorf("qubits %v have a p-value of %g", qubits, p)
		}
		for i, state := range states {
			ratios[i] /= want[project(state, qubits).Index()]
		}
	}
	for i, ratio := range ratios {
		if !(math.Abs(ratio-1) < 1e-3) {
			t.Errorf("state %d has %g times the product of its parts' probabilities", i, ratio)
		}
	}
}

// within appends the qubits that are at most the given distance from those listed.
func within(graph ising.Model, qubits []int, distance int) []int {
	neighbours := graph.Neighbours()
	for range distance {
		for _, q := range qubits {
			for _, n := range neighbours[q] {
				if !slices.Contains(qubits, n.Variable) {
					qubits = append(qubits, n.Variable)
				}
			}
		}
	}
	return qubits
}

// The outcomes at the ends of a coupling depend on the qubits within distance 2.
func TestLocalMarginalsOfLargeGraphs(t *testing.T) {
	rng := seeded(6)
	for _, graph := range []ising.Model{model("ring", 600, 1), model("square", 150, 1), model("3-rrg", 32, 1)} {
		c := oracle.Wide(graph, rng)
		counts := must(cone(t, graph).Sample(t.Context(), c, 1500, rng))
		for range 4 {
			edge := graph.J[rng.IntN(len(graph.J))]
			ends, want := []int{edge.I, edge.J}, make([]float64, 4)
			for state, p := range oracle.Probabilities(restrict(c, within(graph, ends, 2))) {
				want[state%4] += p
			}
			if p := oracle.PValue(projectCounts(counts, ends), want); !(p > significance) {
				t.Errorf("n = %d: qubits %v have a p-value of %g", graph.N(), ends, p)
			}
		}
	}
}

// Beside 1, these chances are lost to float32 rounding, so "1 minus the likelier outcome's" cannot find them.
func TestOutcomesRarerThanRoundingComeAsOftenAsTheyShould(t *testing.T) {
	const n, shots = 24, 1_000_000_000_000
	zeros, all := make([]float64, n), func(angle float64) []float64 { return slices.Repeat([]float64{angle}, n) }
	c := &sim.Circuit{Cost: model("ring", n, 1), Layers: [2]sim.Layer{
		{Alpha: all(math.Pi / 2), Theta: all(math.Pi / 4), Phi: zeros, Delta: zeros},
		{Alpha: all(math.Pi / 2), Theta: all(0), Phi: zeros, Delta: zeros},
	}}
	for j := range n {
		c.Layers[1].Theta[j] = 1e-4 * (1 + float64(j)/n) // qubit j is then 1 with probability sin²θ
	}
	ones := make([]float64, n)
	for _, count := range must(cone(t, c.Cost).Sample(t.Context(), c, shots, seeded(5))) {
		for j := range count.Bits.Diff(ising.FromIndex(n, 0)) {
			ones[j] += float64(count.Shots)
		}
	}
	for j, theta := range c.Layers[1].Theta {
		if want := shots * math.Pow(math.Sin(theta), 2); math.Abs(ones[j]/want-1) > 0.05 {
			t.Errorf("qubit %d is 1 in %.0f shots; want about %.0f", j, ones[j], want)
		}
	}
}
