package sim_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/internal/oracle"
	"github.com/qips-explorer/qips/sim/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func stateVector(t testing.TB, c *sim.Circuit, threads int) *sim.Simulator {
	s := must(sim.NewSimulator(c.Cost, sim.Options{Engine: sim.StateVector, Threads: threads}))
	t.Cleanup(s.Close)
	return s
}

// The expected files were confirmed with the npm simulator quantum-circuit.
func TestKnownCircuits(t *testing.T) {
	files := must(filepath.Glob("testdata/*.expected.json"))
	if len(files) == 0 {
		t.Fatal("there are no circuits")
	}
	for _, file := range files {
		var want struct{ Probabilities map[ising.Bits]float64 }
		var c sim.Circuit
		if err := json.Unmarshal(must(os.ReadFile(file)), &want); err != nil {
			t.Fatal(err)
		}
		if err := json.Unmarshal(must(os.ReadFile(strings.Replace(file, ".expected", "", 1))), &c); err != nil {
			t.Fatal(err)
		}
		got, textbook := must(stateVector(t, &c, 0).Probabilities(t.Context(), &c)), oracle.Probabilities(&c)
		for state, p := range want.Probabilities {
			if i := state.Index(); !(math.Abs(float64(got[i])-p) < 1e-6 && math.Abs(textbook[i]-p) < 1e-10) {
				t.Fatalf("%s: state %v has %g, and %g in the oracle; want %g", file, state, got[i], textbook[i], p)
			}
		}
	}
}

func shuffled(c *sim.Circuit, rng *rand.Rand) *sim.Circuit {
	with := *c
	for _, s := range rng.Perm(1 << c.Cost.N()) {
		with.Shuffle = append(with.Shuffle, uint32(s))
	}
	return &with
}

func TestShuffledCost(t *testing.T) {
	rng := newRand()
	for _, n := range []int{1, 3, 6, 12, 17} {
		plain := oracle.Wide(must(ising.Family{Graph: "ring", Model: "sk", N: n, Instance: 1}.Generate()).Model(), rng)
		s := stateVector(t, plain, 0)
		before := must(s.Probabilities(t.Context(), plain))
		c := shuffled(plain, rng)
		if distance := oracle.Distance(must(s.Probabilities(t.Context(), c)), oracle.Probabilities(c)); !(distance < 1e-6) {
			t.Errorf("n = %d: total variation %g", n, distance)
		}
		if !slices.Equal(must(s.Probabilities(t.Context(), plain)), before) {
			t.Errorf("n = %d: the shuffle outlived its circuit", n)
		}
	}
}

func TestShotsFollowProbabilities(t *testing.T) {
	rng := newRand()
	c := oracle.Typical(oracle.Dense(9, rng), rng)
	s, want := stateVector(t, c, 0), oracle.Probabilities(c)
	var pooled []sim.Count
	for range 500 {
		pooled = append(pooled, must(s.Sample(t.Context(), c, 100, rng))...)
	}
	atOnce := must(s.Sample(t.Context(), c, 100_000_000, rng))
	if p := min(oracle.PValue(pooled, want), oracle.PValue(atOnce, want)); !(p > 1e-3) {
		t.Errorf("the p-value is %g", p)
	}
	if total(pooled) != 50_000 || total(atOnce) != 100_000_000 {
		t.Errorf("there are %d and %d shots", total(pooled), total(atOnce))
	}
	for i := 1; i < len(atOnce); i++ {
		if atOnce[i-1].Bits.String() >= atOnce[i].Bits.String() {
			t.Fatalf("%v comes before %v", atOnce[i-1].Bits, atOnce[i].Bits)
		}
	}
	other := oracle.Typical(c.Cost, rng)
	if p := oracle.PValue(pooled, oracle.Probabilities(other)); p > 1e-6 {
		t.Errorf("the test cannot tell another circuit apart: p = %g", p)
	}
}

func total(counts []sim.Count) (shots int) {
	for _, c := range counts {
		shots += c.Shots
	}
	return shots
}

func newRand() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func typical(n int) *sim.Circuit { return oracle.Typical(oracle.Dense(n, newRand()), newRand()) }
