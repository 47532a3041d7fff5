package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
)

// On couplings that share no qubit the pairwise control is exact, and the pair-flip control is not.
func TestPairwiseIsExactForSeparateCouplings(t *testing.T) {
	const shots = 100_000
	cost := ising.Model{H: []float64{0.3, -0.8, 0.1, 0.5},
		J: []ising.Pair{{I: 0, J: 1, Weight: 2.5}, {I: 2, J: 3, Weight: -3}}}
	simulator := must(sim.NewSimulator(cost, sim.Options{}))
	defer simulator.Close()
	p, rng, seed := Defaults(), rand.New(rand.NewPCG(1, 2)), must(ising.ParseBits("0111"))
	d := &Decision{Trial: Controls{T: 0.9, U: [2]float64{0.3, 0.3}, V: [2]float64{0.5, 0.5}, W: 0.5}.Latents(),
		GammaFactor: 1}
	for _, design := range []*design{&paperDesign, &steeredDesign} {
		c := &sim.Circuit{Cost: cost, Layers: design.layers(&p, d, seed, rng)}
		exact := must(simulator.Probabilities(t.Context(), c))
		distance := func(states []ising.Bits) (sum float64) {
			shares := make([]float64, len(exact))
			for _, state := range states {
				shares[state.Index()] += 1.0 / shots
			}
			for i, share := range shares {
				sum += math.Abs(share-float64(exact[i])) / 2
			}
			return sum
		}
		between := design.between(seed)
		close, crude := distance(pairwise(c, seed, between, shots, rng)), distance(pairFlip(c, seed, between, shots,
			rng))
		if close > 0.01 || crude < 0.05 {
			t.Errorf("pairwise is %.4f from the circuit, and pair-flip %.4f", close, crude)
		}
	}
}

func TestKicksAreTheClassicalSearchWithoutRepair(t *testing.T) {
	_, kicks := runSK(t, 12, "mode=kicks rounds=2")
	_, want := runSK(t, 12, "mode=classical rounds=2 repair_steps=0")
	for i, r := range kicks {
		if r.Proposer != Kicks || !slices.Equal(r.Shots, want[i].Shots) {
			t.Fatalf("step %d differs", r.Circuit)
		}
	}
}
