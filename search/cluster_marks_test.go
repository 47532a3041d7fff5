//go:build long

package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// A shape says whether two of n spins are coupled strongly. The first is the lower, and k is from 2 to 8.
type shape func(i, j, n, k int) bool

// The doubt's weights were fitted to other shapes. Its form and limits were chosen on other
// instances of these, so after tuning it, change the test's random seed.
var awkwardShapes = []struct {
	name    string
	coupled shape
}{
	{"shared leaves", func(i, j, _, k int) bool { return i < k && j >= k }},
	{"own leaves", func(i, j, _, k int) bool { return i < k && (j < k || j%k == i || (j+1)%k == i) }},
	{"wheels", func(i, j, _, k int) bool { return i < k/2 || j == i+1 }},
	{"halving hubs", func(i, j, _, _ int) bool { return j%(i+1) == 0 }},
	{"a core and a fringe", func(i, j, _, k int) bool { return j <= k || i == j%k }},
	{"cliques", func(i, j, _, k int) bool { return i/(k+2) == j/(k+2) }},
	{"cliques that touch", func(i, j, _, k int) bool { return i/k == (j-1)/k }},
	{"rows and columns", func(i, j, _, k int) bool { return i/(k/2+2) == j/(k/2+2) || i%(k/2+2) == j%(k/2+2) }},
	{"a windmill", func(i, j, _, k int) bool { return i == 0 || (i-1)/k == (j-1)/k }},
	{"a clique and a hub", func(i, j, n, k int) bool { return j <= k+1 || j == n-1 }},
}

// awkward draws the size, signs and fields of a shape, and a few weak couplings beside it.
func awkward(coupled shape, rng *rand.Rand) *ising.Problem {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	n, k := 16+rng.IntN(6), 2+rng.IntN(7)
	mean, weak := pick(1, 1, -1, 0), pick(0, 0.05, 0.3)
	scatter := max(pick(0, 0.3), 1-mean*mean)
	var couplings []ising.Pair
	for j := range n {
		for i := range j {
			if coupled(i, j, n, k) {
				couplings = append(couplings, ising.Pair{I: i, J: j, Weight: mean + scatter*rng.NormFloat64()})
			} else if weak > 0 && rng.IntN(5) == 0 {
				couplings = append(couplings, ising.Pair{I: i, J: j, Weight: weak * rng.NormFloat64()})
			}
		}
	}
	return spinProblem(n, pick(0, 0, 0.5, 2), couplings)
}

// TestClusterMarks counts the circuits that are off by over 0.05 and have no mark, in searches
// on hubs and cliques. A circuit's error is the larger of its probabilities' and its shots'.
func TestClusterMarks(t *testing.T) {
	const problems, circuits, tolerated = 10, 5, 0.05
	rng := rand.New(rand.NewPCG(101, 102))
	for _, mode := range []search.Mode{search.Quantum, search.Steered} {
		var all, unmarked, missed int
		var worst float64
		for _, shape := range awkwardShapes {
			for range problems {
				problem := awkward(shape.coupled, rng)
				exact := check(sim.NewSimulator(problem.Model(), sim.Options{}))
				s, records := clusterRun(t, problem, fmt.Sprint("rounds=8 mode=", mode))
				for i := range circuits {
					r := records[(2*i+1)*len(records)/(2*circuits)]
					if all++; r.Unchecked {
						continue
					}
					unmarked++
					distance := errorOfBoth(t, s.Circuit(r), r.Seed.Bits, exact)
					if worst = max(worst, distance); distance > tolerated {
						missed++
						t.Logf("%s, %s: circuit %d is off by %.3f", shape.name, mode, r.Circuit, distance)
					}
				}
				exact.Close()
			}
		}
		t.Logf("%s: %d of %d circuits have no mark, and %d of those are off; the worst by %.3f",
			mode, unmarked, all, missed, worst)
		if 100*missed >= unmarked {
			t.Errorf("%s: that is not under 1 %%", mode)
		}
	}
}

// errorOfBoth returns the larger of two total variations: of the engine's probabilities, estimated
// on exact shots, and of the number of flips in its own shots, which includes sampling noise.
func errorOfBoth(t *testing.T, c *sim.Circuit, seed ising.Bits, exact *sim.Simulator) float64 {
	const exactShots, shots = 1000, 5000
	cluster := check(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.Cluster}))
	defer cluster.Close()
	rng := rand.New(rand.NewPCG(1, 2))
	counts := check(exact.Sample(t.Context(), c, exactShots, rng))
	var states []ising.Bits
	for _, count := range counts {
		states = append(states, count.Bits)
	}
	p, q := check(exact.ProbabilitiesOf(t.Context(), c, states)), check(cluster.ProbabilitiesOf(t.Context(), c, states))
	var distance float64
	for i, count := range counts {
		distance += max(0, 1-q[i]/p[i]) * float64(count.Shots) / exactShots
	}

	differences := make([]float64, seed.Len()+1)
	add := func(simulator *sim.Simulator, shots int, sign float64) {
		for _, count := range check(simulator.Sample(t.Context(), c, shots, rng)) {
			differences[len(slices.Collect(count.Bits.Diff(seed)))] += sign * float64(count.Shots) / float64(shots)
		}
	}
	add(cluster, shots, 1)
	add(exact, 4*shots, -1)
	return max(distance, floats.Norm(differences, 1)/2)
}
