package search

import (
	"math"
	"slices"

	"github.com/qips-explorer/qips/sim/ising"
)

// A costOperator turns the operational energy into the phase function K.
type costOperator struct {
	model   ising.Model
	eRef    float64
	spectra [][4]float64 // for each coupling, its disorder in spectra 0, 1, 2 and M
}

func newCostOperator(model ising.Model, p Params, seed uint64) *costOperator {
	return &costOperator{model, referenceEnergy(model, p, seed), jitterSpectra(model, p, seed)}
}

// referenceEnergy is E_ref, the median |E| of uniform states.
func referenceEnergy(model ising.Model, p Params, seed uint64) float64 {
	rng := stream(seed, forERef, 0)
	sizes := make([]float64, p.ERefSamples)
	for i := range sizes {
		sizes[i] = math.Abs(model.Energy(ising.RandomBits(model.N(), rng)))
	}
	slices.Sort(sizes)
	median := (sizes[len(sizes)/2] + sizes[(len(sizes)-1)/2]) / 2
	return max(median, p.ERefFloor)
}

// jitterSpectra draws the four disorder spectra. Their widths run from each
// coupling's own size to the geometric mean of all.
func jitterSpectra(model ising.Model, p Params, seed uint64) [][4]float64 {
	var logSum float64
	for _, c := range model.J {
		logSum += math.Log(p.disorderWidth(c.Weight))
	}
	mean := math.Exp(logSum / float64(len(model.J)))

	rng := stream(seed, forSpectra, 0)
	spectra := make([][4]float64, len(model.J))
	for k, c := range model.J {
		own := p.disorderWidth(c.Weight)
		halfway := math.Sqrt(mean * own)
		for mu, width := range [4]float64{own, halfway, math.Sqrt(halfway * own), mean} {
			spectra[k][mu] = width * rng.NormFloat64()
		}
	}
	return spectra
}

// normalised returns K = 2π (E + A·ΔE_jit) / E_ref for one circuit.
func (o *costOperator) normalised(p *Params, jitter Jitter) ising.Model {
	scale := 2 * math.Pi * p.PhaseTurns / o.eRef
	if !p.CostPhase {
		scale = 0
	}
	cost := ising.Model{H: make([]float64, o.model.N()), J: slices.Clone(o.model.J)}
	for i, h := range o.model.H {
		cost.H[i] = scale * h
	}
	for k := range cost.J {
		if jitter.Used {
			for mu, weight := range jitter.Weights {
				cost.J[k].Weight += jitter.Amplitude * weight * o.spectra[k][mu]
			}
		}
		cost.J[k].Weight *= scale
	}
	return cost
}
