package search

import (
	"math"
	"math/rand/v2"
)

// Jitter is one circuit's choice of whether to perturb its cost operator.
type Jitter struct {
	Weights   [4]float64 `json:"weights"`   // of the disorder spectra 0, 1, 2 and M
	Amplitude float64    `json:"amplitude"` // A_jit

	// Probability is the chance that jitter had. It is 0 when jitter is switched
	// off, or LockedOut because both success rates are under the floor.
	Probability float64 `json:"probability"`
	LockedOut   bool    `json:"locked_out"`
	Draw        float64 `json:"draw"` // uniform; jitter is Used if it is below Probability
	Used        bool    `json:"used"`
}

// chooseJitter advances the weights, which it does for every circuit, and
// decides whether this one uses them.
func chooseJitter(c Controller, p *Params, rng *rand.Rand) Jitter {
	exponent := (2*c.RateJit - 1) * (p.JitterSpan - (p.JitterSpan-1)*c.RatePlain)
	j := Jitter{
		Amplitude: math.Pow(p.JitterBase, exponent),
		LockedOut: c.RateJit < p.JitterFloor && c.RatePlain < p.JitterFloor,
	}
	for mu, weight := range c.JitterWeights {
		z := rng.NormFloat64()
		j.Weights[mu] = smooth(weight, math.Copysign(math.Sqrt(math.Abs(z)), z), p.JitterMemory)
	}
	if p.Jitter && !j.LockedOut && c.RateJit > 0 {
		j.Probability = c.RateJit / (c.RateJit + c.RatePlain)
	}
	j.Draw = rng.Float64()
	j.Used = j.Draw < j.Probability
	return j
}

// creditChannel updates the success rate of the channel that was chosen.
func (c *Controller) creditChannel(j Jitter, contracted bool, p *Params) {
	c.JitterWeights = j.Weights
	rate := &c.RatePlain
	if j.Used {
		rate = &c.RateJit
	}
	*rate = smooth(*rate, indicator(contracted), p.SuccessMemory)
}
