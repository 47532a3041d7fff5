package lab

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/qips-explorer/qips/search"
	"github.com/qips-explorer/qips/sim"
	"github.com/qips-explorer/qips/tui/internal/register"
)

// A Training is two-layer QAOA, after some runs that each found its mean energy exactly.
type Training struct {
	Means   []float64 // the lowest mean energy so far, after each run
	Chances []float64 // of every state, at the angles that gave the last of them
}

// Mean is the lowest mean energy reached.
func (t Training) Mean() float64 { return t.Means[len(t.Means)-1] }

// Train tunes QAOA's four angles by the Nelder–Mead method, from 0, where every state is equally likely.
func (l *Lab) Train(ctx context.Context, runs int) (Training, error) {
	var t Training
	mean := func(angles []float64) float64 {
		chances := register.Evolve(l.qaoa(angles), register.AtTheEnd).Chances()
		mean := floats.Dot(chances, l.Energies)
		if t.Means == nil || mean < t.Mean() {
			t.Means, t.Chances = append(t.Means, mean), chances
		} else {
			t.Means = append(t.Means, t.Mean())
		}
		return mean
	}
	status := func() (optimize.Status, error) { return optimize.NotTerminated, ctx.Err() }
	_, err := optimize.Minimize(optimize.Problem{Func: mean, Status: status}, make([]float64, 4),
		&optimize.Settings{FuncEvaluations: runs}, &optimize.NelderMead{SimplexSize: 0.3})
	return t, err
}

// qaoa is the circuit with angles γ₁, β₁, γ₂, β₂, whose mixers turn every qubit alike about X. Its γ are in
// units that give a typical flip a phase near γ.
func (l *Lab) qaoa(angles []float64) *sim.Circuit {
	flipCost := floats.Norm(l.Energies, 2) / math.Sqrt(float64(len(l.Energies)*l.N))
	c := &sim.Circuit{Cost: l.Problem.Model(), Layers: search.Canonical(l.Bits(0))}
	for i := range c.Layers {
		layer := &c.Layers[i]
		layer.Gamma = angles[2*i] / flipCost
		layer.Alpha = slices.Repeat([]float64{-angles[2*i+1]}, l.N)
		layer.Theta = slices.Repeat([]float64{math.Pi / 2}, l.N)
	}
	return c
}
