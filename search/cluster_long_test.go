//go:build long

package search_test

import (
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// An errorCase is one problem on which the error is measured, as in docs/cluster.md.
type errorCase struct {
	name     string
	problems []*ising.Problem
	uniform  bool
	most     float64 // the median error allowed with the paper's circuit; 0 for no limit
}

func errorCases() (cases []errorCase) {
	instances := func(family string, n, count int) (problems []*ising.Problem) {
		for instance := range count {
			problems = append(problems, member(family, n, instance+1))
		}
		return problems
	}
	for _, family := range ising.FamilyNames() {
		cases = append(cases, errorCase{family + "-26", instances(family, 26, 4), false, 0.02})
	}
	for _, n := range []int{28, 29} {
		for _, family := range []string{"ewqd", "sk"} {
			cases = append(cases, errorCase{fmt.Sprint(family, "-", n), instances(family, n, 2), false, 0.02})
		}
	}
	for _, family := range []string{"ising3", "maxcut3", "mis3"} {
		cases = append(cases, errorCase{family + "-50", instances(family, 50, 2), false, 0.02})
	}
	for _, n := range []int{100, 200} {
		cases = append(cases, errorCase{fmt.Sprint("uniform-", n), instances("complete:maxcut", n, 1), true, 0.02})
	}
	return append(cases,
		errorCase{name: "star-20", problems: []*ising.Problem{star(20)}},
		errorCase{name: "fields-100", problems: []*ising.Problem{ring(100, 20, 1)}},
		errorCase{name: "lone-100", problems: []*ising.Problem{ring(100, 0, 100)}},
		errorCase{name: "knapsack-20", problems: []*ising.Problem{knapsack()}},
	)
}

// knapsack is the penalty (Σ weight·spin)² on 12 items and 8 slack bits, which outweighs any values.
func knapsack() *ising.Problem {
	weights := []float64{23, 31, 29, 44, 53, 38, 63, 85, 89, 82, 17, 71, 1, 2, 4, 8, 16, 32, 64, 128}
	var couplings []ising.Pair
	for j, one := range weights {
		for k, other := range weights[:j] {
			couplings = append(couplings, ising.Pair{I: k, J: j, Weight: one * other})
		}
	}
	return spinProblem(len(weights), 2000, couplings)
}

// TestClusterError measures the cluster engine against exact probabilities, on a
// sample of the qualified circuits of searches that it runs.
func TestClusterError(t *testing.T) {
	for _, c := range errorCases() {
		for _, mode := range []search.Mode{search.Quantum, search.Steered} {
			t.Run(c.name+"/"+string(mode), func(t *testing.T) {
				distances, unchecked := c.measure(t, mode)
				median := (distances[len(distances)/2] + distances[(len(distances)-1)/2]) / 2
				t.Logf("median %.3f, worst %.3f of %d circuits; %.1f%% of all that qualified were unchecked",
					median, slices.Max(distances), len(distances), 100*unchecked)
				if mode == search.Quantum && c.most > 0 && median > c.most {
					t.Errorf("the median is over %g", c.most)
				}
			})
		}
	}
}

// measure returns the sorted errors, and the share of qualified circuits that were unchecked.
func (c errorCase) measure(t *testing.T, mode search.Mode) (distances []float64, unchecked float64) {
	const circuits, shots = 24, 1000
	var qualified int
	for _, problem := range c.problems {
		settings, exact, done := "rounds=20 mode="+string(mode), exactSource(uniformProbabilities), func() {}
		if c.uniform {
			settings += keepUniform
		} else {
			exact, done = exactEngine(t, problem)
		}
		s, records := clusterRun(t, problem, settings)
		for _, r := range qualifiedSample(records, circuits/len(c.problems)) {
			distances = append(distances, clusterError(t, s.Circuit(r), shots, exact))
		}
		done()
		for _, r := range qualifiedSample(records, len(records)) {
			qualified++
			if r.Unchecked {
				unchecked++
			}
		}
	}
	slices.Sort(distances)
	return distances, unchecked / float64(qualified)
}

// TestClusterChain compares the chain's shots with the engine's own probabilities,
// in the checked range. Its error shows most in the number of flips, which it compares.
func TestClusterChain(t *testing.T) {
	const n, circuits, shots = 14, 12, 40_000
	for name, problem := range map[string]*ising.Problem{
		"sk": member("sk", n, 1), "maxcut3": member("maxcut3", n, 1),
		"uniform": member("complete:maxcut", n, 1), "star": star(n),
	} {
		s, records := clusterRun(t, problem, "rounds=5")
		simulator := check(sim.NewSimulator(problem.Model(), sim.Options{Engine: sim.Cluster}))
		defer simulator.Close()
		records = slices.DeleteFunc(records, func(r *search.Record) bool { return r.Unchecked })
		var worst float64
		for _, r := range qualifiedSample(records, circuits) {
			c, seed := s.Circuit(r), r.Seed.Bits.Index()
			differences := make([]float64, n+1)
			for state, p := range check(simulator.Probabilities(t.Context(), c)) {
				differences[bits.OnesCount64(uint64(state)^seed)] += float64(p)
			}
			for _, count := range check(simulator.Sample(t.Context(), c, shots, rand.New(rand.NewPCG(1, 2)))) {
				differences[bits.OnesCount64(count.Bits.Index()^seed)] -= float64(count.Shots) / shots
			}
			worst = max(worst, floats.Norm(differences, 1)/2)
		}
		t.Logf("%s: at worst %.4f", name, worst)
		if worst > 0.02 {
			t.Errorf("%s: the total variation in the number of flips is over 0.02", name)
		}
	}
}
