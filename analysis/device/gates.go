package device

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/sim/ising"
	"github.com/qips-explorer/qips/sim/qasm"
)

// gates are a circuit as its OpenQASM gives it, which is what a faulty sampler gets wrong.
type gates struct {
	couplings []ising.Pair
	gamma     [2]float64      // a coupling's rz turns by −2·gamma·Weight
	u3        [2][][3]float64 // θ, φ and λ, by layer and qubit
	noCX      bool            // so that each rz turns its target alone
}

func gatesOf(c *sim.Circuit) gates {
	g := gates{couplings: c.Cost.J}
	for l, layer := range c.Layers {
		g.gamma[l] = layer.Gamma
		for j := range c.Cost.N() {
			g.u3[l] = append(g.u3[l], qasm.U3(c, l, j))
		}
	}
	return g
}

// withU3 returns the gates with every u3 changed.
func (g gates) withU3(change func(angles *[3]float64)) gates {
	for l := range g.u3 {
		g.u3[l] = slices.Clone(g.u3[l])
		for j := range g.u3[l] {
			change(&g.u3[l][j])
		}
	}
	return g
}

// scaled multiplies the angles of rz, and those of u3.
func (g gates) scaled(rz, theta, phi, lambda float64) gates {
	g.gamma = [2]float64{rz * g.gamma[0], rz * g.gamma[1]}
	return g.withU3(func(a *[3]float64) { *a = [3]float64{theta * a[0], phi * a[1], lambda * a[2]} })
}

// shifted adds to the angles of u3.
func (g gates) shifted(theta, phi, lambda float64) gates {
	return g.withU3(func(a *[3]float64) { *a = [3]float64{theta + a[0], phi + a[1], lambda + a[2]} })
}

// ones estimates each qubit's chance of reading 1. It follows each qubit's Bloch vector, and takes
// its neighbours to be independent. That is exact for the first layer, and close for a localized
// circuit, so it serves to say how a change of the gates moves the chances.
func (g gates) ones() []float64 {
	n := len(g.u3[0])
	across, along := slices.Repeat([]complex128{1}, n), make([]float64, n) // x + iy, and z
	for l, gamma := range g.gamma {
		for _, c := range g.couplings {
			sin, cos := math.Sincos(-2 * gamma * c.Weight)
			if g.noCX {
				across[c.J] *= complex(cos, sin)
				continue
			}
			across[c.I] *= complex(cos, sin*along[c.J])
			across[c.J] *= complex(cos, sin*along[c.I])
		}
		for j, a := range g.u3[l] {
			sin, cos := math.Sincos(a[0])
			turned := across[j] * cmplx.Rect(1, a[2])
			across[j] = complex(real(turned)*cos+along[j]*sin, imag(turned)) * cmplx.Rect(1, a[1])
			along[j] = along[j]*cos - real(turned)*sin
		}
	}
	for j, z := range along {
		along[j] = (1 - z) / 2
	}
	return along
}

// circuit returns the gates in the form that the simulator takes. It ignores noCX.
func (g gates) circuit() *sim.Circuit {
	n := len(g.u3[0])
	c := &sim.Circuit{Cost: ising.Model{H: make([]float64, n), J: g.couplings}}
	for l := range c.Layers {
		layer := sim.Layer{Gamma: g.gamma[l], Delta: make([]float64, n)}
		for _, a := range g.u3[l] {
			// The first column of rz(φ)·ry(θ)·rz(λ) is that of the mixer.
			stay := cmplx.Rect(math.Cos(a[0]/2), -(a[1]+a[2])/2)
			raise, phi := cmplx.Polar(1i * cmplx.Rect(math.Sin(a[0]/2), (a[1]-a[2])/2))
			layer.Alpha = append(layer.Alpha, math.Acos(real(stay)))
			layer.Theta, layer.Phi = append(layer.Theta, math.Atan2(raise, -imag(stay))), append(layer.Phi, phi)
		}
		c.Layers[l] = layer
	}
	return c
}
