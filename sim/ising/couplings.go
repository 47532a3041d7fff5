package ising

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
)

// A couplingModel fills in the weights and fields of a graph, after the paper's
// Supplementary Table 1.
type couplingModel struct {
	name string
	kind Kind
	draw func(m Model, rng *rand.Rand)
}

var couplingModels = []couplingModel{
	{"70a30f", "", independently(bimodal, zero)},
	{"70a30f-gqd", "", independently(
		func(rng *rand.Rand) float64 { return bimodal(rng) + 0.2*rng.NormFloat64() },
		func(rng *rand.Rand) float64 { return 0.02 * rng.NormFloat64() })},
	{"ewqd", "", independently(func(rng *rand.Rand) float64 { return -min(rng.ExpFloat64(), 100) }, zero)},
	{"sk", "", independently((*rand.Rand).NormFloat64, (*rand.Rand).NormFloat64)},
	{"maxcut", MaxCut, independently(func(*rand.Rand) float64 { return -0.5 }, zero)},
	{"maxcut-ln", MaxCut, independently(func(rng *rand.Rand) float64 { return -logNormal(rng) / 2 }, zero)},
	{"mis", IndependentSet, independentSet(func(*rand.Rand) float64 { return 1 })},
	{"mis-ln", IndependentSet, independentSet(logNormal)},
}

// ModelNames lists the coupling models that a [Family] can have.
func ModelNames() []string {
	var names []string
	for _, m := range couplingModels {
		names = append(names, m.name)
	}
	return names
}

func couplingModelNamed(name string) (couplingModel, error) {
	i := slices.Index(ModelNames(), name)
	if i < 0 {
		return couplingModel{}, fmt.Errorf("there is no coupling model %q; choose %s", name, strings.Join(ModelNames(), ", "))
	}
	return couplingModels[i], nil
}

type distribution func(*rand.Rand) float64

func zero(*rand.Rand) float64 { return 0 }

func logNormal(rng *rand.Rand) float64 { return math.Exp(rng.NormFloat64()) }

func bimodal(rng *rand.Rand) float64 {
	if rng.Float64() < 0.7 {
		return -1
	}
	return 1
}

func independently(coupling, field distribution) func(Model, *rand.Rand) {
	return func(m Model, rng *rand.Rand) {
		for k := range m.J {
			m.J[k].Weight = coupling(rng)
		}
		for i := range m.H {
			m.H[i] = field(rng)
		}
	}
}

// independentSet is −Σ a b + λ Σ b b in Ising form. λ = max a + 5 is the
// paper's 6 when every weight is 1.
func independentSet(weight distribution) func(Model, *rand.Rand) {
	return func(m Model, rng *rand.Rand) {
		var heaviest float64
		for i := range m.H {
			a := weight(rng)
			m.H[i] = a / 2
			heaviest = max(heaviest, a)
		}
		quarterPenalty := (heaviest + 5) / 4
		for k, c := range m.J {
			m.J[k].Weight = -quarterPenalty
			m.H[c.I] -= quarterPenalty
			m.H[c.J] -= quarterPenalty
		}
	}
}
