package search

import (
	"math"
	"math/rand/v2"
)

// Latents are the six angles, in radians, on which the Metropolis chain walks.
// Index 0 of a pair is layer 1.
type Latents struct {
	T float64    `json:"t"`
	U [2]float64 `json:"u"`
	V [2]float64 `json:"v"`
	W float64    `json:"w"`
}

// Controls are the squared sines of [Latents], each between 0 and 1: the
// overall deviation scale t, each layer's displacement u and scatter v, and the
// share w of the phase that goes to layer 1.
type Controls Latents

func (l Latents) mapped(f func(float64) float64) Latents {
	return Latents{f(l.T), [2]float64{f(l.U[0]), f(l.U[1])}, [2]float64{f(l.V[0]), f(l.V[1])}, f(l.W)}
}

func sinSquared(angle float64) float64 {
	s := math.Sin(angle)
	return s * s
}

// Controls maps the angles to their bounded controls.
func (l Latents) Controls() Controls { return Controls(l.mapped(sinSquared)) }

// Latents returns the angles in [0, π/2] that give these controls.
func (c Controls) Latents() Latents {
	return Latents(c).mapped(func(x float64) float64 { return math.Asin(math.Sqrt(min(max(x, 0), 1))) })
}

// trial draws latents around the retained ones, with step size s.
func (l Latents) trial(s float64, p *Params, rng *rand.Rand) Latents {
	if p.FixedDeviations {
		return l
	}
	walk := func(angle *float64, step Degrees) { *angle += s * step.radians() * rng.NormFloat64() }
	walk(&l.T, p.StepT)
	for layer := range 2 {
		walk(&l.U[layer], p.StepU)
		walk(&l.V[layer], p.StepV)
	}
	walk(&l.W, p.StepW)
	if p.TieV {
		l.V[1] = l.V[0]
	}
	return l
}

// Scales are the sizes, in radians, that latents give one layer. Every angle of
// the layer moves by ±(A + B·R), R uniform, and each qubit's by a further
// Gaussian of width Sigma.
type Scales struct {
	A     float64 `json:"a"`
	B     float64 `json:"b"`
	Sigma float64 `json:"sigma"`
	Gamma float64 `json:"gamma"`
}

func (p *Params) scales(l Latents, gammaFactor float64) (scales [2]Scales) {
	a, b, c, d := p.AngleA.radians(), p.AngleB.radians(), p.AngleC.radians(), p.AngleD.radians()
	k := l.Controls()
	phase := gammaFactor * (a + (b+c+d)*k.T)
	for layer, share := range [2]float64{k.W, 1 - k.W} {
		scales[layer] = Scales{
			A:     (a + b*k.U[layer]) * k.T,
			B:     (c + d*k.U[layer]) * k.T,
			Sigma: (a + (c+d)*k.V[layer]) * k.T,
			Gamma: phase * share,
		}
	}
	return scales
}
