package search

import (
	"math"
	"math/rand/v2"
)

// Jitter is one circuit's choice of whether to perturb its cost operator.
type Jitter struct {
	Weights   [4]float64 `json:"weights"`   // of the disorder spectra 0, 1, 2 and M
	Amplitude float64    `json:"amplitude"` // A_jit

	// Probability is the chance that jitter had. It is 0 when jitter is switched off and, by
	// the paper's rule, when it is LockedOut because both success rates are under the floor.
	Probability float64 `json:"probability"`
	LockedOut   bool    `json:"locked_out"`
	Draw        float64 `json:"draw"` // uniform; jitter is Used if it is below Probability
	Used        bool    `json:"used"`
}

// chooseJitter advances the weights, which it does for every circuit, and
// decides by the paper's rule whether this one uses them.
func chooseJitter(c Controller, p *Params, rng *rand.Rand) Jitter {
	exponent := (2*c.RateJit - 1) * (p.JitterSpan - (p.JitterSpan-1)*c.RatePlain)
	j := Jitter{
		Amplitude: math.Pow(p.JitterBase, exponent),
		LockedOut: c.lockedOut(p),
	}
	for mu, weight := range c.JitterWeights {
		z := rng.NormFloat64()
		j.Weights[mu] = smooth(weight, math.Copysign(math.Sqrt(math.Abs(z)), z), p.JitterMemory)
	}
	j.Draw = rng.Float64()
	j.setChance(c.jitterChance(p))
	return j
}

func (j *Jitter) setChance(chance float64) { j.Probability, j.Used = chance, j.Draw < chance }

func (c Controller) lockedOut(p *Params) bool {
	return c.RateJit < p.JitterFloor && c.RatePlain < p.JitterFloor
}

func (c Controller) jitterChance(p *Params) float64 {
	if !p.Jitter || c.lockedOut(p) || c.RateJit <= 0 {
		return 0
	}
	return c.RateJit / (c.RateJit + c.RatePlain)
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
